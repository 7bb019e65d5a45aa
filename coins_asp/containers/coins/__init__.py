"""COINS 2.0 containers."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from .layout import FOLDERS

if TYPE_CHECKING:
    from ..reading import Reading


class Coins:
    """A container with a model and its library in bim/, documents in doc/, and a window in woa/."""

    suffix = ".ccr"
    default_profile = "lite"
    keeps_profile = False

    def recognises(self, names: Collection[str]) -> bool:
        folders = {name[:-1] for name in names if name.endswith("/")}
        holds_containers = any(x.endswith(self.suffix) and x[:2] != "._" for x in names)
        return "bim" in folders or (set() < folders <= set(FOLDERS) and not holds_containers)

    def read(self, reading: Reading) -> None:
        from .reader import read_container

        read_container(reading)
