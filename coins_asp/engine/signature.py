"""The predicates through which rules and engine talk, with their arities."""

TERM_INPUTS = {
    "iri": 1,
    "blank": 1,
    "literal": 1,
    "datatype": 2,
    "language": 2,
    "numeric": 1,
    "fraction": 1,
    "integer_value": 2,
    "begins_with": 2,
}
"""Facts about their first argument, for every term of the data."""

INPUTS = {"stated": 4, "owl_use": 4, "defines": 2, **TERM_INPUTS}

PLAIN_COLUMNS = {("stated", 0), ("owl_use", 1), ("owl_use", 3), ("integer_value", 1)}
"""The columns of those that hold a tag or a number, and no RDF term."""

VALUE_INPUTS = {"ill_formed": 1, "value_in": 2, "same_value": 2, "membership_property": 1}
"""More facts, for built-in rules only. A user's predicate may have one of these names."""

EXTENSIBLE = {"triple": 4, "violation": 3, "warning": 3}
"""What users' rules may add to."""

FUNCTIONS = {("compare", 2)}

VERDICTS = ("violation", "violation_of", "warning")
"""The heads of checks."""

FINDINGS = {"violation_of": 4, "other_violation": 3, "warning": 3, "related": 5}
INFERRED = {"inferred": 3}

SPLIT_COLUMNS = frozenset(
    {
        ("stated", 2),
        ("triple", 2),
        ("any_triple", 1),
        *((name, 0) for name in (*VERDICTS, "other_violation", "related")),
    }
)
FINE_SPLIT_COLUMNS = SPLIT_COLUMNS | {("stated", 3), ("triple", 3), ("any_triple", 2)}
"""These tell triples apart by their object too."""
