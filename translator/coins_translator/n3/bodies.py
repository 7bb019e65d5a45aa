"""The body of one rule while it is being built: its literals, and what its variables stand for."""

from collections.abc import Iterable, Sequence

from .. import ntriples
from ..calls import TRUE, UNBOUND, call, text
from ..language import Atom, Comparison, Literal, Operation, Rdf, Term, Variable
from .builtins import BuiltIn, Kind
from .goals import EQUAL, UNEQUAL, Call
from .syntax import FIRST, NIL, REST, Collection, Formula, Node, Triple, members_of, variables_in

TRIPLE = "any_triple"
MOST_CELLS = 6
"""A longer list in a pattern is taken apart by functions, not by joins."""


class Body:
    """A conjunction of literals. A method either adds a whole goal, or says that it must wait."""

    def __init__(self, outer: "Body | None" = None, shared: Sequence[Variable] = ()) -> None:
        """It may begin with some of the variables of an outer body."""
        self.literals: list[Literal] = []
        self.values: dict[Variable, Term] = {x: outer.values[x] for x in shared} if outer else {}
        self.computed: set[Term] = set(outer.computed) if outer else set()
        """The variables whose values may be new terms."""
        self.lists: set[Term] = set(outer.lists) if outer else set()
        """Those of them that may be lists."""
        self._resources: set[Term] = set()
        self._count: int = outer._count if outer else 0

    def fresh(self, stem: str = "_Value") -> Variable:
        self._count += 1
        return Variable(f"{stem}{self._count}")

    def knows(self, *nodes: Node) -> bool:
        return all(variable in self.values for variable in variables_in(*nodes))

    def term(self, node: Node) -> Term:
        """The value of a node whose variables are all bound."""
        if isinstance(node, Collection):
            return call("n3_list", *map(self.term, node.members))
        assert not isinstance(node, Formula)
        return node if isinstance(node, Rdf) else self.values[node]

    def plain(self, node: Node) -> Term:
        """The same as a variable or a constant, which an atom can hold."""
        term = self.term(node)
        return self.named(term, is_list=True) if isinstance(term, Operation) else term

    def named(self, value: Term, name: Variable | None = None, *, is_list: bool) -> Variable:
        """A variable for the value of a call. One that cannot give a list gives a literal."""
        variable = name or self.fresh()
        self.literals.append(Comparison(variable, "=", value))
        if is_list:
            self.literals.append(Comparison(variable, "!=", UNBOUND))
        else:
            # This tells the planner that the value is no class or property.
            self.holds("isliteral", variable)
        self.note_computed([variable], is_list=is_list)
        return variable

    def note_computed(self, terms: Iterable[Term], *, is_list: bool) -> None:
        self.computed.update(own := [term for term in terms if isinstance(term, Variable)])
        self.lists.update(own if is_list else ())

    def holds(self, function: str, *arguments: Term) -> None:
        self.literals.append(Comparison(call(function, *arguments), "=", TRUE))

    def match(self, node: Node, value: Term, same: str = "n3_same", *, is_list: bool) -> None:
        """Unifies a node with a value. `same` is the test for a node that has a value already."""
        is_call = isinstance(value, Operation)
        if self.knows(node):
            if (own := self.term(node)) == value and same == "n3_same" and not is_call:
                return
            if any(map(_is_iri, (own, value))):
                self.literals.append(Comparison(value, "=", own))
            else:
                self.holds(same, value, own)
        elif isinstance(node, Variable):
            self.values[node] = self.named(value, node, is_list=is_list) if is_call else value
        elif isinstance(node, Collection):
            whole = self.named(value, is_list=is_list) if is_call else value
            length = Rdf(ntriples.integer(len(node.members)))
            self.literals.append(Comparison(call("n3_list_length", whole), "=", length))
            for index, member in enumerate(node.members):
                part = call("n3_list_memberAt", whole, Rdf(ntriples.integer(index)))
                self.match(member, part, is_list=is_list)

    def pattern(self, triple: Triple, predicate: str, *, joins_cells: bool) -> None:
        lists: list[tuple[Variable, Collection]] = []

        def argument(node: Node) -> Term:
            if isinstance(node, Collection):
                lists.append((self.fresh("_List"), node))
                return lists[-1][0]
            if isinstance(node, Variable):
                self.values.setdefault(node, node)
            return self.term(node)

        atom = Atom(predicate, tuple(map(argument, triple.nodes)))
        self.literals.append(atom)
        self._resources.update(atom.arguments[:2])
        for start, node in lists:
            if not (joins_cells and len(node.members) <= MOST_CELLS and any(variables_in(node))):
                self.match(node, start, is_list=True)
                continue
            cells = [start, *(self.fresh("_List") for _ in node.members[1:])]
            rests: list[Term] = [*cells[1:], NIL]
            for cell, member, rest in zip(cells, node.members, rests, strict=True):
                first = Atom(TRIPLE, (cell, FIRST, argument(member)))
                self.literals += first, Atom(TRIPLE, (cell, REST, rest))

    def built_in(self, goal: Call) -> bool:
        """Adds a call, if enough of its arguments are bound."""
        known, subject, other = goal.built_in, goal.subject, goal.object
        has_subject, has_object = self.knows(subject), self.knows(other)
        if has_subject and has_object and known in (EQUAL, UNEQUAL):
            self._compare(self.term(subject), self.term(other), is_equal=known is EQUAL)
        elif known is EQUAL and (has_subject or has_object):
            free, bound = (other, subject) if has_subject else (subject, other)
            self.match(free, self.term(bound), is_list=True)
        elif known.kind is Kind.TEST and has_subject and has_object:
            self.holds(known.function, self.term(subject), self.term(other))
        elif known.name == "list:member" and has_subject and has_object:
            self.holds("n3_list_in", self.term(other), self.term(subject))
        elif known.kind in (Kind.FUNCTION, Kind.SPREAD) and has_subject:
            is_number = known.name.startswith(("math:", "time:")) or known.name.endswith("length")
            same = "n3_same_number" if is_number else "n3_same"
            self.match(other, self._applied(known, subject), same, is_list=known.gives_lists)
        elif known.name == "math:exponentiation" and has_object and self._knows_base(subject):
            base, exponent = members_of(subject) or ()
            value = call("n3_math_logarithm", self.term(other), self.term(base))
            self.match(exponent, value, is_list=False)
        elif known.inverse and has_object and (known.name != "list:append" or members_of(subject)):
            count = [text(len(members_of(subject) or ()))] * (known.name == "list:append")
            value = call(f"n3_{known.inverse}", self.term(other), *count)
            self.match(subject, value, is_list=known.gives_lists)
        else:
            return False
        return True

    def _knows_base(self, power: Node) -> bool:
        return len(members := members_of(power) or ()) == 2 and self.knows(members[0])

    def _applied(self, known: BuiltIn, subject: Node) -> Term:
        if known.kind is Kind.FUNCTION:
            return call(known.function, self.term(subject))
        if (members := members_of(subject)) is None:
            return call("n3_apply", text(known.function), self.term(subject))
        return call(known.function, *map(self.term, members))

    def _compare(self, left: Term, right: Term, *, is_equal: bool) -> None:
        """A term that is no literal and no computed list is equal to itself alone."""
        is_stated = all(not isinstance(x, Operation) and x not in self.lists for x in (left, right))
        if is_equal and left == right and isinstance(left, Rdf):
            return
        if any(_is_iri(x) or (is_stated and x in self._resources) for x in (left, right)):
            self.literals.append(Comparison(left, "=" if is_equal else "!=", right))
        else:
            self.holds("n3_same" if is_equal else "n3_different", left, right)


def _is_iri(term: Term) -> bool:
    return isinstance(term, Rdf) and term.text[0] == "<"
