"""The templates that word the violations of constraints."""

from coins_translator.cstr.reading import Constraints
from coins_translator.cstr.syntax import Constraint, Named, Restriction

from ...profiles.messages import Templates
from ...reports.wording import read_templates


def templates_for(constraints: Constraints, language: str) -> Templates:
    """By rule, from those of messages/en/constraints.toml."""
    by_kind = read_templates("constraints", language)
    return {
        constraint.name: {
            part: [_as_text(text, constraint) for text in texts]
            for part, texts in {**by_kind["all"], **by_kind[constraint.kind]}.items()
        }
        for constraint in constraints.each
    }


def _as_text(template: str, constraint: Constraint) -> str:
    """A class or property without an IRI comes as a literal, which is shown without quotes."""
    condition, conclusion = constraint.condition, constraint.conclusion
    about = condition if constraint.kind == "inconsistency" else conclusion
    has_iri = {
        "condition": isinstance(condition, Named),
        "conclusion": isinstance(conclusion, Named),
        "unmet": False,
        **dict.fromkeys(
            ("property", "lacking", "supplied"),
            isinstance(about, Restriction) and isinstance(about.property, str),
        ),
    }
    for field in (name for name, is_named in has_iri.items() if not is_named):
        template = template.replace(f"{{{field}}}", f"{{{field}.text}}")
    return template
