"""OEIS data and its sources. Knows nothing of any paper."""
