"""The Bell sum for f0(j) = j and m = 1, straight from SymPy's partial Bell polynomials."""

import sys

from sympy import bell, factorial

for n in range(1, int(sys.argv[1]) + 1):
    z = [factorial(j) * j for j in range(1, n + 1)]
    print(n, sum(factorial(k) * bell(n, k, z[: n - k + 1]) for k in range(1, n + 1)) / factorial(n))
