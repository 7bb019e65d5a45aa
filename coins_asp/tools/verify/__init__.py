"""Showing that the rules, their SPARQL twin and a SPARQL engine agree."""
