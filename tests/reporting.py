"""Results for the tests of the reports."""

import io
from dataclasses import replace
from functools import cache

from coins_asp.findings import ContainerFinding, Finding, Result
from coins_asp.messages import Message, at
from coins_asp.reports import formats, rendered
from coins_translator.ntriples import literal
from support import BRIDGE, EX, profile_named, validate, validate_path

FAILED = Result("broken.ccr", at("broken.ccr", Message("errors.not-zip")))
AWKWARD = "=1+1\"'><img src=x></script>]]>&;@2\x00\x1b[2J\x7f\x9b\r\n\u2028\u202e\uffff{0}%1 één"
"""Means something in each of the formats, and to a terminal."""


def in_language(language, profile="lite"):
    return replace(profile_named(profile), language=language)


def report(form, *results, profile=None):
    return written(
        form, profile, {x.input: rendered.render(x, _or(profile), form) for x in results}
    )


def written(form, profile, reports):
    stream = io.BytesIO()
    formats.write(stream, form, _or(profile), list(reports), reports.values())
    return stream.getvalue().decode()


def _or(profile):
    return profile or profile_named("lite")


@cache
def bridge(name):
    return replace(validate_path(BRIDGE / name), input=name)


AWKWARD_LIBRARY = f":p a owl:ObjectProperty ; rdfs:label {literal(AWKWARD)} ."
AWKWARD_MODEL = f":x :p {literal(AWKWARD)} ; rdfs:label {literal(AWKWARD)} ."


@cache
def awkward():
    """That text as the name of an input and of a file, as a label and as a value."""
    on_file = ContainerFinding("stray-file", "violation", AWKWARD, AWKWARD)
    return replace(validate(AWKWARD_LIBRARY, AWKWARD_MODEL), input=AWKWARD, container=[on_file])


def many(sizes):
    """A result with causes of these sizes."""
    names = ("property", "value")
    findings = [
        Finding(False, "COINS-OPVU", f"<{EX}x{n}>", (f"<{EX}p{p}>", '"v"'), names, "violation", ())
        for p, size in enumerate(sizes)
        for n in range(size)
    ]
    return Result("many", findings=findings)
