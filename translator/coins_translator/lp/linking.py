"""The linker, which puts users' rules beside the built-in ones."""

from collections.abc import Iterable, Mapping, Sequence, Set

from ..errors import RuleError, did_you_mean
from ..intervals import with_interval_tests
from ..language import Atom, Operation, Rule, atoms, walk
from ..rewriting import Names, map_atoms
from .numbers import with_conversions
from .sorts import Encoding, with_guarded_arithmetic
from .source import RuleFile


def link(
    built_in: Sequence[Rule],
    files: Sequence[RuleFile],
    *,
    inputs: Mapping[str, int],
    extensible: Mapping[str, int],
    functions: Set[tuple[str, int]],
    reserved: Iterable[str],
    encoding: Encoding,
) -> list[Rule]:
    """The users' rules, ready to run beside `built_in`.

    They may read any predicate, and add to the `extensible` ones. Whatever else they define is
    their own, so a helper that happens to share a name with one of ours changes no check. None
    of their own predicates gets a name that is `reserved`.
    """
    rules = [rule for file in files for rule in file.rules]
    fixed = {**inputs, **extensible}
    known = {rule.head.predicate: len(rule.head.arguments) for rule in built_in} | fixed
    names = Names.beside(built_in, known, reserved)
    own: dict[tuple[str, int], str] = {}
    for rule in rules:
        signature = _signature(rule.head)
        if signature in inputs.items():
            raise RuleError(
                f"{rule.origin}: {rule.head.predicate} comes from the data; no rule can add to it."
            )
        if signature[0] not in extensible and signature not in own:
            own[signature] = names.fresh(signature[0])
    for signature in sorted(signature for file in files for signature in file.declared):
        if signature not in own and known.get(signature[0]) != signature[1]:
            own[signature] = names.fresh(signature[0])

    for rule in rules:
        for atom in (rule.head, *atoms(rule.body)):
            name, arity = _signature(atom)
            if (name, arity) not in own and known.get(name) != arity:
                candidates = (f"{other}/{count}" for other, count in (*known.items(), *own))
                hint = did_you_mean(f"{name}/{arity}", candidates)
                raise RuleError(f"{rule.origin}: unknown predicate {name}/{arity}.{hint}")
        _check_calls(rule, functions)
    linked = [
        map_atoms(rule, lambda a: Atom(own.get(_signature(a), a.predicate), a.arguments))
        for rule in rules
    ]
    converted = with_conversions(linked, built_in, inputs, encoding)
    guarded = with_guarded_arithmetic(converted, built_in, inputs, encoding)
    return list(map(with_interval_tests, guarded))


def _check_calls(rule: Rule, functions: Set[tuple[str, int]]) -> None:
    for node in walk(rule.head, *rule.body):
        if isinstance(node, Operation) and node.operator.startswith("@"):
            name, arity = node.operator[1:], len(node.arguments)
            if (name, arity) not in functions:
                known = ", ".join(f"@{other}/{count}" for other, count in sorted(functions))
                raise RuleError(f"{rule.origin}: unknown function @{name}/{arity}. Known: {known}.")


def _signature(atom: Atom) -> tuple[str, int]:
    return atom.predicate, len(atom.arguments)
