"""Files of CSTR constraints, as rules beside those of a profile."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator.cstr import rules
from coins_translator.cstr.explicit import supplying
from coins_translator.cstr.graph import Graph, Pair, Triple
from coins_translator.cstr.reading import read_constraints
from coins_translator.cstr.templates import PREFIX
from coins_translator.errors import RuleError
from coins_translator.language import Rule

from ...containers.delivery import read_apart
from ...containers.sources import Parsed
from ...errors import ProfileError
from ...profiles.built_in import rules_in
from ...profiles.profile import Profile
from ...rdf.dataset import Dataset, Document, Terms
from .facets import check_facets


def with_constraints(profile: Profile, sources: Sequence[Path | Parsed]) -> Profile:
    """Adds their checks. `fitted` adds what those read."""
    files: dict[str, Sequence[Triple]] = {}
    declared: dict[str, str] = {}
    warnings, terms = list(profile.warnings), Terms()
    for source in sources:
        if isinstance(source, Path):
            source, guesses = read_apart(source, terms, "constraint")
            warnings += guesses
        files[source.name], declared = source.triples, source.prefixes | declared
    constraints = read_constraints(files, declared)
    check_facets(constraints)
    checks = tuple(rules.checks(constraints, _templates))
    if profile.manifest.name == "none" and not profile.shapes:
        profile = replace(profile, manifest=replace(profile.manifest, title=", ".join(files)))
    else:
        profile = replace(profile, changes=(*profile.changes, f"with {', '.join(files)}"))
    return replace(
        profile,
        rules=(*profile.rules, *checks),
        own_rules=(*profile.own_rules, *checks),
        prefixes={**constraints.prefixes, **profile.prefixes},
        warnings=tuple(warnings),
        constraints=constraints,
    )


def fitted(profile: Profile, dataset: Dataset) -> Profile:
    """With the rules that the checks read on this data, in place of those for any other."""
    _check_rounds(profile)
    new = support(profile, dataset).rules
    built_in = _without_support(profile.rules[: len(profile.rules) - len(profile.own_rules)])
    return replace(profile, rules=(*built_in, *new, *profile.own_rules))


def support(profile: Profile, dataset: Dataset) -> rules.Support:
    assert profile.constraints is not None
    data = graph_of(dataset.documents, dataset.terms)
    try:
        return rules.support(profile.constraints, data, _without_support(profile.rules), _templates)
    except RuleError as error:
        raise ProfileError(str(error)) from None
    except RecursionError:
        raise ProfileError("the definitions of the constraints' classes nest too deeply.") from None


def _without_support(among: Sequence[Rule]) -> list[Rule]:
    return [rule for rule in among if not rule.head.predicate.startswith(PREFIX)]


def graph_of(documents: Sequence[Document], terms: Terms) -> Graph:
    def pairs(predicate: str) -> Iterator[Pair]:
        for document in documents:
            found = document.pairs(terms, predicate[1:-1])
            yield from zip(*(map(terms.text, column) for column in found), strict=True)

    return Graph(pairs)


def _check_rounds(profile: Profile) -> None:
    """What such a bundle infers becomes facts, which cannot be told from the stated ones."""
    assert profile.constraints is not None
    active = profile.named_rules()
    for constraint in profile.constraints.each if profile.sparql.rounds else ():
        if constraint.kind == "prescriptive" and constraint.name in active:
            for rule in supplying(profile.all_rules)[:1]:
                raise ProfileError(
                    f"{constraint.file}: {constraint.name}: a prescriptive constraint is not "
                    "supported beside inference that runs round by round and takes relations from "
                    f"restrictions, as {rule.origin} does. Choose another with --entail."
                )


def _templates(file: str) -> Sequence[Rule]:
    return rules_in(f"cstr/{file}")
