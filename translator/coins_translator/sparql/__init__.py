"""The SPARQL 1.1 front end, which parses queries and translates them into rules.

source.py        text and its place; parser.py turns it into the trees of syntax.py
bodies.py        solutions as rule bodies, and the helper predicates that they need
patterns.py      group patterns; paths.py, conditions.py and selects.py do their parts
forms.py         whole queries: what SELECT, ASK, CONSTRUCT and INSERT conclude
profile_file.py  the two official profile formats
bundles.py       a profile's bundles, as one program
shielding.py     a query for an engine that respells literals
"""
