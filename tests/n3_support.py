"""Running Notation3 in the tests, and comparing graphs that RDF cannot write."""

from collections import defaultdict

from coins_asp.engine.reasoner import Reasoner
from coins_asp.engine.spellings import Spellings
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.language import Atom, Origin, Rule, Tag, columns
from coins_translator.n3.parser import parse
from coins_translator.n3.syntax import FIRST, NIL, REST, SWAP, Collection
from support import HEADER, by_value, load_profile, sources

N3_HEADER = HEADER + "@prefix sh: <http://www.w3.org/ns/shacl#> . "
N3_HEADER += "".join(
    f"@prefix {name}: <{SWAP}{name}#> . "
    for name in ("math", "string", "list", "time", "log", "crypto")
)
_ALL = Rule(
    Atom("everything", columns(3)), (Atom("triple", (Tag("model"), *columns(3))),), Origin("", 1)
)


def profile_of(folder, text, base="none", header=N3_HEADER):
    """The text begins on line 1."""
    (path := folder / "test.n3").write_text(header + text, encoding="utf-8")
    return load_profile(base, rule_files=[path])


def closure(profile, turtle=""):
    """All the triples of the model, also those with a literal as their subject."""
    dataset = jobs.read(Clock(), sources("", turtle), profile).dataset
    answer = Reasoner(Clock(), dataset, profile).ask({"everything": 3}, [_ALL])
    return set(Spellings(dataset.terms).rows(answer["everything"]))


def facts(text, base="urn:test"):
    """The triples that N3 text states, with its lists as cells."""
    found = set()

    def term(node):
        if not isinstance(node, Collection):
            return node.text
        cell = f"_:cell{len(found)}x{id(node)}"
        rest = Collection(node.members[1:]) if node.members[1:] else NIL
        found.add((cell, FIRST.text, term(node.members[0])))
        found.add((cell, REST.text, term(rest)))
        return cell

    for rule in spelt_out(parse(text, "expected.n3", base, 99)):
        if not (rule.origin.name or rule.is_backward):
            found.add(tuple(map(term, rule.head[0].nodes)))
    return found


def canonical(triples):
    """A graph with lists as tuples, numbers by value, and blank nodes named by their triples."""
    cells = defaultdict(dict)
    for subject, predicate, value in triples:
        if predicate in (FIRST.text, REST.text) and subject[0] == "_":
            cells[subject][predicate] = value

    def term(text):
        if len(cell := cells.get(text, ())) == 2:
            rest = term(cell[REST.text])
            return (term(cell[FIRST.text]), *(rest if isinstance(rest, tuple) else [rest]))
        return () if text == NIL.text else by_value(text)

    graph = {tuple(map(term, x)) for x in triples if x[1] not in cells.get(x[0], ())}
    names = defaultdict(str)

    def named(part, own=None):
        if isinstance(part, tuple):
            return tuple(named(x, own) for x in part)
        return "self" if part == own else f"_:{names[part]}" if part[0] == "_" else part

    def blanks(part):
        if isinstance(part, tuple):
            return {x for inner in part for x in blanks(inner)}
        return {part} if part[0] == "_" else set()

    for _ in range(3):
        around = defaultdict(list)
        for triple in graph:
            for blank in blanks(triple):
                around[blank].append(repr(named(triple, blank)))
        names |= {x: hash(repr(sorted(y))) for x, y in around.items()}
    return sorted(map(repr, map(named, graph)))


def spelt_out(file):
    return [*file.rules, *(rule for alike in file.alike for rule in alike.members())]
