"""Completeness: the share of an input that satisfies constraints and checks."""
