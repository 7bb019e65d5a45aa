"""Terms in the namespace of SHACL that no specification defines. They have no effect."""

from collections.abc import Iterator
from difflib import get_close_matches

from . import vocabulary as words
from .graph import TYPE, ShapesGraph, local_name, sh
from .syntax import Remark

MOST_NAMED = 3


def unknown_terms(graph: ShapesGraph) -> Iterator[Remark]:
    """One remark for each such term in each file, with the nearest term that does exist."""
    users: dict[tuple[str, str, frozenset[str]], list[str]] = {}
    for node, own in graph.about.items():
        for terms, known in (
            (own, words.PROPERTIES),
            (own.get(TYPE, ()), words.CLASSES),
            (own.get(sh("severity"), ()), words.SEVERITIES),
        ):
            for name in filter(None, map(local_name, terms)):
                if name not in known:
                    users.setdefault((graph.files[node], name, known), []).append(node)
    for (file, name, known), nodes in users.items():
        places = [*map(graph.name, nodes[:MOST_NAMED]), *["..."] * bool(nodes[MOST_NAMED:])]
        fields = {"term": f"sh:{name}", "places": ", ".join(places)}
        folded = {candidate.casefold(): candidate for candidate in sorted(known)}
        for nearest in get_close_matches(name.casefold(), folded, n=1):
            fields["nearest"] = f"sh:{folded[nearest]}"
        key = "misspelt" if "nearest" in fields else "unknown"
        yield Remark("unknown-term", file, key, fields, is_unchecked=known != words.SEVERITIES)
