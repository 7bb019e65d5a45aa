"""Translated profile files, kept in the cache."""

from collections.abc import Sequence

from coins_translator.language import Rule
from coins_translator.rewriting import Names
from coins_translator.sparql.bundles import translate_bundles
from coins_translator.sparql.profile_file import Bundle
from coins_translator.translation import Translation

from ..caching import predicates_of, remembered
from .patterns import with_pattern_warnings


def translated(bundles: Sequence[Bundle], beside: Sequence[Rule], *, strict: bool) -> Translation:
    """The bundles as rules, with other predicates than those of the rules `beside` them."""
    return remembered(
        lambda: (bundles, predicates_of(beside), strict),
        lambda: with_pattern_warnings(
            translate_bundles(bundles, Names.beside(beside), strict=strict)
        ),
        Translation,
    )
