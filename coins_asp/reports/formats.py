"""The formats of a report. Each is an opening, the results with a separator, and a closing.

A result is rendered in the process that found it, and knows nothing of the others.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import IO, Protocol

from ..findings import Finding, Result
from ..profiles import Profile

Verdicts = Sequence[bool | None]
Prove = Callable[[Sequence[Finding]], dict[Finding, str]]
"""Gives the proofs of some findings in HTML, as many as there is time for."""


@dataclass(frozen=True)
class Format:
    render: Callable[[Result, Profile], Iterator[str]]
    opening: Callable[[Profile, Sequence[str]], str] = lambda profile, inputs: ""
    separator: str = ""
    closing: Callable[[Profile, Verdicts], str] = lambda profile, verdicts: ""
    render_with_proofs: Callable[[Result, Profile, Prove], Iterator[str]] | None = None
    """Used in place of `render` where the data is at hand."""
    finish: Callable[[bytes], bytes] = lambda chunk: chunk
    """Applied to all that is written, in chunks of whole characters."""


class Finished(Protocol):
    """One result, rendered."""

    @property
    def conforms(self) -> bool | None: ...

    @property
    def chunks(self) -> Iterable[bytes]: ...


NAMES = ("text", "json", "html", "shacl", "junit", "csv")
"""Modules of this package that have a `FORMAT`."""


@cache
def named(form: str) -> Format:
    found: Format = import_module(f".{form}", __package__).FORMAT
    return found


def write(
    stream: IO[bytes],
    form: str,
    profile: Profile,
    inputs: Sequence[str],
    reports: Iterable[Finished],
    *,
    in_colour: bool = False,
) -> list[bool | None]:
    """Write the report on `inputs`, each result as it comes. Returns their verdicts."""
    chosen = named(form)
    verdicts: list[bool | None] = []
    finish = _uncoloured if form == "text" and not in_colour else chosen.finish
    stream.write(finish(chosen.opening(profile, inputs).encode(errors="replace")))
    for report in reports:
        if verdicts:
            stream.write(chosen.separator.encode())
        stream.writelines(map(finish, report.chunks))
        stream.flush()
        verdicts.append(report.conforms)
    stream.write(chosen.closing(profile, verdicts).encode())
    return verdicts


def _uncoloured(chunk: bytes) -> bytes:
    import click

    return click.unstyle(chunk.decode()).encode()
