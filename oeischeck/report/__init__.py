"""Turns records into strings."""
