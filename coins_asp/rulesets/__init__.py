"""The ways of stating rules, one folder each."""
