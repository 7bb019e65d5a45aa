"""The options by which a receiver sets the terms: --judge, the checks on files, and --config."""

import re

import pytest

import coins_asp
from coins_asp.api import settings
from coins_asp.cli.solve import solve
from coins_asp.rulesets.files import FileChecks
from receiving import OTL, checks, delivery, write
from support import ROOT


def test_judging_the_model_makes_warnings_of_the_faults_of_the_library(desk):
    delivery(desk / "in", ":north a :Gate ; :width 1 .", f"{OTL} :sample a :Gate .")
    assert desk.result("in", "--profile", "lite-1.01")["counts"] == {"COINS-minCar": 1}
    result = desk.result("in", "--profile", "lite-1.01", "--judge", "model")
    assert [(x["source"], x["severity"]) for x in result["violations"]] == [("library", "warning")]
    assert desk("solve", "in", "--profile", "lite-1.01", "--judge", "model") == 0
    assert "== Warnings on the library ==" in desk.out
    delivery(desk / "in", ":south a :Gate .", f"{OTL} :sample a :Gate .")
    assert coins_asp.solve("in", "lite-1.01", judge="model").counts == {"COINS-minCar": 1}


def test_a_check_on_the_files_can_be_switched_off(desk):
    delivery(desk / "in", "", imports="<urn:absent>")
    (desk / "in/notes.txt").touch()
    assert checks(desk.result("in", "--without-rule", "Unresolved-Import")) == ["stray-file"]
    assert desk("solve", "in", "--without-rule=unresolved-import", "--without-rule=stray-file") == 0
    assert "without stray-file, without unresolved-import (part of the data went un" in desk.out
    assert desk("solve", "in", "--without-rule", "no-model") == 2
    assert "cannot be switched off" in desk.err


def test_every_documented_check_on_the_files_has_a_switch():
    page = (ROOT / "docs/inputs.md").read_text("utf-8")
    tables = page.partition("## Checks on the files")[2].partition("\n## ")[0]
    names = re.findall(r"`([a-z1-]+)`", "".join(re.findall(r"^\| (.*?) \|", tables, re.M)))
    assert len(names) > 25
    assert set(names) <= set(FileChecks().rule_names())


def test_a_config_file_holds_options_and_the_caller_wins(desk):
    delivery(desk / "in", ":south a :Gate .", None)
    write(desk / "terms/own/otl.ttl", OTL)
    (desk / "terms/terms.toml").write_bytes(
        """profile = "lite-1.01"
        without_rule = "COINS-minCar"
        format = "json"
        timeout = 60
        [map]
        "urn:otl" = 'own\\otl.ttl'""".encode("utf-16")
    )
    given = "in", "--config", "terms/terms.toml"
    assert desk("solve", *given) == 0
    assert '"name": "lite-1.01"' in desk.out
    assert desk("solve", *given, "--profile", "lite", "--with-rule", "coins-mincar") == 1
    assert '"name": "lite"' in desk.out
    assert desk("infer", *given) == 0
    assert coins_asp.solve("in", config="terms/terms.toml").conforms
    assert not coins_asp.solve("in", config="terms/terms.toml", with_rule="COINS-minCar").conforms


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('profiel = "lite"', "unknown key profiel. Did you mean profile?"),
        ('[solve]\nprofile = "lite"', "unknown key solve"),
        ('config = "other.toml"', "unknown key config"),
        ('judge = "nobody"', "judge: 'nobody' is not one of"),
        ('completeness = "no"', "completeness takes true or false"),
        ('profile = ["lite"]', "profile takes text in quotes"),
        ("schema = [1]", "schema takes text in quotes, or a list"),
        ('pin = "libs\\otl.ttl"', "single quotes"),
    ],
)
def test_a_fault_in_a_config_file_is_named(desk, text, says):
    (desk / "terms.toml").write_text(text)
    assert desk("solve", "in", "--config", "terms.toml") == 2
    assert desk.err.startswith("coins-asp: terms.toml: ")
    assert says in desk.err


def test_python_knows_every_key_of_a_config_file():
    keys = {x[2:].replace("-", "_") for each in solve.params for x in each.opts if x[:2] == "--"}
    known = {*settings.Options.__annotations__, *settings._OF_SOLVE, *settings._OF_THE_COMMAND}
    assert keys - {"config"} == known
