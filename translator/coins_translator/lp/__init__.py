"""The front end for `.lp` files: clingo's language, as far as it is stratified Datalog."""

from .linking import link
from .sorts import Encoding
from .source import RuleFile, read_files, read_rules

__all__ = ["Encoding", "RuleFile", "link", "read_files", "read_rules"]
