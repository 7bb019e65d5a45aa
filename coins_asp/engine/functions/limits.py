"""The functions by which rules make new nodes and values, and the limits that stop them."""

import hashlib
import re
from collections.abc import Callable

from coins_translator.ntriples import plain_text

from ...errors import LimitError
from .literals import TRUE

MOST_NODES = 1_000_000
MOST_GENERATIONS = 1_000
"""Of new blank nodes that are each made from the one before."""
MOST_VALUES = 200_000
"""That recursive rules compute and conclude."""
LONGEST = 10_000
"""The characters or members of such a value."""

_NEW_NODE = re.compile(r"_:j(\d+)x")


def new_node(made: int, place: str, *identity: str) -> str:
    """The same blank node for the same identity."""
    generation = 1 + max((int(x[1]) for x in map(_NEW_NODE.match, identity) if x), default=0)
    if generation > MOST_GENERATIONS or made >= MOST_NODES:
        raise LimitError(
            f"{plain_text(place)}: the rule keeps making blank nodes. The limit is {MOST_NODES:,} "
            f"in all, and {MOST_GENERATIONS:,} that are each made from the one before."
        )
    return f"_:j{generation}x{hashlib.sha256(' '.join(identity).encode()).hexdigest()[:24]}"


def _new_value(made: int, place: str, value: str) -> str:
    if made >= MOST_VALUES or getattr(value, "length", len(value)) > LONGEST:
        raise LimitError(
            f"{plain_text(place)}: the rule keeps making new values from its own. The limit is "
            f"{MOST_VALUES:,} in all, and {LONGEST:,} characters or members in one."
        )
    return TRUE


COUNTED: dict[str, Callable[..., str]] = {"new_node": new_node, "new_value": _new_value}
"""Each takes the number of its earlier calls first."""
