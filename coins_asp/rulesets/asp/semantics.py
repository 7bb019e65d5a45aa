"""The rules of `.lp` files as a semantics reads them."""

from collections.abc import Sequence

from coins_translator import lp
from coins_translator.language import Rule, Variable
from coins_translator.lp.sorts import Sort, column_sorts, sort_of, variable_sorts

from ...engine import signature
from ...engine.semantics import STABLE, SUPPORTED
from ...profiles import Profile
from ...rdf.dataset import FIRST_ID

ENCODING = lp.Encoding(FIRST_ID, signature.PLAIN_COLUMNS)


def shown(files: Sequence[lp.RuleFile], linked: Sequence[Rule]) -> dict[str, str]:
    """The user's own predicates, each with its name in the files. Linking may have changed that."""
    written = (rule for file in files for rule in file.rules)
    return {
        new.head.predicate: old.head.predicate
        for old, new in zip(written, linked, strict=True)
        if old.origin.role not in ("helper", "constraint")
        and old.head.predicate not in signature.EXTENSIBLE
    }


def rewritten(own: list[Rule], profile: Profile) -> list[Rule]:
    """Rules whose stable models, or whose well-founded model, are what the semantics asks for."""
    if not profile.semantics or profile.semantics.name == STABLE:
        return own
    from coins_translator.semantics.shifting import shifted
    from coins_translator.semantics.supporting import supporting

    own = shifted(own)
    if profile.semantics.name != SUPPORTED:
        return own
    columns = column_sorts([*profile.rules, *own], signature.INPUTS, ENCODING)

    def is_term(rule: Rule, variable: Variable) -> bool:
        return not sort_of(variable, variable_sorts(rule.body, columns, {})) & Sort.PLAIN

    return supporting(own, is_term)
