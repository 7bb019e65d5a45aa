"""The formats of a report. Each is an opening, the results with a separator, and a closing.

A result is rendered in the process that found it, and knows nothing of the others.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING, Protocol

from ..findings import Finding, Result
from ..profiles import Profile
from ..runtime.clock import Clock
from ..runtime.extras import require

if TYPE_CHECKING:
    from ..runtime.process import Child

Verdicts = Sequence[bool | None]
Prove = Callable[[Sequence[Finding]], dict[Finding, str]]
"""Gives the proofs of some findings in HTML, as many as there is time for."""
Convert = Callable[[IO[bytes], IO[bytes], Profile], None]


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
    convert: Convert | None = None
    """For a format that cannot be written piece by piece: makes it from all that was rendered."""


class Finished(Protocol):
    """One result, rendered."""

    @property
    def conforms(self) -> bool | None: ...

    @property
    def chunks(self) -> Iterable[bytes]: ...


NAMES = ("text", "json", "html", "shacl", "junit", "csv")
"""Modules of this package that have a `FORMAT` of text."""
BINARY = ("xlsx",)
"""Those whose format is not text. Each needs the extra of its name."""
SUFFIXES = {
    **{f".{name}": name for name in ("json", "html", "csv", "xlsx")},
    **{".txt": "text", ".htm": "html", ".ttl": "shacl", ".xml": "junit"},
}


def require_extra(form: str) -> None:
    if form in BINARY:
        require(form, "a workbook")


@cache
def named(form: str) -> Format:
    found: Format = import_module(f".{form}", __package__).FORMAT
    return found


@contextmanager
def writing(
    stream: IO[bytes],
    form: str,
    profile: Profile,
    inputs: Sequence[str],
    *,
    in_colour: bool = False,
    child: "Child | None" = None,
) -> Iterator[Callable[[Finished], None]]:
    """Gives a function that writes the next result. The report is closed when the block ends.

    A format that is made of all results at once is made within the limits of the child, if given.
    """
    chosen = named(form)
    verdicts: list[bool | None] = []
    finish = _uncoloured if form == "text" and not in_colour else chosen.finish
    converting = _converted(stream, chosen.convert, profile, child) if chosen.convert else None
    with converting or nullcontext(stream) as pieces:

        def add(report: Finished) -> None:
            if verdicts:
                pieces.write(chosen.separator.encode())
            pieces.writelines(map(finish, report.chunks))
            pieces.flush()
            verdicts.append(report.conforms)

        pieces.write(finish(chosen.opening(profile, inputs).encode(errors="replace")))
        yield add
        pieces.write(chosen.closing(profile, verdicts).encode())


@contextmanager
def _converted(
    stream: IO[bytes], convert: Convert, profile: Profile, child: "Child | None"
) -> Iterator[IO[bytes]]:
    """Gives a file for the pieces, of which the report is made when the block ends."""
    import shutil
    import tempfile

    with tempfile.TemporaryDirectory(prefix="coins-asp-") as folder:
        with Path(folder, "pieces").open("wb") as pieces:
            yield pieces
        if child:
            child.run(_convert, convert, folder, profile)
        else:
            _convert(Clock(), convert, folder, profile)
        with Path(folder, "report").open("rb") as report:
            shutil.copyfileobj(report, stream)


def _convert(clock: Clock, convert: Convert, folder: str, profile: Profile) -> None:
    """The temporary files of a library go in the folder too, since this job may be stopped."""
    import tempfile

    clock.announce("writing the report")
    usual, tempfile.tempdir = tempfile.tempdir, folder
    try:
        with (
            Path(folder, "pieces").open("rb") as pieces,
            Path(folder, "report").open("wb") as report,
        ):
            convert(pieces, report, profile)
    finally:
        tempfile.tempdir = usual


def write(
    stream: IO[bytes],
    form: str,
    profile: Profile,
    inputs: Sequence[str],
    reports: Iterable[Finished],
    *,
    in_colour: bool = False,
    child: "Child | None" = None,
) -> None:
    """Writes the report on `inputs`, each result as it comes."""
    with writing(stream, form, profile, inputs, in_colour=in_colour, child=child) as add:
        for report in reports:
            add(report)


def _uncoloured(chunk: bytes) -> bytes:
    import click

    return click.unstyle(chunk.decode()).encode()
