"""The evaluators that `--backend` chooses from. Each is imported when it is first used."""

from importlib import import_module
from typing import TYPE_CHECKING, cast

from ..runtime.extras import require

if TYPE_CHECKING:
    from .evaluator import Backend

DEFAULT_BACKEND = "clingo"
BACKENDS = {DEFAULT_BACKEND: ".grounder", "duckdb": ".sql.database"}
"""By the name of the package that it needs, the module that is its `Backend`."""
WORTH_DUCKDB = 5_000_000
"""From so many atoms, what it saves on each outweighs what a query costs it."""


def checked(name: str) -> str:
    """The name, if that back end is there."""
    if name not in BACKENDS:
        raise ValueError(f"backend is one of {', '.join(BACKENDS)}.")
    require(name, f"--backend {name}")
    return name


def backend_named(name: str) -> "Backend":
    return cast("Backend", import_module(BACKENDS[name], __package__))
