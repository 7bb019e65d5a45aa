"""The entities that an XML file declares, and how far they may expand."""

import re
from collections import Counter

from ...errors import LimitError
from .. import limits

REFERENCE = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);|#)([^;&]+);")
_SHORT = 1_000
"""An entity of at most so many bytes, as a namespace is, needs no counting of its uses."""


class Entities:
    def __init__(self, name: str) -> None:
        self.values: dict[bytes, bytes] = {}
        self._name, self._compound = name, 0
        self._measures: dict[bytes, tuple[int, int]] = {}

    def declare(self, entity: bytes, value: bytes) -> None:
        self.values.setdefault(entity, value)
        self._compound += bool(REFERENCE.search(value))
        if self._compound > limits.MOST_COMPOUND_ENTITIES:
            raise LimitError(
                f"{self._name}: more XML entities refer to others than the limit of "
                f"{limits.MOST_COMPOUND_ENTITIES:,}."
            )

    def check_growth(self, content: bytes, start: int) -> None:
        """Before any is expanded. `start` is where the declarations end."""
        sizes = {entity: self._measure(entity, 1)[0] for entity in self.values}
        if max(sizes.values(), default=0) <= _SHORT:
            return
        uses = Counter(found[1] for found in REFERENCE.finditer(content, start))
        if sum(sizes.get(entity, 0) * n for entity, n in uses.items()) > limits.MOST_ENTITY_BYTES:
            raise LimitError(
                f"{self._name}: the XML entities expand too far: "
                f"the limit is {limits.MOST_ENTITY_BYTES // 1024**2} MB."
            )

    def _measure(self, entity: bytes, level: int) -> tuple[int, int]:
        """Its size when expanded, and the levels that this takes. Cycles are expat's to report."""
        if entity not in self._measures and level <= limits.MOST_ENTITY_NESTING:
            value, self._measures[entity] = self.values.get(entity, b""), (0, 0)
            inner = [self._measure(x, level + 1) for x in REFERENCE.findall(value)]
            depth = 1 + max((levels for _, levels in inner), default=0)
            self._measures[entity] = len(value) + sum(size for size, _ in inner), depth
        size, depth = self._measures.get(entity, (0, level))
        if depth > limits.MOST_ENTITY_NESTING:
            raise LimitError(
                f"{self._name}: the XML entities are nested too deeply: "
                f"the limit is {limits.MOST_ENTITY_NESTING} levels."
            )
        return size, depth
