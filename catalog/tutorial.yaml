# A short tour of the catalog format. Try:
#   oeischeck run catalog/tutorial.yaml
#   oeischeck terms catalog/tutorial.yaml squares
title: A tour of oeischeck
snapshot: ../cache/tutorial.json   # written by `oeischeck snapshot`; then no network is needed

examples:
  # `sequence` gives f(n) directly. A bare A-number is checked under whatever shift fits.
  - id: fibonacci
    title: Binary words with no 11
    sequence: fibonacci(n + 2)
    start: 0
    formulas:
      - f(n) = f(n - 1) + f(n - 2)
      - f(n) = sum(binomial(n + 1 - k, k), k, 0, n)
    words:
      alphabet: 0..1
      avoid: 11
      count: f(n)
    claims:
      - A000045

  # `f0(j)` counts the building blocks of length j, and f is its invert transform.
  # This f0 has no linear recurrence.
  - id: squares
    title: Compositions of n into squares
    f0: isqrt(j)^2 == j
    formulas:
      - f(n) = sum(f(n - k^2), k, 1, isqrt(n))
    claims:
      - {oeis: A006456, shift: 0}

  # A generating function, with a parameter. The last claim leaves its cell to be found.
  - id: chebyshev
    title: Chebyshev polynomials of the second kind at c/2
    sequence: {gf: 1/(1 - c*x + x^2)}
    grid: {c: 1..6}
    formulas:
      - f(n) = chebyshev_u(n, c/2)
    claims:
      - {oeis: [A001906, A001353], at: {c: 3..4}}
      - A010892

  # Another entry as input. The check ends where that entry's known terms do, and says so.
  - id: inverted
    title: The second invert transform of 1, 1, 0, -1, -1, 0, ...
    f0: {oeis: A010892, index: j - 1}
    grid: {m: 2}
    claims:
      - A001906
