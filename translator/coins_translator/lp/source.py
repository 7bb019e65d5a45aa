"""The reader of `.lp` files, which turns their text into named rules."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from .. import ntriples
from ..errors import RuleError
from ..language import Atom, Origin, Rdf, Rule
from ..nesting import TOO_DEEP
from ..safety import check_safety, unsafe_variables
from .arithmetic import with_bindings
from .screening import hidden, revealed, screen
from .syntax import Converter, Definition, string_value

FINDINGS = ("violation", "violation_of", "warning", "related")
"""The predicates whose first argument is the name of a check."""

_HEADER = re.compile(r"([A-Za-z][\w.-]*):\s+(.*)")
_MESSAGE = re.compile(r"<string>:(\d+):(\d+)\S* error: (.*)")
_DIRECTIVES = {
    ASTType.External: "#external",
    ASTType.Minimize: "optimisation",
    ASTType.Program: "#program",
    ASTType.Heuristic: "#heuristic",
    ASTType.Edge: "#edge",
    ASTType.TheoryDefinition: "#theory",
}
_IGNORED = (ASTType.Comment, ASTType.ShowSignature, ASTType.ShowTerm)


@dataclass(frozen=True)
class RuleFile:
    rules: tuple[Rule, ...]
    declared: frozenset[tuple[str, int]]
    """What `#defined` allows to be empty, by name and arity."""
    prefixes: dict[str, str]
    has_constants: bool


@dataclass
class _Parsed:
    """The statements of one file, by kind."""

    file: str
    lines: list[str]
    rules: list[AST] = field(default_factory=list)
    constants: list[AST] = field(default_factory=list)
    declared: set[tuple[str, int]] = field(default_factory=set)
    prefixes: dict[str, str] = field(default_factory=lambda: dict(ntriples.PREFIXES))


def read_rules(text: str, file: str) -> RuleFile:
    return read_files([(text, file)])[0]


def read_files(texts: Iterable[tuple[str, str]], *, has_semantics: bool = False) -> list[RuleFile]:
    """The files of one run, each given as its text and its name. A `#const` holds in all.

    With a semantics they may hold more, and their rules get roles: see extended.py.
    """
    files = [_sorted(text.replace("\r\n", "\n"), file) for text, file in texts]
    definitions = _definitions(files)
    if has_semantics:
        from .extended import ExtendedConverter

        return [
            _converted(file, ExtendedConverter(file.prefixes, definitions, file_number=number))
            for number, file in enumerate(files)
        ]
    return [_converted(file, Converter(file.prefixes, definitions)) for file in files]


def _sorted(text: str, file: str) -> _Parsed:
    parsed = _Parsed(file, text.split("\n"))
    for statement in _parse(text, file):
        kind = statement.ast_type
        if kind in _IGNORED or (kind == ASTType.Program and str(statement) == "#program base."):
            continue
        with _located(file, statement):
            if kind == ASTType.Defined:
                parsed.declared.add((statement.name, statement.arity))
            elif kind == ASTType.Definition:
                parsed.constants.append(statement)
            elif kind != ASTType.Rule:
                raise RuleError(f"{_DIRECTIVES.get(kind, statement)} is not supported.")
            elif str(statement).startswith("prefix(") and _declares_prefix(statement):
                parsed.prefixes.update([_prefix(statement)])
            else:
                parsed.rules.append(statement)
    return parsed


def _definitions(files: Sequence[_Parsed]) -> dict[str, Definition]:
    """One that is marked `[override]` goes before one that is not. Files may repeat each other."""
    chosen: dict[str, tuple[_Parsed, AST]] = {}
    written = ((file, statement) for file in files for statement in file.constants)
    for file, new in sorted(written, key=lambda pair: pair[1].is_default):
        home, old = chosen.setdefault(new.name, (file, new))
        is_repeat = home is not file and old.value == new.value
        if old is not new and old.is_default == new.is_default and not is_repeat:
            with _located(file.file, new):
                place = f"{home.file}:{old.location.begin.line}"
                raise RuleError(f"#const {new.name} is already defined at {place}.")
    return {name: Definition(x.value, file.prefixes) for name, (file, x) in chosen.items()}


def _converted(parsed: _Parsed, converter: Converter) -> RuleFile:
    rules, comments = list[Rule](), _comments(parsed.lines)
    for statement in parsed.rules:
        line = statement.location.begin.line
        with _located(parsed.file, statement):
            made = converter.rules(statement)
        for head, body, role in made:
            origin = Origin(
                parsed.file, line, *_name_and_sentence(head, comments[line - 1]), role=role
            )
            rule = Rule(head, body, origin)
            if unsafe_variables(rule):
                check_safety(rule := with_bindings(rule, converter.fresh))
            rules.append(rule)
    return RuleFile(
        tuple(rules), frozenset(parsed.declared), parsed.prefixes, bool(parsed.constants)
    )


def _parse(text: str, file: str) -> list[AST]:
    screen(text, file)
    statements: list[AST] = []
    messages: list[str] = []
    try:
        ast.parse_string(
            hidden(text),
            statements.append,
            logger=lambda _, message: messages.append(message),
        )
    except RuntimeError as error:
        found = _MESSAGE.match(messages[0]) if messages else None
        if not found:
            raise RuleError(f"{file}: {messages[0] if messages else error}") from None
        line = min(int(found[1]), len(text.rstrip().split("\n")))
        raise RuleError(f"{file}:{line}: {revealed(found[3])}.") from None
    return statements


@contextmanager
def _located(file: str, statement: AST) -> Iterator[None]:
    try:
        yield
    except (RuleError, RecursionError) as error:
        problem = revealed(str(error)) if isinstance(error, RuleError) else f"terms are {TOO_DEEP}"
        raise RuleError(f"{file}:{statement.location.begin.line}: {problem}") from None


def _declares_prefix(statement: AST) -> bool:
    """Whether a rule concludes `prefix/2`. With another arity the name is free."""
    head = statement.unpool()[0].head
    return head.ast_type == ASTType.Literal and (
        head.atom.ast_type == ASTType.SymbolicAtom and len(head.atom.symbol.arguments) == 2
    )


def _prefix(statement: AST) -> tuple[str, str]:
    try:
        name, namespace = map(string_value, clingo.parse_term(str(statement)[:-1]).arguments)
    except (RuntimeError, ValueError):
        raise RuleError('declare a prefix as a fact: prefix("name", "http://...").') from None
    return name.removesuffix(":"), namespace.removeprefix("<").removesuffix(">")


def _comments(lines: Sequence[str]) -> list[str]:
    """For each line, the nearest comment above it, if no empty line lies between."""
    found, block, follows_comment, comment = [], list[str](), False, ""
    for text in lines:
        if follows_comment and not text.startswith("%"):
            comment = " ".join(block).strip()
        found.append(comment)
        if text.startswith("%"):
            block = block if follows_comment else []
            block.append(text.strip("%* \t"))
        elif not text.strip():
            comment = ""
        follows_comment = text.startswith("%")
    return found


def _name_and_sentence(head: Atom, comment: str) -> tuple[str | None, str]:
    """A check has the name in its head; another rule that of a comment `% name: sentence`."""
    header = _HEADER.fullmatch(comment)
    if head.predicate in FINDINGS and head.arguments and isinstance(head.arguments[0], Rdf):
        name = ntriples.plain_text(head.arguments[0].text)
        if comment.startswith(f"{name}:"):
            return name, comment[len(name) + 1 :].strip()
        return name, comment
    return (header[1], header[2]) if header else (None, comment)
