"""Rules in Notation3."""
