"""ICDD containers, of ISO 21597-1. docs/icdd.md describes them."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from .layout import FOLDERS, INDEX, SUFFIX

if TYPE_CHECKING:
    from ..reading import Reading


class Icdd:
    """A container with an index, documents of any kind, and linksets that join those."""

    suffix = SUFFIX
    default_profile = "icdd"
    keeps_profile = True

    def recognises(self, names: Collection[str]) -> bool:
        return any(f"{x.lower()}/" in names for x in FOLDERS) or set(names) == {INDEX.lower()}

    def read(self, reading: Reading) -> None:
        from .reader import read_container

        read_container(reading)
