"""Rules as first-order formulas.

A predicate without recursion is a macro for its rules (Clark's completion). One with linear
recursion is a macro over a reflexive transitive closure, so `rdf:rest*` and a hand-written walk
along a list come to use the same symbol. Any other is an uninterpreted relation, given by the
caller.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from coins_translator.calls import AS_LITERAL, AS_TERM, TOLERANT, UNBOUND
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    atoms,
    has_aggregate,
    is_constant,
    outer_variables,
    variables,
    walk,
)
from coins_translator.sparql.functions import TESTS

from ...engine.functions import is_sparql
from ...engine.functions.limits import COUNTED
from .errors import UnsupportedError
from .formulas import (
    COSTLY,
    LOCAL,
    Scope,
    applied,
    canonical,
    conjoined,
    declared,
    disjoined,
    for_all,
    formals,
    in_order,
    integer,
    negated,
)
from .lemmas import Lemmas, Link
from .specialising import GIVEN

Relation = Callable[[Sequence[str]], str]
Values = dict[Variable, str]

SPELT = "spelt"
"""The operation that gives a number as the literal that a report has for it."""
_FORMAL = re.compile(r"\b[xv]\d+\b")
_MARKS = {"iri": "<", "blank": "_", "literal": '"'}
_LOOKUPS = {"integer_value": "integer_of", "datatype": "datatype_of"}
"""The facts whose second argument is a function of the first."""
_ARITHMETIC = ("+", "-", "*")
_FOLDED = ("or", "and", "coalesce")
MOST_CASES = 24
"""A body is multiplied out to so many conjunctions, in which the solver finds better triggers."""


def linear_atom(rule: Rule) -> Atom | None:
    """The one atom by which a rule reads its own predicate, if it has one and that is positive."""
    own = [atom for atom in atoms(rule.body) if atom.predicate == rule.head.predicate]
    return own[0] if len(own) == 1 and own[0] in rule.body else None


def is_recursive(rule: Rule) -> bool:
    return any(atom.predicate == rule.head.predicate for atom in atoms(rule.body))


class Encoder:
    """Writes formulas, under one choice of relations for some predicates.

    Without those, no recursion may be left but the linear recursion of a predicate with itself.
    """

    def __init__(
        self, lemmas: Lemmas, rules: Mapping[str, Sequence[Rule]], given: Mapping[str, Relation]
    ) -> None:
        self._lemmas, self._signature = lemmas, lemmas.signature
        self._rules, self._given = rules, given
        self._macros: dict[str, str] = {}
        self._obeyed: dict[Rule, str] = {}
        self._closures: dict[str, tuple[list[int], Link]] = {}

    def assuming(self, more: Mapping[str, Relation]) -> "Encoder":
        return Encoder(self._lemmas, self._rules, {**self._given, **more})

    def holds(self, predicate: str, arguments: Sequence[str]) -> str:
        if predicate in self._given:
            return self._given[predicate](arguments)
        if predicate in GIVEN:
            return self._input(predicate, arguments)
        if predicate not in self._macros:
            names = formals(len(arguments))
            cases = self._unfolded(predicate, names, Scope(), MOST_CASES)
            self._macros[predicate] = self._signature.defined(names, canonical(_any(cases)))
        return applied(self._macros[predicate], arguments)

    def derives(self, rules: Iterable[Rule], arguments: Sequence[str]) -> str:
        """That one of the rules gives these arguments, in one step."""
        return _any(
            x for rule in rules for x in self._applied(rule, arguments, Scope(), MOST_CASES)
        )

    def breaks(self, rule: Rule, conclusion: Relation, most: int = 2) -> list[str]:
        """The ways in which a rule's body can hold, while the conclusion fails of its head."""
        scope, values = Scope(), Values()
        self._bind(rule.body, values, scope)
        head = [self._term(x, values, scope) for x in rule.head.arguments]
        cases = self._body(rule.body, values, scope, most)
        return [canonical(x.closed(negated(conclusion(x.solve(*head))))) for x in cases]

    def obeys(self, rule: Rule) -> str:
        """That the head of a rule holds wherever its body does."""
        if rule not in self._obeyed:
            self._obeyed[rule] = negated(
                disjoined(
                    sorted(self.breaks(rule, partial(self.holds, rule.head.predicate), MOST_CASES))
                )
            )
        return self._obeyed[rule]

    def never(self, rule: Rule) -> str:
        """That the body of a rule holds nowhere."""
        return negated(disjoined(self.breaks(rule, lambda _: "false", MOST_CASES)))

    def supported(self, rules: Sequence[Rule]) -> str:
        """That one of a predicate's rules gives each of its atoms."""
        head, fixed = rules[0].head, fixed_columns(rules)
        row = [self.constant(x) if n in fixed else f"x{n}" for n, x in enumerate(head.arguments)]
        atom, names = (
            self.holds(head.predicate, row),
            [x for n, x in enumerate(row) if n not in fixed],
        )
        return for_all(
            names, f"(=> {atom} {canonical(self.derives(rules, row))})", atom, weight=COSTLY
        )

    def constant(self, term: Term) -> str:
        return self._term(term, {}, Scope())

    def _unfolded(
        self, name: str, arguments: Sequence[str], scope: Scope, most: int
    ) -> list[Scope]:
        """The scope with an atom of a macro, once for each way in which that can hold."""
        rules = self._rules.get(name, ())
        starts = [rule for rule in rules if not is_recursive(rule)]
        if len(starts) < len(rules):
            moving, reaches = self._closure(name, len(arguments))
            first = [scope.fresh() if n in moving else x for n, x in enumerate(arguments)]
            scope.parts.append(reaches(first, arguments))
            arguments = first
        each = max(1, most // max(1, len(starts)))
        return [x for rule in starts for x in self._applied(rule, arguments, scope.copy(), each)]

    def _applied(
        self, rule: Rule, arguments: Sequence[str], scope: Scope, most: int
    ) -> list[Scope]:
        values = self._matched(rule.head.arguments, arguments, {}, scope)
        return [] if "false" in scope.parts else self._body(rule.body, values, scope, most)

    def _matched(
        self, terms: Sequence[Term], arguments: Sequence[str], values: Values, scope: Scope
    ) -> Values:
        for term, argument in zip(terms, arguments, strict=True):
            if isinstance(term, Variable) and term not in values:
                values[term] = argument
            else:
                self._equate(self._term(term, values, scope), argument, scope)
        return values

    def _equate(self, one: str, other: str, scope: Scope) -> None:
        if one in self._signature.constants and other in self._signature.constants:
            scope.parts.append("true" if one == other else "false")
        else:
            scope.equalities.append((one, other))

    def _bind(self, body: Sequence[Literal], values: Values, scope: Scope) -> None:
        """A variable that occurs only under `not` or in an aggregate is local to that."""
        values |= {x: scope.fresh() for x in outer_variables(body) if x not in values}

    def _body(
        self, body: Sequence[Literal], values: Values, scope: Scope, most: int
    ) -> list[Scope]:
        uses = Counter[Term](x for x in walk(*body) if isinstance(x, Variable) and x not in values)
        self._bind(body, values, scope)
        macros: list[tuple[str, list[str]]] = []
        for literal in body:
            match literal:
                case Atom(name, terms):
                    arguments = [self._term(x, values, scope) for x in terms]
                    if name in _LOOKUPS:
                        self._equate(
                            arguments[1], value := f"({_LOOKUPS[name]} {arguments[0]})", scope
                        )
                        scope.parts.append(self.holds(name, [arguments[0], value]))
                    elif name in self._given or name in GIVEN:
                        scope.parts.append(self.holds(name, arguments))
                    elif self._is_table(name) and (idle := [x for x in terms if uses[x] == 1]):
                        # No trigger could give a value to a column that nothing else mentions.
                        inner = Scope([values[x] for x in idle if isinstance(x, Variable)])
                        scope.parts.append(_any(self._unfolded(name, arguments, inner, most)))
                    else:
                        macros.append((name, arguments))
                case Not(atom):
                    scope.parts.append(negated(self._some(atom, values, scope)))
                case Comparison(left, operator, right):
                    a, b = (self._term(x, values, scope) for x in (left, right))
                    self._compare(a, operator, b, scope)
                case Aggregate(function, elements, operator, bound):
                    result = self._aggregate(function, elements, values)
                    self._compare(result, operator, self._term(bound, values, scope), scope)
        cases = [scope]
        for name, arguments in macros:
            room, rules = most // max(1, len(cases)), self._rules.get(name, ())
            # Only once it is unfolded does a count give its variable a value.
            room = max(room, len(rules)) if any(map(has_aggregate, rules)) else room
            if len(rules) > max(1, room) or self._is_table(name):
                for case in cases:
                    case.parts.append(self.holds(name, arguments))
            else:
                cases = [x for case in cases for x in self._unfolded(name, arguments, case, room)]
        return [case for case in cases if "false" not in case.parts]

    def _is_table(self, name: str) -> bool:
        rules = self._rules.get(name, ())
        return len(rules) > 1 and not any(rule.body for rule in rules)

    def _some(self, atom: Atom, values: Values, scope: Scope) -> str:
        """That an atom holds for some value of its anonymous variables."""
        inner, own = Scope(), dict(values)
        own |= {x: inner.fresh() for x in variables(atom) if x not in own}
        arguments = [self._term(x, own, scope) for x in atom.arguments]
        if inner.variables and atom.predicate not in self._given and atom.predicate not in GIVEN:
            return _any(self._unfolded(atom.predicate, arguments, inner, MOST_CASES))
        inner.parts.append(self.holds(atom.predicate, arguments))
        return inner.closed()

    def _compare(self, a: str, operator: str, b: str, scope: Scope) -> None:
        if operator == "=":
            self._equate(a, b, scope)
            return
        if operator == "!=" and a in self._signature.constants and b in self._signature.constants:
            scope.parts.append("false" if a == b else "true")
            return
        a, b = (b, a) if operator in (">", "<=") else (a, b)
        test = applied("=", in_order((a, b))) if operator == "!=" else f"(before {a} {b})"
        scope.parts.append(test if operator in ("<", ">") else negated(test))

    def _input(self, predicate: str, arguments: Sequence[str]) -> str:
        if predicate in _MARKS and (known := self._signature.constants.get(arguments[0])):
            is_such = isinstance(known, Rdf) and known.text[0] == _MARKS[predicate]
            return "true" if is_such else "false"
        if predicate == "begins_with":
            arguments = arguments[0], self._signature.beginning(arguments[1])
        if (name := f"is_{predicate}") not in self._signature:
            name = self._uninterpreted(predicate, len(arguments), "Bool")
        return applied(name, arguments)

    def _uninterpreted(self, key: str, arity: int, sort: str) -> str:
        return self._signature.symbol(
            "f", (key, arity, sort), lambda x: (declared(x, arity, sort), ())
        )

    def _term(self, term: Term, values: Values, scope: Scope) -> str:
        """What it takes for the term to have a value goes into the scope."""
        match term:
            case Variable():
                return values.get(term) or values.setdefault(term, scope.fresh())
            case Rdf() | Tag():
                return self._signature.constant(term)
            case Number(value):
                return f"(number {integer(value)})"
        arguments = [self._term(x, values, scope) for x in term.arguments]
        if isinstance(term, Compound):
            return applied(self._lemmas.constructor(term.name, len(arguments)), arguments)
        return self._operation(term, arguments, scope)

    def _operation(self, term: Operation, arguments: Sequence[str], scope: Scope) -> str:
        operator, arity = term.operator, len(arguments)
        if operator == "..":
            raise UnsupportedError("a rule uses an interval")
        if operator in (SPELT, AS_LITERAL, AS_TERM):
            return applied(SPELT, arguments)
        if operator[0] == "@":
            scope.parts += [applied("has_compare", arguments)] if operator == "@compare" else []
            return self._call(operator[1:], arguments)
        # On other terms than numbers, all that is known is that both sides get the same.
        result, is_defined = (
            applied(self._uninterpreted(operator, arity, sort), arguments)
            for sort in ("Term", "Bool")
        )
        if operator in _ARITHMETIC and arity == 2:
            are_numbers = conjoined(f"(is_number {x})" for x in arguments)
            exactly = applied(operator, (f"(value {x})" for x in arguments))
            result = f"(ite {are_numbers} (number {exactly}) {result})"
            is_defined = disjoined([are_numbers, is_defined])
        scope.parts.append(is_defined)
        return result

    def _call(self, name: str, arguments: Sequence[str]) -> str:
        if name in _FOLDED and len(arguments) != 2:
            neutral = {"or": "no", "and": "yes"}.get(name, self._signature.constant(UNBOUND))
            rest = self._call(name, arguments[1:]) if arguments else neutral
            return self._call(name, [arguments[0], rest]) if arguments else neutral
        if f"f_{name}" in self._signature:
            return applied(f"f_{name}", arguments)

        if name in ("ascending", "descending"):
            return applied(self._uninterpreted(name, len(arguments), "Term"), arguments)
        if not (is_sparql(name) or name.startswith("jena_")) or name in ("now", *COUNTED):
            raise UnsupportedError(f"a rule calls {name}, which need not have one fixed value")

        def make(symbol: str) -> tuple[str, list[str]]:
            names = formals(len(arguments))
            call = applied(symbol, names)
            axioms = [f"(is_result {call})" if name in TESTS else f"(not (is_number {call}))"]
            if name not in TOLERANT:
                axioms += (f"(=> (= {x} unbound) (= {call} unbound))" for x in names)
            return declared(symbol, len(names), "Term"), [for_all(names, conjoined(axioms), call)]

        return applied(self._signature.symbol("f", (name, len(arguments)), make), arguments)

    def _aggregate(self, function: str, elements: Sequence[Element], values: Values) -> str:
        """A function of the outer variables, which `Lemmas` relates to the set of its tuples."""
        outer = [x for x in variables(*elements) if x in values]
        cases: list[tuple[Scope, list[str]]] = []
        for element in elements:
            scope, own = Scope(), dict(zip(outer, formals(len(outer)), strict=True))
            self._bind(element.condition, own, scope)
            terms = [self._term(x, own, scope) for x in element.terms]
            cases += (
                (x, x.solve(*terms)) for x in self._body(element.condition, own, scope, MOST_CASES)
            )
        if len(widths := {len(row) for _, row in cases}) > 1:
            raise UnsupportedError("an aggregate has tuples of several lengths")
        kept = list(range(max(widths, default=1)))
        for position in kept[: 0 if function != "#count" else None : -1]:
            if len(kept) > 1 and _is_determined(position, kept, [row for _, row in cases]):
                kept.remove(position)
        members = formals(len(kept), "y")
        for scope, row in cases:
            scope.equalities += zip(members, (row[n] for n in kept), strict=True)
        formula = canonical(_any(scope for scope, _ in cases))
        used = list(dict.fromkeys(_FORMAL.findall(formula)))
        renamed = dict(zip(used, formals(len(used)), strict=True))
        formula = _FORMAL.sub(lambda found: renamed[found[0]], formula)
        arguments = [values[outer[int(name[1:])]] for name in used]
        return self._lemmas.aggregate(function, formula, len(members), arguments)

    def _closure(self, name: str, arity: int) -> tuple[list[int], Link]:
        """The columns that a linear recursion changes, and that it leads from one row to another.

        The other columns are parameters: each recursive rule hands them on as they are.
        """
        if name in self._closures:
            return self._closures[name]
        rules = self._rules[name]
        steps = [(rule, atom) for rule in rules if (atom := linear_atom(rule))]
        pairs = [(x.head.arguments, y.arguments) for x, y in steps]
        moving = [n for n in range(arity) if any(head[n] != body[n] for head, body in pairs)]
        fixed = fixed_columns(rules).keys() - moving

        def step(start: Sequence[str], end: Sequence[str]) -> list[str]:
            cases: list[Scope] = []
            for rule, atom in steps:
                scope, values = Scope(), Values()
                for terms, state in ((atom.arguments, start), (rule.head.arguments, end)):
                    placed = dict(zip(moving, state, strict=True))
                    row = {n: placed.get(n, f"x{n}") for n in range(arity) if n not in fixed}
                    self._matched([terms[n] for n in row], list(row.values()), values, scope)
                cases += self._body([x for x in rule.body if x != atom], values, scope, MOST_CASES)
            return sorted(canonical(case.closed()) for case in cases)

        self._closures[name] = moving, self._lemmas.closure(step, moving)
        return self._closures[name]


def _any(cases: Iterable[Scope]) -> str:
    return disjoined(in_order(case.closed() for case in cases))


def fixed_columns(rules: Sequence[Rule]) -> dict[int, Term]:
    """The columns in which the rules of a predicate all have the same constant."""
    heads = enumerate(zip(*(rule.head.arguments for rule in rules), strict=True))
    return {n: x[0] for n, x in heads if len(set(x)) == 1 and is_constant(x[0])}


def _is_determined(position: int, kept: Sequence[int], rows: Sequence[Sequence[str]]) -> bool:
    """Whether a column of an aggregate's tuples tells none of them apart that the others do not."""
    if len({row[position] for row in rows}) > 1:
        return False
    return all(
        set(LOCAL.findall(row[position])) <= {row[n] for n in kept if n != position}
        and (len(rows) == 1 or not LOCAL.search(row[position]))
        for row in rows
    )
