format: 1
title: Every part of catalog format 1
snapshot: snapshot.json
mentions: [A000001]
examples:
  - id: 1.10
    f0: [1, 0, 0, 1]
    grid: {m: [1, 2]}
    b: {value: 0, erratum: {note: Too small., correct: 1}}
    words: {alphabet: 0..m, runs: {of: 0, where: length == 3}, count: f(n + 1)}
    formulas: [{equation: f(n) = m*f(n - 1) + m*f(n - 4), when: n > 4, up_to: 40}]
    claims: [A003269]
  - id: series
    sequence: {gf: x/(1 - c*x + x^2)}
    start: 0
    grid: {c: 3..4}
    identities: [{equation: f(k)^2 - f(k - 1)*f(k + 1) = 1, over: {k: 1..9}}]
    claims:
      - {oeis: A001353, at: {c: 4}, shift: 0, from: 3, min_terms: 100}
      - {oeis: A001333, erratum: {note: Another entry., correct: A001353}}
  - id: input
    sequence: {oeis: A010892, index: n + 6}
    claims: [A010892]
  - id: lacking
    f0: 1 if j == 1 else 2
    grid: {m: 2}
    claims: [A055099]
identities:
  - {id: Stirling, equation: "bell(n, 2, 1, j) = 2^(n - 1) - 1", over: {n: 1..9}}
