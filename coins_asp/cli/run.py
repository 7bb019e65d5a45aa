"""The command `coins-asp run`."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import click

from ..containers.formats import is_container
from ..errors import CoinsError
from ..profiles import Profile
from ..reports import formats
from ..tools.official import jobs, reports
from ..tools.official.config import read_config
from . import options
from .output import STATUS, complain, destination, in_colour


@click.command()
@click.argument("file", metavar="CONFIG.yml", type=options.PATH)
@click.argument("containers", metavar="[CONTAINER...]", nargs=-1, type=options.PATH)
@click.option("-q", "--quiet", is_flag=True, help="Print only errors.")
@click.option("-l", "--log", "--log-trace", is_flag=True, hidden=True)
@options.language
@options.library
@options.resources
def run(file: Path, containers: Sequence[Path], quiet: bool, log: bool, **given: Any) -> int:
    """Run a configuration of the official validator, and write the reports that it asks for.

    Each CONTAINER takes the place of the one that it names. No store is used, and no report is
    overwritten.
    """
    if is_container(file):
        raise click.UsageError(f"run takes a config.yml. For a container: coins-asp solve {file}")
    before = click.get_current_context().find_root().params
    config = read_config(file).for_containers(containers)
    logs = ["--log is passed over: there is no validator.log."] * bool(log or before.get("log"))
    for note in () if (quiet := quiet or bool(before.get("quiet"))) else (*config.notes, *logs):
        complain(f"note: {note}")
    common = options.Common.of(schema=(), **given)
    common.spec = jobs.spec_of(config, common.spec)
    profile, judged = common.profile(), []
    for container in config.containers:
        try:
            task = config, container, profile, common.library
            judged.append(common.run(container.name, jobs.run_container, *task))
        except CoinsError as error:
            complain(str(error))
            judged.append(jobs.failure(config, container, profile, error))
    names = [container.name for container in config.containers]
    for kind, wanted in config.reports:
        with suppress(OSError):
            wanted.parent.mkdir(parents=True, exist_ok=True)
        with destination(path := reports.unused_name(wanted)) as stream:
            _write(stream, kind, profile, names, judged)
        if not quiet:
            complain(f"wrote {path}.")
    if not quiet:
        with destination(None) as stream:
            texts = (x.text for x in judged)
            formats.write(stream, "text", profile, names, texts, in_colour=in_colour())
    return max(STATUS[x.text.conforms] for x in judged)


def _write(
    stream: IO[bytes],
    kind: str,
    profile: Profile,
    names: Sequence[str],
    judged: Sequence[jobs.Judged],
) -> None:
    if kind == "html":
        formats.write(stream, kind, profile, names, (x.html for x in judged if x.html))
    else:
        stream.write(
            (reports.as_json if kind == "json" else reports.as_xml)([x.tree for x in judged])
        )
