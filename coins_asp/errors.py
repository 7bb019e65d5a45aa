"""The exceptions of coins-asp. Each means that there is no verdict."""


class CoinsError(Exception):
    """The base of every error that coins-asp raises on purpose."""


class InputError(CoinsError):
    """An input that is missing or cannot be read."""


class ProfileError(CoinsError):
    """An unknown profile or rule, or rules that cannot be run."""


class LimitError(CoinsError):
    """A limit on time, memory or size was reached."""


class MemoryLimitError(LimitError):
    """The limit on memory was reached."""
