"""The rule languages, and the features that take part in a run, in a folder each."""
