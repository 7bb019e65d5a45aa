"""Constraints in RDF-CV, the RDF Constraints Vocabulary."""
