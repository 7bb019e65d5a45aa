"""Rules and checks in SPARQL: single queries, and the official profile files."""
