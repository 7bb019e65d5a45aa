"""`--config`: a file's options become the defaults of a command, so the command line wins."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from ..errors import InputError
from ..profiles import ProfileSpec
from ..profiles.config import all_but, read_config

_ABOUT_THE_REPORT = ("format", "output")
"""Other commands write something else, which must not take the report's place."""


def _options_of(command: click.Command) -> dict[str, click.Parameter]:
    return {x[2:]: option for option in command.params for x in option.opts if x[:2] == "--"}


def _apply(context: click.Context, _: click.Parameter, path: Path | None) -> None:
    """One file serves all commands, so each passes over the options that only `solve` has."""
    if path is None:
        return
    group, own = context.find_root().command, _options_of(context.command)
    solve = isinstance(group, click.Group) and group.get_command(context, "solve")
    defaults: dict[str, Any] = {}
    for key, value in read_config(path, own | (_options_of(solve) if solve else {})).items():
        if key not in own or (key in _ABOUT_THE_REPORT and context.command.name != "solve"):
            continue
        option = own[key]
        value = value[-1] if value and isinstance(value, list) and not option.multiple else value
        value = str(value) if type(value) in (int, float) else value
        try:
            option.type_cast_value(context, value)
        except click.BadParameter as error:
            raise InputError(f"{path}: {key}: {error.message}") from None
        defaults[str(option.name)] = value
    context.default_map = defaults


option = click.option(
    "--config",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    is_eager=True,
    expose_value=False,
    callback=_apply,
    help="A TOML file of options, under their long names. The command line wins.",
)


def is_configured(name: str) -> bool:
    """Whether a parameter of the running command has its value from the file."""
    context = click.get_current_context(silent=True)
    return bool(context and context.get_parameter_source(name) is ParameterSource.DEFAULT_MAP)


def overruled(spec: ProfileSpec) -> ProfileSpec:
    """The command line also wins where it switches a rule the other way."""
    on, off = spec.with_rule, spec.without_rule
    if is_configured("with_rule") and not is_configured("without_rule"):
        return replace(spec, with_rule=all_but(on, off))
    if is_configured("without_rule") and not is_configured("with_rule"):
        return replace(spec, without_rule=all_but(off, on))
    return spec
