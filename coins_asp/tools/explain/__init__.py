"""A proof says why a finding or a triple follows from the stated triples, or why it does not."""
