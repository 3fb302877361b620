"""Exact mathematics. Does no I/O and knows nothing of the OEIS."""
