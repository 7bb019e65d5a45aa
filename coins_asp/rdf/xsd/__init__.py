"""The one reader of XSD values: which literals are valid, their values, and the order of those."""

from .order import comparable, compare
from .values import (
    NUMERIC_DATATYPES,
    RECOGNISED,
    Value,
    as_number,
    boolean_value,
    datatypes_with,
    date_time,
    is_ill_formed,
    numeric,
    value_of,
)

__all__ = [
    "NUMERIC_DATATYPES",
    "RECOGNISED",
    "Value",
    "as_number",
    "boolean_value",
    "comparable",
    "compare",
    "datatypes_with",
    "date_time",
    "is_ill_formed",
    "numeric",
    "value_of",
]
