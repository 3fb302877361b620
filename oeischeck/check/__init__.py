"""Joins catalog, mathematics and OEIS data into verdicts."""
