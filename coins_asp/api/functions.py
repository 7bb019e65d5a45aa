"""The public functions."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, Unpack

from rdflib import Graph

from ..containers.inputs import about
from ..engine.semantics import STABLE
from ..errors import ProfileError
from ..profiles import DEFAULT_PROFILE
from ..runtime.process import DEFAULT_TIMEOUT
from ..runtime.workers import kept_ready
from ..tools import translate as program
from ..tools.compare.comparison import Comparison
from ..tools.models import DEFAULT_LIMIT, Models, list_models
from ..tools.prove.report import Equivalence
from ..tools.repair.settings import Settings as Search
from ..tools.search.partial import seconds_for, with_partial
from ..tools.verify.engines import ENGINES
from ..tools.verify.jobs import verify_input, verify_random
from ..tools.verify.report import Exhaustion, Verification
from ..tools.verify.runs import Sides
from ..validation import jobs
from .repairs import Repair
from .report import Report
from .settings import Call, Options, PathLike, Settings, Source, configured, several


@kept_ready()
def solve(
    source: Source,
    profile: PathLike | None = None,
    *,
    sent: PathLike | None = None,
    completeness: bool | None = None,
    baseline: PathLike | None = None,
    config: PathLike | None = None,
    **options: Unpack[Options],
) -> Report:
    """Infer, then validate one container, RDF file or graph.

    The profile is `lite` by default, or `none` with `shapes` or `constraints`. For an ICDD
    container it is `icdd`. With `merge`, the source is the files or graphs of one model. Raises a
    `CoinsError` where the command would give no verdict.
    """
    given = configured(
        config, profile=profile, sent=sent, baseline=baseline, completeness=completeness, **options
    )
    sent, fail_on = given.pop("sent", None), given.pop("fail_on", "violation")
    baseline = given.pop("baseline", None)
    call = Call(given.pop("profile", None), given.pop("completeness", False), source, **given)
    name, sources = call.input(source)
    sources = replace(sources, sent=None if sent is None else Path(sent))
    sources = replace(sources, baseline=None if baseline is None else Path(baseline))
    with about(name):
        result, dataset = call.child.run(jobs.validate, name, sources, call.profile)
    worded = result.in_language(call.profile.language)
    if worded.error:
        raise ProfileError(worded.error)
    return Report(worded, dataset, call.profile, call.child, call.bridge, fail_on)


@kept_ready()
def models(
    source: Source,
    profile: PathLike | None = None,
    *,
    limit: int = DEFAULT_LIMIT,
    **options: Unpack[Options],
) -> Models:
    """The answer sets by what tells them apart: at most `limit`, or all if that is 0.

    The semantics is stable by default. Raises a `ProfileError` if there is no model.
    """
    if limit < 0:
        raise ValueError("limit must not be negative.")
    options |= {"semantics": options.get("semantics") or STABLE, "reasoning": None}
    call = Call(profile, False, source, **options)
    return call.run_on(source, list_models, call.profile, limit)[0]


@kept_ready()
def repair(
    source: Source,
    profile: PathLike | None = None,
    *,
    alternatives: int = Search.alternatives,
    complete: bool = False,
    time_limit: float = Search.time_limit,
    **options: Unpack[Options],
) -> Repair:
    """Suggest corrections and smallest changes after which the model conforms.

    With `complete`, no value is left for a person to supply. The source is never changed.
    """
    from ..tools.repair.writing import suggest

    if alternatives < 0 or not time_limit > 0:
        raise ValueError("time_limit must be positive, and alternatives must not be negative.")
    call = Call(profile, False, source, **options)
    search = Search(time_limit, alternatives, not complete)
    found, model = call.run_on(source, suggest, call.profile, search)
    return Repair(found, model, call.profile, call.bridge)


@kept_ready()
def translate(
    profile: PathLike | None = None,
    source: PathLike | Graph | None = None,
    *,
    planned: bool = False,
    **options: Unpack[Options],
) -> str:
    """A profile as a logic program. With a source, stock clingo can run it."""
    call = Call(profile, False, source, **options)
    name, sources = (os.fspath(call.spec.base), None) if source is None else call.input(source)
    with about(name):
        return call.child.run(program.translate, call.profile, sources, planned)


@kept_ready()
def verify(
    source: PathLike | Graph | None = None,
    profile: PathLike = DEFAULT_PROFILE,
    *,
    engine: Literal["oxigraph", "rdflib"] = "oxigraph",
    random: int | None = None,
    seed: int = 0,
    exhaustive: bool = False,
    prove: bool = False,
    rule: str | Iterable[str] | None = None,
    bound: Mapping[str, Any] | None = None,
    **options: Unpack[Options],
) -> Verification | Equivalence:
    """Run a profile as SPARQL and as ASP, on a source or on `random` generated graphs.

    With `exhaustive`, search all graphs within `bound` for one on which rules and twins differ.
    With `prove`, prove that no graph of any size is such.
    """
    ways = (source is not None) + (random is not None) + bool(exhaustive) + bool(prove)
    if ways != 1 or (random is not None and random < 1):
        raise ValueError(
            "give either a source, a positive number of random graphs, exhaustive or prove."
        )
    if (bound or (rule and not prove)) and not exhaustive:
        raise ValueError("rule and bound are for the search, which runs with exhaustive=True.")
    if engine not in ENGINES:
        raise ValueError(f"the engine is one of {', '.join(ENGINES)}.")
    call = Call(profile, **options)
    sides = Sides.of(call.profile, engine)
    if exhaustive or prove:
        from ..tools.search.bound import bound_from
        from ..tools.search.programs import resolve_checks
        from ..tools.verify.exhaustive import default_bound, verify_all
        from ..tools.verify.proof import prove_twin

        checks = resolve_checks([call.profile], several(rule))
        if prove:
            proof = sides, checks, seconds_for(call.child)
            return with_partial(
                call.child, lambda x: x.run(prove_twin, *proof), Equivalence.stopped_by
            )
        search = sides, bound_from(bound, default_bound(sides)), checks
        return with_partial(call.child, lambda x: x.run(verify_all, *search), Exhaustion.stopped_by)
    if source is None:
        return call.child.run(verify_random, random or 0, seed, sides)
    return call.run_on(source, verify_input, sides)


@kept_ready()
def compare(
    a: PathLike,
    b: PathLike,
    source: PathLike | Graph | None = None,
    *,
    rule: str | Iterable[str] | None = None,
    bound: Mapping[str, Any] | None = None,
    prove: bool = False,
    **options: Unpack[Options],
) -> Comparison | Equivalence:
    """Where two profiles differ on a source, or else on the smallest graphs within `bound`.

    A side may have options of its own, as in "strict --entail rdfs". The keywords hold for both.
    With `prove`, prove that no graph of any size tells the sides apart.
    """
    from ..tools.compare.counterexamples import compare_all
    from ..tools.compare.inputs import compare_input
    from ..tools.compare.proof import prove_pair
    from ..tools.compare.sides import load_pair
    from ..tools.search.bound import bound_from

    if prove and (source is not None or bound):
        raise ValueError("prove is about every graph, so it takes no source and no bound.")
    if source is not None and bound:
        raise ValueError("bound is for the search, which runs without a source.")
    if source is None and any(options.get(name) is not None for name in ("schema", "library")):
        raise ValueError("schema and library need a source: the search makes its own library.")
    call = Settings(**options)
    pair, call.child = load_pair(call.child, (a, b), call.spec, several(rule))
    if prove:
        proof = pair, seconds_for(call.child)
        return with_partial(call.child, lambda x: x.run(prove_pair, *proof), Equivalence.stopped_by)
    if source is None:
        timeout = call.child.timeout or DEFAULT_TIMEOUT
        return call.child.run(compare_all, pair, bound_from(bound), timeout)
    return call.run_on(source, compare_input, pair)
