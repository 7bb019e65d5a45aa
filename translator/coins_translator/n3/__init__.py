"""The front end for Notation3 (N3).

parser.py    text to the trees of syntax.py; with outline.py, rules that are alike are read once
builtins.py  which predicates are built in, and how each is evaluated
analysis.py  which rules are recursive, and which backward rules need their caller's values
goals.py     a premise as goals; premises.py translates those, into the literals of bodies.py
rules.py     what a rule set concludes; support.lp has what its rules share
"""
