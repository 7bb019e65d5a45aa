"""A closed-world reasoner and validator for COINS 2.0 containers and RDF.

>>> report = coins_asp.solve("bridge.ccr", profile="lite")
>>> report.conforms, report.violations, report.inferred

The names in `__all__` are the public interface. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import CoinsError, InputError, LimitError, ProfileError

if TYPE_CHECKING:
    from .api import (
        Comparison,
        Difference,
        Equivalence,
        Model,
        Models,
        Proof,
        Repair,
        Report,
        Verification,
        Violation,
        compare,
        models,
        repair,
        solve,
        translate,
        verify,
    )
    from .findings import Completeness, ContainerFinding, Share

__all__ = [
    "CoinsError",
    "Comparison",
    "Completeness",
    "ContainerFinding",
    "Difference",
    "Equivalence",
    "InputError",
    "LimitError",
    "Model",
    "Models",
    "ProfileError",
    "Proof",
    "Repair",
    "Report",
    "Share",
    "Verification",
    "Violation",
    "compare",
    "models",
    "repair",
    "solve",
    "translate",
    "verify",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The command line starts its child process before it imports anything that is slow."""
        if name in __all__:
            from . import findings

            return getattr(findings, name, None) or getattr(import_module(".api", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
