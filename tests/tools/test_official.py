"""`coins-asp run`"""

import json
import shutil
from xml.etree import ElementTree

import pytest

from receiving import OTL, delivery, write
from support import BRIDGE, EX, xml_profile

yaml = pytest.importorskip("yaml")

NO_WIDTH = """SELECT ?this ?other { GRAPH ${FULL_UNION_GRAPH} { ?this a ?kind . ?kind a owl:Class .
    FILTER (?kind = :Gate) FILTER NOT EXISTS { ?this :width [] } OPTIONAL { ?this :p ?other } } }"""
NOTHING = "SELECT ?this { GRAPH ${INSTANCE_UNION_GRAPH} { ?this a :Nothing } }"
GATES = ":east a :Gate . :west a :Gate ."


@pytest.fixture
def config(desk):
    """That of the example, for a container of two faulty gates."""
    delivery(desk / "job/faulty", GATES)
    xml_profile(desk / "job", {"none": NOTHING}, {"width": NO_WIDTH}).rename(
        desk / "job/client.xml"
    )
    return yaml.safe_load((BRIDGE / "config.yml").read_text())


def run(desk, config, *more):
    (desk / "job/config.yml").write_text(yaml.safe_dump(config))
    return desk("run", "job/config.yml", *more)


def containers(desk, name="job/report.json"):
    def keep_bundles(pairs):
        return [x for _, x in pairs] if pairs and pairs[0][0] == "bundle" else dict(pairs)

    return json.loads((desk / name).read_text("utf-8"), object_pairs_hook=keep_bundles)[
        "containers"
    ]


def test_the_reports_have_the_official_structure(desk, config):
    config["run"]["steps"][2]["maxResults"] = 1
    assert run(desk, config) == 1
    assert "environment (store) is passed over" in desk.err
    (container,) = containers(desk)
    files, documents, profile = container["steps"]
    assert [x["valid"] for x in (container, files, documents, profile)] == [
        False,
        True,
        True,
        False,
    ]
    assert [x["valid"] for x in profile["bundles"]] == [True, False]
    assert profile["bundles"][1]["queries"][0]["resultSet"] == [{"this": f"{EX}east"}]
    root = ElementTree.parse(desk / "job/report.xml").find("containers/container")
    assert root.findtext("steps/steps/coreModelImported") == "true"
    query = root.find(".//bundles/bundle/queries/query[@reference='width']")
    assert (query.findtext("resultSet/row/this"), NO_WIDTH in query.findtext("sparql")) == (
        f"{EX}east",
        True,
    )
    assert "west" in (desk / "job/report.html").read_text("utf-8")


def test_the_example_runs(desk):
    shutil.copytree(BRIDGE, desk / "job")
    assert desk("run", "job/config.yml") == 1
    assert [step["failed"] for step in containers(desk)[0]["steps"]] == [False] * 3


def test_the_older_generation_with_containers_on_the_command_line(desk, config):
    del config["version"]
    config["run"]["steps"][2]["maxResults"] = 0
    config["run"]["containers"][0]["graphs"][2:] = [
        {
            "source": {"type": "store", "graphs": ["SCHEMA_UNION_GRAPH", "INSTANCE_UNION_GRAPH"]},
            "as": ["FULL_UNION_GRAPH"],
        }
    ]
    assert run(desk, config, delivery(desk / "sound", "")) == 0
    assert desk("-l", "-q", "run", "job/config.yml", "job/faulty", "absent.ccr") == 2
    assert (desk.out, desk.err) == ("", "coins-asp: absent.ccr: No such file or directory.\n")
    assert containers(desk)[0]["steps"][0]["oneRepoFile"]
    faulty, absent = containers(desk, "job/report.1.json")
    assert len(faulty["steps"][2]["bundles"][1]["queries"][0]["resultSet"]) == 2
    assert [(x["failed"], x["fileFound"]) for x in absent["steps"]] == [(True, False)]


def test_only_the_listed_steps_decide(desk, config):
    reference = "a cbim:InternalDocumentReference ; cbim:filePath [ cbim:datatypeValue '{}' ] ."
    model = f":a {reference.format('a.pdf')} :b {reference.format('b.pdf')}"
    folder = delivery(desk / "job/faulty", model, imports="<urn:absent#>")
    for name in ("notes.txt", "bim/old/x.txt", "doc/plans/a.pdf"):
        write(folder / name, "")
    assert run(desk, config) == 1
    files, documents, _ = containers(desk)[0]["steps"]
    false = {key for key, value in files.items() if value is False}
    assert false == {"failed", "valid", "noOrphans", "noSubsInBim", "allImportsImportable"}
    assert files["unmatchedImports"] == ["urn:absent#"]
    assert documents["unmatchedInternalDocumentReferences"] == [
        {"uri": f"{EX}b", "fileName": "b.pdf"}
    ]
    del config["run"]["steps"][:2]
    assert run(desk, config) == 0


def test_the_sources_choose_the_files(desk, config):
    graphs = config["run"]["containers"][0]["graphs"]
    graphs[1]["source"]["path"] = "bim\\repository\\c*.ttl"
    assert run(desk, config) == 0
    assert "otl.ttl: No source in the configuration selects" in desk.out
    write(desk / "job/own.ttl", OTL)
    own = {"type": "file", "path": "own.ttl", "graphname": "urn:otl#"}
    graphs.append({"source": own, "as": ["SCHEMA_UNION_GRAPH"]})
    assert run(desk, config) == 1

    write(desk / "job/model.ttl", ":south a :Gate .")
    graphs[:2] = [{"source": {"type": "file", "path": "model.ttl"}, "as": ["INSTANCE_UNION_GRAPH"]}]
    config["run"]["containers"][0]["type"] = "virtual"
    del config["run"]["steps"][:2]
    assert (run(desk, config), "south" in desk.out) == (1, True)


def test_a_profile_sees_what_the_one_before_it_infers(desk, config):
    graph = "GRAPH ${INSTANCE_UNION_GRAPH}"
    xml_profile(
        desk / "job",
        {"add": f"INSERT {{ {graph} {{ ?x :width 1 }} }} WHERE {{ {graph} {{ ?x a :Gate }} }}"},
    )
    first = {"type": "ProfileValidation", "profile": {"type": "file", "path": "profile.xml"}}
    config["run"]["steps"].insert(2, first)
    assert run(desk, config) == 0
    assert [len(x["bundles"]) for x in containers(desk)[0]["steps"][2:]] == [1, 2]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        (
            "file, path: client.xml",
            "online, uri: 'urn:remote'",
            "steps[3].profile: urn:remote is online",
        ),
        (
            "file, path: report.xml",
            "online, uri: 'urn:remote'",
            "reports[3].location: urn:remote is online",
        ),
        ("maxResults", "maxResult", "unknown key maxResult. Did you mean maxResults?"),
        ("100", "many", "maxResults: expected a whole number"),
        ("'2.0.8'", "'3'", "version: this is '2.0.8'"),
        ("type: xml", "type: custom", "FreeMarker"),
        ("FileSystemValidation", "ContainerFileWriter", "ContainerFileWriter is not supported"),
        ("graph: SCHEMA_UNION", "graph: INSTANCE_UNION", "FULL_UNION_GRAPH must hold just what"),
        ("as: [FULL_UNION_GRAPH]", "as: [ALL]", "ALL is not one of"),
        ("FULL_UNION_GRAPH", "ALL", "uses ${FULL_UNION_GRAPH}, which is not among"),
        ("bim/*", "bim/*.rdf", "so there is no model"),
        ("'*'", "'urn:x'", "no file there has the graphname urn:x"),
        ("client.xml", "absent.xml", "absent.xml"),
        ("  steps:", "\tsteps:", "config.yml:22: this is not YAML"),
    ],
)
def test_what_cannot_run_is_refused_by_name(desk, config, old, new, says):
    (desk / "job/config.yml").write_text((BRIDGE / "config.yml").read_text().replace(old, new))
    assert desk("run", "job/config.yml") == 2
    assert says in desk.err


@pytest.mark.slow
def test_the_national_kit_gives_each_query_its_rows(desk, coins):
    kit = yaml.safe_load((coins / "configs/national-kit.yml").read_text())
    kit["run"]["reports"][0] = {"type": "json", "location": {"type": "file", "path": "report.json"}}
    (desk / "job").mkdir()
    shutil.copy(coins / "profiles/lite-1.01.xml", desk / "job/COINSLite.xml")
    container = coins / "containers/VC_CardinalityCheck.ccr"
    assert run(desk, kit, container) == 1
    found = {}
    for query in (
        x for each in containers(desk)[0]["steps"][2]["bundles"] for x in each["queries"]
    ):
        if rows := query.get("resultSet"):
            found[query["reference"]] = found.get(query["reference"], 0) + len(rows)
    assert found == desk.result(container, "--profile", "job/COINSLite.xml")["counts"] != {}
