"""A TOML file of options under their long names, such as the terms of a contract."""

import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from coins_translator.errors import did_you_mean

from ..containers.archive import read_file
from ..errors import InputError
from ..rdf.text import recode
from .built_in import is_built_in

_PATHS = {
    "schema",
    "library",
    "pin",
    "rules",
    "shapes",
    "constraints",
    "output",
    "sent",
    "baseline",
}
_NAMES_OR_PATHS = {"profile", "entail"}
_REPEATED = {*_PATHS, "with-rule", "without-rule", "map", "format"} - {"sent", "baseline"}
_FLAGS = {"strict-sparql", "completeness", "merge", "no-cache", "stats"}
_NUMBERS = {"timeout", "max-memory", "jobs"}


def read_config(path: Path, known: Collection[str]) -> dict[str, Any]:
    """The options, with paths as seen from here. Each that can be repeated has a list."""
    try:
        table = tomllib.loads(recode(read_file(path), str(path)).utf8.decode())
    except tomllib.TOMLDecodeError as error:
        hint = " Write a path with / or in 'single quotes'." * any(
            x in str(error) for x in ("Unescaped", "hex value")
        )
        raise InputError(f"{path}: this is not TOML: {error}.{hint}") from None
    options = {}
    for written, value in table.items():
        if (key := written.replace("_", "-")) not in known or key == "config":
            raise InputError(f"{path}: unknown key {written}.{did_you_mean(key, known)}")
        if key in options:
            raise InputError(f"{path}: {key} is given twice.")
        if key == "map" and isinstance(value, dict):
            value = [f"{iri}={x}" if isinstance(x, str) else x for iri, x in value.items()]
        values = value if key in _REPEATED and isinstance(value, list) else [value]
        read = [_located(key, _checked(path, key, each), path.parent) for each in values]
        options[key] = read if key in _REPEATED else read[0]
    return options


def all_but(rules: Iterable[str], others: Iterable[str]) -> list[str]:
    """The rules that a file switches, without those that the caller switches the other way."""
    overruled = {name.casefold() for name in others}
    return [name for name in rules if name.casefold() not in overruled]


def _checked(path: Path, key: str, value: Any) -> Any:
    wanted = "text in quotes" + ", or a list of such" * (key in _REPEATED)
    if key in _FLAGS and not isinstance(value, bool):
        raise InputError(f"{path}: {key} takes true or false.")
    if key in _NUMBERS and type(value) in (int, float):
        return value
    if key not in _FLAGS and not isinstance(value, str):
        raise InputError(f"{path}: {key} takes {'a number' if key in _NUMBERS else wanted}.")
    return value


def _located(key: str, value: Any, folder: Path) -> Any:
    def beside(name: str) -> str:
        return name if name == "-" else str(folder / Path(name.replace("\\", "/")).expanduser())

    if key == "map" and "=" in value:
        iri, _, file = value.rpartition("=")
        return f"{iri}={beside(file)}"
    if key in _NAMES_OR_PATHS:
        is_file = not is_built_in(value) and Path(beside(value)).exists()
        return beside(value) if is_file or Path(value).suffix[1:].isalpha() else value
    return beside(value) if key in _PATHS else value
