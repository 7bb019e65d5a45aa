"""Generated queries on generated graphs: ASP gives what Oxigraph gives."""

from collections import Counter
from random import Random

import pyoxigraph as ox
import pytest

from coins_translator.sparql import patterns
from support import EX, HEADER, answer, by_value

NODES, PREDICATES = [":a", ":b", ":c"], [":p", ":q"]
LITERALS = ["1", "2", "2.5", '"x"', '"y"@en']
VARIABLES = ["?s", "?t", "?u", "?v"]
PATHS = ["{p}", "{p}", "{p}", "^{p}", "{p}/{q}", "({p}|^{q})+", "{p}+", "!{p}", "({p}/{q})+"]
TESTS = [
    *("{a} = {b}", "{a} != {b}", "{a} < {c}", "{a} >= {c}", "sameTerm({a}, {b})"),
    *("BOUND({a})", "!BOUND({a})", "isIRI({a})", "!isLiteral({a})", "{a} IN (:a, {c})"),
    *("{a} NOT IN (:a, :b)", "DATATYPE({a}) = xsd:integer", 'STRSTARTS(STR({a}), "http")'),
    *("{a} + 1 > 2 || isIRI({b})", "!({a} < 2 && isLiteral({b}))", "{a} - 1"),
]
VALUES = ["{a}", "{a} + 1", "COALESCE({a} * 2, {b})", "IF({a} < 2, :a, {b})", "LANG({a})", "{c}"]
AGGREGATES = ["COUNT(*)", "COUNT({a})", "COUNT(DISTINCT {a})", "SUM({a})"]


class Generator:
    """Keeps off the places where Oxigraph departs from SPARQL 1.1.

    It lets a filter see a sibling group, and drops the duplicates of a path with `|`.
    """

    def __init__(self, seed):
        self.random, self.made = Random(seed), 0
        self.pick = self.random.choice

    def graph(self):
        triples = (
            f"{self.pick(NODES)} {self.pick(PREDICATES)} {self.pick(NODES * 2 + LITERALS)} ."
            for _ in range(12)
        )
        return "\n".join(triples)

    def fill(self, templates, known):
        pools = {"a": known, "b": known, "c": LITERALS, "p": PREDICATES, "q": PREDICATES}
        return self.pick(templates).format(**{name: self.pick(x) for name, x in pools.items()})

    def fresh(self):
        self.made += 1
        return f"?n{self.made}"

    def group(self, depth):
        subject, value = self.pick(VARIABLES), self.pick(VARIABLES + NODES[:1])
        known = [term for term in (subject, value) if term[0] == "?"]
        parts = [f"{subject} {self.fill(PATHS, known)} {value} ."]
        for _ in range(self.random.randint(0, 2) if depth else 0):
            parts.append(self.element(depth - 1, known))
        return f"{{ {' '.join(parts)} }}"

    def element(self, depth, known):
        match self.random.randrange(10):
            case 0:
                return f"{self.group(depth)} UNION {self.group(depth)}"
            case 1:
                return f"OPTIONAL {self.group(depth)}"
            case 2:
                known.append(new := self.fresh())
                test = self.fill(TESTS, known)
                return f"OPTIONAL {{ {known[0]} {self.pick(PREDICATES)} {new} FILTER ({test}) }}"
            case 3:
                return f"MINUS {self.group(depth)}"
            case 4:
                pattern = (
                    f"{self.pick(known)} {self.fill(PATHS, known)} {self.pick([*known, '[]'])}"
                )
                return f"FILTER {self.pick(['', 'NOT'])} EXISTS {{ {pattern} }}"
            case 5:
                expression = self.fill(VALUES, known)
                known.append(self.fresh())
                return f"BIND ({expression} AS {known[-1]})"
            case 6:
                return f"VALUES {self.pick(VARIABLES)} {{ :a :b 1 :a UNDEF }}"
            case 7:
                return f"{{ {self.select(depth)} }}"
        return f"FILTER ({self.fill(TESTS, known)})"

    def select(self, depth):
        where, key = self.group(depth), self.pick(VARIABLES)
        match self.random.randrange(5):
            case 0:
                count = self.fill(AGGREGATES, VARIABLES)
                return f"SELECT {key} ({count} AS {self.fresh()}) {where} GROUP BY {key}"
            case 1:
                return (
                    f"SELECT DISTINCT {key} {self.pick([x for x in VARIABLES if x != key])} {where}"
                )
            case 2:
                return f"SELECT {key} {where}"
        return f"SELECT * {where}"


def compare(seed):
    generator = Generator(seed)
    data = generator.graph()
    query = f"PREFIX : <{EX}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> {generator.select(2)}"
    store = ox.Store()
    store.load(HEADER + data, ox.RdfFormat.TURTLE)
    solutions = store.query(query)
    names = solutions.variables
    expected = [
        {(x.value, by_value(str(row[x]))) for x in names if row[x] is not None} for row in solutions
    ]
    table = answer(query, data)
    found = [
        {(k, by_value(v)) for k, v in zip(table.variables, r, strict=True) if v} for r in table.rows
    ]
    assert Counter(map(frozenset, found)) == Counter(map(frozenset, expected)), f"{query}\n{data}"


@pytest.mark.parametrize("series", range(10))
def test_generated_queries(series, monkeypatch):
    if series % 2:
        monkeypatch.setattr(patterns, "MOST_BODIES", 0)  # Stores the solutions at every step.
    for number in range(30):
        compare(f"{series} {number}")
