"""The front end for RDF-CV, the RDF Constraints Vocabulary. rules/rdfcv/ has its semantics."""
