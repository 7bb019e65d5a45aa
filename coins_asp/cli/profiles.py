"""The command `coins-asp profiles`."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from ..engine.signature import VERDICTS
from ..profiles import Profile, ProfileSpec, profile_names
from ..profiles.built_in import regime_names
from ..reports.escaping import printable
from ..reports.text import WIDTH
from ..rulesets.loading import load_within
from ..rulesets.sparql.profile_files import file_of
from ..runtime.process import Child
from ..validation import vocabulary
from . import options
from .output import destination


@click.command()
@click.argument("ontologies", metavar="[ONTOLOGY...]", nargs=-1, type=options.PATH)
@click.option(
    "--profile", metavar="NAME|FILE", help="Only this profile, with a sentence on each rule."
)
def profiles(ontologies: Sequence[Path], profile: str | None) -> None:
    """List the profiles and their rules. With ontologies, say which profiles they fit."""
    names = profile_names() if ontologies else [*profile_names(), *regime_names()]
    chosen = [
        load_within(Child(), ProfileSpec(name))[0] for name in ([profile] if profile else names)
    ]
    if ontologies and (file_of(chosen[0]) or profile in regime_names()):
        raise click.UsageError("only a built-in profile has a vocabulary that an ontology can fit.")
    if ontologies:
        lines = _fits(
            ontologies,
            [
                each
                for each in chosen
                if each.has_checks and (profile or each.manifest.needs_ontology)
            ],
        )
    else:
        lines = _in_full(chosen[0]) if profile else _overview(chosen)
    with destination(None) as stream:
        stream.write("".join(f"{printable(line)}\n" for line in lines).encode(errors="replace"))


def _overview(chosen: Sequence[Profile]) -> Iterator[str]:
    for profile in chosen:
        yield _heading(profile)
        rules = profile.named_rules()
        checks = [name for name, rule in rules.items() if rule.head.predicate in VERDICTS]
        for title, names in (("infers", [x for x in rules if x not in checks]), ("checks", checks)):
            # A name may hold spaces, which must not break.
            listed = ", ".join(name.replace(" ", "~") for name in names)
            wrapper = textwrap.TextWrapper(WIDTH, f"  {title}: ", " " * 10, break_on_hyphens=False)
            yield from (line.replace("~", " ") for line in wrapper.wrap(listed))
        yield ""
    yield f"{', '.join(regime_names())} are entailment regimes, for --entail."
    yield "`coins-asp profiles --profile NAME` says what each rule does."


def _in_full(profile: Profile) -> Iterator[str]:
    yield _heading(profile)
    rules = profile.named_rules()
    width = max(map(len, rules), default=0)
    yield from (f"  {name:{width}}  {rule.origin.sentence}" for name, rule in rules.items())


def _heading(profile: Profile) -> str:
    manifest = profile.manifest
    return f"{manifest.name}: {manifest.title}. {manifest.description}"


def _fits(ontologies: Sequence[Path], chosen: Sequence[Profile]) -> Iterator[str]:
    for path in ontologies:
        unknown = Child().run(vocabulary.unknown_terms, path, chosen)
        yield str(path)
        for profile, terms in zip(chosen, unknown, strict=True):
            verdict = f"does not fit: uses {', '.join(terms)}" if terms else "fits"
            yield f"  {profile.manifest.name}: {verdict}"
