"""Running repair in this process, and a brute-force search to hold it against."""

import random
from collections import Counter
from itertools import combinations, product

import clingo

from coins_asp.containers.delivery import read_delivery
from coins_asp.engine import term_facts
from coins_asp.engine.calls import Calls
from coins_asp.engine.grounder import _Functions
from coins_asp.engine.signature import TERM_INPUTS
from coins_asp.runtime.clock import Clock
from coins_asp.tools.repair import job
from coins_asp.tools.repair.settings import Settings
from coins_translator.language import Rdf, atoms
from coins_translator.ntriples import RDF
from coins_translator.printer import print_readably
from support import EX, profile_named, short, sources

TYPE = f"<{RDF}type>"
CLASSES, INDIVIDUALS, PROPERTIES = "ABCD", "xyz", "pq"


def repaired(given, profile="lite", **settings):
    """The outcome, and the triples of the repaired model."""
    profile = profile_named(profile) if isinstance(profile, str) else profile
    settings = Settings(**{"alternatives": 0, **settings})
    outcome, model, dataset = job.repair(Clock(), "test", given, profile, settings)
    return outcome, {tuple(map(dataset.terms.text, triple)) for triple in model}


def repair(library, model, profile="lite", **settings):
    return repaired(sources(library, model), profile, **settings)[0]


def lines(*suggestions):
    """Such as `+ :x a :A`, `- :x :p :y` and `? :x :p ? *2 :B`."""

    def words(terms):
        return " ".join("?" if x is None else "a" if x == TYPE else short(x) for x in terms)

    found = []
    for suggestion in suggestions:
        found += [f"+ {words(x)}" for x in suggestion.add]
        found += [f"- {words(x)}" for x in suggestion.remove]
        for x in suggestion.supply:
            parts = words(x[:3]), x.times > 1 and f"*{x.times}", words(x.types + x.options)
            found.append(" ".join(["?", *filter(None, parts)]))
    return sorted(found)


def generated(seed):
    """A library and a model, small enough to try every set of changes."""
    pick = random.Random(seed)

    def a(kind):
        return f":{pick.choice(kind)}"

    def restriction(text):
        start = f"{a(CLASSES)} rdfs:subClassOf [ a owl:Restriction"
        return f"{start} ; owl:onProperty {a(PROPERTIES)} ; {text} ]"

    def two():
        return [f":{name}" for name in pick.sample(CLASSES, 2)]

    axioms = (
        lambda: " rdfs:subClassOf ".join(two()),
        lambda: " owl:disjointWith ".join(two()),
        lambda: f"{a(CLASSES)} rdfs:subClassOf [ owl:unionOf ({' '.join(two())}) ]",
        lambda: f"{a(PROPERTIES)} rdfs:domain {a(CLASSES)}",
        lambda: f"{a(PROPERTIES)} rdfs:range {a(CLASSES)}",
        lambda: f"{a(PROPERTIES)} a owl:{pick.choice(['Functional', 'Transitive'])}Property",
        lambda: f":p {pick.choice(['owl:inverseOf', 'rdfs:subPropertyOf'])} :q",
        lambda: restriction(
            f"owl:{pick.choice(['minC', 'maxC', 'c'])}ardinality {pick.randint(0, 2)}"
        ),
        lambda: restriction(
            f"owl:{pick.choice(['minQ', 'maxQ', 'q'])}ualifiedCardinality {pick.randint(0, 2)} ; "
            f"owl:onClass {a(CLASSES)}"
        ),
        lambda: restriction(f"owl:allValuesFrom {a(CLASSES)}"),
    )
    library = [f":{name} a owl:ObjectProperty" for name in PROPERTIES]
    library += [f":{name} a owl:Class" for name in CLASSES]
    library += [f":{name} rdfs:subClassOf cbim:Concept" for name in CLASSES]
    library += [pick.choice(axioms)() for _ in range(pick.randint(3, 7))]
    model = [f"{a(INDIVIDUALS)} a {a(CLASSES)}" for _ in range(pick.randint(2, 4))]
    links = range(pick.randint(2, 5))
    model += [f"{a(INDIVIDUALS)} {a(PROPERTIES)} {a(INDIVIDUALS)}" for _ in links]
    return " . ".join([*library, ""]), " . ".join([*model, ""])


def size(stated, changed):
    """The individuals deleted, the types removed, and all changes."""
    types = Counter(subject for subject, predicate, _ in stated if predicate == TYPE)
    lost = Counter(subject for subject, predicate, _ in stated - changed if predicate == TYPE)
    return sum(types[x] == lost[x] for x in lost), lost.total(), len(stated ^ changed)


def smallest_by_brute_force(library, model, profile):
    """Tries sets of removals and added types in order of size, with plain clingo as the judge."""
    dataset = read_delivery(given := sources(library, model), lambda _: None).dataset
    terms, rules, stated = dataset.terms, profile.rules, set(given.model.triples)
    individuals = {x for s, p, o in stated for x in ((s,) if p == TYPE else (s, o))}
    typings = {(x, TYPE, f"<{EX}{name}>") for x, name in product(individuals, CLASSES)}

    def atom(graph, triple):
        return f"stated({graph},{','.join(str(terms[term]) for term in triple)})"

    program = [print_readably(rule, terms.__getitem__, 100) for rule in rules]
    program += [f"{atom('library', triple)}." for triple in given.schemas[0].triples]
    program += [f"#external {atom('model', triple)}. [free]" for triple in stated | typings]
    tests = (x for rule in rules for x in atoms(rule.body) if x.predicate == "begins_with")
    starts = [x.text for x in (x.arguments[1] for x in tests) if isinstance(x, Rdf)]
    for name, rows in term_facts.describe(terms, TERM_INPUTS.keys(), starts).items():
        program += [f"{name}({','.join(map(str, row))})." for row in rows]
    control = clingo.Control(["--warn=none"])
    control.add("\n".join([*program, ":- violation(_, _, _)."]))
    control.ground(context=_Functions(Calls(terms)))
    literals = {
        triple: control.symbolic_atoms[clingo.parse_term(atom("model", triple))].literal
        for triple in stated | typings
    }

    def conforms(triples):
        assumed = [x if triple in triples else -x for triple, x in literals.items()]
        return control.solve(assumptions=assumed).satisfiable

    kept = (set(x) for n in range(len(stated) + 1) for x in combinations(sorted(stated), n))
    new = sorted(typings - stated)
    steps = [(triples, n) for triples in kept for n in range(len(new) + 1)]
    steps.sort(key=lambda step: size(stated, step[0].union(new[: step[1]])))
    for triples, n in steps:
        for added in combinations(new, n):
            if conforms(changed := triples.union(added)):
                return size(stated, changed)
    return None
