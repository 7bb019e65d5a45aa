"""Rules in the syntax of Apache Jena."""
