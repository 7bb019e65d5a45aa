"""A repair is a set of changes after which a model conforms. docs/repair.md gives the method."""
