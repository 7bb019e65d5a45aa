"""Checking constraints in this process."""

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.cstr.vocabulary import CSTR, SUB
from support import graph, load_profile, short

PREFIXES = f"@prefix cstr: <{CSTR}#> . @prefix sub: <{SUB}#> . "


def profile_with(constraints, name="none", **options):
    return load_profile(name, constraints=[graph(PREFIXES + constraints, "c")], **options)


def run(constraints, data, schema=None, name="none", **options):
    """The result, the dataset and the profile. The data is Turtle, or a path."""
    profile = profile_with(constraints, name, **options)
    model = graph(PREFIXES + data, "model") if isinstance(data, str) else data
    schemas = () if schema is None else (graph(PREFIXES + schema, "library"),)
    return *jobs.validate(Clock(), "test", Sources(model, schemas), profile), profile


def check(*arguments, **options):
    return run(*arguments, **options)[0]


def failing(*arguments, **options):
    """The terms that violate a constraint."""
    result = check(*arguments, **options)
    foci = (x.focus for x in result.findings if x.rule in result.completeness.rules)
    return " ".join(sorted(set(map(short, foci))))


def on(relation, demand):
    return f"[ a owl:Restriction ; owl:onProperty {relation} ; owl:{demand} ]"


def some(relation, filler):
    return on(relation, f"someValuesFrom {filler}")


def by_individual(kind, condition, conclusion):
    return (
        f"[] a cstr:{kind.title()}_constraint ; cstr:condition_class {condition} ; "
        f"cstr:conclusion_class {conclusion} ."
    )


def by_relation(kind, condition, conclusion):
    return f"{condition} cstr:{kind}_constraint_conclusion {conclusion} ."


def by_subclass(kind, condition, conclusion):
    mark = f"cstr:SubclassOf-based_{kind}_constraint_condition"
    return f"{condition} rdfs:subClassOf {mark} , {conclusion} ."


def by_type(kind, condition, conclusion):
    mark = f"cstr:Type_of_subclassOf-based_{kind}_constraint_condition"
    return f"{condition} a {mark} ; rdfs:subClassOf {conclusion} ."


FORMS = (by_individual, by_relation, by_subclass, by_type)
