"""Constraints in CSTR, which marks OWL axioms as demands on the data."""
