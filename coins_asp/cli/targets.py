"""The reports that a command writes: where each goes, and in which format."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from ..reports import formats
from .config import is_configured
from .output import complain, in_colour


class Target(NamedTuple):
    path: Path | None
    """None for standard output."""
    form: str

    @property
    def in_colour(self) -> bool:
        return in_colour(self.path)

    @property
    def place(self) -> str:
        return os.path.realpath(self.path or "-")


def targets_of(paths: Sequence[Path], forms: Sequence[str]) -> list[Target]:
    """One format holds for all files, and as many as there are files pair up with them."""
    places: Sequence[Path | None] = paths or [None]
    if len(forms) not in (0, 1, len(places)):
        if len(places) > 1:
            raise click.UsageError("give --format once, or once for each --output.")
        complain(f"note: there is one output, so only the last --format counts: {forms[-1]}.")
        forms = forms[-1:]
    # An extension on the command line wins from a format in a file.
    is_fallback = not forms or (is_configured("forms") and not is_configured("outputs"))
    targets: list[Target] = []
    for position, path in enumerate(places):
        form = forms[position % len(forms)] if forms else "text"
        if path and is_fallback:
            form = formats.SUFFIXES.get(path.suffix.lower(), form)
        targets.append(_checked(Target(path, form), targets))
    return targets


def _checked(target: Target, others: Sequence[Target]) -> Target:
    if any(target.place == other.place for other in others):
        raise click.UsageError(f"two reports cannot both go to {target.path}.")
    formats.require_extra(target.form)
    if target.form in formats.BINARY and str(target.path or "-") == "-" and sys.stdout.isatty():
        raise click.UsageError("a workbook is no text: give it a file, as -o report.xlsx.")
    return target
