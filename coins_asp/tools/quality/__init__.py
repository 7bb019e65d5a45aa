"""The quality of CSV tables.

layout.py     a file to a header and rows; metadata.py says what is demanded of them
spellings.py  what a cell's text can mean; columns.py chooses, and counts
graph.py      all that as triples, for the rules in rules/quality/
jobs.py       checking a table, and ranking several; report.py words the outcome
"""
