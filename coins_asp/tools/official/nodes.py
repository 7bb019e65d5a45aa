"""A part of a YAML file that knows where it stands, so that an error can name the key."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, Self

from coins_translator.errors import did_you_mean

from ...containers.archive import read_file
from ...errors import InputError
from ...rdf.text import recode
from ...runtime.extras import require

_KINDS = {str: "text", int: "a whole number", bool: "true or false", list: "a list", dict: "keys"}


@dataclass(frozen=True)
class Node:
    """A value, with its file and the keys that lead to it."""

    value: Any
    file: Path
    place: str = ""

    @classmethod
    def read(cls, file: Path) -> Self:
        require("yaml", "run")
        import yaml

        try:
            value = yaml.safe_load(recode(read_file(file), str(file)).utf8.decode())
        except (yaml.YAMLError, RecursionError, ValueError) as error:
            mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", error)
            line = f":{mark.line + 1}" if mark else ""
            raise InputError(f"{file}{line}: this is not YAML: {problem}.") from None
        if not isinstance(value, dict):
            raise InputError(f"{file}: this is no configuration: it has no keys, such as run.")
        return cls(value, file)

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(": ".join(filter(None, (str(self.file), self.place, problem))))

    def __getitem__(self, key: str) -> "Node":
        return Node(self.of(dict).get(key), self.file, f"{self.place}.{key}".lstrip("."))

    def of(self, kind: type, default: Any = None) -> Any:
        """The value, which is required unless there is a default."""
        if self.value is None and default is not None:
            return default
        if type(self.value) is not kind:
            self.refuse("this is missing." if self.value is None else f"expected {_KINDS[kind]}.")
        return self.value

    def one_of(self, *choices: str) -> str:
        if (word := str(self.of(str))) not in choices:
            self.refuse(f"{word} is not one of {', '.join(choices)}.")
        return word

    def items(self, *, required: bool = False) -> list["Node"]:
        if not (values := self.of(list, [])) and required:
            self.refuse("at least one is needed.")
        return [Node(x, self.file, f"{self.place}[{n}]") for n, x in enumerate(values, 1)]

    def with_keys(self, known: Collection[str]) -> Self:
        for key in (str(x) for x in self.of(dict) if x not in known):
            self.refuse(f"unknown key {key}.{did_you_mean(key, known)}")
        return self

    def path(self) -> Path:
        """The file of a locator or a source. Either slash will do."""
        if self["type"].value == "online":
            self.refuse(
                f"{self['uri'].value} is online, and nothing is ever contacted. "
                "Give a local file: type: file, with a path."
            )
        return self.file.parent / str(self["path"].of(str)).replace("\\", "/")

    def locator(self) -> Path:
        self.with_keys(("type", "path", "uri"))["type"].one_of("file", "online")
        return self.path()
