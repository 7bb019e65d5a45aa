"""The front end for SHACL: a shapes graph, to shapes, to tables and rules.

graph.py        the triples of a shapes graph, and refusing what is wrong in them
vocabulary.py   the terms of SHACL, and those that are not supported; spelling.py finds any others
parser.py       from the graph to the shapes of syntax.py; paths.py reads their paths
parameters.py   the user's own constraint components, and the parameters of what is declared
tables.py       shapes as rows of the tables that rules/shacl/ reads; layers.py orders them
queries.py      queries and functions, through the SPARQL front end; prebinding.py gives them values
expressions.py  node expressions
validators.py   the rules that validate some shapes; specialising.py fits them to the tables
inference.py    sh:rule, as steps that run round by round
describing.py   short names for shapes
rules.py        all of it as one program
"""
