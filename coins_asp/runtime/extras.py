"""The optional dependencies, and what is said when one is missing."""

from importlib.util import find_spec

from ..errors import CoinsError


def require(module: str, extra: str, what: str) -> None:
    if not find_spec(module):
        raise CoinsError(f"{what} needs the extra {extra}: in the clone, pip install '.[{extra}]'.")
