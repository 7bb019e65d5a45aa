"""The optional dependencies, and what is said when one is missing."""

from importlib.util import find_spec

from ..errors import CoinsError

_MODULES = {
    "cluster": ("distributed",),
    "prove": ("z3",),
    "service": ("fastapi", "uvicorn", "python_multipart"),
    "xlsx": ("openpyxl",),
}
"""What an extra installs, if that is not one module of its own name."""


def has(extra: str) -> bool:
    return all(map(find_spec, _MODULES.get(extra, (extra,))))


def require(extra: str, what: str) -> None:
    if not has(extra):
        raise CoinsError(f"{what} needs the extra {extra}: in the clone, pip install '.[{extra}]'.")
