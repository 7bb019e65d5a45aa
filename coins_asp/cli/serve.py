"""The command `coins-asp serve`."""

import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import psutil

from ..containers.inputs import check_libraries
from ..errors import CoinsError
from ..runtime.extras import require
from ..runtime.process import DEFAULT_SHARE_OF_MEMORY, parse_size
from ..service.settings import TOKEN_VARIABLE, Settings
from .options import PATH, F, library


def _option(name: str, metavar: str, kind: Any, default: object, text: str) -> Callable[[F], F]:
    return click.option(
        name, metavar=metavar, type=kind, default=default, show_default=True, help=text
    )


@click.command()
@_option("--host", "ADDRESS", str, "127.0.0.1", "Where to listen; 0.0.0.0 is everywhere.")
@_option("--port", "N", click.IntRange(0, 65535), 8000, "0 takes any that is free.")
@click.option(
    "--data",
    type=PATH,
    metavar="DIR",
    help="Where profiles, jobs and reports are kept.  [default: the user's data folder]",
)
@library
@_option("--jobs", "N", click.IntRange(min=1), 2, "Jobs to run at a time.")
@_option("--max-queue", "N", click.IntRange(min=0), 100, "Jobs that may wait.")
@_option("--max-upload", "SIZE", parse_size, "512M", "For the files of one request.")
@_option("--timeout", "SECONDS", click.FloatRange(0, min_open=True), 600, "For each job.")
@click.option(
    "--max-memory",
    type=parse_size,
    metavar="SIZE",
    help="For each job.  [default: three quarters of the machine's, divided by --jobs]",
)
@_option(
    "--keep-days", "DAYS", click.FloatRange(0, 36500, min_open=True), 7, "For a job that has ended."
)
@click.option("--no-cache", is_flag=True, help="Neither use nor keep prepared libraries.")
def serve(host: str, port: int, **given: Any) -> None:
    """Run the validation service: web pages, and an API.

    Its administration is open to whoever has the token in COINS_ASP_ADMIN_TOKEN, and closed if
    that is not set.
    """
    require("service", "serve")
    from platformdirs import user_data_path

    from ..service import server

    if math.isnan(given["timeout"] + given["keep_days"]):
        raise click.UsageError("--timeout and --keep-days take a number.")
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    if not (token.isascii() and token.isprintable()):
        raise CoinsError(f"{TOKEN_VARIABLE} must be printable ASCII, to go in an HTTP header.")
    check_libraries((), given["library"])
    share = DEFAULT_SHARE_OF_MEMORY * psutil.virtual_memory().total / given["jobs"]
    given |= {
        "data": given["data"] or user_data_path("coins-asp", appauthor=False) / "service",
        "library": tuple(map(Path.resolve, given["library"])),
        "max_memory": given["max_memory"] or int(share),
    }
    server.run(Settings(token=token, **given), host or "127.0.0.1", port)
