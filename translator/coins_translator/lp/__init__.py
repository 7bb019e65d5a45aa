"""The front end for `.lp` files: clingo's language, as far as it is stratified Datalog."""

from .linking import link
from .source import RuleFile, read_rules

__all__ = ["RuleFile", "link", "read_rules"]
