"""RDF itself: terms, datasets, syntaxes and the values of literals."""
