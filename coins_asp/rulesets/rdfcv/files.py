"""Files of RDF-CV constraints, as rules beside those of a profile."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from coins_translator import ntriples
from coins_translator.rdfcv.reading import Constraint, read_constraints
from coins_translator.rdfcv.rules import translate
from coins_translator.rdfcv.vocabulary import FN, MATH
from coins_translator.translation import Translation

from ...errors import ProfileError
from ...profiles import Profile, ProfileSpec, RuleSet
from ...profiles.built_in import read_data, rules_in
from ...profiles.messages import Templates
from ...profiles.switching import without_respelling
from ...rdf.parsed import Parsed
from ...rdf.xsd import is_ill_formed
from ...rdf.xsd.regex import RegexError, compile_regex
from ...reports.wording import read_templates
from ..completeness.measuring import Demand, measured
from ..graphs import prefixes_in


@dataclass(frozen=True)
class SimpleConstraints(RuleSet):
    """RDF-CV constraints, each worded as its element is."""

    constraints: Sequence[Constraint]

    def templates(self, language: str) -> Templates:
        by_element = read_templates("rdfcv", language)

        def wording(constraint: Constraint) -> Mapping[str, Sequence[str]]:
            key = constraint.template + "-qualified" * (not constraint.given["unqualified"])
            return by_element.get(key) or by_element.get(constraint.template, {})

        return {constraint.name: wording(constraint) for constraint in self.constraints}


def add(profile: Profile, files: Sequence[Parsed], spec: ProfileSpec) -> Profile:
    prefixes = {"math": MATH, "fn": FN, **ntriples.PREFIXES, **prefixes_in(files)}
    elements = tomllib.loads(read_data("rdfcv/elements.toml"))
    constraints = read_constraints({x.name: x.triples for x in files}, prefixes, elements)
    for constraint in constraints:
        _check_values(constraint, elements[constraint.template]["needs"])
    templates = rules_in("rdfcv/common.lp"), rules_in("rdfcv/elements.lp")
    names = profile.fresh_names()
    rules = [rule for each in constraints for rule in translate(each, *templates, names)]
    host = without_respelling(profile).titled_after(file.name for file in files)
    host = host.extended(Translation(rules), SimpleConstraints(constraints), prefixes=prefixes)
    return measured(host, [Demand(x.name, "prescriptive", x.file) for x in constraints])


def _check_values(constraint: Constraint, needs: str) -> None:
    """With a malformed pattern or limit, a negative constraint would hold of everything."""
    place, given = f"{constraint.file}: {constraint.name}", constraint.given
    patterns = [str(x) for (x,) in given["pattern"] if "pattern" in needs]
    for test, limit in given["bound"]:
        if is_ill_formed(str(limit)):
            raise ProfileError(f"{place}: its constraining value {limit} is ill-formed.")
        patterns += [str(limit)] * (test == f"<{ntriples.XSD}pattern>")
    for pattern in patterns:
        try:
            compile_regex(ntriples.plain_text(pattern))
        except RegexError as error:
            raise ProfileError(f"{place}: cannot use the pattern {pattern}: {error}.") from None
