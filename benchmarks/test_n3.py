"""Notation3 rules against EYE: very many rules, and one rule with very many matches."""

import shutil

import pytest
from harness.measuring import OURS, coins_asp
from harness.table import amount

EYE = shutil.which("eye") or shutil.which("eye.pvm")
PREFIX = "@prefix : <http://example.org/> .\n"
LEVELS, NODES = 10_000, 500


def taxonomy(*stems):
    heads = (", ".join(f":{stem}{n + 1}" for stem in stems) for n in range(LEVELS))
    return [f"{{ ?x a :N{n} }} => {{ ?x a {head} }} ." for n, head in enumerate(heads)]


WORK = {
    # Description, rules, data, the number of conclusions, and the target in times EYE's speed.
    "taxonomy": (f"{LEVELS:,} rules", taxonomy("N"), [":i a :N0 ."], LEVELS, 1),
    "deep-taxonomy": (
        f"{LEVELS:,} rules of three conclusions",
        taxonomy("N", "I", "J"),
        [":i a :N0 ."],
        3 * LEVELS,
        1,
    ),
    "backward-taxonomy": (
        f"{LEVELS:,} backward rules",
        [
            *(f"{{ ?x a :N{n + 1} }} <= {{ ?x a :N{n} }} ." for n in range(LEVELS)),
            f"{{ ?x a :N{LEVELS} }} => {{ ?x :is :deep }} .",
        ],
        [":i a :N0 ."],
        1,
        1,
    ),
    "chain": (
        f"closure of a {NODES}-node chain",
        ["{ ?x :next ?y . ?y :next ?z } => { ?x :next ?z } ."],
        [f":n{n} :next :n{n + 1} ." for n in range(NODES - 1)],
        (NODES - 1) * (NODES - 2) // 2,
        5,
    ),
}


def conclusions(path):
    with path.open(encoding="utf-8") as lines:
        return sum(line[0] in "<:" for line in lines)


@pytest.mark.parametrize("name", WORK)
def test_eye(measure, tmp_path, pytestconfig, name):
    work, rules, data, expected, target = WORK[name]
    for file, lines in (("rules.n3", rules), ("data.ttl", data)):
        (tmp_path / file).write_text(PREFIX + "\n".join(lines), encoding="utf-8")
    files = tmp_path / "data.ttl", tmp_path / "rules.n3"
    ours = coins_asp("infer", files[0], "--profile", "none", "--rules", files[1])
    if not EYE:
        measure(work, ours).notes.append("EYE is not installed")
        assert conclusions(measure.output) == expected
        return
    command = [EYE, "--nope", "--quiet", "--pass-only-new", *files]
    figures = measure(work, command, tool="EYE", versus=ours, limit=pytestconfig.option.peer_limit)
    theirs, own = figures.own, figures.versus
    times, bound = theirs.seconds / own.seconds, "" if theirs.is_whole else "at least "
    verdict = "met" if times >= target else "MISSED" if theirs.is_whole else "raise --peer-limit"
    figures.notes.append(f"{bound}{amount(times)} times {OURS} ({amount(own.seconds)} s)")
    figures.notes.append(f"at least {target} times: {verdict}")
    assert conclusions(measure.versus_output) == expected
    assert not theirs.is_whole or conclusions(measure.output) == expected
