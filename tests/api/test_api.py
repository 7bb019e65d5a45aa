"""`coins_asp.solve`"""

import shutil

import pytest
from rdflib import RDF, BNode, Dataset, Graph, Literal, Namespace, URIRef

import coins_asp
from coins_translator.ntriples import XSD
from support import BRIDGE, EX, HEADER

pytestmark = pytest.mark.processes

OURS, OTL, E = Namespace(f"{EX}bridge#"), Namespace(f"{EX}otl#"), Namespace(EX)


def test_a_container(tmp_path):
    shutil.copytree(BRIDGE / "faulty", tmp_path / "delivery")
    report = coins_asp.solve(str(tmp_path / "delivery"), profile="lite")
    shutil.rmtree(tmp_path / "delivery")

    assert report.conforms is False
    assert report.counts == {"COINS-DTVC": 1, "COINS-minCar": 2}
    assert report.container[0].check == "missing-document"
    last = report.violations[-1]
    assert (last.rule, last.source, last.focus) == ("COINS-minCar", "model", OURS["deck-south"])
    assert last.bindings == {"property": OTL.span, "bound": Literal(1), "count": Literal(0)}
    assert (OURS.bridge, OTL.part, OURS["deck-north"]) in report.inferred
    assert (OURS.bridge, RDF.type, OTL.Bridge) not in report.inferred


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", [Graph, Dataset])
def test_graphs_keep_their_blank_nodes_and_spellings(kind, caplog):
    schema = Graph().parse(data=HEADER + ":p a owl:ObjectProperty ; rdfs:subPropertyOf :q .")
    node, value = BNode(), Literal("many", datatype=URIRef(f"{XSD}int"), normalize=False)
    model = kind()
    (model.graph(E.named) if kind is Dataset else model).add((node, E.p, value))
    caplog.clear()

    report = coins_asp.solve(model, schema=schema)
    assert [(x.focus, x.bindings["value"]) for x in report.violations] == [(node, value)]
    assert set(report.inferred) == {(node, E.q, value)}
    assert caplog.records == []


def test_options_take_one_value_or_several():
    report = coins_asp.solve(
        BRIDGE / "faulty/bim/bridge.ttl",
        library=BRIDGE / "faulty/bim/repository",
        without_rule=["COINS-minCar", "COINS-DTVC"],
        rules=BRIDGE / "long-spans.lp",
        max_memory="1G",
    )
    assert [(x.rule, x.focus) for x in report.violations] == [("long-span", URIRef(OURS["span-1"]))]


@pytest.mark.parametrize(
    ("source", "options", "error"),
    [
        ("missing.ccr", {}, coins_asp.InputError),
        (BRIDGE / "valid", {"profile": "light"}, coins_asp.ProfileError),
        (BRIDGE / "valid", {"timeout": 0.001}, coins_asp.LimitError),
    ],
)
def test_no_verdict_is_an_exception_of_one_family(source, options, error):
    with pytest.raises(error) as raised:
        coins_asp.solve(source, **options)
    assert isinstance(raised.value, coins_asp.CoinsError)


def test_every_public_name_exists():
    assert all(getattr(coins_asp, name).__name__ == name for name in coins_asp.__all__)
