"""A premise as a body and the helper rules that it needs.

Goals are taken in the order written, and one that lacks a value waits for the others.

A goal that a backward rule proves on demand becomes a call of a procedure (magic sets):

Before:  { ?n :atLeast ?m } <= { ?n math:notLessThan ?m }.   { ?x :age ?a. ?a :atLeast 18 } => ...
After:   demand(A) :- triple(X, ":age", A).
         answer(N) :- demand(N), @notLessThan(N, 18).
         ... :- triple(X, ":age", A), answer(A).
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..calls import call, text
from ..errors import RuleError
from ..language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Number,
    Operation,
    Origin,
    Rdf,
    Rule,
    Term,
    Variable,
)
from ..rewriting import Names
from ..source import Place
from .analysis import Analysis, Clause
from .bodies import TRIPLE, Body
from .builtins import Kind
from .goals import (
    EQUAL,
    UNEQUAL,
    Absence,
    Call,
    Gathering,
    Goal,
    calls,
    mentioned,
    nodes_of,
)
from .syntax import BLANK, NIL, Collection, Node, Triple, members_of, spelling, variables_in

PROVED = "n3_triple"
"""A predicate of support.lp."""


class UnboundError(RuleError):
    """A goal or a conclusion needs a variable that nothing binds."""

    def __init__(self, place: Place, variable: Variable, user: str) -> None:
        problem = f"{user} needs a value for {spelling(variable)}, and nothing binds it."
        super().__init__(place.source.located(problem, place.position))


class Site(NamedTuple):
    """The rule that is being translated."""

    rule: Origin
    place: Place
    caller: Place | None
    """The rule that started the calls, if it must not share procedures with other rules."""
    scope: Place | None = None
    """The negation or collection that the goals stand in. It has procedures of its own too."""
    is_recursive: bool = False

    @property
    def unnamed(self) -> "Site":
        """The site of a helper rule. Switching the user's rule off must not take it from others."""
        return self._replace(rule=replace(self.rule, name=None, proves_triple=False))

    @property
    def auxiliary(self) -> "Site":
        return self._replace(rule=replace(self.unnamed.rule, is_auxiliary=True))

    @property
    def proving(self) -> "Site":
        return self._replace(rule=replace(self.rule, proves_triple=True))


class _Procedure(NamedTuple):
    demand: str
    answer: str


class Premises:
    """Translates goals, and keeps all the rules made so far."""

    def __init__(self, analysis: Analysis, names: Names) -> None:
        self.rules: list[Rule] = []
        self.computes_terms = False
        self._analysis, self._names = analysis, names
        self._procedures: dict[object, _Procedure] = {}
        self._failures: dict[object, UnboundError] = {}

    def add(self, body: Body, goals: Iterable[Goal], site: Site, kept: Sequence[Variable]) -> None:
        """Adds goals to a body. `kept` has the variables that are used after them."""
        waiting = list(goals)
        while waiting:
            failure: UnboundError | None = None
            for goal in waiting:
                try:
                    if self._add(body, goal, waiting, site, kept):
                        waiting.remove(goal)
                        break
                except UnboundError as error:
                    failure = failure or error
            else:
                raise failure or _stuck(body, waiting)
        self.computes_terms |= bool(body.computed)

    def existentials(self, body: Body, head: Sequence[Triple], site: Site) -> None:
        """Binds the blank nodes of a conclusion: one for each value of its other variables."""
        used = list(dict.fromkeys(variables_in(*(x for triple in head for x in triple.nodes))))
        new = [x for x in used if x.name.startswith(BLANK) and x not in body.values]
        if lacking := [x for x in used if x not in new and x not in body.values]:
            raise UnboundError(site.place, lacking[0], "the conclusion")
        frontier = [body.values[x] for x in used if x not in new]
        for blank in new:
            place, line = marks(site.rule.file, site.rule.line)
            node = call("new_node", place, line, text(blank.name), *frontier)
            body.literals.append(Comparison(blank, "=", node))
            body.values[blank] = blank
            self.computes_terms = True

    def conclude(self, head: Atom, body: Body, site: Site) -> None:
        """Adds a rule. In a recursion, the values that it computes are held to a limit."""
        limited = Body()
        for term in body.computed.intersection(head.arguments) if site.is_recursive else ():
            limited.holds("new_value", marks(site.rule.file, site.rule.line)[0], term)
        limits = sorted(limited.literals, key=repr)
        self.rules.append(Rule(head, tuple(dict.fromkeys((*body.literals, *limits))), site.rule))

    def _add(
        self, body: Body, goal: Goal, waiting: list[Goal], site: Site, kept: Sequence[Variable]
    ) -> bool:
        if isinstance(goal, Call):
            return body.built_in(goal)
        if isinstance(goal, Triple):
            if self._analysis.on_demand(goal):
                self._call(body, goal, site)
            else:
                self._match(body, goal)
            return True
        others = [other for other in waiting if other is not goal]
        later = set(variables_in(*(node for other in others for node in nodes_of(other))))
        if isinstance(goal, Gathering):
            later.difference_update(variables_in(goal.template))
        if not body.knows(*later.intersection(mentioned(goal.goals))):
            return False
        site = site.unnamed._replace(scope=goal.place, is_recursive=False)
        if isinstance(goal, Absence):
            self._negate(body, goal.goals, site)
        else:
            self._gather(body, goal, waiting, site, kept)
        return True

    def _match(self, body: Body, goal: Triple) -> None:
        relation = PROVED if self._analysis.may_be_proved(goal.predicate) else TRIPLE
        body.pattern(goal, relation, joins_cells=self._analysis.joins_cells)

    def _helper(self, stem: str, terms: Iterable[Term], body: Body, site: Site) -> Atom:
        head = Atom(self._names.fresh(f"n3_{stem}"), tuple(terms))
        self.conclude(head, body, site)
        return head

    def _inside(self, body: Body, shared: Sequence[Variable], site: Site) -> tuple[Body, Atom]:
        """A body that begins with the values that an outer one gives to some variables."""
        inner = Body(body, shared)
        terms = dict.fromkeys(x for x in inner.values.values() if isinstance(x, Variable))
        inner.literals.append(context := self._helper("context", terms, body, site))
        return inner, context

    def _stands_alone(self, goals: Sequence[Goal]) -> bool:
        """Whether the patterns among the goals bind all that the others need."""
        patterns = [goal for goal in goals if isinstance(goal, Triple)]
        tests = (goal for goal in goals if not isinstance(goal, Triple))
        return set(mentioned(patterns)).issuperset(mentioned(goals)) and not (
            any(map(self._analysis.on_demand, patterns)) or not all(map(_is_test, tests))
        )

    def _negate(self, body: Body, goals: Sequence[Goal], site: Site) -> None:
        shared = [variable for variable in mentioned(goals) if variable in body.values]
        if self._stands_alone(goals):
            # Without a context, it does not depend on a recursion that the outer body is in.
            inner = Body()
        else:
            inner, _ = self._inside(body, shared, site)
        self.add(inner, goals, site, ())
        match inner.literals:
            case [Atom(name, terms)] if len(set(terms)) == len(terms) and name in (TRIPLE, PROVED):
                outer = (
                    body.values.get(x) or body.fresh(ANONYMOUS) if isinstance(x, Variable) else x
                    for x in terms
                )
                body.literals.append(Not(Atom(name, tuple(outer))))
            case _:
                found = self._helper("exists", map(inner.term, shared), inner, site)
                body.literals.append(Not(Atom(found.predicate, tuple(map(body.term, shared)))))

    def _gather(
        self, body: Body, goal: Gathering, waiting: list[Goal], site: Site, kept: Sequence[Variable]
    ) -> None:
        used = dict.fromkeys((*variables_in(goal.template), *mentioned(goal.goals)))
        shared = [x for x in used if x in body.values]
        inner, context = self._inside(body, shared, site)
        values = list(inner.values.values())
        is_plain = len(set(values)) == len(context.arguments) == len(values)
        if is_plain and self._stands_alone(goal.goals) and set(mentioned(goal.goals)) >= {*shared}:
            # The solutions then do not depend on a recursion that the outer body is in.
            inner.literals.clear()
        self.add(inner, goal.goals, site, list(used))
        if lacking := [x for x in variables_in(goal.template) if x not in inner.values]:
            raise UnboundError(goal.place, lacking[0], "the template")
        group = context.arguments
        own = [x for x in dict.fromkeys(inner.values.values()) if x not in group]
        solution = self._helper("solution", (*group, *own), inner, site)
        # The aggregate's own variables must not be those of a later goal.
        local = tuple(body.fresh() for _ in own)
        each = Element(local or (Number(0),), (Atom(solution.predicate, (*group, *local)),))
        body.literals.append(Aggregate("#count", (each,), "=", count := body.fresh("_Count")))
        others = [other for other in waiting if other is not goal]
        lengths = [x for x in others if isinstance(x, Call) and _is_length_of(x, goal.result)]
        rest = (*kept, *mentioned(x for x in others if x not in lengths))
        is_free = isinstance(goal.result, Variable) and not body.knows(goal.result)
        if lengths and is_free and goal.result not in rest:
            # Only the length of the list is used, so the list is not made.
            number = call("to_integer", count)
            for length in lengths:
                waiting.remove(length)
                body.match(length.object, number, "n3_same_number", is_list=False)
            return
        tails = self._tails(inner, inner.plain(goal.template), solution, context, site)
        body.literals.append(Atom(tails, (*group, count, whole := body.fresh())))
        body.match(goal.result, call("n3_list_sort", whole), is_list=True)

    def _tails(self, inner: Body, member: Term, solution: Atom, context: Atom, site: Site) -> str:
        """A predicate that has, for each group and number, a list with so many of its members."""
        group, site = context.arguments, site.auxiliary
        key, other, rank, tail, longer = (inner.fresh() for _ in range(5))
        identity = call("n3_list", *solution.arguments[len(group) :])
        inner.literals.append(Comparison(key, "=", call("ascending", identity)))
        keyed = self._helper("keyed", (*group, key, member), inner, site).predicate
        earlier = Atom(keyed, (*group, other, inner.fresh(ANONYMOUS))), Comparison(other, "<", key)
        tails, member = self._names.fresh("n3_tail"), inner.fresh()
        ranked = Atom(self._names.fresh("n3_ranked"), (*group, rank, member))
        count = Aggregate("#count", (Element((other,), earlier),), "=", rank)
        step: tuple[Literal, ...] = (
            Atom(tails, (*group, rank, tail)),
            ranked,
            Comparison(longer, "=", call("n3_cons", member, tail)),
        )
        self.rules += (
            Rule(ranked, (Atom(keyed, (*group, key, member)), count), site.rule),
            Rule(Atom(tails, (*group, Number(0), NIL)), (context,), site.rule),
            Rule(Atom(tails, (*group, Operation("+", (rank, Number(1))), longer)), step, site.rule),
        )
        return tails

    def _call(self, body: Body, goal: Triple, site: Site) -> None:
        used = list(dict.fromkeys(variables_in(*goal.nodes)))
        standard = {x: Variable(f"_Argument{number}") for number, x in enumerate(used, 1)}
        subject, predicate, other = (_renamed(node, standard) for node in goal.nodes)
        given = [x for x in used if x in body.values]
        general = Triple(subject, predicate, other, goal.place)
        procedure = self._procedure(general, tuple(standard[x] for x in given), site)
        self.conclude(Atom(procedure.demand, tuple(map(body.term, given))), body, site.auxiliary)
        body.values |= {x: x for x in used if x not in given}
        body.literals.append(Atom(procedure.answer, tuple(map(body.term, _answered(goal)))))
        body.note_computed(set(used) - set(given), is_list=self._analysis.passes_lists)

    def _procedure(self, goal: Triple, given: tuple[Variable, ...], site: Site) -> _Procedure:
        """The rules that answer a goal, for the values that are demanded of some variables."""
        key = goal.nodes, given, site.caller, site.scope
        if key in self._failures:
            raise self._failures[key]
        if key in self._procedures:
            return self._procedures[key]
        made, known = len(self.rules), len(self._procedures)
        procedure = _Procedure(self._names.fresh("n3_demand"), self._names.fresh("n3_answer"))
        self._procedures[key] = procedure
        try:
            for clause in (None, *self._analysis.on_demand(goal)):
                self._answer(procedure, goal, given, clause, site)
        except UnboundError as error:
            del self.rules[made:]
            self._procedures = dict(list(self._procedures.items())[:known])
            self._failures[key] = error
            raise
        return procedure

    def _answer(
        self,
        procedure: _Procedure,
        goal: Triple,
        given: tuple[Variable, ...],
        clause: Clause | None,
        site: Site,
    ) -> None:
        """The answers that one clause gives, or without one those that are triples."""
        body = Body()
        body.literals.append(Atom(procedure.demand, given))
        body.values |= zip(given, given, strict=True)
        body.lists.update(given if self._analysis.passes_lists else ())
        if clause:
            head, rule = clause.head, clause.rule
            is_recursive = self._analysis.is_recursive(head, clause.goals)
            site = Site(rule.origin, rule.place, site.caller, site.scope, is_recursive)
            pairs = (head.subject, goal.subject), (head.object, goal.object)
            ends = [x for pair in pairs for x in calls(EQUAL, *pair, head.place)]
            if any(map(_clashes, ends)):
                return
            blanks = (x for x in variables_in(*head.nodes) if x.name.startswith(BLANK))
            new = set(blanks).difference(mentioned(clause.goals))
            # The arguments are unified first, but a new node exists only after the premise.
            last = [x for x in ends if new.intersection(variables_in(x.subject))]
            first = (x for x in ends if x not in last)
            self.add(body, (*first, *clause.goals), site, list(variables_in(*head.nodes)))
            self.existentials(body, [head], site)
            self.add(body, last, site, ())
        else:
            site = site.unnamed
            self._match(body, goal)
        nodes = _answered(goal)
        site = site.proving if clause and nodes == goal.nodes else site
        self.conclude(Atom(procedure.answer, tuple(map(body.term, nodes))), body, site)


def marks(file: str, line: int) -> tuple[Rdf, Rdf]:
    """A rule's place, for the message of a limit, and what keeps its new nodes from others'."""
    return text(f"{file}:{line}"), text(f"{BLANK}{line}")


def _answered(goal: Triple) -> tuple[Node, ...]:
    """The arguments of an answer: the goal's own nodes, with each list spelt out."""

    def leaves(node: Node) -> list[Node]:
        is_list = isinstance(node, Collection)
        return (
            [x for member in members_of(node) or () for x in leaves(member)] if is_list else [node]
        )

    return tuple(leaf for node in goal.nodes for leaf in leaves(node))


def _stuck(body: Body, waiting: Sequence[Goal]) -> UnboundError:
    """The error for goals of which none can be evaluated."""
    own = [x for x in waiting if isinstance(x, Call) and x.built_in is not EQUAL]
    goal = (own or waiting)[0]
    variable = next(x for x in mentioned([goal]) if x not in body.values)
    user = goal.built_in.name if isinstance(goal, Call) and own else "the rule"
    return UnboundError(goal.place, variable, user)


def _is_test(goal: Goal) -> bool:
    return isinstance(goal, Call) and (goal.built_in.kind is Kind.TEST or goal.built_in is UNEQUAL)


def _is_length_of(goal: Call, node: Node) -> bool:
    names = ("list:length", "math:memberCount")
    return goal.built_in.name in names and goal.subject == node


def _clashes(equation: Call) -> bool:
    """Whether it equates a list with a constant, or with a list of another length."""
    kinds = {type(equation.subject), type(equation.object)}
    return Collection in kinds and Variable not in kinds


def _renamed(node: Node, names: dict[Variable, Variable]) -> Node:
    if isinstance(node, Collection):
        return Collection(tuple(_renamed(member, names) for member in node.members))
    return names[node] if isinstance(node, Variable) else node
