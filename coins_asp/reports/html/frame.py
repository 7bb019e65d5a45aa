"""What stands around the inputs: the head, the search bar and the script."""

from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from importlib import resources

from ...messages import Words
from ...profiles import Profile
from .. import overview
from ..escaping import xml_text
from ..formats import Verdicts

NEXT_INPUT = '<details class="input">'
"""The frame opens the element of each input, since only it knows whether there are several."""


def opening(profile: Profile, inputs: Sequence[str]) -> str:
    say, is_single = Words(profile.language, "report"), len(inputs) == 1
    subject = xml_text(inputs[0]) if is_single else say("count.inputs", n=len(inputs))
    script = b64encode(sha256(_asset("page.js").encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{script}'"
    return f"""<!DOCTYPE html>
<html lang="{profile.language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{say("heading.report")}: {subject}</title>
<style>{_asset("page.css")}</style>
</head>
<body>
<header><h1>{say("heading.report")}</h1><p>{xml_text(overview.title(profile, say))}</p></header>
{_search_bar(say, is_single, profile.presentation.by)}
<main>
{'<details class="input" open>' if is_single else NEXT_INPUT}"""


def closing(profile: Profile, verdicts: Verdicts) -> str:
    say = Words(profile.language, "report")
    tally = f'<p id="batch">{overview.batch_tally(verdicts, say)}</p>\n' * (len(verdicts) > 1)
    return f"</main>\n{tally}<script>{_asset('page.js')}</script>\n</body>\n</html>\n"


def _search_bar(say: Words, is_single: bool, order: str) -> str:
    """The script shows it, and fills the lists with what is on the page."""
    texts = {
        "matches": say("control.matches", found="%1", all="%2"),
        "unsearched": say("control.unsearched", n="%1"),
    }
    lists = {"rule": say("control.all-rules"), "part": say("control.all-sections")}
    if not is_single:
        lists["verdict"] = say("control.all-verdicts")
    data = "".join(f' data-{name}="{text}"' for name, text in texts.items())
    selects = "".join(
        f'<select id="{name}" aria-label="{text}"><option value="">{text}</option></select>\n'
        for name, text in lists.items()
    )
    orders = "".join(
        f'<option value="{x}"{" selected" * (x == order)}>{say(f"control.by-{x}")}</option>'
        for x in ("cause", "object")
    )
    label = say("control.order")
    selects += f'<select id="order" aria-label="{label}" autocomplete="off">{orders}</select>\n'
    hint = say("control.search")
    return f"""<div id="tools" role="search" hidden>
<input id="search" type="search" placeholder="{hint}" aria-label="{hint}" autocomplete="off">
{selects}<button id="unfold" type="button">{say("control.unfold")}</button>
<button id="fold" type="button">{say("control.fold")}</button>
<p id="status" role="status"{data}></p>
</div>"""


def _asset(name: str) -> str:
    return (resources.files(__package__) / name).read_text(encoding="utf-8")
