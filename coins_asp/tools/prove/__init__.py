"""Proving with z3 that two profiles agree on graphs of any size. docs/prove.md has the method."""
