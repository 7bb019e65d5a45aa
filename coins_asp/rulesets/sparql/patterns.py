"""Warnings on the regular expressions of queries.

In SPARQL a malformed one is an error of the expression. A check that filters on it finds nothing.
"""

from collections.abc import Iterator
from dataclasses import replace

from coins_translator.language import Operation, Rdf, walk
from coins_translator.ntriples import plain_text
from coins_translator.translation import Translation

from ...rdf.xsd.regex import RegexError, compile_regex


def with_pattern_warnings(translation: Translation) -> Translation:
    steps = (step for rounds in translation.rounds for step in rounds.steps)
    faults = dict.fromkeys(
        (rule.origin.file, rule.origin.name or "", *fault)
        for rules in (translation.rules, *steps)
        for rule in rules
        for node in walk(rule.head, *rule.body)
        if isinstance(node, Operation) and node.operator in ("@regex", "@replace")
        for fault in _fault(node)
    )
    warnings = [
        ("unusable-pattern", file, {"query": query, "pattern": pattern, "problem": problem})
        for file, query, pattern, problem in faults
    ]
    return replace(translation, warnings=[*translation.warnings, *warnings])


def _fault(call: Operation) -> Iterator[tuple[str, str]]:
    """The pattern and what is wrong with it, if the call's constants show that."""
    texts = [plain_text(x.text) if isinstance(x, Rdf) else None for x in call.arguments[1:]]
    replacement = texts.pop(1) if call.operator == "@replace" else None
    pattern, flags = (*texts, "")[:2]
    if pattern is not None and flags is not None:
        try:
            regex = compile_regex(pattern, flags)
            if call.operator == "@replace":
                regex.replace("", replacement or "")
        except RegexError as error:
            yield pattern, str(error).rstrip()
