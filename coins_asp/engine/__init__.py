"""Running a profile on a dataset: facts in, clingo, findings out."""
