"""Tabling is goal-directed evaluation: from a question down to the facts, each goal once.

`explain` and `repair` concern a few individuals, so they look at a sliver of what `solve` grounds.
"""
