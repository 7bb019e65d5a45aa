"""The rules that the checks of constraints read, which depend on how the data defines classes."""

from collections.abc import Iterator, Sequence

from coins_translator.cstr import rules
from coins_translator.cstr.explicit import supplying
from coins_translator.cstr.reading import Constraints
from coins_translator.errors import RuleError
from coins_translator.graph import Graph, Pair
from coins_translator.language import Rule

from ...errors import ProfileError
from ...profiles import Profile
from ...profiles.built_in import rules_in
from ...rdf.dataset import Dataset, Document, Terms


def support(constraints: Constraints, profile: Profile, dataset: Dataset) -> rules.Support:
    _check_rounds(constraints, profile)
    data, general = (
        graph_of(dataset.documents, dataset.terms),
        (*profile.built_in, *profile.own.all_rules),
    )
    try:
        return rules.support(constraints, data, general, templates)
    except RuleError as error:
        raise ProfileError(str(error)) from None
    except RecursionError:
        raise ProfileError("the definitions of the constraints' classes nest too deeply.") from None


def graph_of(documents: Sequence[Document], terms: Terms) -> Graph:
    def pairs(predicate: str) -> Iterator[Pair]:
        for document in documents:
            found = document.pairs(terms, predicate[1:-1])
            yield from zip(*(map(terms.text, column) for column in found), strict=True)

    return Graph(pairs)


def _check_rounds(constraints: Constraints, profile: Profile) -> None:
    """What such a bundle infers becomes facts, which cannot be told from the stated ones."""
    active = profile.named_rules()
    for constraint in constraints.each if profile.own.rounds else ():
        if constraint.kind == "prescriptive" and constraint.name in active:
            for rule in supplying(profile.all_rules)[:1]:
                raise ProfileError(
                    f"{constraint.file}: {constraint.name}: a prescriptive constraint is not "
                    "supported beside inference that runs round by round and takes relations from "
                    f"restrictions, as {rule.origin} does. Choose another with --entail."
                )


def templates(file: str) -> Sequence[Rule]:
    return rules_in(f"cstr/{file}")
