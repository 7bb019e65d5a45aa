"""Results as text and JSON, and triples as RDF."""
