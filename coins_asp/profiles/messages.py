"""The two ways in which a set of rules can word its findings: by templates, or by itself."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol

from ..findings import Finding

Templates = Mapping[str, Mapping[str, Sequence[str]]]
"""By check, the templates for `cause` and `detail`. rules/messages.toml has the format."""


class Messages(Protocol):
    """Words the findings of one set of rules, in one language."""

    def covers(self, finding: Finding) -> bool:
        """Whether the finding is one of its own. The other methods take no others."""

    def messages(self, alike: Sequence[Finding]) -> Iterator[str]:
        """The whole message of each."""

    def cause(self, finding: Finding) -> str:
        """What is demanded."""

    def detail(self, finding: Finding) -> str:
        """What is the matter with the focus."""

    def statements(self, finding: Finding, message: str, term: Callable[[str], str]) -> list[str]:
        """What a SHACL validation report says of it, in Turtle. `term` spells a term."""
