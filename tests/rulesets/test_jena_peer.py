"""The rule files in jena/ give the same triples and reports here as in Apache Jena."""

import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from rdflib import BNode, Graph, Literal, URIRef
from rdflib.compare import graph_diff

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.jena.bodies import ARITIES
from support import load_profile, parse, short, validate_path

CASES = Path(__file__).parent / "jena"
DATA, DIFFERENT = CASES / "data.ttl", CASES / "differences.rules"
FILES = sorted(set(CASES.glob("*.rules")) - {DIFFERENT})
KINDS = {"_": BNode, "<": URIRef, '"': Literal}
JARS = Path("/usr/share/java")
NEEDED = (
    *("jena-arq", "jena-base", "jena-core", "jena-iri", "slf4j-api", "slf4j-nop", "guava"),
    *("commons-lang3", "commons-io", "commons-codec", "commons-compress", "dexx.collection"),
    *("thrift", "protobuf", "jsonld-java", "titanium-json-ld", "jakarta.json-api", "xercesImpl"),
    *("httpclient", "httpcore", "jackson-core", "jackson-databind", "commons-logging"),
)


def run_jena(folder, data, files):
    # Debian's Jena looks for its XSD messages under another name than its jar has them.
    with zipfile.ZipFile(JARS / "jena-core.jar") as jar:
        jar.extractall(folder, [x for x in jar.namelist() if x.endswith(".properties")])
    path = [folder / "org/apache/jena/ext", *(JARS / f"{name}.jar" for name in NEEDED)]
    options = ["-Dfile.encoding=UTF-8", "-XX:TieredStopAtLevel=1", "-cp", ":".join(map(str, path))]
    command = ["java", *options, CASES / "RunRules.java", data, *files]
    subprocess.run(command, cwd=folder, check=True, timeout=600)


@pytest.fixture(scope="module")
def jena(tmp_path_factory):
    if not (shutil.which("javac") and (JARS / "jena-core.jar").exists()):
        pytest.skip("needs a JDK and Debian's libapache-jena-java")
    folder = tmp_path_factory.mktemp("jena")
    run_jena(folder, DATA, [*FILES, DIFFERENT])
    return folder


def as_graph(triples):
    """Literals stay as they are spelt."""
    graph = Graph()
    for triple in triples:
        graph.add(tuple(KINDS[term[0]](term.strip("<>")) for term in triple))
    return graph


@pytest.mark.slow
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_same_as_jena(jena, file):
    profile = load_profile(file)
    if profile.has_checks:
        findings = validate_path(DATA, profile).findings
        reports = (jena / f"{file.stem}.txt").read_text().splitlines()
        assert sorted(f"{x.severity} {x.focus[1:-1]}" for x in findings) == sorted(reports) != []
        return
    ours = jobs.infer(Clock(), Sources(DATA), profile, False).triples
    theirs = parse((jena / f"{file.stem}.nt").read_bytes(), "jena.ttl")
    _, only_ours, only_theirs = graph_diff(as_graph(ours), as_graph(theirs))
    assert (sorted(only_ours), sorted(only_theirs)) == ([], [])


@pytest.mark.slow
def test_the_documented_differences(jena):
    def values(triples):
        return {short(rule): short(value).split("^^")[0].strip('"') for _, rule, value in triples}

    ours = values(jobs.infer(Clock(), Sources(DATA), load_profile(DIFFERENT), False).triples)
    theirs = values(parse((jena / "differences.nt").read_bytes(), "jena.ttl"))
    assert {rule: (ours.get(rule), theirs.get(rule)) for rule in ours | theirs} == {
        ":decimalSum": ("2.75", "2"),
        ":addOne": ("1.5", "1"),
        ":negative": ("-3000000000", "1294967296"),
        ":overflow": ("27000000000000000000000000000", "2013265920"),
        ":entry": (None, ":matches"),
        ":arity": (None, ":matches"),
        ":back": (":child", ":child"),
        ":forward": (":matches", None),
    }


def test_the_files_use_every_built_in():
    text = "".join(file.read_text() for file in FILES)
    assert [name for name in ARITIES if f" {name}(" not in text] == []
