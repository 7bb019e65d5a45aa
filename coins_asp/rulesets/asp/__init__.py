"""The user's own rules in the language of clingo."""
