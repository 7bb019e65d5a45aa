"""Bounded model finding: clingo chooses small graphs on which two profiles differ."""
