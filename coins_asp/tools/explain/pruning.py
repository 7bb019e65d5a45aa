"""Pruning keeps a tree of lines short: in a natural order, and with nothing said twice."""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import replace

from .model import Line

DEEPEST = 16
"""Below this depth, only the stated triples are listed."""

_Key = tuple[str, object]


def distinct(lines: Iterable[Line], nowhere: str) -> tuple[Line, ...]:
    """A triple that is absent from one graph and also from another gets the note `nowhere`."""
    kept: dict[_Key, Line] = {}
    for line in lines:
        first = kept.setdefault(_key(line), line)
        if line.kind == "absent" and first.note != line.note:
            kept[_key(line)] = replace(first, note=nowhere)
    return tuple(kept.values())


def threaded(lines: Sequence[Line], start: str | None) -> tuple[Line, ...]:
    """First the triples that lead on from a term, each from the object of the one before."""
    leaving: dict[str | None, list[Line]] = {}
    for line in reversed(lines):
        if line.triple and line.kind != "absent":
            leaving.setdefault(line.triple[0], []).append(line)
    thread = []
    while leaving.get(start):
        thread.append(line := leaving[start].pop())
        start = line.triple and line.triple[2]
    return tuple(dict.fromkeys((*thread, *lines)))


def pruned(tree: Line, see_above: str) -> Line:
    proved: set[_Key] = set()
    shown: set[_Key] = set()

    def visit(line: Line, context: Set[_Key], depth: int) -> Line:
        """The context is what the enclosing lines rest on; a count need not repeat it."""
        key, children = _key(line), line.children
        shown.add(key)
        if line.kind == "inferred" and children:
            if key in proved:
                return replace(line, note=see_above, children=())
            proved.add(key)
        children = _without_examples(children)
        if line.kind in ("counted", "skipped", "total"):
            children = tuple(x for x in children if _key(x) not in context)
        if line.kind == "counted":
            children = tuple(replace(x, children=()) if x.kind == "absent" else x for x in children)
        if line.kind == "absent":
            is_aside = {x: x.kind == "stated" and _key(x) in shown | context for x in children}
            children = tuple(x for x in children if not is_aside[x])
        if depth >= DEEPEST:
            return replace(line, children=tuple(_stated(line)))
        context = {*context, *map(_key, children)}
        return replace(line, children=tuple(visit(x, context, depth + 1) for x in children))

    return visit(tree, set(), 0)


def _without_examples(lines: Sequence[Line]) -> tuple[Line, ...]:
    """A rule may ask for some value before it counts them all. The count shows that value too."""
    counted = (x for line in lines if line.kind == "total" for x in line.children)
    reasons = [set(map(_key, x.children)) for x in counted if x.kind == "counted"]
    own = set.union(*reasons) - set.intersection(*reasons) if reasons else set()
    return tuple(line for line in lines if _key(line) not in own)


def _key(line: Line) -> _Key:
    """Texts alone will not do: a long literal is cut short."""
    if line.kind in ("counted", "skipped", "total", "attempt"):
        return line.kind, (line.text, *map(_key, line.children))
    return line.kind, (line.text, line.triple)


def _stated(line: Line) -> Iterator[Line]:
    waiting, seen = list(reversed(line.children)), set()
    while waiting:
        if (line := waiting.pop()) not in seen:
            seen.add(line)
            yield from [line] if line.kind == "stated" else []
            waiting += reversed(line.children) if line.kind != "absent" else ()
