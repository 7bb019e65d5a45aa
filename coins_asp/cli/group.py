"""The commands, and what an error in one comes to."""

import importlib
import os
import traceback
from contextlib import suppress

import click

from ..errors import CoinsError
from ..runtime.failures import explained
from ..runtime.workers import DEBUG_VARIABLE
from .output import NO_VERDICT, complain

COMMANDS = (
    "solve infer models explain repair query translate verify compare profiles quality run serve"
)


class _Commands(click.Group):
    """Each command is a module of this package, imported only when it is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS.split()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for name in [cmd_name] if cmd_name in self.list_commands(ctx) else self.list_commands(ctx):
            self.add_command(getattr(importlib.import_module(f".{name}", __package__), name))
        return super().get_command(ctx, cmd_name)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="coins-asp")
# The official validator's flags may stand before its command `run`.
@click.option("-q", "--quiet", is_flag=True, hidden=True)
@click.option("-l", "--log", is_flag=True, hidden=True)
def command(quiet: bool, log: bool) -> None:
    """Validate COINS 2.0 containers and RDF files, in a closed world.

    Exit status: 0 conforms, 1 violations, 2 no verdict.
    """


def run() -> int:
    """The exit status. Python's own for a failure is 1, which would say "violations"."""
    try:
        return command.main(prog_name="coins-asp", standalone_mode=False) or 0
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
    except SystemExit as leaving:
        # This is how click ends on a closed pipe.
        if leaving.code != 1:
            raise
    except OSError as error:
        complain(f"{error.filename or 'input or output failed'}: {error.strerror or error}.")
    except Exception as error:
        if os.environ.get(DEBUG_VARIABLE) and not isinstance(error, CoinsError):
            traceback.print_exc()
        complain(str(explained(error)))
    return NO_VERDICT
