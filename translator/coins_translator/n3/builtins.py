"""The built-in predicates: which there are, and how each is evaluated.

`math:sum` is the engine's function `@n3_math_sum`, and so on.
"""

from collections.abc import Container
from enum import Enum, auto
from typing import NamedTuple

from ..errors import did_you_mean
from ..language import Rdf
from .syntax import SWAP, Triple


class Kind(Enum):
    TEST = auto()
    """It needs its subject and its object."""
    FUNCTION = auto()
    """Its subject gives its object, or several."""
    SPREAD = auto()
    """A function whose arguments are the members of its subject."""
    SPECIAL = auto()
    """The translation has a case for it."""


class BuiltIn(NamedTuple):
    name: str
    kind: Kind
    inverse: str | None = None
    """The function that gives the subject from the object."""

    @property
    def function(self) -> str:
        return f"n3_{self.name.replace(':', '_')}"

    @property
    def gives_lists(self) -> bool:
        """Whether what it binds may be a list that is in no triple."""
        never = self.kind is Kind.TEST or self.name in ("list:length", "log:notEqualTo")
        return not never and self.name.startswith(("list:", "log:", "e:"))


NAMESPACES = {
    **{name: f"{SWAP}{name}#" for name in ("math", "string", "list", "time", "log", "crypto")},
    **{name: f"{SWAP}{name}#" for name in ("os", "graph")},
    "e": "http://eulersharp.sourceforge.net/2003/03swap/log-rules#",
    "prolog": "http://eulersharp.sourceforge.net/2003/03swap/prolog#",
    "func": "http://www.w3.org/2007/rif-builtin-function#",
    "pred": "http://www.w3.org/2007/rif-builtin-predicate#",
}
_PREFIXES = {f"<{iri[:-1]}": prefix for prefix, iri in NAMESPACES.items()}

_ORDER = "greaterThan lessThan notGreaterThan notLessThan"
_NAMES = {
    Kind.TEST: {
        "math": f"equalTo notEqualTo {_ORDER}",
        "string": f"{_ORDER} contains containsIgnoringCase containsRoughly notContainsRoughly "
        "startsWith endsWith equalIgnoringCase notEqualIgnoringCase matches notMatches",
        "list": "notMember",
    },
    Kind.FUNCTION: {
        "math": "absoluteValue negation ceiling floor rounded degrees memberCount "
        "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh",
        "string": "length lowerCase upperCase capitalize encodeForURI encodeForFragID",
        "list": "first rest firstRest last length member iterate reverse sort removeDuplicates",
        "time": "year month day hour minute second timeZone dayOfWeek inSeconds localTime",
        "log": "uri rawType skolem localName namespace",
        "crypto": "md5 sha sha256 sha512",
    },
    Kind.SPREAD: {
        "math": "sum difference product quotient integerQuotient remainder exponentiation "
        "logarithm roundedTo atan2 max min",
        "string": "concatenation join format replace scrape substring",
        "list": "append memberAt remove removeAt",
        "log": "dtlit langlit",
    },
    Kind.SPECIAL: {
        "list": "in",
        "log": "equalTo notEqualTo includes notIncludes collectAllIn forAllIn",
        "e": "findall",
    },
}
_INVERSES = {
    **{f"math:{x}": f"math_a{x}" for x in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"math:a{x}": f"math_{x}" for x in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"math:negation": "math_negation", "math:degrees": "math_radians"},
    **{"list:reverse": "list_reverse", "list:firstRest": "list_fromFirstRest"},
    **{"list:append": "list_split", "time:inSeconds": "time_fromSeconds"},
    **{"log:uri": "log_fromUri", "log:dtlit": "log_fromDtlit", "log:langlit": "log_fromLanglit"},
}
BUILT_INS = {
    f"{prefix}:{name}": BuiltIn(f"{prefix}:{name}", kind, _INVERSES.get(f"{prefix}:{name}"))
    for kind, table in _NAMES.items()
    for prefix, names in table.items()
    for name in names.split()
}
_EYES = {
    "e:length": "list:length",
    "e:reverse": "list:reverse",
    "list:unique": "list:removeDuplicates",
}
BUILT_INS |= {theirs: BUILT_INS[ours] for theirs, ours in _EYES.items()}

_READS = ("log:semantics", "log:semanticsOrError", "log:content", "log:imports", "e:fileString")
_ON_GRAPHS = (
    *("log:conclusion", "log:conjunction", "log:supports", "log:parsedAsN3", "log:n3String"),
    *("log:implies", "log:isImpliedBy"),
)


def name_of(predicate: object) -> str | None:
    """The short name of an IRI in one of the namespaces of built-ins."""
    if not isinstance(predicate, Rdf):
        return None
    namespace, _, local = predicate.text.partition("#")
    return f"{_PREFIXES[namespace]}:{local[:-1]}" if namespace in _PREFIXES else None


def built_in(goal: Triple, concluded: Container[object]) -> BuiltIn | None:
    """The built-in that a goal calls. One that is unknown is refused, unless rules define it."""
    if not (name := name_of(goal.predicate)) or name in BUILT_INS:
        return BUILT_INS[name] if name else None
    if name in _READS or name.startswith("os:") or name == "e:exec":
        goal.place.refuse(f"{name} would read a file, the network or the system, so it is refused.")
    if name in _ON_GRAPHS or name.startswith("graph:"):
        goal.place.refuse(f"{name} works on quoted graphs as data, which is beyond Datalog.")
    if goal.predicate not in concluded:
        goal.place.refuse(f"the built-in {name} is not supported.{did_you_mean(name, BUILT_INS)}")
    return None
