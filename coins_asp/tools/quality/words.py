"""The fixed words of a report on tables."""

import tomllib

from ...profiles import read_data
from ...reports.language import ENGLISH, Words


class TableWords(Words):
    def __init__(self, language: str) -> None:
        super().__init__(language)
        if language != ENGLISH:
            own = tomllib.loads(read_data(f"quality/words.{language}.toml"))
            self._words = {**self._words, **own}
