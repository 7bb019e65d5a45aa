"""Where results and diagnostics go."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import click

from ..errors import CoinsError
from ..findings import ContainerFinding
from ..reports.escaping import printable, with_escapes
from ..runtime.files import replacing

CONFORMS, VIOLATIONS, NO_VERDICT = 0, 1, 2
STATUS = {True: CONFORMS, False: VIOLATIONS, None: NO_VERDICT}
_IN_MEMORY = 16 * 1024**2


def complain(message: str) -> None:
    with suppress(OSError):
        click.echo("coins-asp: " + "\n".join(map(printable, message.split("\n"))), err=True)


def warn(findings: Iterable[ContainerFinding]) -> None:
    for finding in findings:
        complain(f"warning: {finding.path}: {finding.message}")


def in_colour(path: Path | None = None) -> bool:
    """Whether what goes there, or else to standard output, keeps its colours."""
    return path is None and sys.stdout.isatty() and not os.environ.get("NO_COLOR")


@contextmanager
def destination(
    path: Path | None, sources: Iterable[Path] = (), *, whole: bool = True
) -> Iterator[IO[bytes]]:
    """A stream to the file, or else to standard output. It gets everything or nothing.

    Without `whole`, standard output gets each piece as it comes.
    """
    to_file = path is not None and str(path) != "-"
    try:
        if path and to_file and (path.is_file() or not path.exists()):
            if path.exists() and any(x.exists() and path.samefile(x) for x in sources):
                raise CoinsError(f"{path}: --output would overwrite an input.")
            with replacing(Path(os.path.realpath(path))) as stream:
                yield stream
        elif path and to_file:
            with path.open("wb") as device, _spooled(device) as stream:
                yield stream
        elif whole:
            with _spooled(sys.stdout.buffer) as stream:
                yield stream
        else:
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise click.exceptions.Exit(NO_VERDICT) from None
    except OSError as error:
        name = path if to_file else "standard output"
        raise CoinsError(f"{name}: cannot write: {error.strerror}.") from None


@contextmanager
def _spooled(target: IO[bytes]) -> Iterator[IO[bytes]]:
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as stream:
        yield stream
        stream.seek(0)
        if target.isatty():
            target.writelines(map(with_escapes, stream))
        else:
            shutil.copyfileobj(stream, target)
        target.flush()
