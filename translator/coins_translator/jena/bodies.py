"""The translation of a Jena rule's triple patterns and built-ins into literals."""

import re
from collections import Counter
from collections.abc import Sequence

from .. import ntriples
from ..calls import FALSE, MANY, TRUE, UNBOUND, call, text
from ..errors import did_you_mean
from ..language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Number,
    Rdf,
    Term,
    Variable,
)
from ..rewriting import Names
from ..source import Place
from .syntax import RB, Call, Clause, Node, Pattern, Var

TRIPLE, VALUE, MEMBER = "jena_triple", "jena_value", "jena_member"
"""Predicates of support.lp."""

_TESTS = {
    **{"isLiteral": ("isliteral", TRUE), "notLiteral": ("isliteral", FALSE)},
    **{"isBNode": ("isblank", TRUE), "notBNode": ("isblank", FALSE)},
    **{"isFunctor": ("jena_isfunctor", TRUE), "notFunctor": ("jena_isfunctor", FALSE)},
    **{"isDType": ("jena_isdtype", TRUE), "notDType": ("jena_isdtype", FALSE)},
    **{"equal": ("jena_equal", TRUE), "notEqual": ("jena_equal", FALSE)},
    **{"lessThan": ("jena_less", TRUE), "greaterThan": ("jena_greater", TRUE)},
    **{"le": ("jena_at_most", TRUE), "ge": ("jena_at_least", TRUE)},
}
_ARITHMETIC = ("sum", "difference", "product", "quotient", "min", "max")
_FUNCTIONS = (*_ARITHMETIC, "addOne", "strConcat", "uriConcat")
"""They bind their last argument."""
_ORDERED = ("remove", "drop")
IDLE = ("table", "tableAll", "print")
ACTIONS = ("hide", "listMapAsObject", "listMapAsSubject")
"""They can stand only in a head."""

ARITIES = {
    **{
        name: (1, 1) if name.endswith(("Literal", "BNode", "Functor")) else (2, 2)
        for name in _TESTS
    },
    **dict.fromkeys(("addOne", "listLength", "listEqual", "listNotEqual"), (2, 2)),
    **dict.fromkeys(("listContains", "listNotContains"), (2, 2)),
    **dict.fromkeys((*_ARITHMETIC, "listEntry", "countLiteralValues", *ACTIONS), (3, 3)),
    **dict.fromkeys((*IDLE, "bound", "unbound", "hide"), (0, MANY)),
    **dict.fromkeys(("strConcat", "uriConcat", "makeTemp", "makeSkolem"), (1, MANY)),
    **{"now": (1, 1), "regex": (2, MANY), "noValue": (2, 3), "makeInstance": (3, 4)},
}
_VALIDATION = Rdf(f"<{RB}validation>")
"""Jena switches it `on()` to validate. Here it always is."""


def check_call(built_in: Call) -> None:
    name, count, refuse = built_in.name, len(built_in.arguments), built_in.place.refuse
    if name in _ORDERED:
        refuse(f"{name} depends on the order in which rules fire, so it is not supported.")
    if name not in ARITIES:
        refuse(f"the built-in {name} is not supported.{did_you_mean(name, ARITIES)}")
    least, most = ARITIES[name]
    if not least <= count <= most:
        wanted = f"{least} or {'more' if most == MANY else most}" if most > least else least
        refuse(f"{name} takes {wanted} argument{'s' * (most > 1)}, not {count}.")


class Body:
    """Takes the clauses in the order in which Jena evaluates them."""

    def __init__(self, clauses: Sequence[Clause]) -> None:
        self.literals: list[Literal] = []
        self.computes_terms = False
        self._names = Names(())
        self._bound: dict[Var, Variable] = {}
        self._keys: dict[Node, Variable] = {}
        patterns = [clause.arguments for clause in clauses if isinstance(clause, Pattern)]
        self.resources = {node for nodes in patterns for node in nodes[:2]}
        """What is a subject or a predicate somewhere, and so is taken to be no literal."""
        self._objects = Counter(nodes[2] for nodes in patterns)
        for clause in clauses:
            if isinstance(clause, Call):
                self._built_in(clause)
            elif clause.arguments[1:] != (_VALIDATION, Call("on", (), clause.place)):
                self._pattern(clause)

    def term(self, node: Node, place: Place) -> Term:
        if isinstance(node, Call):
            return call("jena_functor", text(node.name), *self._parts(node))
        if isinstance(node, Var) and node not in self._bound:
            place.refuse(f"?{node.name} has no value here: no earlier clause binds it.")
        return self._bound[node] if isinstance(node, Var) else node

    def fresh(self, name: str) -> Variable:
        word = re.sub(r"\W", "_", name, flags=re.ASCII)
        return Variable(
            self._names.fresh(word[0].upper() + word[1:] if word[:1].isalpha() else "V")
        )

    def _parts(self, functor: Call) -> list[Term]:
        if any(isinstance(part, Call) for part in functor.arguments):
            functor.place.refuse("a functor inside a functor is not supported.")
        return [self.term(part, functor.place) for part in functor.arguments]

    def _is_free(self, node: Node) -> bool:
        return isinstance(node, Var) and node not in self._bound

    def _matching(self, node: Node, place: Place) -> Term:
        if isinstance(node, Var) and node not in self._bound:
            self._bound[node] = self.fresh(node.name)
        return self.term(node, place)

    def _by_value(self, node: Node) -> bool:
        """Whether other terms than itself can match it."""
        if isinstance(node, Rdf):
            return node.text[0] == '"' and node.text[-1] == ">"
        return node not in self.resources

    def _key(self, node: Node, place: Place) -> Variable:
        if node not in self._keys:
            self._keys[node] = key = self.fresh("key")
            self.literals.append(Comparison(key, "=", call("jena_key", self.term(node, place))))
        return self._keys[node]

    def _any(self) -> Variable:
        return Variable(self._names.fresh(ANONYMOUS))

    def _holds(self, function: str, *arguments: Term, outcome: Term = TRUE) -> None:
        self.literals.append(Comparison(call(function, *arguments), "=", outcome))

    def _bind(self, node: Node, value: Term, place: Place) -> None:
        """Give a variable its value, or compare the one that it has."""
        if isinstance(node, Var) and self._is_free(node):
            variable = self._matching(node, place)
            self.literals += (Comparison(variable, "=", value), Comparison(variable, "!=", UNBOUND))
        else:
            self.literals.append(Comparison(call("jena_key", value), "=", self._key(node, place)))

    def _pattern(self, pattern: Pattern) -> None:
        (*first, value), place = pattern.arguments, pattern.place
        start = tuple(self._matching(node, place) for node in first)
        if isinstance(value, Call):
            functor = self.fresh(value.name)
            self.literals.append(Atom(TRIPLE, (*start, functor)))
            self._holds("jena_isfunctor", functor, text(value.name), text(len(value.arguments)))
            for position, part in enumerate(value.arguments):
                self._bind(part, call("jena_argument", functor, text(position)), place)
        elif not self._by_value(value) or (self._is_free(value) and self._objects[value] == 1):
            self.literals.append(Atom(TRIPLE, (*start, self._matching(value, place))))
        elif self._is_free(value):
            self._keys[value] = key = self.fresh("key")
            self.literals.append(Atom(VALUE, (*start, self._matching(value, place), key)))
        else:
            self.literals.append(Atom(VALUE, (*start, self._any(), self._key(value, place))))

    def _built_in(self, built_in: Call) -> None:
        check_call(built_in)
        name, nodes, place = built_in.name, built_in.arguments, built_in.place

        def terms(some: Sequence[Node]) -> list[Term]:
            return [self.term(node, place) for node in some]

        def make(node: Node, value: Term) -> None:
            self.computes_terms = True
            self._bind(node, value, place)

        def new_node(*identity: Term) -> Term:
            return call("new_node", text(f"{place.source.file}:{place.line}"), *identity)

        match name:
            case _ if name in ACTIONS:
                place.refuse(f"{name} is supported only in the head of a rule.")
            case _ if name in _TESTS:
                self._holds(_TESTS[name][0], *terms(nodes), outcome=_TESTS[name][1])
            case _ if name in _FUNCTIONS:
                make(nodes[-1], call(f"jena_{name.lower()}", *terms(nodes[:-1])))
            case "bound" | "unbound":
                if any(self._is_free(node) == (name == "bound") for node in nodes):
                    self.literals.append(Comparison(TRUE, "!=", TRUE))
            case "regex":
                self._holds("jena_regex", *terms(nodes[:2]))
                for group, node in enumerate(nodes[2:], 1):
                    make(node, call("jena_regex", *terms(nodes[:2]), text(group)))
            case "now":
                make(nodes[0], call("now"))
            case "makeSkolem":
                make(nodes[0], new_node(text(name), *terms(nodes[1:])))
            case "makeInstance":
                make(nodes[-1], new_node(text(name), *terms(nodes[:-1])))
            case "makeTemp":
                match = list(self._bound.values())
                for number, node in enumerate(nodes):
                    which = f"{place.source.file} {place.line} {place.position} {number}"
                    make(node, new_node(text(which), *match))
            case "noValue":
                self._no_value(nodes, place)
            case "listLength":
                cell = self.fresh("cell")
                cells = Atom("jena_cell", (*terms(nodes[:1]), cell))
                make(nodes[1], self._count(Element((cell,), (cells,))))
            case "countLiteralValues":
                key = self.fresh("key")
                values = Atom(VALUE, (*terms(nodes[:2]), self._any(), key))
                is_literal = Comparison(call("isliteral", key), "=", TRUE)
                make(nodes[2], self._count(Element((key,), (values, is_literal))))
            case "listContains" | "listNotContains":
                member = Atom(MEMBER, (*terms(nodes[:1]), self._any(), self._key(nodes[1], place)))
                self.literals.append(member if name == "listContains" else Not(member))
            case "listEntry":
                index, entry = self.fresh("index"), self.fresh("entry")
                self.literals.append(Atom("jena_entry", (*terms(nodes[:1]), index, entry)))
                self._holds("jena_equal", index, *terms(nodes[1:2]))
                self._bind(nodes[2], entry, place)
            case "listEqual" | "listNotEqual":
                tally = self.fresh("key"), self.fresh("times")
                a, b = (Atom("jena_occurs", (term, *tally)) for term in terms(nodes))
                differences = Element(tally, (a, Not(b))), Element(tally, (b, Not(a)))
                operator = "=" if name == "listEqual" else ">"
                self.literals.append(Aggregate("#count", differences, operator, Number(0)))

    def _no_value(self, nodes: Sequence[Node], place: Place) -> None:
        """A variable without a value stands for anything."""
        terms = [self._any() if self._is_free(x) else self.term(x, place) for x in nodes]
        if nodes[2:] and not self._is_free(nodes[2]) and self._by_value(nodes[2]):
            absent = Atom(VALUE, (*terms[:2], self._any(), self._key(nodes[2], place)))
        else:
            absent = Atom(TRIPLE, (*terms, self._any())[:3])
        self.literals.append(Not(absent))

    def _count(self, element: Element) -> Term:
        count = self.fresh("count")
        self.literals.append(Aggregate("#count", (element,), "=", count))
        return call("jena_sum", count, Rdf(ntriples.integer(0)))
