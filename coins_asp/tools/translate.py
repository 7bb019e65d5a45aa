"""A profile as the text of a logic program, with or without the facts of an input."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby

import clingo

from coins_translator import ntriples, standalone
from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.intervals import with_opaque_bounds
from coins_translator.language import Atom, Rule, atoms, columns, variables
from coins_translator.passes import plan
from coins_translator.passes.joins import order_joins
from coins_translator.printer import print_node, print_readably
from coins_translator.program import Program, tables_in

from ..containers.sources import Sources
from ..engine.calls import Calls, decode_number
from ..engine.facts import Facts
from ..engine.reasoner import Reasoner
from ..engine.signature import INFERRED, SPLIT_COLUMNS
from ..profiles import Profile
from ..rdf.dataset import FIRST_ID, Dataset, Terms
from ..reports.escaping import printable
from ..reports.text import WIDTH
from ..runtime.clock import Clock
from ..validation.jobs import read

SHOWN = {"violation": 3, "warning": 3}


def translate(clock: Clock, profile: Profile, sources: Sources | None, planned: bool) -> str:
    profile.refuse_semantics("translate")
    dataset = read(clock, sources, profile).dataset if sources else Dataset()
    profile = profile.specialised_to(dataset)
    reasoner = Reasoner(clock, dataset, profile, keeps_calls=True)
    shown = SHOWN if profile.has_checks else SHOWN | INFERRED
    if sources:
        reasoner.ask(shown)  # The calls that this makes become tables.
    outputs = {name: Atom(name, columns(arity)) for name, arity in shown.items()}
    if planned and sources:
        facts = reasoner.facts(profile.rules, shown)
        program = plan(Program(profile.rules, facts.inputs, outputs, SPLIT_COLUMNS), facts)
    else:
        counts = reasoner.rounds_taken if sources else [1] * len(profile.own.rounds)
        bundles = list(zip(profile.own.rounds, counts, strict=True))
        rules = standalone.unrolled(profile.rules, bundles, list(shown))
        used = reachable(dependency_graph(rules), shown)
        facts = Facts(dataset, rules, shown, describes_all_terms=True)
        loaded = used - tables_in(rules).keys()
        inputs = {name: slices for name, slices in facts.inputs.items() if name in loaded}
        program = Program(tuple(x for x in rules if x.head.predicate in used), inputs, outputs)
        program = plan(program, facts, [order_joins]) if planned else program

    rules = [standalone.with_tables(rule) if sources else rule for rule in program.rules]
    lines = [
        *_preamble(profile, bool(sources), planned),
        *_rules(rules),
        "",
        *_directives(rules, program),
    ]
    if sources:
        lines += ["", "% The input."]
        for name, _, rows in facts.tables(program.inputs):
            lines += (_fact(name, (_value(x, dataset.terms) for x in row)) for row in rows)
        lines += _tables(reasoner.calls, dataset.terms)
    return "".join(f"{line}\n" for line in lines)


def _preamble(profile: Profile, has_input: bool, planned: bool) -> Iterator[str]:
    notes = [f"{profile.title}, as a logic program.", *(x.message for x in profile.warnings)]
    if not has_input:
        notes.append(
            "An @ call is a SPARQL function. --with INPUT adds the facts, and tables for those."
        )
        notes += ["One round is shown; --with INPUT gives all that it takes."] * bool(
            profile.own.rounds
        )
        notes += ["Only the joins are planned: the other passes need --with INPUT."] * planned
    for note in notes:
        yield from _comment(note)


def _rules(rules: Sequence[Rule]) -> Iterator[str]:
    for (name, sentence), group in groupby(rules, lambda x: (x.origin.name, x.origin.sentence)):
        yield ""
        yield from _comment(": ".join(filter(None, (name, sentence))))
        yield from (print_readably(with_opaque_bounds(x), _string, WIDTH) for x in group)


def _directives(rules: Sequence[Rule], program: Program) -> Iterator[str]:
    heads = {rule.head.predicate for rule in rules}
    read_only = (x for rule in rules for x in atoms(rule.body) if x.predicate not in heads)
    yield from dict.fromkeys(f"#defined {x.predicate}/{len(x.arguments)}." for x in read_only)
    yield "#show."
    for name, atom in program.outputs.items():
        stored = Atom(name, tuple(variables(atom)))
        yield f"#defined {name}/{len(stored.arguments)}."
        if stored == atom:
            yield f"#show {name}/{len(atom.arguments)}."
        else:
            yield f"#show {print_node(atom, _string)} : {print_node(stored, _string)}."


def _tables(calls: Calls, terms: Terms) -> Iterator[str]:
    def written(symbol: clingo.Symbol) -> str:
        if symbol.type == clingo.SymbolType.Number:
            return _value(symbol.number, terms)
        if symbol.type == clingo.SymbolType.Function and symbol.arguments:
            return f"{symbol.name}({''.join(f'{written(x)},' for x in symbol.arguments)})"
        return str(symbol)

    for function, made in calls.made.items():
        yield from ("", f"% The values of @{function} on this input.")
        for arguments, results in made.items():
            name = standalone.table_name(function)
            yield from (_fact(name, map(written, (*arguments, result))) for result in results)


def _fact(predicate: str, arguments: Iterable[str]) -> str:
    return f"{predicate}({', '.join(arguments)})."


def _value(value: int | str, terms: Terms) -> str:
    is_id = isinstance(value, int) and value >= FIRST_ID
    return _string(decode_number(int(value), terms)) if is_id else str(value)


@cache
def _string(term: str) -> str:
    """A term as a clingo string, with the well-known prefixes, and a literal in single quotes."""
    lexical, quote, iri = term.rpartition('"')
    for prefix, namespace in ntriples.PREFIXES.items():
        iri = re.sub(rf"<{re.escape(namespace)}(.*)>", rf"{prefix}:\1", iri)
    text = f"'{lexical[1:]}'{iri}" if quote else iri
    if quote and not iri and re.fullmatch(r"\w[\w .-]*", lexical[1:]):
        text = lexical[1:]
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _comment(text: str) -> list[str]:
    return [f"% {line}" for line in textwrap.wrap(printable(text), WIDTH - 2)]
