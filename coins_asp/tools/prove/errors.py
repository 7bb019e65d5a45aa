"""Why a proof is not attempted."""


class UnsupportedError(Exception):
    """The rules use something that the logic does not cover. The message says what, in a clause."""
