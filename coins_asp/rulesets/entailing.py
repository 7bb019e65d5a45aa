"""`--entail`: the checks of one profile, after the inference of another.

The inference runs exactly as it does on its own, with model and library apart or merged. The checks
keep their reach: the model, or both graphs. Where the two differ, a file in rules/graphs bridges.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from coins_translator.language import Atom, Rule, Tag
from coins_translator.rewriting import Names, map_atoms
from coins_translator.sparql.bundles import translate_bundles
from coins_translator.sparql.profile_file import Bundle, ProfileFile
from coins_translator.translation import Translation

from ..engine.signature import VERDICTS
from ..findings import ContainerFinding
from ..messages import Message
from ..profiles import Profile
from ..profiles.built_in import catalogue_of, regime_names, rules_in
from ..profiles.manifest import Manifest, key_of, names_of
from .sparql.profile_files import Queries, manifest_of

_LAYOUT = ("axioms_for", "checked_graph")
_PARTS = "graphs/parts.lp"
_WITHOUT_INFERENCE = "own-restrictions"
"""A profile that has a rule of this name needs it when nothing is inferred."""
_ADVISORY = ("rdfs",)
"""Regimes that only infer. Beside a profile's checks, an inconsistency is a warning."""


def entailed(
    checking: Manifest | ProfileFile,
    inferring: Manifest | ProfileFile,
    strict_sparql: bool,
    warnings: Sequence[ContainerFinding],
) -> Profile:
    """With all its built-in rules still there, for `switched` to choose from."""
    source = inferring if isinstance(inferring, Manifest) else manifest_of(inferring)
    if isinstance(checking, Manifest):
        profile = _built_in_checks(checking, inferring, strict_sparql)
    else:
        profile = _checks_of_file(checking, inferring, strict_sparql)
    change = (
        Message("profile.no-inference")
        if source.name == "none"
        else Message("profile.entailment", regime=source.name)
    )
    manifest = replace(profile.manifest, generalises=source.generalises)
    warnings = (*warnings, *profile.warnings)
    return replace(profile, manifest=manifest, changes=(change,), warnings=warnings)


def _built_in_checks(own: Manifest, inferring: Manifest | ProfileFile, strict: bool) -> Profile:
    checks = _listed(own, are_checks=True)
    if own.name in regime_names():
        own, checks = replace(own, files=(), graphs=None, has_twin=True), []
    if isinstance(inferring, Manifest) and inferring.name == "none":
        checks += {_WITHOUT_INFERENCE} & names_of(catalogue_of(own)).keys()
    if isinstance(inferring, ProfileFile):
        file = replace(inferring, bundles=[x for x in inferring.bundles if x.infers])
        manifest, queries = replace(own, graphs=None, rules=checks), [Queries(file)]
        rules = catalogue_of(manifest)
        sparql = translate_bundles(
            file.bundles, Names.beside([*rules, *rules_in(_PARTS)]), strict=strict
        )
        is_merged = sum(rule.head.predicate == "axioms_for" for rule in sparql.rules) == 1
    else:
        queries, sparql = [], Translation()
        graphs = own.graphs if inferring.name == "none" and own.graphs else inferring.graphs
        manifest = _with_inference(replace(own, graphs=graphs, rules=checks), inferring)
        rules = _catalogue(manifest, inferring, has_checks=bool(checks))
        is_merged = graphs == "together"
    if checks and is_merged != (own.graphs == "together"):
        manifest = replace(manifest, has_twin=False)
        if is_merged:
            rules = [rule for rule in rules if not _defines_checked(rule)]
            rules += (*rules_in(_PARTS), *rules_in("graphs/check-model.lp"))
        else:
            rules += rules_in("graphs/check-both.lp")
    return Profile(manifest, tuple(rules)).extended(sparql, *queries)


def _checks_of_file(own: ProfileFile, inferring: Manifest | ProfileFile, strict: bool) -> Profile:
    """Checks that come before the file's first inference still see what is stated, and no more."""
    has_inference = any(bundle.infers and bundle.entries for bundle in own.bundles)
    early = list(takewhile(lambda bundle: has_inference and not bundle.infers, own.bundles))
    late = [bundle for bundle in own.bundles[len(early) :] if not bundle.infers]
    manifest = manifest_of(own)
    if isinstance(inferring, ProfileFile) or inferring.name == "none":
        theirs = inferring.bundles if isinstance(inferring, ProfileFile) else ()
        file = replace(own, bundles=[*early, *(x for x in theirs if x.infers), *late])
        rules = catalogue_of(manifest)
        sparql = translate_bundles(file.bundles, Names.beside(rules), strict=strict)
    else:
        file = replace(own, bundles=[*early, *late])
        manifest = _with_inference(replace(manifest, graphs=inferring.graphs), inferring)
        rules = [*_catalogue(manifest, inferring, has_checks=True), *rules_in(_PARTS)]
        sparql = _around(early, late, Names.beside(rules), manifest.graphs == "together", strict)
    return Profile(manifest, tuple(rules)).extended(sparql, Queries(file))


def _defines_checked(rule: Rule) -> bool:
    return rule.head.predicate == "checked" and rule in rules_in("definitions.lp")


def _listed(manifest: Manifest, *, are_checks: bool) -> list[str]:
    checks = {key_of(x) for x in catalogue_of(manifest) if x.head.predicate in VERDICTS}
    return [name for name in manifest.rules if (name.casefold() in checks) == are_checks]


def _with_inference(manifest: Manifest, inferring: Manifest) -> Manifest:
    """A regime comes whole, with its clashes. A profile gives the names of its inference rules."""
    if inferring.name in regime_names():
        files, names = inferring.files, inferring.rules
    else:
        files, names = (), _listed(inferring, are_checks=False)
    return replace(
        manifest,
        files=list(dict.fromkeys([*manifest.files, *files])),
        rules=[*names, *manifest.rules],
        aliases=inferring.aliases,
        has_twin=inferring.has_twin,
    )


def _catalogue(manifest: Manifest, inferring: Manifest, *, has_checks: bool) -> list[Rule]:
    rules = catalogue_of(manifest)
    if not has_checks or inferring.name not in _ADVISORY:
        return rules
    clashes = {name.casefold() for name in inferring.rules}
    return [
        replace(rule, head=Atom("warning", rule.head.arguments))
        if rule.head.predicate == "violation" and key_of(rule) in clashes
        else rule
        for rule in rules
    ]


def _around(
    early: Sequence[Bundle], late: Sequence[Bundle], names: Names, is_merged: bool, strict: bool
) -> Translation:
    """Validation bundles, some before built-in inference and some after it."""

    def before(atom: Atom) -> Atom:
        match atom:
            case Atom("triple", (Tag("model" | "library" | "woa"), *_)):
                return Atom("stated", atom.arguments)
            case Atom("triple", (Tag(version), *triple)):
                return Atom("triple", (Tag(f"stated_{version}"), *triple))
        return atom

    def after(atom: Atom) -> Atom:
        match atom:
            case Atom("triple", (Tag("model" | "library" as graph), *triple)) if is_merged:
                return Atom(f"{graph}_part", tuple(triple))
        return atom

    whole = Translation()
    for bundles, change in ((early, before), (late, after)):
        part = translate_bundles(bundles, names, strict=strict)
        rules = [map_atoms(x, change) for x in part.rules if x.head.predicate not in _LAYOUT]
        whole += replace(part, rules=rules)
    return whole
