# What the paper says, and no more. `at` appears only where it names the parameters; for its
# "various values" there is a grid to search. Copy this file to start your own.
#
# With `f0`, the sequence f is the m-th invert transform of f0: the paper's f_m.
# bell(n, k, z, j) is the partial Bell polynomial B_{n,k}(z_1, z_2, ...), with z written in j.
title: On the enumeration of restricted words over a finite alphabet
authors: Daniel Birmajer, Juan B. Gil and Michael D. Weiner
note: Journal of Integer Sequences 19 (2016), Article 16.1.3.
snapshot: ../cache/paper.json

examples:
  - id: "3.1"
    title: No run of l zeros
    f0: 1 if j <= l else 0
    grid: {l: 1..5, m: 1..5}
    b: 1
    words:
      alphabet: 0..m
      avoid: 0^l
      count: f(n + 1)
    formulas:
      - title: double sum for f(n+1)
        equation: >
          f(n + 1) = sum(sum((-1)^j * binomial(k, j) * binomial(n - l*j, k - 1) * m^(k - 1),
          j, 0, floor((n + 1 - k)/l)), k, 1, n + 1)
    claims:
      - A000045
      - A028859
      - A125145
      - A086347
      - A180033
      - A000073
      - A119826
      - A000078
      - A209239
      - oeis: A000322
        erratum:
          note: It starts 1, 1, 1, 1, 1, and so counts something else.
          correct: A001591

  - id: "3.2"
    title: No run of zeros of odd length
    f0: j % 2
    grid: {m: 1..10}
    b: 1
    words:
      alphabet: 0..m
      runs: {of: 0, where: length % 2 == 0}
      count: f(n + 1)
    identities:
      - title: zero unless n+1+k is even
        equation: bell(n + 1, k, factorial(j) * (j % 2), j) = 0
        over: &shifted {n: 0..12, k: 1..n + 1}
        when: (n + 1 + k) % 2 == 1
      - title: first step
        equation: >
          bell(n + 1, k, factorial(j) * (j % 2), j) = factorial(n + 1)/factorial(n + 1 - k)
          * bell(n + 1 - k, k, factorial(j) * (1 - j % 2), j)
        over: *shifted
        when: (n + 1 + k) % 2 == 0
        erratum:
          note: n+1-k is printed twice where n+1+k is right.
          correct: >
            bell(n + 1, k, factorial(j) * (j % 2), j) = factorial(n + 1)/factorial(n + 1 + k)
            * bell(n + 1 + k, k, factorial(j) * (1 - j % 2), j)
      - title: second step
        equation: >
          bell(n + 1, k, factorial(j) * (j % 2), j) = factorial(n + 1)/factorial((n + k + 1)/2)
          * bell((n + k + 1)/2, k, factorial(j), j)
        over: *shifted
        when: (n + 1 + k) % 2 == 0
      - title: third step
        equation: >
          bell(n + 1, k, factorial(j) * (j % 2), j)
          = factorial(n + 1)/factorial(k) * binomial((n + k - 1)/2, k - 1)
        over: *shifted
        when: (n + 1 + k) % 2 == 0
    formulas:
      - title: sum over k of one parity
        equation: >
          f(n + 1) = sum(binomial((n + k - 1)/2, k - 1) * m^(k - 1) if (n + k + 1) % 2 == 0 else 0,
          k, 1, n + 1)
      - title: final form
        equation: f(n + 1) = sum(binomial(n - k, k) * m^(n - 2*k), k, 0, floor(n/2))
    claims:
      - oeis: [A000045, A000129, A006190, A001076, A052918,
               A005668, A054413, A041025, A099371, A041041]
        at: {m: 1..10}

  - id: "3.3"
    title: At least l zeros after each nonzero letter
    f0: 0 if j <= l else 1
    grid: {l: 1..5, m: 1..4}
    b: 1
    words:
      - title: starting with 1
        alphabet: 0..m
        starts_with: 1
        gaps: {after: 1..m, where: length >= l}
        count: f(n)
      - title: at least l zeros between nonzero letters
        alphabet: 0..m
        gaps: {between: 1..m, where: length >= l}
        count: f(n + 2*l + 1)
    identities:
      - title: first step
        equation: >
          bell(n, k, factorial(j) * (j > l), j)
          = factorial(n)/factorial(n - l*k) * bell(n - l*k, k, factorial(j), j)
        over: &triangle {n: 1..12, k: 1..n}
        when: l*k < n
      - title: second step
        equation: >
          factorial(k)/factorial(n) * bell(n, k, factorial(j) * (j > l), j)
          = binomial(n - l*k - 1, k - 1)
        over: *triangle
        when: l*k < n
      - title: zero for l*k >= n
        equation: bell(n, k, factorial(j) * (j > l), j) = 0
        over: *triangle
        when: l*k >= n
    formulas:
      - title: sum for f(n)
        equation: f(n) = sum(binomial(n - l*k - 1, k - 1) * m^(k - 1), k, 1, floor((n - 1)/l))
      - title: sum for f(n+2l+1)
        equation: >
          f(n + 2*l + 1) = sum(binomial(n - l*(k - 2), k - 1) * m^(k - 1),
          k, 1, floor((n + 2*l)/l))
    claims:
      - {oeis: A000930, at: {l: 2, m: 1}, shift: 3}
      - {oeis: [A003229, A084386, A089977], at: {l: 2, m: 2..4}}
      - A003269
      - A052942
      - A143454
      - A003520
      - A143447
      - A143455
      - A005708

  - id: "3.4"
    title: Zeros only in runs of length l
    f0: 1 if j in (1, l + 1) else 0
    grid: {l: 1..7, m: 1..6}
    b: 1
    words:
      alphabet: 0..m
      runs: {of: 0, where: length == l}
      count: f(n + 1)
    formulas:
      - title: sum over k congruent to n+1
        equation: >
          f(n + 1) = sum(factorial(k)/factorial(n + 1) * m^(k - 1)
          * binomial(n + 1, n + 1 - k + (n + 1 - k)/l)
          * factorial(n + 1 - k + (n + 1 - k)/l)/factorial((n + 1 - k)/l)
          if (n + 1 - k) % l == 0 else 0, k, 1, n + 1)
      # The paper writes n + 1 = q*l + r, so q is (n + 1) // l and r is (n + 1) % l.
      - title: sum in q and r
        equation: >
          f(n + 1) = sum(binomial(l*i + (n + 1) % l, (n + 1) // l - i) * m^(l*i + (n + 1) % l - 1),
          i, 0, (n + 1) // l)
      - title: final form
        equation: f(n + 1) = sum(binomial(n + 1 - l*i, i) * m^(n - l*i), i, 0, floor((n + 1)/l))
    claims:
      - oeis: [A068921, A255115, A255116, A255117, A255118, A255119]
        at: {l: 2, m: 1..6}
      - oeis: [A003269, A003520, A005708, A005709, A005710]
        at: {l: 3..7, m: 1}

  - id: "3.5"
    title: No run of exactly l zeros
    f0: 0 if j == l + 1 else 1
    grid: {l: 1..3, m: 1..5}
    b: 1
    words:
      alphabet: 0..m
      runs: {of: 0, where: length != l}
      count: f(n + 1)
    formulas:
      - title: sum with the Kronecker delta
        equation: >
          f(n + 1) = sum((sum((-1)^i * binomial(k, i) * binomial(n - (l + 1)*i, k - i - 1),
          i, 0, k - 1) + (-1)^k * (n + 1 == (l + 1)*k)) * m^(k - 1), k, 1, n + 1)
      - title: when l+1 divides n+1
        equation: >
          f(n + 1) = (-1)^((n + 1)/(l + 1)) * m^((n + 1)/(l + 1) - 1)
          + sum(sum((-1)^i * binomial(k, i) * binomial(n - (l + 1)*i, k - i - 1) * m^(k - 1),
          k, i + 1, n + 1 - l*i), i, 0, (n + 1)/(l + 1) - 1)
        when: (n + 1) % (l + 1) == 0
      - title: when it does not
        equation: >
          f(n + 1) = sum(sum((-1)^i * binomial(k, i) * binomial(n - (l + 1)*i, k - i - 1)
          * m^(k - 1), k, i + 1, n + 1 - l*i), i, 0, floor((n + 1)/(l + 1)))
        when: (n + 1) % (l + 1) != 0
    claims:
      - A005251
      - A120925
      - A255813
      - A255814
      - A255815
      - A049856
      - A108758

  - id: "4.1"
    title: Words that avoid 01
    f0: j
    grid: {m: 1..10}
    b: 2
    words:
      alphabet: 0..m + 1
      avoid: 01
      count: f(n + 1)
    formulas:
      - title: final form
        equation: f(n) = sum(binomial(n + k - 1, n - k) * m^(k - 1), k, 1, n)
        when: n > 1
      - title: Chebyshev form (Corollary 4.2)
        equation: f(n) = chebyshev_u(n - 1, (m + 2)/2)
    claims:
      - oeis: [A001906, A001353, A004254, A001109, A004187,
               A001090, A018913, A004189, A004190, A004191]
        at: {m: 1..10}

  - id: "4.3"
    title: Words that avoid 01, 02 and 12
    f0: binomial(j + 1, 2)
    grid: {m: 1..4}
    b: 3
    words:
      alphabet: 0..m + 2
      avoid: [01, 02, 12]
      count: f(n + 1)
    formulas:
      - title: final form
        equation: f(n) = sum(binomial(n + 2*k - 1, n - k) * m^(k - 1), k, 1, n)
        when: n > 1
    claims:
      - {oeis: [A052529, A200676], at: {m: 1..2}}

  - id: "4.4"
    title: No rising pair of letters from 0..r+1
    f0: binomial(j + r, r + 1)
    grid: {r: 1..5, m: 1..3}
    b:
      value: r + 1
      erratum:
        note: The remark before this example has the same slip. The counts are not affected.
        correct: r + 2
    words:
      alphabet: 0..m + r + 1
      avoid_pairs: left < right <= r + 1
      count: f(n + 1)
    formulas:
      - title: final form
        equation: f(n) = sum(binomial(n + (r + 1)*k - 1, n - k) * m^(k - 1), k, 1, n)
    claims:
      - {oeis: [A055991, A079675, A099242, A099253], at: {r: 2..5, m: 1}}

  - id: "4.5"
    title: No pair ii for i below q
    f0: 1 if j == 1 else q * (q - 1)^(j - 2)
    grid: {q: 1..5, m: 1..3}
    b: q
    words:
      alphabet: 0..q + m - 1
      avoid_pairs: left == right < q
      count: f(n + 1)
    identities:
      - title: first step
        equation: >
          bell(n + 1, k, factorial(j) * f0(j), j)
          = sum(factorial(n + 1)/(factorial(n + 1 - k) * factorial(i))
          * bell(n + 1 - k, k - i, factorial(j) * q * (q - 1)^(j - 1), j), i, 0, k)
        over: *shifted
      - title: second step
        equation: >
          bell(n + 1, k, factorial(j) * f0(j), j)
          = sum(bell(n + 1 - k, k - i, factorial(j), j) * q^(k - i) * (q - 1)^(n + 1 + i - 2*k)
          * factorial(n + 1)/(factorial(n + 1 - k) * factorial(i)), i, 0, k)
        over: *shifted
      - title: third step
        equation: >
          factorial(k)/factorial(n + 1) * bell(n + 1, k, factorial(j) * f0(j), j)
          = sum(binomial(k, i) * binomial(n - k, k - i - 1) * q^(k - i)
          * (q - 1)^(n + 1 + i - 2*k), i, 0, k - 1)
        over: *triangle
    formulas:
      - title: final form
        equation: >
          f(n + 1) = m^n + sum(sum(binomial(k, i) * binomial(n - k, k - i - 1) * q^(k - i)
          * (q - 1)^(n + 1 + i - 2*k) * m^(k - 1), i, 0, k - 1), k, 1, n)
    claims:
      - A000045
      - A001333
      - A055099
      - A123347
      - A180035

identities:
  - id: Section 3
    title: 32 words of length 5 from blocks of lengths 1, 3 and 4
    equation: >
      sum(factorial(k)/factorial(5) * 2^(k - 1) * bell(5, k, factorial(j) * (j in (1, 3, 4)), j),
      k, 1, 5) = 32

  # Both sides have degree n in x, so n + 1 values of x settle each n.
  - id: Corollary 4.2
    equation: chebyshev_u(n, (x + 2)/2) = sum(binomial(n + k + 1, n - k) * x^k, k, 0, n)
    over: {n: 0..20, x: -10..10}

  - id: Identity 1
    equation: >
      bell(n, k, factorial(j) * (j <= l), j) = factorial(n)/factorial(k)
      * sum((-1)^j * binomial(k, j) * binomial(n - l*j - 1, k - 1), j, 0, floor((n - k)/l))
    over: {n: 1..20, k: 1..n, l: 1..5}

  - id: Identity 2
    equation: >
      bell(n, k, factorial(j) * (j in (1, l + 1)), j)
      = binomial(n, n - k + (n - k)/l) * factorial(n - k + (n - k)/l)/factorial((n - k)/l)
    over: {n: 1..20, k: 1..n, l: 2..5}
    when: (n - k) % l == 0

  - id: Identity 3
    equation: >
      bell(n, k, factorial(j) * (j != l + 1), j) = factorial(n)/factorial(k)
      * (sum((-1)^i * binomial(k, i) * binomial(n - (l + 1)*i - 1, k - i - 1), i, 0, k - 1)
      + (-1)^k * (n == (l + 1)*k))
    over: {n: 1..20, k: 1..n, l: 1..5}

  - id: Identity 4
    equation: >
      bell(n, k, factorial(j) * binomial(j + r, r + 1), j)
      = factorial(n)/factorial(k) * binomial(n + (r + 1)*k - 1, n - k)
    over: {n: 1..20, k: 1..n, r: 0..4}
