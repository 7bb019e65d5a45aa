"""Which predicates depend on which, and the order in which they can be computed."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TypeVar

from .errors import RuleError
from .language import Atom, Rule, atoms, by_head

N = TypeVar("N")
Graph = Mapping[str, Sequence[str]]


def dependency_graph(rules: Iterable[Rule]) -> Graph:
    """For each derived predicate, the predicates that its rules read."""
    return {
        head: list(dict.fromkeys(atom.predicate for rule in own for atom in atoms(rule.body)))
        for head, own in by_head(rules).items()
    }


def read_counts(rules: Iterable[Rule]) -> Counter[str]:
    """For each predicate, the number of atoms of it in the bodies."""
    return Counter(atom.predicate for rule in rules for atom in atoms(rule.body))


def reachable(graph: Mapping[N, Iterable[N]], starts: Iterable[N]) -> set[N]:
    found = set(starts)
    waiting = list(found)
    while waiting:
        new = set(graph.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def dependents(graph: Graph, targets: Set[str]) -> set[str]:
    """The targets, and every predicate that depends on one."""
    return reachable(readers_in(graph), targets)


def readers_in(graph: Graph) -> Graph:
    """For each predicate that is read, those whose rules read it."""
    readers: dict[str, list[str]] = {}
    for head, reads in graph.items():
        for predicate in reads:
            readers.setdefault(predicate, []).append(head)
    return readers


def components(graph: Graph) -> list[list[str]]:
    """The groups of mutually recursive derived predicates, each after those that it reads.

    This is Tarjan's algorithm, with an explicit stack so that long chains of rules fit.
    """
    order: dict[str, int] = {}
    low: dict[str, int] = {}
    unplaced: list[str] = []
    starts: dict[str, int] = {}
    placed: set[str] = set()
    result: list[list[str]] = []
    for root in graph:
        path = [] if root in order else [(root, iter(graph[root]))]
        while path:
            node, reads = path[-1]
            if node not in order:
                order[node] = low[node] = len(order)
                starts[node] = len(unplaced)
                unplaced.append(node)
            following = next((read for read in reads if read in graph and read not in order), None)
            if following is not None:
                path.append((following, iter(graph[following])))
                continue
            path.pop()
            open_reads = (read for read in graph[node] if read in graph and read not in placed)
            low[node] = min([low[node], *(low[read] for read in open_reads)])
            if low[node] == order[node]:
                start = starts[node]
                result.append(unplaced[start:])
                placed.update(unplaced[start:])
                del unplaced[start:]
    return result


def is_recursive(component: Sequence[str], graph: Graph) -> bool:
    return len(component) > 1 or component[0] in graph[component[0]]


def recursive_predicates(graph: Graph) -> set[str]:
    return {name for group in components(graph) if is_recursive(group, graph) for name in group}


def nonmonotone_reads(rule: Rule) -> list[Atom]:
    """The atoms that a rule negates or aggregates over."""
    return list(atoms(literal for literal in rule.body if not isinstance(literal, Atom)))


def stages(rules: Sequence[Rule]) -> list[list[Rule]]:
    """The rules in an order of evaluation: alone, or together with those in the same recursion.

    Refuses a program in which something depends on its own absence or its own count.
    """
    graph, own = dependency_graph(rules), by_head(rules)
    result: list[list[Rule]] = []
    for component in components(graph):
        group = [rule for predicate in component for rule in own[predicate]]
        members = set(component)
        for rule in group:
            if any(atom.predicate in members for atom in nonmonotone_reads(rule)):
                others = sorted({str(other.origin) for other in group} - {str(rule.origin)})
                through = f" The cycle runs through {', '.join(others[:6])}." if others else ""
                raise RuleError(
                    f"{rule.origin}: the rules are not stratified: what this rule negates or "
                    f"counts depends on what it concludes.{through}"
                )
        result += [group] if is_recursive(component, graph) else [[rule] for rule in group]
    return result
