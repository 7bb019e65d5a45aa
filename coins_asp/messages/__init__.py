"""The message catalogue: all that is said to users in more than one language, by key.

A topic is a pair of files here, `en/TOPIC.toml` and `nl/TOPIC.toml`, which is read when it is first
needed. A feature adds a pair of its own. A key is a path into it: `files.no-model` is `no-model` in
`files.toml`. Its value is a template with `{fields}`, or a table of two, `one` and `other`, of
which the field `n` chooses.
"""

import errno
import tomllib
from collections.abc import Mapping
from functools import cache, partial, reduce
from operator import getitem
from pathlib import Path
from typing import Any, Self

ENGLISH = "en"
LANGUAGES = (ENGLISH, "nl")


@cache
def topic(name: str, language: str) -> Mapping[str, Any]:
    """One file of the catalogue."""
    file = Path(__file__).parent / language / f"{name}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


@cache
def _entry(key: str, language: str) -> Any:
    name, *path = key.split(".")
    return reduce(getitem, path, topic(name, language))


class Words:
    """Puts messages into one language. With a topic, keys are given without it."""

    def __init__(self, language: str, topic: str = "") -> None:
        self.language, self._prefix = language, topic and f"{topic}."

    def __call__(self, key: str, /, **fields: object) -> str:
        template = _entry(self._prefix + key, self.language)
        if not isinstance(template, str):
            template = template["one" if fields["n"] == 1 else "other"]
        return str(template.format_map({name: self.text(x) for name, x in fields.items()}))

    def text(self, value: object) -> str:
        """A message is translated, a whole number gets separators, and a list gets commas."""
        if type(value) is str:
            return value
        if isinstance(value, Message):
            return Words(self.language)(value.key, **value.fields)
        if isinstance(value, list | tuple):
            return ", ".join(map(self.text, value))
        return self.number(value) if isinstance(value, int) else str(value)

    def number(self, number: int) -> str:
        return f"{number:,}".replace(",", topic("common", self.language)["thousands"])


class Message(str):
    """English text that keeps its key and fields, so that a report can give it in any language.

    It goes wherever a string does, as into a finding or an exception, and can be a field of another
    message. Whatever is cut from it or joined to it is a plain string, and stays English.
    """

    key: str
    fields: Mapping[str, object]

    def __new__(cls, key: str, /, **fields: object) -> Self:
        self = super().__new__(cls, Words(ENGLISH)(key, **fields))
        self.key, self.fields = key, fields
        return self

    def __str__(self) -> Self:
        """This lets `str(error)` give the message that the error was raised with."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Message, self.key, **self.fields), ()


def sentences(*parts: str) -> str:
    """Messages one after another. Empty ones are left out."""
    return reduce(lambda a, b: Message("common.then", first=a, second=b), filter(None, parts))


def at(place: object, problem: str) -> Message:
    """A message after the file, or the file and line, that it is about."""
    return Message("common.at", place=str(place), problem=problem)


def cause_of(error: OSError) -> str:
    """What the operating system says went wrong, as a sentence."""
    key = {errno.ENOENT: "errors.not-found", errno.EACCES: "errors.no-access"}.get(error.errno or 0)
    return Message(key) if key else f"{error.strerror}."


def to_json(value: object) -> object:
    """A message, or plain text, as data for `json.dumps`. `from_json` gives it back."""
    if isinstance(value, Message):
        return {"key": value.key, "fields": {k: to_json(x) for k, x in value.fields.items()}}
    if isinstance(value, list | tuple):
        return list(map(to_json, value))
    return value if isinstance(value, int) else str(value)


def from_json(data: Any) -> Any:
    if isinstance(data, dict):
        return Message(data["key"], **{name: from_json(x) for name, x in data["fields"].items()})
    return list(map(from_json, data)) if isinstance(data, list) else data
