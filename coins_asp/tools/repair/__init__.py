"""Smallest changes to a model after which it conforms. docs/repair.md gives the method."""
