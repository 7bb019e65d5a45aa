"""Helpers for the tests. Most run the engine in this process, which saves its start-up."""

import io
import subprocess
import sys
import zipfile
from contextlib import chdir
from functools import cache
from pathlib import Path
from unittest.mock import patch

from coins_asp.cli import group
from coins_asp.containers.sources import Sources
from coins_asp.profiles import ProfileSpec
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsed import Parsed
from coins_asp.rdf.parsing import read_rdf
from coins_asp.rdf.xsd import numeric
from coins_asp.reports.wording import Wording
from coins_asp.rulesets import loading
from coins_asp.runtime.clock import Clock
from coins_asp.runtime.process import Child
from coins_asp.tools.compare import sides
from coins_asp.validation import jobs, queries
from coins_translator import ntriples
from coins_translator.sparql.source import Source

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
BRIDGE = ROOT / "examples" / "bridge"

EX = "http://example.org/"
NAMESPACES = {"": EX, **ntriples.PREFIXES}
HEADER = "".join(f"@prefix {name}: <{iri}> . " for name, iri in NAMESPACES.items())

PROLOGUE = "".join(f"PREFIX {name}: <{iri}> " for name, iri in NAMESPACES.items())


def load_profile(name=None, with_rules=(), without_rules=(), rule_files=(), *more, **options):
    spec = ProfileSpec(name, with_rules, without_rules, rule_files, *more, **options)
    return loading.load_profile(spec)


profile_named = cache(load_profile)


def load_pair(both, checks=(), **options):
    return sides.load_pair(Child(), both, ProfileSpec(**options), checks)[0]


def parse(data, name="test.ttl"):
    """The triples of a file's content, in N-Triples terms."""
    terms = Terms()
    document, _ = read_rdf(data, name, EX, terms)
    return {tuple(map(terms.text, triple)) for triple in document.triples()}


def triples(turtle):
    return parse((HEADER + turtle).encode())


def graph(turtle, name):
    def own(term):
        return term.replace("_:", f"_:{name}") if term.startswith("_:") else term

    return Parsed(name, sorted(tuple(map(own, triple)) for triple in triples(turtle)), NAMESPACES)


def sources(library, model):
    return Sources(graph(model, "model"), (graph(library, "library"),))


def validate(library, model, profile="lite"):
    profile = profile_named(profile) if isinstance(profile, str) else profile
    return jobs.validate(Clock(), "test", sources(library, model), profile)[0]


def validate_path(path, profile="lite", schemas=(), folders=()):
    given = Sources(path, tuple(schemas), tuple(folders))
    profile = profile_named(profile) if isinstance(profile, str) else profile
    return jobs.validate(Clock(), str(path), given, profile)[0]


def infer(library, model, profile):
    return set(jobs.infer(Clock(), sources(library, model), profile, False).triples)


def answer(query, turtle=""):
    source = Source(query, "test.rq", prefixes=NAMESPACES)
    return queries.answer(
        Clock(), source, Sources(graph(turtle, "data")), profile_named("none")
    ).result


def by_value(term):
    """A number in one spelling: engines and test suites spell a computed one in several."""
    return number.term() if (number := numeric(term)) else term


def short(term):
    if term.endswith(f"^^<{ntriples.XSD}integer>"):
        return ntriples.plain_text(term)
    for prefix, iri in NAMESPACES.items():
        if term.startswith(f"<{iri}"):
            return f"{prefix}:{term[len(iri) + 1 : -1]}"
    return "[]" if term.startswith("_:") else term


def rows(result, rule):
    """The findings of a rule, each as its focus and details in short form."""
    return sorted(" ".join(map(short, x.terms)) for x in result.findings if x.rule == rule)


def messages(result, rule, profile="lite"):
    profile = profile_named(profile) if isinstance(profile, str) else profile
    wording = Wording(profile, result.glossary)
    return [wording.message(finding) for finding in result.findings if finding.rule == rule]


def files_of(folder):
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, content)
    return path


def xml_profile(folder, *bundles):
    """Writes a profile with these bundles, each a table of queries. The first is on line 4."""

    def bundle(queries):
        kind = "inference" if any("INSERT" in query for query in queries.values()) else "validation"
        parts = (
            f'<query reference="{name}"><sparql><![CDATA[{query}]]></sparql></query>'
            for name, query in queries.items()
        )
        return f'<bundle type="{kind}">{"".join(parts)}</bundle>'

    prefixes = f"<defaultPrefixes><![CDATA[{PROLOGUE}]]></defaultPrefixes>"
    lines = ["<profile>", prefixes, "<bundles>", *map(bundle, bundles), "</bundles></profile>"]
    (folder / "profile.xml").write_text("\n".join(lines))
    return folder / "profile.xml"


COMMAND = [sys.executable, "-m", "coins_asp"]


def cli(*arguments, cwd="."):
    """Runs a command line in this process. The result is as that of `spawned`."""
    out, err = streams = [io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace") for _ in "oe"]
    argv = ["coins-asp", *map(str, arguments)]
    with chdir(cwd), patch.multiple(sys, argv=argv, stdout=out, stderr=err):
        status = group.run()
    for stream in streams:
        stream.seek(0)
    done = subprocess.CompletedProcess(argv, status, out.read(), err.read())
    assert "internal error" not in done.stderr, done.stderr
    return done


def spawned(*arguments, **options):
    """Runs a command line as users do."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )
    assert "Traceback" not in done.stderr
    return done


@cache
def sides_of(profile, *switches):
    """A built-in profile with its twin, which takes a while to translate."""
    from coins_asp.tools.verify.runs import Sides

    return Sides.of(profile_named(profile, *switches), "oxigraph")
