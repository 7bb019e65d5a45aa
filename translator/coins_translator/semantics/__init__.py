"""Rewritings for programs that are not stratified, or have rules with a role (`Origin.role`).

splitting.py   the stratified bottom of a program, which alone the passes may see, and the rest
shifting.py    disjunctions as normal rules
supporting.py  a program whose stable models are the supported models of another
printing.py    the rest as clingo text
"""
