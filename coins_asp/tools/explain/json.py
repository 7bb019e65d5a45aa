"""The JSON form of a proof has the tree for people, and the steps for a checker."""

from typing import Any

from coins_translator.language import Node, Rule
from coins_translator.printer import print_node, print_rule

from ...findings import Finding
from .model import Explanation, Line, Step

Json = dict[str, Any]


def as_json(proof: Explanation) -> Json:
    subject: Json
    if isinstance(finding := proof.subject, Finding):
        fields = ("rule", "severity", "source", "focus")
        subject = {"finding": {name: getattr(finding, name) for name in fields}}
        subject["finding"]["message"] = proof.tree.text
    else:
        subject = {"triple": list(proof.subject)}
    steps = [_step(number, step) for number, step in enumerate(proof.steps)]
    return {**subject, "holds": proof.holds, "tree": _line(proof.tree), "steps": steps}


def _line(line: Line) -> Json:
    more = {"note": line.note, "rule": line.rule, "file": line.file}
    triple, children = list(line.triple or ()), [_line(child) for child in line.children]
    return {"kind": line.kind, "text": line.text} | _present(
        more | {"triple": triple, "children": children}
    )


def _step(number: int, step: Step) -> Json:
    found = {"id": number, "kind": step.kind, "claim": _text(step.claim)}
    more = {
        "rule": step.rule and _rule(step.rule),
        "bindings": {name: _text(term) for name, term in step.bindings.items()},
        "file": step.file,
        "omitted": step.omitted,
    }
    moment = {} if step.moment is None else {"moment": step.moment}
    return found | _present(more) | moment | {"premises": list(step.premises)}


def _rule(rule: Rule) -> Json:
    origin = rule.origin
    return {
        "name": origin.name,
        "file": origin.file,
        "line": origin.line,
        "text": print_rule(rule, str),
    }


def _text(node: Node) -> str:
    return print_node(node, str)


def _present(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value}
