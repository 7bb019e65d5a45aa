"""The built-ins of Jena's rules, where they differ from SPARQL's functions."""

import json
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from typing import Any
from urllib.parse import quote

from coins_translator import ntriples
from coins_translator.ntriples import RDFS, XSD, plain_text

from ...errors import ProfileError
from ...rdf.xsd import boolean_value, comparable, date_time, is_ill_formed, numeric, value_of
from ...rdf.xsd.numbers import DECIMAL, DOUBLE, EXACT, FLOAT, INTEGER, Numeric, floating
from ...rdf.xsd.regex import Dialect, RegexError, compile_regex
from ...rdf.xsd.times import DateTime
from . import numbers
from .literals import ExpressionError, boolean, fail, number, parts

_FUNCTOR = "urn:x-hp-jena:Functor"


def evaluate(name: str, arguments: Sequence[str]) -> str | None:
    """None if the built-in fails."""
    try:
        return _FUNCTIONS[name](*arguments)
    except (ExpressionError, ArithmeticError):
        return None


def _key(term: str) -> str:
    """One term for all those that have the same value."""
    if found := numeric(term):
        return (found if found.kind >= FLOAT else Numeric(DECIMAL, found.value)).term()
    if (value := value_of(term)) and isinstance(when := value.content, DateTime):
        kind = value.family + "-zoned" * (when.offset is not None)
        return ntriples.literal(Numeric(DECIMAL, when.instant).text(), kind)
    truth = boolean_value(term)
    return term if truth is None else boolean(truth)


def _values(left: str, right: str) -> tuple[Any, Any] | None:
    """Two numbers or two dates or times, as Python values that compare as they do."""
    if (a := numeric(left)) and (b := numeric(right)):
        is_floating = max(a.kind, b.kind) >= FLOAT
        return (a.promoted(DOUBLE), b.promoted(DOUBLE)) if is_floating else (a.value, b.value)
    return comparable(left, right, in_utc=True) if date_time(left) else None


def _equal(left: str, right: str) -> str:
    return boolean(operator.eq(*(_values(left, right) or (_key(left), _key(right)))))


def _ordering(test: Callable[[Any, Any], bool]) -> Callable[[str, str], str]:
    return lambda left, right: boolean(test(*(_values(left, right) or fail())))


def _choice(takes_second: Callable[[Any, Any], bool]) -> Callable[[str, str], str]:
    def choose(left: str, right: str) -> str:
        pair = _values(left, right) if numeric(left) else None
        return right if takes_second(*(pair or fail())) else left

    return choose


def _arithmetic(
    name: str, on_integers: Callable[[Decimal, Decimal], Decimal]
) -> Callable[[str, str], str]:
    """Integers give the smallest of int, long and integer; a float gives a double."""

    def apply(left: str, right: str) -> str:
        a, b = number(left), number(right)
        if (kind := max(a.kind, b.kind)) == INTEGER:
            with localcontext(numbers.BOUNDED):
                value = on_integers(a.value, b.value)
            sizes = (x for x, bits in (("int", 31), ("long", 63)) if -(2**bits) <= value < 2**bits)
            return ntriples.literal(Numeric(kind, value).text(), XSD + next(sizes, "integer"))
        if kind == DECIMAL:
            return numbers.FUNCTIONS[name](left, right)
        doubles = (floating(DOUBLE, x.promoted(DOUBLE)).term() for x in (a, b))
        return _as_java(number(numbers.FUNCTIONS[name](*doubles)))

    return apply


def _as_java(double: Numeric) -> str:
    value, text = double.value.normalize(EXACT), double.text()
    if value.is_finite():
        is_plain = not value or Decimal("0.001") <= abs(value) < 10**7
        digits, mark, exponent = format(value, "f" if is_plain else "E").partition("E")
        text = digits + ".0" * ("." not in digits) + mark + exponent.lstrip("+")
    return ntriples.literal(text, f"{XSD}double")


def _joined(*terms: str) -> str:
    return "".join(term[2:] if term[0] == "_" else plain_text(term) for term in terms)


def _uri_concat(*terms: str) -> str:
    text = ntriples.NOT_IN_IRI.sub(lambda found: quote(found[0]), _joined(*terms))
    if not ntriples.resolve(text, None):
        raise ProfileError(f"uriConcat makes <{text}>, which is not an absolute IRI.")
    return f"<{text}>"


def _regex(term: str, pattern: str, group: str | None = None) -> str:
    try:
        regex = compile_regex(text := parts(pattern).lexical, dialect=Dialect.JAVA)
    except RegexError as error:
        raise ProfileError(f"cannot use the regular expression {text}: {error}.") from None
    found = regex.fullmatch(parts(term).lexical)
    if group is None:
        return boolean(found)
    if (position := int(plain_text(group))) > regex.groups:
        raise ProfileError(f"the regular expression {plain_text(pattern)} has no group {position}.")
    return ntriples.literal((found or fail())[position] or "")


def _is_dtype(term: str, datatype: str) -> str:
    """A blank node may stand for anything. A literal has any type of its kind that it fits."""
    if datatype[0] != "<" or term[0] != '"':
        return boolean(datatype[0] == "<" and term[0] == "_")
    wanted, (lexical, own, _) = datatype[1:-1], parts(term)
    if wanted in (own, f"{RDFS}Literal"):
        return boolean(not is_ill_formed(term))
    retyped = ntriples.literal(lexical, wanted)
    value = value_of(term)
    return boolean(value is not None and value == value_of(retyped))


def _functor(name: str, *arguments: str) -> str:
    if any(map(_functor_parts, arguments)):
        raise ProfileError(f"a functor inside the functor {plain_text(name)} is not supported.")
    return ntriples.literal(json.dumps([name, *arguments], ensure_ascii=False), _FUNCTOR)


def _functor_parts(term: str) -> list[str]:
    try:
        found = json.loads(plain_text(term)) if term.endswith(f"^^<{_FUNCTOR}>") else []
    except ValueError:
        return []
    return found if isinstance(found, list) else []


def _is_functor(term: str, *name_and_arity: str) -> str:
    found = _functor_parts(term)
    return boolean(found and name_and_arity in ((), (found[0], f'"{len(found) - 1}"')))


def _argument(term: str, position: str) -> str:
    return next(iter(_functor_parts(term)[int(plain_text(position)) + 1 :]), None) or fail()


_sum = _arithmetic("add", operator.add)

_FUNCTIONS: dict[str, Callable[..., str]] = {
    "jena_key": _key,
    "jena_equal": _equal,
    "jena_less": _ordering(operator.lt),
    "jena_greater": _ordering(operator.gt),
    "jena_at_most": _ordering(operator.le),
    "jena_at_least": _ordering(operator.ge),
    "jena_sum": _sum,
    "jena_addone": lambda term: _sum(term, ntriples.integer(1)),
    "jena_difference": _arithmetic("subtract", operator.sub),
    "jena_product": _arithmetic("multiply", operator.mul),
    "jena_quotient": _arithmetic("divide", operator.floordiv),  # Decimal rounds towards zero.
    "jena_min": _choice(operator.gt),
    "jena_max": _choice(operator.le),
    "jena_strconcat": lambda *terms: ntriples.literal(_joined(*terms)),
    "jena_uriconcat": _uri_concat,
    "jena_regex": _regex,
    "jena_isdtype": _is_dtype,
    "jena_functor": _functor,
    "jena_isfunctor": _is_functor,
    "jena_argument": _argument,
}
