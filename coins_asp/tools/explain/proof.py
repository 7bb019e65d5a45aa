"""A `Proof` is what the Python interface hands out."""

from typing import Any

import click

from . import json, svg, text
from .model import Explanation


class Proof:
    """Why a violation or a triple follows, or why a triple does not. Only `explain` makes one.

    It prints as a tree, and a notebook shows it as a picture.
    """

    def __init__(self, explanation: Explanation, language: str) -> None:
        self._explanation, self._language = explanation, language

    @property
    def holds(self) -> bool:
        """False for a triple that does not follow."""
        return self._explanation.holds

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the rules that it applies."""
        return self._explanation.rules

    def to_dict(self) -> dict[str, Any]:
        """As one of the `proofs` in the JSON of the `explain` command."""
        return json.as_json(self._explanation)

    def to_svg(self) -> str:
        return svg.render([self._explanation.tree], self._language)

    def __repr__(self) -> str:
        return click.unstyle(text.render(self._explanation.tree)).rstrip("\n")

    def _repr_svg_(self) -> str:
        return self.to_svg()
