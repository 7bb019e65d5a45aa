"""A generator of `.lp` programs over the whole accepted language, each with a small graph.

`programs()` is the Hypothesis strategy, and `generate(random)` makes one case. Predicates lie in
levels: a rule reads its own level and those below, and negates or counts only those below, unless
`stratified` is off: then it also has choices, disjunctions and integrity constraints.
Every program is finite. Some are unsafe, on purpose.

Columns and variables have a sort, so that joins find something, and so that an RDF term is never
ordered against a symbolic constant: the manual leaves that order open.

To cover more of the language, add a method to `_Body` and list it in `_Body.extend`. To reach a new
pass, add what it looks for to `_Writer.IDIOMS`: the generator also writes near misses of each.
"""

import re
from dataclasses import dataclass
from itertools import chain, count
from random import Random
from typing import NamedTuple

from hypothesis import strategies as st

TERM, NUMBER, ANY = "term", "number", "any"

NODES = (":a", ":b", ":c", ":d", ":p", ":q")
PROPERTIES = (":p", ":q", ":r")
INTEGERS = (0, 1, 2, 3, -1)
TAGS = ("model", "library", "east", "west")
SIGNS = ("=", "!=", "<", "<=", ">", ">=")
TAKEN_NAMES = ("language", "prefix", "join", "stated", "several", "same_value", "begins_with")
"""Names that mean something to the product, though not with five arguments."""


@dataclass(frozen=True)
class Case:
    statements: tuple[str, ...]
    outputs: dict[str, int]
    """The predicates to compare, with their arities."""
    model: tuple[str, ...]
    library: tuple[str, ...]
    """Triples in Turtle."""
    seed: int = 0
    """For whatever else a test wants to vary."""

    def __repr__(self):
        graphs = (f"% {x}: {' '.join(getattr(self, x))}" for x in ("model", "library"))
        return "\n".join([*self.statements, *graphs, f"% {self.outputs}, seed {self.seed}"])


def programs(*, stratified=True):
    """The whole case hangs on one draw, which is fast. `referee.shrunk` makes a failure small."""
    return st.integers(0, 2**48).map(lambda seed: generate(Random(seed), stratified=stratified))


def generate(random, *, stratified=True):
    writer = _Writer(random, stratified)
    for _ in range(random.randint(1, 4)):
        writer.add_level()
    writer.add_checks()
    last = writer.levels[-1]
    shown = [x for x in chain(*writer.levels[1:]) if x is last[-1] or random.random() < 0.2]
    outputs = {x.name: len(x.sorts) for x in shown if x.name not in TAKEN_NAMES} | {"violation": 3}
    keeps_all = writer.chance(0.05) or not stratified
    statements = writer.statements if keeps_all else _read_by(outputs, writer.statements)
    return Case(
        tuple(random.sample(statements, len(statements))),
        outputs,
        _graph(random, random.randint(6, 18)),
        _graph(random, random.randint(0, 10)),
        random.randrange(2**16),
    )


def _read_by(outputs, statements):
    """The statements that matter to the outputs. The others only take time."""
    words = {x: re.findall(r"(?<![#\w])(?!const|defined)[a-z]\w+", x) for x in statements}
    wanted, before = set(outputs), None
    while wanted != before:
        before = set(wanted)
        wanted.update(*(own for own in words.values() if own[0] in wanted))
    return [x for x in statements if words[x][0] in wanted]


def _graph(random, size):
    def triple():
        values = random.choice([NODES, NODES, NODES[:3], (*map(str, INTEGERS), '"dek"@nl')])
        subject = random.choice((*NODES, ":e", ":f"))
        return f"{subject} {random.choice((*PROPERTIES, ':p', ':s'))} {random.choice(values)} ."

    return tuple(dict.fromkeys(triple() for _ in range(size)))


class _Predicate(NamedTuple):
    name: str
    sorts: tuple[str, ...]


_STATED = _Predicate("stated", (ANY, TERM, TERM, TERM))
_TRIPLE = _Predicate("triple", _STATED.sorts)
_ABOUT_TERMS = (
    *(_Predicate(name, (TERM,)) for name in ("iri", "literal", "numeric")),
    *(_Predicate(name, (TERM, TERM)) for name in ("datatype", "language")),
    _Predicate("integer_value", (TERM, NUMBER)),
)


class _Writer:
    """Writes a program, a level at a time."""

    IDIOMS = (
        # `h` and `g` are new, `e` and `f` are pairs from below, and `u` is a set from below.
        "h(A,B) :- e(A,B). h(A,C) :- h(A,B), h(B,C).",
        "h(A,B) :- e(A,B). h(A,C) :- h(A,B), h(B,C). g(A,B) :- f(A,B). g(A,C) :- g(A,B), h(B,C).",
        "h(A,D) :- e(A,B), f(B,C), e(D,C). h(A,C) :- h(A,B), h(B,C). g(A,B) :- u(A), h(A,B).",
        "g(A,B) :- h(A,B). g(A,B) :- e(A,B). h(A,B) :- f(B,A). h(A,C) :- g(A,B), g(B,C).",
        "h(A,B) :- e(A,B). h(A,C) :- h(A,B), f(B,C). g(A,C) :- h(A,B), e(B,C).",
        "h(A,B) :- e(A,B). h(A,C) :- h(A,B), f(B,C). h(B,A) :- f(A,B), h(A,C). g(B,A) :- h(A,B).",
        "h(A,B) :- e(A,B). h(A,C) :- e(A,B), h(B,C). g(A,C) :- f(A,B), h(B,C).",
        "h(A,P,B) :- stated(model,A,P,B). h(A,P,C) :- u(P), h(A,P,B), h(B,P,C).",
        "h(A,P,B) :- e(A,B), u(P). h(B,P,A) :- h(A,P,B), f(P,P). "
        "h(A,P,C) :- u(P), h(A,P,B), h(B,P,C).",
        "g(A,B) :- h(A,B), h(B,A). h(A,B) :- g(A,B). h(A,B) :- e(A,B).",
        "g(A,B) :- e(A,B), u(B). h(A) :- g(A,B). h(A) :- e(A,B).",
        "h(A,B) :- e(A,B). h(A,B) :- f(B,A).",
        "h(A,B) :- e(A,B), f(B,C). g(A) :- e(A,B), f(B,A), not h(A,B).",
        "h(A,N) :- e(A,C), N = #count { B : e(A,B) }. g(A) :- h(A,N), N > 1.",
        "h(A,P) :- stated(model,A,P,C), u(P), #count { B : stated(model,A,P,B) } >= 2.",
        "h(A,B,C) :- e(A,B), f(A,C). g(A,D) :- h(A,B,C), e(C,D), not f(B,D).",
        "h(A,B,C) :- stated(model,A,B,D), e(A,C). g(A,D) :- h(A,B,C), f(B,D), not e(C,D).",
        "h(A,B,C) :- stated(model,A,B,C). h(A,B,C) :- e(A,B), f(A,C). "
        "g(A) :- h(A,B,C), f(B,D), not e(C,D).",
        "h(A,(B,C)) :- e(A,B), f(A,C). g(A,S) :- h(A,S), u(A).",
        "h(k(A,B)) :- e(A,B). h(m(A,B)) :- f(A,B). g(B) :- e(B,A), not h(k(A,B)).",
    )

    def __init__(self, random, stratified):
        self.random, self.stratified = random, stratified
        self.statements, self.constants = [], {}
        self.levels = [[]]
        self._numbers, self._taken = count(1), list(TAKEN_NAMES)
        self._has_triples = False
        if self.chance(0.3):
            self.constants = {NUMBER: "limit", TERM: "origin"}
            self.statements += ["#const limit = step + 1.", '#const origin = ":a".']
            self.statements += [f"#const step = {random.choice(INTEGERS)}."]
        self.pairs = [self._source(f'stated({x},A,"{p}",B)') for x, p in self._sources()]
        self.sets = [self._source("stated(_,_,A,_)", "A"), self._source('stated(_,A,":q",_)', "A")]
        self._source("stated(_,A,_,L), integer_value(L,N)", "A,N")
        self._source(random.choice(["N = 0..2", "N = (1;3)", "integer_value(_,N)"]), "N")
        mixed = self.new((ANY,))
        facts = (_Body(self, (), ()).constant(ANY) for _ in range(4))
        self.statements += [f"{mixed.name}({fact})." for fact in facts]
        self.levels[0].append(mixed)

    def chance(self, share):
        return self.random.random() < share

    def new(self, sorts):
        return _Predicate(f"p{next(self._numbers)}", tuple(sorts))

    def add_level(self):
        below = list(chain(*self.levels))
        level = self._idiom(below) if self.chance(0.5) else self._free_level(below)
        self.pairs += (x for x in level if x.sorts == (TERM, TERM))
        self.sets += (x for x in level if x.sorts == (TERM,))
        self.levels.append(level)

    def add_checks(self):
        below = list(chain(*self.levels))
        for _ in range(self.random.choice([0, 0, 1, 1, 2, 3])):
            body = self._body(below, below)
            details = [body.value(ANY) for _ in range(self.random.randint(0, 2))]
            name, focus = self.random.choice(['"one"', '"two"']), body.value(TERM)
            self._write(f"violation({name},{focus},{_tuple(details)})", body)

    def _sources(self):
        graphs = ("model", "model", "library", "_")
        return [(self.random.choice(graphs), name) for name in PROPERTIES[:2]]

    def _source(self, body, head="A,B"):
        predicate = self.new(NUMBER if x == "N" else TERM for x in head.split(","))
        self.statements.append(f"{predicate.name}({head}) :- {body}.")
        self.levels[0].append(predicate)
        return predicate

    def _free_level(self, below):
        random = self.random
        level = [
            self.new(
                random.choices(
                    [TERM, NUMBER, ANY], [3, 2, 2], k=random.choice([0, 1, 1, 2, 2, 2, 3])
                )
            )
            for _ in range(random.randint(1, 2))
        ]
        if self.chance(0.05):
            name = self._taken.pop(random.randrange(len(self._taken)))
            level.insert(0, _Predicate(name, (TERM, ANY, NUMBER, TERM, ANY)))
        if not self._has_triples and self.chance(0.15):
            self._has_triples = True
            level.insert(0, _TRIPLE)
        if self.chance(0.1):
            level.insert(
                0, empty := self.new(random.choices([TERM, NUMBER], k=random.randint(1, 2)))
            )
            self.statements.append(f"#defined {empty.name}/{len(empty.sorts)}.")
        else:
            empty = None
        for predicate in (x for x in level if x is not empty):
            for number in range(random.randint(1, 3)):
                own = level if number and self.chance(0.5) else []
                body = self._body(below, below if self.stratified else below + level, own)
                head = body.head(predicate, is_finite=bool(own) or not self.stratified)
                if not self.stratified and self.chance(0.5):
                    head = self._other_head(head, body, [x for x in level if x is not empty])
                self._write(head, body)
        if not self.stratified and self.chance(0.3):
            self._write("", self._body(level, below + level, level))
        return level

    def _other_head(self, atom, body, level):
        """A choice, with or without bounds, or a disjunction."""
        random = self.random

        def element(negatable):
            inner = _Body(self, negatable, negatable, body)
            inner.computed |= body.computed
            inner.atom()
            head = inner.head(random.choice(level), is_finite=True)
            return f"{head} : {', '.join(inner.literals)}"

        below = list(chain(*self.levels))
        others = [
            element(below + level * self.chance(0.2))
            if self.chance(0.4)
            else "not " * self.chance(0.1) + body.head(random.choice(level), is_finite=True)
            for _ in range(random.randint(0, 2))
        ]
        if others and self.chance(0.4):
            return " ; ".join([atom, *others])
        low, high = (random.choice(["", "", "1", "2", body.value(NUMBER)]) for _ in range(2))
        if self.chance(0.15):
            weighted = (
                f"{random.choice(INTEGERS)},{n} : {x}" for n, x in enumerate([atom, *others])
            )
            return f"{low} #sum {{ {'; '.join(weighted)} }} {high}"
        return f"{low} {{ {'; '.join([atom, *others])} }} {high}"

    def _body(self, readable, negatable, own=()):
        body = _Body(self, readable, negatable)
        for _ in range(self.random.randint(1, 2) if own else 0):
            body.atom(self.random.choice(own))
        for _ in range(self.random.choice([0, 1, 1, 1, 1, 2, 2, 3]) - bool(own)):
            body.atom()
        for _ in range(self.random.choice([0, 0, 1, 1, 1, 2, 3])):
            body.extend()
        return body

    def _idiom(self, below):
        random, text = self.random, self.random.choice(self.IDIOMS)
        rules = [rule.split(" :- ") for rule in text[:-1].split(". ")]
        names = {x: random.choice(self.pairs) for x in "ef"} | {"u": random.choice(self.sets)}
        for head, _ in rules:
            columns = re.sub(r"\w?\(.*\)", "S", head[2:-1]).split(",")
            sorts = ({"N": NUMBER, "S": ANY}.get(x, TERM) for x in columns)
            names.setdefault(head[0], self.new(sorts))
        for head, literals in rules:
            rule = re.sub(r"\b[efghu](?=\()", lambda x: names[x[0]].name, f"{head} :- {literals}")
            if self.chance(0.2):
                spot = random.choice(list(re.finditer(r"\b[A-DP]\b", rule)))
                other = random.choice([*re.findall(r"\b[A-DP]\b", rule), '":a"', '":p"'])
                changed = rule[: spot.start()] + other + rule[spot.end() :]
                is_safe = _letters(changed) <= _letters(re.split(":-|not |#", changed)[1])
                rule = changed if is_safe or self.chance(0.05) else rule
            head, literals = rule.split(" :- ")
            body = _Body(self, below, below)
            body.literals.append(literals)
            atoms = re.split("not |#", literals)[0]
            body.known = dict.fromkeys(sorted(_letters(atoms)), TERM)
            if self.chance(0.15):
                random.choice([body.atom, body.extend])()
            self._write(head, body)
        return [names[x] for x in "hg" if x in names]

    def _write(self, head, body):
        literals = self.random.sample(body.literals, len(body.literals))
        self.statements.append(f"{head} :- {'; '.join(literals)}." if literals else f"{head}.")


class _Body:
    """The literals of a body or a condition. Each method adds one, or writes a term."""

    def __init__(self, writer, readable, negatable, around=None):
        self.writer, self.random, self.chance = writer, writer.random, writer.chance
        self.readable, self.negatable, self.is_inner = readable, negatable, bool(around)
        self.literals = []
        self.known = dict(around.known) if around else {}
        """The variables that are bound, with their sorts."""
        self.computed = set()
        """Those that may have a value which no atom holds yet."""
        self.reserved = around.reserved if around else set()
        """The local variables, which two elements may share but the rule must not."""

    def extend(self):
        kinds = [self.negation] * 3 + [self.comparison, self.assignment] * 2
        kinds += [self.between, self.confined, self.unpacking, self.about_a_term]
        if not self.is_inner:
            kinds += [self.aggregate] * 4 + [self.conditional] * 2
            kinds += [] if self.writer.stratified else [self.double_negation, self.cardinality] * 2
        self.random.choice(kinds)()

    def head(self, predicate, *, is_finite):
        arguments = [self.result(sort, is_finite=is_finite) for sort in predicate.sorts]
        if predicate is _TRIPLE:
            arguments[0] = self.random.choice(TAGS[:2])
        return _atom(predicate.name, arguments)

    def double_negation(self):
        self.negation()
        self.literals[-1] = f"not {self.literals[-1]}"

    def cardinality(self):
        inner = self._condition()
        condition, inner.literals = ", ".join(inner.literals), []
        inner.atom()
        low, high = (self.random.choice(["", "1", "2"]) for _ in range(2))
        sign = self.random.choice(["", "", "not ", "not not "])
        self.literals.append(f"{sign}{low or 1} {{ {inner.literals[0]} : {condition} }} {high}")

    def atom(self, predicate=None):
        predicate = predicate or self._choose(self.readable)
        self.literals.append(self._atom(predicate, self._pattern))

    def about_a_term(self):
        self.atom(self.random.choice(_ABOUT_TERMS)) if self.chance(0.6) else self.negation(
            self.random.choice(_ABOUT_TERMS)
        )

    def negation(self, predicate=None):
        def argument(sort):
            if self.chance(0.25):
                return f"k(_,{self.value(ANY)})" if sort == ANY and self.chance(0.3) else "_"
            return self.value(sort)

        predicate = predicate or self._choose(self.negatable)
        self.literals.append(f"not {self._atom(predicate, argument)}")

    def comparison(self):
        left, right = self.random.choice(
            [(TERM, TERM), (NUMBER, NUMBER), (ANY, NUMBER), (ANY, ANY)]
        )
        sign = self.random.choice(SIGNS[:2] if right == ANY else SIGNS)
        test = f"{self.value(left)} {sign} {self.value(right)}"
        if self.chance(0.1):
            test = f"@compare({self.value(TERM)},{self.value(NUMBER)}) {sign} 0"
        elif self.chance(0.03):
            test = self.random.choice(["#true", "#false"])
        self.literals.append("not " * self.chance(0.2) + test)

    def between(self):
        first, second = self.random.choices([*SIGNS, "<", "<="], k=2)
        is_negated = self.chance(0.4)
        low, middle, high = (self.value(NUMBER, 0 if is_negated else 0.2) for _ in range(3))
        self.literals.append("not " * is_negated + f"{low} {first} {middle} {second} {high}")

    def confined(self):
        """Variables that nothing but their bounds gives a value."""
        low, high = self.random.choice(INTEGERS), self.random.randint(1, 4)
        first, second, third = self.random.choices(["<", "<="], k=3)
        if self.chance(0.6):
            self.literals.append(
                f"{low} {first} {self._linear(self.fresh(NUMBER))} {second} {high}"
            )
        else:
            one, other = self.fresh(NUMBER), self.fresh(NUMBER)
            self.literals.append(f"{low} {first} {one} {second} {other} {third} {high}")

    def assignment(self):
        value = self.value(sort := self.random.choice([TERM, NUMBER, NUMBER, ANY]), 0.7)
        self.computed.add(name := self.fresh(sort))
        sides = [self._linear(name) if sort == NUMBER and self.chance(0.3) else name, value]
        self.literals.append(" = ".join(self.random.sample(sides, 2)))

    def unpacking(self):
        whole, before = self.value(ANY), set(self.known)
        self.literals.append(f"{self._compound(lambda: self._pattern(ANY))} = {whole}")
        self.computed |= self.known.keys() - before

    def aggregate(self):
        random = self.random
        function = random.choice(["#count"] * 3 + ["#sum", "#sum", "#sum+", "#min", "#max"])
        is_extreme, elements = function in ("#min", "#max"), []
        gives_pair = is_extreme and self.chance(0.3)
        for _ in range(random.choice([1, 1, 1, 2])):
            inner = self._condition()
            first = NUMBER if function != "#count" else ANY
            weight = inner.operand() if "sum" in function else inner.value(first)
            terms = [weight, *(inner.value(ANY) for _ in range(random.randint(0, 1)))]
            if gives_pair:
                terms[0] = f"({terms[0]},{inner.value(TERM)})"
            elements.append(f"{','.join(terms)} : {', '.join(inner.literals)}")
        text, before = f"{function} {{ {'; '.join(elements)} }}", set(self.known)
        if gives_pair:
            text = f"({self.fresh(NUMBER)},{self.fresh(TERM)}) = {text}"
        elif self.chance(0.5):
            name = self.fresh(NUMBER)
            text = f"{self._linear(name) if self.chance(0.1) else name} = {text}"
        else:
            left, right = f"{self.value(NUMBER)} {random.choice(SIGNS)} ", random.choice(SIGNS)
            right = f" {right} {self.value(NUMBER)}"
            left, right = random.choice([(left, ""), ("", right), ("", right), (left, right)])
            text = "not " * self.chance(0.25) + left + text + right
        self.computed |= self.known.keys() - before
        self.literals.append(text)

    def conditional(self):
        inner = self._condition()
        condition, inner.literals = ", ".join(inner.literals), []
        self.random.choice([inner.atom, inner.negation, inner.comparison, inner.between])()
        self.literals.append(f"{inner.literals[0]} : {condition}")

    def result(self, sort, *, is_finite):
        """An argument of the head. That of a recursive rule can take only so many values."""
        if not is_finite:
            return self.value(sort)
        if sort == NUMBER and self.chance(0.4):
            value = self.value(NUMBER, 0.8)
            self.literals += [f"{(name := self.fresh(NUMBER))} = {value}", f"-3 < {name} < 5"]
            return name
        options = [x for x in self._of_sort(sort) if x not in self.computed]
        return self.random.choice(options) if options else self.constant(sort)

    def value(self, sort, complexity=0.2):
        """A term whose variables are bound."""
        random = self.random
        if self.chance(0.03):
            return f"({self.value(sort, 0)};{self.value(sort, 0)})"
        if sort == ANY and self.chance(complexity):
            if self.chance(0.7):
                return self._compound(lambda: self.value(ANY, complexity / 2))
            return f"-{self.operand()}"
        if sort == NUMBER and self.chance(complexity):
            left, right = (self.operand(complexity / 2) for _ in range(2))
            sign = random.choice(["+", "+", "-", "*", "/", "\\", "&", "?", "^"])
            others = [f"|{left}|", f"~{left}", f"({left}**2)", f"({left}\\3..{right}\\4)", "(1..2)"]
            return f"({left}{sign}{right})" if self.chance(0.6) else random.choice(others)
        options = self._of_sort(sort)
        return random.choice(options) if options and self.chance(0.88) else self.constant(sort)

    def constant(self, sort):
        random = self.random
        if sort == ANY:
            if self.chance(0.5):
                return self.constant(random.choice([TERM, NUMBER]))
            return random.choice([*TAGS, "east", "-east", "k(1,east)", "(1,2)", "()", "#sup"])
        if sort in self.writer.constants and self.chance(0.3):
            return self.writer.constants[sort]
        if sort == NUMBER:
            return str(random.choice(INTEGERS))
        return f'"{random.choice(NODES)}"' if self.chance(0.9) else "\"'1'^^xsd:integer\""

    def fresh(self, sort):
        names = [*"XYZWUVKLMRT", "V0", "V1", "_X", "X2", *(f"X{n}" for n in range(3, 99))]
        taken = self.known.keys() | (() if self.is_inner else self.reserved)
        name = self.random.choice([x for x in names if x not in taken][:4])
        self.known[name] = sort
        if self.is_inner:
            self.reserved.add(name)
        return name

    def _condition(self):
        inner = _Body(self.writer, self.negatable, self.negatable, self)
        for _ in range(self.random.choice([1, 1, 1, 2])):
            inner.atom()
        if self.chance(0.4):
            inner.extend()
        return inner

    def _choose(self, predicates):
        if self.chance(0.15):
            return _STATED
        return self.random.choice(predicates[-3:] if self.chance(0.5) else predicates)

    def _atom(self, predicate, argument):
        arguments = []
        for position, sort in enumerate(predicate.sorts):
            if predicate in (_STATED, _TRIPLE) and position in (0, 2) and self.chance(0.7):
                name = self.random.choice(PROPERTIES if position else TAGS[:2])
                arguments.append(f'"{name}"' if position else name)
            else:
                arguments.append(argument(sort))
        return _atom(predicate.name, arguments)

    def _pattern(self, sort):
        """An argument that may bind variables."""
        if self.chance(0.1):
            return "_"
        if self.chance(0.35 if self._of_sort(sort) else 0.08):
            return self.value(sort)
        if sort == ANY and self.chance(0.15):
            return self._compound(lambda: self._pattern(ANY))
        name = self.fresh(sort)
        if sort != TERM and self.chance(0.12):
            self.computed.add(name)
            return self._linear(name) if sort == NUMBER else f"-{name}"
        return name

    def _linear(self, name):
        return self.random.choice(["#", "#+1", "2*#+1", "1-#", "-#", "#*2"]).replace("#", name)

    def _compound(self, part):
        name, size = self.random.choice([("", 1), ("", 2), ("", 2), ("k", 2), ("m", 2), ("k", 1)])
        parts = [part() for _ in range(size)]
        return _atom(name, parts) if name else _tuple(parts)

    def operand(self, complexity=0.0):
        """Mostly a number, and now and then something on which arithmetic may be undefined."""
        mixed = [name for name, sort in self.known.items() if sort == ANY]
        if mixed and self.chance(0.3):
            return self.random.choice(mixed)
        return f"({self.value(NUMBER, complexity)})"

    def _of_sort(self, sort):
        return [name for name, own in self.known.items() if sort in (own, ANY)]


def _letters(text):
    return set(re.findall(r"\b[A-DP]\b", text))


def _atom(name, arguments):
    return f"{name}({','.join(arguments)})" if arguments else name


def _tuple(parts):
    return f"({','.join(parts)}{',' * (len(parts) == 1)})"
