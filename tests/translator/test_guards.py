"""Each condition of a pass has a program in guards.lp that goes wrong without it."""

import re
from pathlib import Path

import pytest

from coins_translator.passes import PASSES
from programs import Case
from referee import AGREED, judge

SOURCES = """
    e(A,B) :- stated(model,A,":p",B).
    f(A,B) :- stated(model,A,":q",B).
    u(A) :- stated(model,A,":r",_).
    n(A,N) :- stated(model,A,":n",L), integer_value(L,N).
"""
MODEL = """
    :a :p :b, :e . :b :p :c . :c :p :d . :g :p :h . :h :p :g .
    :a :q :c . :b :q :a . :c :q :c, :e . :d :q :a, :b . :e :q :g .
    :a :r :b . :c :r :b . :g :r :a . :p :r :a . :d :r :h .
    :a :n 1 . :b :n 2 . :c :n 0, 3 . :d :n 2 .
    :a :s :b . :b :s :b . :c :s :b . :d :s :a, :g . :e :s :a, :g . :h :s :c .
"""
LIBRARY = """
    :a :p :x . :b :p :y . :c :p :z . :e :p :w . :x :p :y . :y :p :k . :k :p :l . :l :p :m .
    :y :q :z . :z :q :a . :w :q :c . :k :q :c . :l :q :m . :m :q :k . xsd:integer :q :m .
"""


def guards():
    by_name = {step.__name__: step for step in PASSES}
    for section in Path(__file__).with_name("guards.lp").read_text().split("\n%% ")[1:]:
        names, *programs = section.split("\n% ")
        for program in programs:
            title, text = program.split("\n", 1)
            passes = [by_name[name] for name in names.split()]
            yield pytest.param(case_of(text), passes, id=f"{names.split()[-1]}: {title}")


def case_of(text):
    heads = re.findall(r"(?:^|\. )(out\d?)(\S*?)[. ]", text, re.MULTILINE)
    outputs = {name: _arity(arguments) for name, arguments in heads}
    return Case((SOURCES, text), outputs, (MODEL,), (LIBRARY,))


def _arity(arguments):
    return len(re.sub(r"\(.*?\)", "", arguments[1:-1]).split(",")) if arguments else 0


@pytest.mark.parametrize(("case", "passes"), list(guards()))
def test_the_pass_keeps_the_answer(case, passes):
    assert judge(case, passes=passes, few=0) == AGREED
