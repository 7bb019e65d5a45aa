"""Generated programs and shapes have the models that stock clingo gives them."""

from collections import Counter
from itertools import count
from random import Random

import clingo
import pytest

from coins_asp.containers.sources import Sources
from coins_asp.engine.semantics import NoModelError
from coins_asp.runtime.clock import Clock
from coins_asp.tools.models import list_models
from coins_translator.semantics import splitting
from programs import generate
from semantics_referee import check, judge_small, judge_stable, small_case
from shaping import run, with_shapes
from support import graph, short

OUTCOMES = {"no model", "one model", "several models"}


def test_small_programs_have_their_models_under_each_semantics():
    assert {check(judge_small, small_case(Random(n))) for n in range(30)} == OUTCOMES


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 80), marks=pytest.mark.slow)])
def test_programs_over_the_whole_language_have_their_stable_models(seeds):
    outcomes = {check(judge_stable, generate(Random(n), stratified=False)) for n in seeds}
    assert outcomes >= OUTCOMES


def test_the_referee_notices_a_pass_that_gets_a_choice(monkeypatch):
    monkeypatch.setattr(splitting, "SEARCHED", ("disjunct", "constraint"))
    with pytest.raises(AssertionError, match="models"):
        list(map(judge_small, (small_case(Random(n)) for n in range(30))))


class Shapes:
    """Two shapes that refer to each other, in Turtle and as rules that know nothing of ours."""

    def __init__(self, random, is_supported):
        self._random, self._numbers = random, count()
        self._positive = "not not " * is_supported
        self.rules, self.turtle = [], ":a :p :a ."
        for name in "st":
            own, atom = self._shape(2)
            self.turtle += f" :{name} sh:targetNode :a, :b, :c ; sh:node {own} ."
            self.rules.append(f"{name}(X) :- node(X), {atom}(X).")

    def _shape(self, depth):
        random, name = self._random, f"part{next(self._numbers)}"
        if not depth or random.random() < 0.15:
            leaf = random.choice("ststc")
            self.rules.append(f"{name}(X) :- node(X), {self._positive}{leaf}(X).")
            return "[ sh:class :C ]" if leaf == "c" else f":{leaf}", name
        (one, a), (other, b) = self._shape(depth - 1), self._shape(depth - 1)
        counted, n = f"#count {{ Y : p(X,Y), {a}(Y) }}", random.randint(1, 2)
        qualified = f"sh:property [ sh:path :p ; sh:qualifiedValueShape {one}"
        turtle, *bodies = random.choice(
            [
                (f"sh:not {one}", f"not {a}(X)"),
                (f"sh:and ({one} {other})", f"{a}(X), {b}(X)"),
                (f"sh:or ({one} {other})", f"{a}(X)", f"{b}(X)"),
                (f"sh:xone ({one} {other})", f"{a}(X), not {b}(X)", f"{b}(X), not {a}(X)"),
                (f"sh:property [ sh:path :p ; sh:node {one} ]", f"{a}(Y) : p(X,Y)"),
                (f"{qualified} ; sh:qualifiedMinCount {n} ]", f"{counted} >= {n}"),
                (f"{qualified} ; sh:qualifiedMaxCount {n - 1} ]", f"not {counted} >= {n}"),
            ]
        )
        self.rules += (f"{name}(X) :- node(X), {body}." for body in bodies)
        return f"[ {turtle} ]", name

    def failures(self, facts):
        """For each model, the nodes with the shapes that they lack."""
        lacking = 'lacks(X,"s") :- node(X), not s(X). lacks(X,"t") :- node(X), not t(X).'
        control = clingo.Control(["--models=0", "--warn=none"])
        control.add("base", [], " ".join([*self.rules, facts, lacking, "#show lacks/2."]))
        control.ground([("base", [])])
        with control.solve(yield_=True) as models:
            shown = [model.symbols(shown=True) for model in models]
        return [{(f":{x.arguments[0]}", f":{x.arguments[1].string}") for x in y} for y in shown]


def failures(result, severity="violation"):
    rows = ((x, dict(zip(x.names, x.values, strict=True))) for x in result.findings)
    return {(short(x.focus), short(row["shape"])) for x, row in rows if x.severity == severity}


def judge_shapes(seed):
    random, semantics = Random(seed), "supported" if seed % 2 else "stable"
    shapes = Shapes(random, semantics == "supported")
    edges = {(random.choice("abc"), random.choice("abc")) for _ in range(4)}
    data = ":a a :C . " + " ".join(f":{x} :p :{y} ." for x, y in edges)
    expected = shapes.failures("node(a;b;c). c(a). " + " ".join(f"p({x},{y})." for x, y in edges))
    profile = with_shapes(shapes.turtle, semantics=semantics)
    if not expected:
        with pytest.raises(NoModelError, match=r"contradicts itself at conforms\(:"):
            run(profile, data)
        return "no model"
    cautious, brave = set.intersection(*expected), set.union(*expected)
    assert failures(run(profile, data)[0]) == cautious
    listed, _ = list_models(Clock(), "test", Sources(graph(data, "data")), profile, 0)
    assert Counter(sum(x.counts.values()) for x in listed) == Counter(map(len, expected))
    if semantics == "stable":
        partial = run(shapes.turtle, data, semantics="well-founded")[0]
        assert failures(partial) <= cautious
        assert brave <= failures(partial) | failures(partial, "warning")
    return "several models" if expected[1:] else "one model"


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 30), marks=pytest.mark.slow)])
def test_recursive_shapes_have_the_models_of_a_plain_translation(seeds):
    assert len(set(map(judge_shapes, seeds))) > 1
