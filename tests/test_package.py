"""The layers of the package, its manual, and its installation elsewhere."""

import ast
import shutil
import subprocess
import sys
import tomllib
import venv

import clingo
import pytest

from coins_asp.engine.signature import VERDICTS
from coins_asp.profiles import profile_names
from support import BRIDGE, ROOT, load_profile


def test_the_translator_imports_only_parsers():
    imported = set()
    for path in (ROOT / "translator").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported.update(alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names <= {"clingo", "lark"}


def test_every_folder_of_the_source_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    found = {
        ".".join((name, *file.parent.relative_to(ROOT / folder).parts))
        for name, folder in listed["package-dir"].items()
        for file in (ROOT / folder).rglob("*.*")
        if file.is_file() and file.suffix != ".pyc"
    }
    assert sorted(found) == sorted(listed["packages"])


def test_the_rule_files_are_plain_clingo():
    control = clingo.Control(["--warn=none"])
    for name in ("definitions.lp", "graphs/apart.lp", "data.lp"):
        control.load(str(ROOT / "rules" / name))
    control.add('stated(model, x, "rdf:type", a). stated(library, a, "rdfs:subClassOf", b).')
    control.ground()
    assert control.symbolic_atoms[clingo.parse_term("has_type(x, b)")].is_fact


@pytest.mark.parametrize("name", profile_names())
def test_every_rule_of_a_manifest_exists_has_a_sentence_and_is_in_the_manual(name):
    profile, manual = (
        load_profile(name),
        (ROOT / "docs" / ("icdd.md" if name == "icdd" else "profiles.md")).read_text(),
    )
    assert list(profile.named_rules()) == list(profile.manifest.rules)
    for rule_name, rule in profile.named_rules().items():
        assert rule.origin.sentence.endswith(".")
        assert rule_name in manual
        if name == "full" and rule.head.predicate not in VERDICTS:
            assert f"| {rule_name} | {rule.origin.sentence} |" in manual


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_elsewhere_it_validates_the_example(tmp_path, source):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)

    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    if source == "wheel":
        run("git", "clone", ROOT, "clone")
        run(sys.executable, "-m", "build", "--outdir", "dist", "clone")
        (target,) = (tmp_path / "dist").glob("*.whl")
        shutil.rmtree(tmp_path / "clone")
    else:
        target = f"git+{ROOT.as_uri()}"
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    run(scripts / "pip", "install", target)
    shutil.copytree(BRIDGE / "valid", tmp_path / "valid")
    shutil.copytree(ROOT / "examples" / "icdd" / "delivery", tmp_path / "icdd")
    assert "conforms to ICDD" in run(scripts / "coins-asp", "solve", "icdd").stdout
    for profile in set(profile_names()) - {"icdd"}:
        assert (
            "conforms" in run(scripts / "coins-asp", "solve", "valid", "--profile", profile).stdout
        )
