"""The provenance of a result, as each format gives it."""

import shlex
from collections.abc import Iterator

from coins_translator.ntriples import literal

from ..findings import FileRecord, Provenance, Result
from ..messages import Words
from ..profiles import Profile
from . import overview
from .escaping import xml_text

NAME = "coins-asp"


def as_json(record: Provenance) -> dict[str, object]:
    def file(x: FileRecord) -> dict[str, object]:
        return {"path": x.path, "source": x.source, "sha256": x.sha256}

    return {
        "validator": NAME,
        "version": record.version,
        "options": record.options,
        "sha256": record.sha256,
        "models": record.models,
        "libraries": [file(x) | {"ontologies": x.ontologies} for x in record.libraries],
        "files": list(map(file, record.files)),
    }


def rows(result: Result, profile: Profile) -> Iterator[tuple[str, str, str]]:
    """For people: what it is, which one, and its hash if it has one."""
    if not (record := result.provenance):
        return
    say = Words(profile.language, "report")
    yield say("provenance.validator"), f"{NAME} {record.version}", ""
    yield say("provenance.profile"), overview.title(profile, say), ""
    yield say("provenance.options"), _command_line(record), ""
    yield say("provenance.input"), result.input, record.sha256 or ""
    for x in record.libraries:
        source = say("provenance.in-input") if x.source == "input" else f"--{x.source}"
        yield say("provenance.library"), f"{x.path} ({source})", x.sha256 or ""
    yield from ((f"--{x.source}", x.path, x.sha256 or "") for x in record.files)


def as_html(result: Result, profile: Profile) -> str:
    lines = "".join(
        f"<tr><th>{xml_text(role)}</th><td>{xml_text(name)}"
        + (digest and f"<br><code>SHA-256 {digest}</code>")
        + "</td></tr>\n"
        for role, name, digest in rows(result, profile)
    )
    heading = Words(profile.language)("report.heading.provenance")
    return lines and f'<table class="provenance"><caption>{heading}</caption>\n{lines}</table>\n'


def as_turtle(record: Provenance) -> Iterator[str]:
    yield f" ;\n  coins:validator {literal(f'{NAME} {record.version}')}"
    yield f" ;\n  coins:options {literal(_command_line(record))}"
    yield f' ;\n  coins:sha256 "{record.sha256}"' if record.sha256 else ""
    for role, files in (("library", record.libraries), ("file", record.files)):
        for x in files:
            about = f'coins:path {literal(x.path)} ; coins:source "{x.source}"'
            digest = f' ; coins:sha256 "{x.sha256}"' if x.sha256 else ""
            yield f" ;\n  coins:{role} [ {about}{digest} ]"


def _command_line(record: Provenance) -> str:
    words: list[str] = []
    for name, value in record.options.items():
        for each in value if isinstance(value, list) else [value]:
            words += [f"--{name}"] if each is True else [f"--{name}", str(each)]
    return shlex.join(words)
