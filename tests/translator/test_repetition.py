"""Statements that differ only in constants are read once, and mean what each would alone."""

import re
from collections import Counter

import pytest

from coins_asp.errors import ProfileError
from coins_translator.families import FEWEST
from coins_translator.jena import parser as jena
from coins_translator.n3 import parser as n3
from coins_translator.printer import print_rule
from n3_support import N3_HEADER
from support import EX, infer, load_profile, rows, validate

MANY = FEWEST + 2
HEADERS = {"n3": N3_HEADER, "rules": f"@prefix : <{EX}>.\n@prefix e: <{EX}>.\n"}
DATA = ':i a :N0 ; :p0 :j ; :v 7 ; :name "x3" . :j :v 30 ; a :N20 ; :p3 :i .'

# Each is written for every N, with M for the next number. Then whether it makes a family.
STATEMENTS = [
    ("n3", "{ ?x a :N$N } => { ?x a :N$M, :I$M } .", True),
    ("n3", "# Level $N\n{?x :p$N ?y}\n  => {?y <http://example.org/p$M> ?x}.", True),
    ("n3", "{ ?x :p$M ?y } <= { ?x :p$N ?y } .\n{ ?x :p9 ?y } => { ?x :far ?y } .", True),
    ("n3", "{ ?x :v ?v . ?v math:lessThan $N } => { ?x :below $N.5, 'so'@en } .", True),
    ("n3", '{ ?x :name "x$N" } => { ?x :says "a\\t$N"@nl, "$N"^^xsd:byte } .', True),
    ("n3", "{ ?x :v ?v . (?v $N) math:sum ?w } => { ?x :w ?w } .", True),
    ("n3", "{ ?x :v ?v } => { ?x :part [ a :Part ; :of :N$N ] } .", True),
    ("n3", "{ ?x :v ?v . [] log:notIncludes { ?x :p$N [] } } => { ?x :made [] } .", False),
    ("n3", "{ ?x a :N$N } => { ?x a :N$M } .\n{ ?x :w ?w } <= { ?x :v ?v . (?v 1) math:sum ?w } .",
     True),
    ("n3", "{ ?x a :N$M } <= { ?x a :N$N ; :v ?v . (?v 1) math:sum 8 } .\n"
           "{ ?x a :N9 } => { ?x a :Z } .", True),
    ("n3", ":i :q$N ($N :a) ;\n  :r :N$N .", True),
    ("n3", "# No level $N\n{ ?x a :N$N ; :v ?v } => false .", True),
    ("n3", "{ ?x :v$N ?v . (?v 1) math:sum ?w } => { ?x :v$M ?w } .", False),
    ("n3", "{ ?x a :N$N . [] log:notIncludes { ?x :p$N [] } } => { ?x a :Z$M } .", False),
    ("n3", "{ ?x :over$N ?y } <= { ?x math:greaterThan $N } .\n"
           "{ ?v :over9 1 . ?x :v ?v } => { ?x a :B } .", False),
    ("n3", "[] :about :N$N .", False),
    ("n3", '{ ?x a :N$N } => { ?x :note """level $N of""" } .', False),
    ("n3", "{ ?x a :N$N # as of $N \n } => { ?x a :N$M } .", False),
    ("n3", "@prefix a: <http://a/$N#> .\n{ ?x a :N$N } => { ?x a a:A } .", False),
    ("n3", "{ ?x a :N$N } => { [] a sh:ValidationResult ; sh:focusNode ?x ; "
           "sh:resultMessage 'No $N' } .", False),
    ("rules", "[r$N: (?x rdf:type e:N$N) -> (?x rdf:type e:N$M) (?x e:at $N)]", True),
    ("rules", "// $N\n[(?x <http://example.org/p$M> ?y)\n  <- (?x e:p$N ?y)] .", True),
    ("rules", "[ same: (?x e:v $N), (?x e:name ?n) notEqual(?n, 'x$N') -> (?x e:is 'v $N')]", True),
    ("rules", "[ r$N: (?x e:v ?v) noValue(?x e:p$N ?y) -> (?x e:lacks e:p$N)]", False),
    ("rules", "[r$N: (?x rdf:type e:N$N) makeTemp(?a) makeTemp(?b) -> (?a e:to ?b)]", False),
    ("rules", "[c$N: (?x rdf:type e:N$N) -> (?x rb:violation error('No $N', 'x'))]", False),
    ("rules", "[o$N: (?x e:p$N ?y) -> [(?y e:q$N ?z) <- (?x e:v ?z)]]", False),
    ("rules", "[(?x rdf:type e:N$N) -> (?x e:big 3000000000) (?x e:n $N)]", False),
]  # fmt: skip


def many(statement, count=MANY):
    each = (statement.replace("$N", str(n)).replace("$M", str(n + 1)) for n in range(count))
    return "\n".join(each)


def profile_of(folder, suffix, text, **options):
    (path := folder / f"many.{suffix}").write_text(HEADERS[suffix] + text)
    return load_profile("none", rule_files=[path], **options)


def spelt(profile):
    def unnumbered(rule):
        return re.sub(r"(_Blank|_:f|n3_[a-z]+(?=\d))[\dx]*", r"\1", str(rule))

    own = profile.own.all_rules
    return Counter(
        (x.origin, unnumbered(print_rule(x, str)) * ("new_node" not in str(x))) for x in own
    )


@pytest.mark.parametrize(("suffix", "statement", "is_family"), STATEMENTS)
def test_read_once_they_are_what_they_are_one_by_one(
    tmp_path, monkeypatch, suffix, statement, is_family
):
    once = profile_of(tmp_path, suffix, many(statement))
    for parser in (n3, jena):
        monkeypatch.setattr(parser, "stretches", lambda *_: [])
    apart = profile_of(tmp_path, suffix, many(statement))
    assert (bool(once.own.families), apart.own.families) == (is_family, [])
    assert once.warnings == apart.warnings
    if "<=" not in statement:
        assert spelt(once) == spelt(apart)
    if once.has_checks:
        assert validate("", DATA, once).findings == validate("", DATA, apart).findings != []
    elif is_family or "make" in statement or ":made" in statement:
        found = [
            Counter(re.sub(r"_:\w+", "_", str(x)) for x in infer("", DATA, own))
            for own in (once, apart)
        ]
        assert found[0] == found[1] != Counter()
        nodes = [{x for triple in infer("", DATA, own) for x in triple} for own in (once, apart)]
        assert len(nodes[0]) == len(nodes[1])


def test_quantified_names_and_rules_on_one_line(tmp_path):
    rules = many("{ :x a :N$N } => { :x a :N$M } . { :x a :N$N } => { :x :has [] } .")
    profile = profile_of(tmp_path, "n3", "@forAll :x . " + rules.replace("\n", " "))
    assert len(profile.own.families) == 1
    assert len(infer("", ":i a :N0 .", profile)) == 2 * MANY


def test_a_built_in_among_the_constants_keeps_its_meaning(tmp_path):
    rule = "{ ?x :v ?v . ?v VERB $N } => { ?x :is :ROLE$N } ."
    verbs = {"math:lessThan": "under", "math:greaterThan": "over", ":other": "never"}
    text = "\n".join(many(rule.replace("VERB", x).replace("ROLE", y)) for x, y in verbs.items())
    found = Counter(
        re.sub(r"\d", "", x) for *_, x in infer("", ":i :v 7 .", profile_of(tmp_path, "n3", text))
    )
    assert found == {f"<{EX}under>": MANY - 8, f"<{EX}over>": 7}


@pytest.mark.parametrize(
    ("suffix", "statement", "wrong", "problem"),
    [
        ("n3", "{ ?x a :N$N } => { ?x a :N$M } .", "no:N20", "prefix no: is not declared"),
        ("n3", "{ ?x :N$N 1 } => { ?x a :A } .", "math:summ", "math:summ is not supported"),
        ("n3", "{ ?x :N$N 1 } => { ?x a :A } .", "log:semantics", "would read a file"),
        ("n3", "{ ?x a :N$N } => { ?x a :A } .", ":a :b", "syntax error"),
        (
            "rules",
            "[(?x rdf:type :N$N) -> (?x e:p 1)]".replace(":N", "e:N"),
            "no:N20",
            "unknown prefix no",
        ),
    ],
)
def test_a_fault_in_one_of_many_is_told_by_its_line(tmp_path, suffix, statement, wrong, problem):
    lines = many(statement).split("\n")
    lines[20] = re.sub(r"e?:N20", wrong, lines[20])
    line = HEADERS[suffix].count("\n") + 21
    with pytest.raises(ProfileError, match=rf"many.{suffix}:{line}: .*{problem}"):
        profile_of(tmp_path, suffix, "\n".join(lines))


def test_one_of_many_can_be_switched_off(tmp_path):
    checks, first = many("{ ?x a :N$N } => false ."), HEADERS["n3"].count("\n") + 1
    profile = profile_of(tmp_path, "n3", checks, without_rules=[f"many-{first + 20}"])
    result = validate("", DATA, profile)
    assert (rows(result, f"many-{first}"), len(result.findings)) == ([":i"], 1)


def test_a_family_that_only_its_constants_stratify_runs_as_written(tmp_path):
    text = many("{ ?x :p$N ?y } => { ?x :q$N ?y } .")
    text += "\n{ ?x :v ?v . [] log:notIncludes { ?x :q0 [] } } => { ?x :p1 :z } ."
    found = infer("", DATA, profile_of(tmp_path, "n3", text))
    assert {s for s, p, _ in found if p == f"<{EX}q1>"} == {f"<{EX}j>"}
