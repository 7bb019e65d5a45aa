"""Replays proofs in their JSON form. It uses no code of coins_asp.tools.explain.

A rule step is checked by putting its bindings into the profile's rule. A stated triple is looked up
in its file. Absences, counts and tests are put to stock clingo, beside the rules as written.
"""

import re
from collections import defaultdict
from types import SimpleNamespace

import clingo

from coins_asp.engine import term_facts
from coins_asp.engine.calls import Calls
from coins_asp.engine.reasoner import Reasoner
from coins_asp.engine.signature import INPUTS, TERM_INPUTS, VALUE_INPUTS
from coins_asp.engine.value_facts import describe_values
from coins_asp.runtime.clock import Clock
from coins_translator import ntriples
from coins_translator.language import Aggregate, Atom, Not, atoms
from coins_translator.printer import print_node, print_rule

RDF_TERM = re.compile(r'<[^\s<>"=][^\s<>"]*>|_:[^\s,()]+|"(?:[^"\\]|\\.)*"(?:\^\^<[^>]*>|@[\w-]+)?')
VARIABLE = re.compile(r"(?<![\w'])_*[A-Z][\w']*")
ANONYMOUS = re.compile(r"(?<![\w'])_Any[\w']*")
SORT_KEY = re.compile(r"(?<![\w'])'([^']*)'")
KINDS = {Atom: ("stated", "given", "rule"), Not: ("absent",), Aggregate: ("total",)}
FACTUAL = ("stated", "given", "rule", "absent", "total", "test")


class RejectedError(Exception):
    pass


def require(condition, why, step):
    if not condition:
        raise RejectedError(f"{why}: {step}")


class Checker:
    def __init__(self, dataset, profile):
        self.dataset, self.profile, self.terms = dataset, profile, dataset.terms
        self.rules = defaultdict(list)
        for rule in profile.all_rules:
            self.rules[print_rule(rule, str)].append(rule)
        self.history = Reasoner(Clock(), dataset, profile).history

    def check(self, proofs):
        """Raises RejectedError unless every step of every proof is right."""
        self.questions = defaultdict(list)
        for proof in proofs:
            steps = proof["steps"]
            for position, step in enumerate(steps):
                require(all(0 <= x < position for x in step["premises"]), "circular", step)
                premises = [steps[x] for x in step["premises"]]
                getattr(self, step["kind"])(step, self.numbered(step["claim"]), premises)
            self.conclusion(proof, steps[-1])
            self.leaves(proof["tree"], steps)
        for moment, questions in self.questions.items():
            answers = self.answers(moment, [body for body, _, _ in questions])
            for number, (_, expected, step) in enumerate(questions):
                require((number in answers) == expected, "clingo disagrees", step)

    def stated(self, step, claim, _):
        found = re.fullmatch(r"stated\((\w+), (\d+), (\d+), (\d+)\)", claim)
        require(found, "not a triple", step)
        subject, predicate, value = map(int, found.groups()[1:])
        files = [x for x in self.dataset.graphs.get(found[1], ()) if x.name == step.get("file")]
        pairs = (x.by_predicate[predicate].rows() for x in files if predicate in x.by_predicate)
        require(any((subject, value) in rows for rows in pairs), "not in that file", step)

    def given(self, step, claim, _):
        require(
            claim.partition("(")[0] in {*INPUTS, *VALUE_INPUTS} - {"stated"},
            "not a given fact",
            step,
        )
        self.ask(step, claim, True)

    def rule(self, step, claim, premises):
        name, file, line = (step["rule"][key] for key in ("name", "file", "line"))
        rules = self.rules.get(step["rule"]["text"], ())
        own = [
            x for x in rules if (x.origin.name, x.origin.file, x.origin.line) == (name, file, line)
        ]
        require(own, "no rule of the profile", step)
        rule, moment = own[0], step.get("moment")
        if rule.head.predicate == "triple" and rule not in self.profile.rules:
            require(moment is not None and rule in self.history[moment][0], "not run then", step)
        values = {name: self.numbered(x) for name, x in step.get("bindings", {}).items()}

        def instance(node):
            text = self.numbered(print_node(node, str))
            return VARIABLE.sub(lambda found: values.get(found[0], found[0]), text)

        require(not VARIABLE.search(claim), "not ground", step)
        self.same(instance(rule.head), claim, step)
        require(len(premises) == len(rule.body), "premises are missing", step)
        for literal, premise in zip(rule.body, premises, strict=True):
            require(premise["kind"] in KINDS.get(type(literal), ("test",)), "wrong kind", premise)
            self.same(instance(literal), self.numbered(premise["claim"]), premise)
            self.in_time(premise, moment)

    def in_time(self, premise, moment):
        """What was absent once may be there later, and what was added later was not there yet."""
        then = premise.get("moment")
        if premise["kind"] in ("absent", "total"):
            require(then == moment, "at another moment", premise)
        elif premise["kind"] == "rule" and moment is not None:
            require(then is not None and then <= moment, "too late", premise)

    def same(self, expected, claim, step):
        """An atom may have the value where the rule has a computation."""
        if expected != claim:
            is_atom = re.fullmatch(r"[a-z][\w']*\(.*\)", claim) and not VARIABLE.search(expected)
            require(is_atom and not VARIABLE.search(claim), "no instance of the rule", step)
            self.ask(step, f"{expected} = {claim}", True)

    def test(self, step, claim, _):
        self.ask(step, claim, True)

    def failed(self, step, claim, _):
        self.ask(step, claim, False)

    def absent(self, step, claim, _):
        require(claim.startswith("not "), "no negation", step)
        self.ask(step, claim.removeprefix("not "), False)

    def total(self, step, claim, premises):
        function, inside = re.match(r"(#\S+) \{ (.*) \}", claim).groups()
        value = self.numbered(step["bindings"]["value"])
        self.ask(step, claim, True)
        self.ask(step, f"{function} {{ {inside} }} = {value}", True)
        counted = {
            self.numbered(x["claim"]).partition(" : ")[0]
            for x in premises
            if x["kind"] == "counted"
        }
        for terms in counted:
            more = f"#count {{ {inside}; {terms} : #true }}"
            self.ask(step, f"Size'' = #count {{ {inside} }}, {more} = Size''", True)
        if not step.get("omitted"):
            self.ask(step, f"#count {{ {inside} }} = {len(counted)}", True)
        for skipped in (x for x in premises if x["kind"] == "skipped"):
            for element in inside.split("; "):
                terms, _, condition = element.partition(" : ")
                first, left_out = terms.split(", ")[0], self.numbered(skipped["claim"]).strip(" :")
                self.ask(skipped, f"{condition}, {first} = {left_out}", False)

    def counted(self, step, claim, premises):
        require(all(x["kind"] in FACTUAL for x in premises), "rests on a failure", step)
        shown = ", ".join(self.numbered(premise["claim"]) for premise in premises)
        require(claim.partition(" : ")[2] == shown, "its condition is not proved", step)

    def skipped(self, step, _, premises):
        require(len(premises) > 1, "no reason is given", step)

    def attempt(self, step, _, premises):
        require(step["rule"]["text"] in self.rules and premises, "no rule of the profile", step)

    def conclusion(self, proof, last):
        if finding := proof.get("finding"):
            head = "violation" if finding["severity"] == "violation" else "warning"
            start = f"{head}({ntriples.literal(finding['rule'])}, {finding['focus']}, "
            require(
                last["kind"] == "rule" and last["claim"].startswith(start), "beside the point", last
            )
        else:
            start = r"triple\(\w+" if proof["holds"] else r"not triple\(Graph"
            wanted = rf"{start}, {re.escape(', '.join(proof['triple']))}\)"
            is_claimed = last["kind"] in ("rule", "absent")
            require(is_claimed and re.fullmatch(wanted, last["claim"]), "beside the point", last)

    def leaves(self, line, steps):
        """What the tree calls stated is a step."""
        if line["kind"] == "stated" and "triple" in line:
            ending = f", {', '.join(line['triple'])})"
            own = (x for x in steps if x["kind"] == "stated" and x["file"] == line["file"])
            require(any(x["claim"].endswith(ending) for x in own), "not among the steps", line)
        for child in line.get("children", ()):
            self.leaves(child, steps)

    def ask(self, step, body, expected):
        self.questions[step.get("moment")].append((body, expected, step))

    def numbered(self, text):
        return RDF_TERM.sub(lambda x: str(self.terms.find(x[0]) or self.terms[x[0]]), text)

    def answers(self, moment, bodies):
        """The numbers of the bodies that hold."""
        helpers = [rule for rule in self.profile.round_rules if rule.head.predicate != "triple"]
        rules = [*self.profile.rules, *helpers]
        text = [print_rule(rule, self.terms.__getitem__) for rule in rules]
        text += (f"holds''({number}) :- {body}." for number, body in enumerate(bodies))
        text += (f"{name}({','.join(map(str, row))})." for name, row in self.facts(moment, rules))
        text = [SORT_KEY.sub(r'"\1"', line) for line in text]
        calls = Calls(self.terms)
        names = set(re.findall(r"@(\w+)", "".join(text)))
        functions = {name: calls.function(name) for name in names}
        control = clingo.Control(["--warn=none"], logger=lambda *_: None)
        try:
            control.add("base", [], ANONYMOUS.sub("_", "\n".join([*text, "#show holds''/1."])))
            control.ground([("base", [])], context=SimpleNamespace(**functions))
        except RuntimeError as error:
            raise RejectedError(f"not a claim: {error}") from None
        with control.solve(yield_=True) as models:
            return {x.arguments[0].number for x in next(iter(models)).symbols(shown=True)}

    def facts(self, moment, rules):
        graphs = [(graph, x) for graph, files in self.dataset.graphs.items() for x in files]
        graphs += (pair for _, added in self.history[:moment] for pair in added.items())
        for graph, document in graphs:
            yield from (("stated", (graph, *triple)) for triple in document.triples())
        yield from (("owl_use", row) for row in term_facts.owl_uses(self.dataset))
        yield from (("defines", row) for row in term_facts.definitions(self.dataset))
        reads = (atom for rule in rules for atom in atoms(rule.body))
        beginnings = {x.arguments[1].text for x in reads if x.predicate == "begins_with"}
        for name, rows in term_facts.describe(
            self.terms, set(TERM_INPUTS), list(beginnings)
        ).items():
            yield from ((name, row) for row in rows)
        by_value = VALUE_INPUTS.keys() - {rule.head.predicate for rule in rules}
        for name, rows in describe_values(self.terms, by_value).items():
            yield from ((name, row) for row in rows)
