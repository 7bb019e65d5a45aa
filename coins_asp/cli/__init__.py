"""The `coins-asp` command."""

import os
import signal
import sys
from typing import NoReturn

import click

from ..errors import CoinsError
from .infer import infer
from .output import NO_VERDICT, complain
from .profiles import profiles
from .query import query
from .solve import solve
from .translate import translate
from .verify import verify

INTERRUPTED = 130


@click.group(
    commands=[solve, infer, query, translate, verify, profiles],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="coins-asp")
def command() -> None:
    """Validate COINS 2.0 containers and RDF files, in a closed world.

    Exit status: 0 conforms, 1 violations, 2 no verdict.
    """


def main() -> NoReturn:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status = command.main(prog_name="coins-asp", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        status = NO_VERDICT
    except CoinsError as error:
        complain(str(error))
        status = NO_VERDICT
    except (click.Abort, KeyboardInterrupt):
        complain("interrupted.")
        status = INTERRUPTED
    _exit(status or 0)


def _exit(status: int) -> NoReturn:
    """Output that could not be written is not tried again on the way out."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
