"""The twin of a built-in profile: the same rules and checks as SPARQL, from rules/sparql."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import replace

from coins_translator import ntriples
from coins_translator.language import Rdf, Tag, constants
from coins_translator.sparql.profile_file import Bundle, Entry, ProfileFile
from coins_translator.sparql.reading import parse
from coins_translator.sparql.source import Source

from ...errors import ProfileError
from ...profiles import Profile, read_data
from ...rulesets.sparql.profile_files import file_of

_FILES = ("stated.rq", "inference.ru", "checks.rq")
"""In the order of their bundles."""
_GRAPHS = {
    "model": "${INSTANCE_UNION_GRAPH}",
    "library": "${SCHEMA_UNION_GRAPH}",
    "union": "${FULL_UNION_GRAPH}",
}
_PLACEHOLDER = re.compile(r"(?m)(^ *)?\$\{((?!\w+_GRAPH)[\w -]+)\}")
_INCLUDED = ("eq-count", "own-restrictions")
"""Rules that are no query, but part of the checks while they are on."""
_SUPPORT = "urn:coins-asp:twin:"
_SUPPORTING = "support: "
FOCUS = "this"


def queries_of(profile: Profile) -> ProfileFile:
    """A profile in SPARQL: its file, or else its twin."""
    if not (file := file_of(profile)):
        return twin_of(profile)
    if any(rule.origin.name for rule in profile.built_in):
        raise ProfileError("a built-in rule cannot be added to the queries of a profile file.")
    return file


def twin_of(profile: Profile) -> ProfileFile:
    """The queries for the profile's rules and checks. Its warnings have none."""
    if not profile.manifest.has_twin:
        raise ProfileError(
            f"{profile.title} has no SPARQL twin. --entail keeps one only with none, or with a "
            "profile that treats model and library as this one does."
        )
    named = profile.named_rules()
    pairs = [[_GRAPHS[x] for x in row] for row in _facts(profile, "axioms_for")]
    bundles: list[Bundle] = []
    for file in _FILES:
        replacements = profile.manifest.twin_files if file == "checks.rq" else ()
        sections = {k: v for each in (file, *replacements) for k, v in _sections(each).items()}
        own = {name: sections[name] for name in named if name in sections and name not in _INCLUDED}
        unused = [x for x in sections if x.split()[0] in set(_INCLUDED).difference(named)]
        texts = sections | _common(profile) | dict.fromkeys(unused, "")
        # Schema rules that cannot see the data rules' conclusions get a bundle of their own.
        by_graph: dict[bool, list[Entry]] = {False: [], True: []}
        for name, text in own.items():
            graphs = pairs if file.endswith(".ru") else pairs[:1]
            queries = (_expand(text, texts | {"DATA": a, "AXIOMS": b}) for a, b in graphs)
            for query in dict.fromkeys(queries):
                is_later = file.endswith(".ru") and _GRAPHS["union"] in query
                by_graph[is_later].append(_entry(profile, name, query, named[name].origin.sentence))
        for each in (x for x in replacements if own and x.endswith(".ru")):
            bundles += _supporting(each, texts | {"DATA": pairs[0][0], "AXIOMS": pairs[0][1]})
        bundles += (Bundle(file.endswith(".ru"), found) for found in by_graph.values() if found)
    if profile.own.outline or not bundles:
        raise ProfileError("only the rules of a built-in profile have a SPARQL twin.")
    return ProfileFile(profile.title, profile.manifest.version, bundles)


def is_support(name: str) -> bool:
    """Whether a query, or a predicate, only serves the checks of a twin."""
    return name.startswith((_SUPPORTING, f"<{_SUPPORT}"))


def auxiliary_terms(twin: Profile) -> list[str]:
    """The terms with which a translated twin writes down what its checks need."""
    return [term.text for term in constants(twin.all_rules) if is_support(term.text)]


def _supporting(file: str, texts: Mapping[str, str]) -> Iterator[Bundle]:
    for name in (name for name in _sections(file) if name.islower()):
        source = _source(_expand(texts[name], texts), _SUPPORTING + name)
        yield Bundle(True, [Entry(source, f"Writes down, for the checks: {name}.")])


def _source(text: str, name: str) -> Source:
    prefixes = ntriples.PREFIXES | ({"twin": _SUPPORT} if "twin:" in text else {})
    return Source(text, "the SPARQL twin", 1, name, prefixes=prefixes)


def _entry(profile: Profile, name: str, query: str, sentence: str) -> Entry:
    """Under release 1.01, a check's variables get their official names."""
    row = profile.manifest.bindings.get(name, {})
    official = {FOCUS if ours == "focus" else ours: theirs for theirs, ours in row.items()}
    moved = {theirs: f"{theirs}_" for theirs in row if theirs not in official}
    text = re.sub(r"\?(\w+)", lambda found: f"?{(moved | official).get(found[1], found[1])}", query)
    source = _source(text, name)
    if "SELECT" not in text:
        return Entry(source, sentence)
    graphs = {variable[2:-1]: "urn:any" for variable in _GRAPHS.values()}
    focus, *others = (x.name for x in parse(replace(source, graphs=graphs))[0].select.projected)
    details = "".join(f"; {other} ${{{other}}}" for other in others)
    return Entry(source, sentence, f"${{{focus}}} breaks {name}{details}")


def _sections(file: str) -> dict[str, str]:
    parts = re.split(r"(?m)^## (.*)\n", read_data(f"sparql/{file}"))[1:]
    return {name: text.rstrip() for name, text in zip(parts[::2], parts[1::2], strict=True)}


def _common(profile: Profile) -> dict[str, str]:
    listed = {
        name.upper(): ", ".join(term for (term,) in _facts(profile, name))
        for name in ("known_predicate", "known_object")
    }
    graphs = {"MODEL": _GRAPHS["model"], "LIBRARY": _GRAPHS["library"], "BOTH": _GRAPHS["union"]}
    return listed | graphs


def _facts(profile: Profile, predicate: str) -> Iterator[list[str]]:
    for head in (rule.head for rule in profile.rules if rule.head.predicate == predicate):
        yield [
            x.name if isinstance(x, Tag) else x.text
            for x in head.arguments
            if isinstance(x, Tag | Rdf)
        ]


def _expand(text: str, texts: Mapping[str, str]) -> str:
    def included(found: re.Match[str]) -> str:
        return textwrap.indent(_expand(texts[found[2]], texts), found[1] or "")

    return re.sub(r"\n+", "\n", _PLACEHOLDER.sub(included, text))
