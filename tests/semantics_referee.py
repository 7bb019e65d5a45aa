"""Stock clingo as the referee of generated programs that are not stratified.

    python tests/semantics_referee.py 2000 [SEED]

runs so many programs of each of the two kinds, or prints the first on which the product differs.
`judge_stable` takes the whole language. `judge_small` takes programs over a few nodes, whose
supported and well-founded models can be had from clingo by their definitions.
"""

import re
import sys
from collections import Counter
from dataclasses import replace
from itertools import islice
from random import Random

import clingo

from coins_asp.containers.delivery import read_delivery
from coins_asp.engine.facts import Facts
from coins_asp.engine.reasoner import Reasoner
from coins_asp.engine.semantics import NoModelError, Semantics
from coins_asp.errors import ProfileError
from coins_asp.profiles import Profile
from coins_asp.rulesets.asp.files import link
from coins_asp.rulesets.asp.semantics import rewritten
from coins_asp.runtime.clock import Clock
from coins_translator import lp
from coins_translator.errors import RuleError
from coins_translator.families import NO_TABLES
from coins_translator.lp.strings import rdf_term
from coins_translator.translation import Translation
from programs import Case, generate
from referee import PRELUDE, answer_sets, smaller_cases, symbols_of
from support import EX, NAMESPACES, profile_named, sources

MOST_MODELS = 40
_BUILT_IN = lp.read_rules(PRELUDE, "prelude.lp").rules


class _AsIfLarge(Reasoner):
    def facts(self, rules, outputs, tables=NO_TABLES):
        return Facts(self.dataset, rules, outputs, frequent=0, tables=tables)


class Product:
    """What the product makes of a case. Each answer is None if there is no model."""

    def __init__(self, case):
        self.case = case
        given = sources(" ".join(case.library), " ".join(case.model))
        self.dataset = read_delivery(given, lambda _: None).dataset
        text = "\n".join([*case.statements, f'prefix("", "{EX}").'])
        self._rules = link(_BUILT_IN, lp.read_files([(text, "case.lp")], has_semantics=True))
        for constant in re.findall(r'"([^"]*)"', "\n".join(case.statements)):
            self.dataset.terms[rdf_term(constant, NAMESPACES).text]

    def _evaluation(self, *chosen):
        profile = Profile(profile_named("none").manifest, _BUILT_IN, semantics=Semantics(*chosen))
        profile = profile.extended(Translation(rewritten(self._rules, profile)))
        reasoner = (_AsIfLarge if self.case.seed % 4 else Reasoner)(Clock(), self.dataset, profile)
        return reasoner.evaluation(profile.semantics, self.case.outputs)

    def answer(self, *chosen):
        """The true atoms, and those that are undefined."""
        try:
            answer = self._evaluation(*chosen).answer()
        except NoModelError:
            return None, None
        return symbols_of(answer), symbols_of(answer.undefined) if answer.undefined else set()

    def models(self, semantics):
        try:
            closed, common, _, each = self._evaluation(semantics).models()
        except NoModelError:
            return []
        shared = symbols_of(closed).union(common)
        return [shared.union(own) for own in islice(each, MOST_MODELS + 1)]


def _same_models(found, expected):
    assert len(found) == len(expected), f"{len(found)} models, and not {len(expected)}"
    if len(found) <= MOST_MODELS:
        assert Counter(map(frozenset, found)) == Counter(map(frozenset, expected)), "other models"


def _consequences(case, dataset, reasoning):
    found = answer_sets(case, dataset, "--models=0", f"--enum-mode={reasoning}")
    return found[-1] if found else None


def judge_stable(case):
    """The stable models are clingo's, and the other two semantics bound them as they must."""
    try:
        product = Product(case)
    except RuleError as error:
        if not (found := re.search("unsafe|arithmetic on|not supported", str(error))):
            raise
        return f"refused: {found[0]}"
    expected = answer_sets(case, product.dataset, f"--models={MOST_MODELS + 1}")
    assert expected is not None, "we take what clingo refuses"
    _same_models(product.models("stable"), expected)
    if not expected:
        return "no model"
    cautious, brave = (_consequences(case, product.dataset, x) for x in ("cautious", "brave"))
    assert product.answer("stable")[0] == cautious, "cautious"
    assert product.answer("stable", "brave")[0] == brave, "brave"
    try:
        true, undefined = product.answer("well-founded")
        assert true is not None, "no well-founded model"
        assert true <= cautious, "well-founded: too much is true"
        assert brave <= true | undefined, "well-founded: too much is false"
        assert brave <= (product.answer("supported", "brave")[0] or set()), "supported"
    except (RuleError, ProfileError) as error:
        if not re.search("neither monotone|could be any number", str(error)):
            raise
    return "several models" if expected[1:] else "one model"


def small_case(random):
    """Rules over three unary predicates. Atoms outside the recursion bind every variable."""

    def atom():
        return f"{random.choice('abc')}({random.choice('XY')})"

    def literal():
        counted = f"{random.choice('abc')}(Z)"
        count = f"#count {{ Z : e(X,Z), {counted} }} >= {random.randint(1, 2)}"
        kinds = [atom(), f"not {atom()}", count, f"not {count}", f"{counted} : e(X,Z)"]
        return random.choices(kinds, [8, 6, 1, 1, 2])[0]

    heads = [atom] * 7 + [lambda: f"{{ {atom()} }}"] * 2 + [lambda: f"{atom()} ; {atom()}"]
    rules = [
        f"{random.choice(heads)()} :- {'; '.join(['e(X,Y)', *(literal() for _ in range(size))])}."
        for size in random.choices([0, 1, 1, 1, 1, 2, 2], k=random.randint(2, 5))
    ]
    rules += [f":- e(X,Y); {atom()}; {literal()}."] * (random.random() < 0.2)
    rules += ['e(X,Y) :- stated(model,X,":p",Y).', *(f"#defined {x}/1." for x in "abc")]
    edges = {f":{random.choice('abc')} :p :{random.choice('abc')} ." for _ in range(4)}
    return Case(
        tuple(rules), dict.fromkeys("abc", 1), tuple(sorted(edges)), (), random.randrange(4)
    )


def _shifted(statements):
    for statement in statements:
        if found := re.fullmatch(r"(\S+) ; (\S+) :- (.*)", statement):
            for one, other in ((found[1], found[2]), (found[2], found[1])):
                same = [f"{one[2]} = {other[2]}"] * (one[0] == other[0])
                yield from (f"{one} :- {x}; {found[3]}" for x in (f"not {other}", *same))
        else:
            yield statement


def _rewritten(case, change):
    """With a change to the head and to the literals of each rule that has a body."""
    parts = (x[:-1].partition(":- ") for x in _shifted(case.statements))
    rules = (
        f"{change(head, body.split('; '))}." if body else f"{head}." for head, _, body in parts
    )
    return replace(case, statements=tuple(rules))


def supported_models(case, dataset):
    """They are the stable models once every atom of a body stands under `not not`."""

    def doubled(head, body):
        return f"{head}:- " + re.sub(r"(?<!not )\b([abc]\()", r"not not \1", "; ".join(body))

    return answer_sets(_rewritten(case, doubled), dataset, f"--models={MOST_MODELS + 1}")


def well_founded_model(case, dataset):
    """By the alternating fixpoint. Each step reads `not` from the step before, as `old_`."""

    def least(before, *, chooses):
        def reduct(head, body):
            body = [re.sub(r"\b([abc]\()", r"old_\1", x) if x[:3] == "not" else x for x in body]
            body += ["#false"] * ("{" in head and not chooses)
            return f"{head.strip('{} ') or 'broken'} :- {'; '.join(body)}"

        old = (
            f'old_{x.name}("<{dataset.terms.text(x.arguments[0].number)[1:]}").'
            for x in before
            if x.arguments
        )
        step = _rewritten(replace(case, outputs=case.outputs | {"broken": 0}), reduct)
        return answer_sets(replace(step, statements=(*step.statements, *old)), dataset)[0]

    true, before = set(), None
    while true != before:
        before, possible = true, least(true, chooses=True)
        true = least(possible, chooses=False)
    broken = clingo.Function("broken")
    return (None, None) if broken in true else (true, possible - true - {broken})


def judge_small(case):
    product = Product(case)
    _same_models(product.models("supported"), supported_models(case, product.dataset))
    assert product.answer("well-founded") == well_founded_model(case, product.dataset), "partial"
    return judge_stable(case)


def check(judge, case):
    """As the judge, and a failure shows a small case."""

    def fault(candidate):
        try:
            judge(candidate)
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return ""

    try:
        return judge(case)
    except Exception as error:
        kind = re.sub(r"\d", "", fault(case))[:26]
        while found := [
            *islice((x for x in smaller_cases(case) if re.sub(r"\d", "", fault(x))[:26] == kind), 1)
        ]:
            case = found[0]
        raise AssertionError(f"{fault(case)}\n{case}") from error


def run_long(wanted, start=0):
    tally = Counter()
    for seed in range(start, start + wanted):
        tally["whole", check(judge_stable, generate(Random(seed), stratified=False))] += 1
        tally["small", check(judge_small, small_case(Random(seed)))] += 1
        if (seed + 1 - start) % 100 == 0:
            print(dict(tally), flush=True)


if __name__ == "__main__":
    run_long(*map(int, sys.argv[1:]))
