# The lines of the paper's proofs that catalog/paper.yaml leaves out. Needs no OEIS data.
# The paper's kappa and nu are i and v here.
title: Middle steps of "On the enumeration of restricted words over a finite alphabet"

examples:
  - id: Lemma 1.1
    f0: c^(j - 1)
    grid: {c: 1..4, m: 1..3}
    formulas:
      - f(n) = (c + m)^(n - 1)
    words: {alphabet: 0..c + m - 1, count: f(n + 1)}

  - id: "3.4"
    f0: j in (1, l + 1)
    grid: {l: 1..5, m: 1..3}
    identities:
      - title: the sum in q and r, before it is simplified
        equation: >
          f(q*l + r) = sum(factorial(l*i + r)/factorial(q*l + r) * m^(l*i + r - 1)
          * binomial(q*l + r, (l + 1)*(q - i)) * factorial((l + 1)*(q - i))/factorial(q - i),
          i, 0, q)
        over: {q: 0..8, r: 0..l - 1}

identities:
  - id: Identity 2, line 1
    equation: >
      bell(n, k, factorial(j) * (j in (1, l + 1)), j) = sum(sum(binomial(n, v)
      * bell(v, i, factorial(j) * (j == l + 1), j) * bell(n - v, k - i, j == 1, j), v, i, n), i, 0, k)
    over: &range {n: 1..10, k: 1..n, l: 1..4}
  - id: Identity 2, line 2
    equation: >
      bell(n, k, factorial(j) * (j in (1, l + 1)), j)
      = sum(binomial(n, n - k + i) * bell(n - k + i, i, factorial(j) * (j == l + 1), j), i, 0, k)
    over: *range
  - id: Identity 2, for l = 1
    note: The paper states it for l > 1, but Example 3.4 uses it for every l.
    equation: >
      bell(n, k, factorial(j) * (j <= 2), j)
      = binomial(n, 2*(n - k)) * factorial(2*(n - k))/factorial(n - k)
    over: {n: 1..20, k: 1..n}

  - id: Identity 3, line 1
    equation: >
      bell(n, k, factorial(j) * (j != l + 1), j) = sum(sum(binomial(n, v)
      * bell(v, i, -factorial(j) * (j == l + 1), j) * bell(n - v, k - i, factorial(j), j),
      v, 0, n), i, 0, k)
    over: *range
  - id: Identity 3, line 2
    equation: >
      bell(n, k, factorial(j) * (j != l + 1), j) = sum(binomial(n, (l + 1)*i)
      * factorial((l + 1)*i)/factorial(i) * (-1)^i * bell(n - (l + 1)*i, k - i, factorial(j), j),
      i, 0, k)
    over: *range
  - id: Identity 3, line 3
    note: The last Bell polynomial is printed with kappa, which is not bound there. This reads k.
    equation: >
      bell(n, k, factorial(j) * (j != l + 1), j) = factorial(n)/factorial(k)
      * sum((-1)^i * binomial(k, i) * binomial(n - (l + 1)*i - 1, k - i - 1), i, 0, k - 1)
      + bell(n - (l + 1)*k, 0, factorial(j), j) * (-1)^k
      * (factorial(n)/(factorial(k) * factorial(n - (l + 1)*k)))
    over: *range

  - id: Identity 4, line 1
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j) = 1/k * sum(binomial(n, i) * factorial(i)
      * binomial(i + r, r + 1) * bell(n - i, k - 1, factorial(j) * binomial(j + r, r + 1), j), i, 0, n)
    over: &induction {n: 2..12, k: 2..n, r: 0..3}
  - id: Identity 4, line 2
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j) = 1/k * sum(binomial(n, j) * factorial(j)
      * binomial(j + r, r + 1) * factorial(n - j)/factorial(k - 1)
      * binomial(n - j + (r + 1)*(k - 1) - 1, n - j - k + 1), j, 1, n)
    over: *induction
  - id: Identity 4, line 3
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j) = factorial(n)/factorial(k)
      * sum(binomial(j + r, j - 1) * binomial(n - j + (r + 1)*(k - 1) - 1, n - j - k + 1),
      j, 1, n - k + 1)
    over: *induction
  - id: Identity 4, line 4
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j) = factorial(n)/factorial(k)
      * sum(binomial(j + r + 1, j) * binomial(n - j + (r + 1)*(k - 1) - 2, n - k - j), j, 0, n - k)
    over: *induction
  - id: Identity 4, line 5
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j) = factorial(n)/factorial(k)
      * sum((-1)^(n - k) * generalized_binomial(-r - 2, j)
      * generalized_binomial(-(r + 1)*(k - 1) - k + 1, n - k - j), j, 0, n - k)
    over: *induction
  - id: Identity 4, line 6
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j)
      = (-1)^(n - k) * factorial(n)/factorial(k) * generalized_binomial(-(r + 1)*k - k, n - k)
    over: *induction
