"""The web pages. They load nothing from elsewhere, and link relatively, to work behind a proxy."""

import json
import re
from html import escape
from importlib import resources
from string import Template

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from ..messages import ENGLISH, LANGUAGES, Words, topic
from ..runtime import extras
from . import reference
from .parts import Running
from .refusals import RefusalError
from .settings import TOKEN_VARIABLE, size_text

router = APIRouter(include_in_schema=False)

_PAGES = {"./": "validate", "docs": "api", "admin": "administration"}
_WEIGHTED = re.compile(r"(?:^|,)\s*([a-z]+)[\w-]*\s*(?:;\s*q=([01](?:\.[0-9]*)?))?")
_SCRIPT = "text/javascript"
_ASSETS = {
    "service.css": "text/css",
    "icon.svg": "image/svg+xml",
    **dict.fromkeys(("common.js", "upload.js", "admin.js"), _SCRIPT),
}


@router.api_route("/", methods=["GET", "HEAD"])
def upload_page(request: Request, service: Running) -> Response:
    settings, language = service.settings, language_of(request)
    content = _filled(
        "upload.html",
        language,
        most_bytes=str(settings.max_upload),
        most=size_text(settings.max_upload),
        seconds=f"{settings.timeout:g}",
        memory=size_text(settings.max_memory),
        keep=Words(language)("service.days", n=settings.keep_days, days=f"{settings.keep_days:g}"),
        xlsx="data-available" if extras.has("xlsx") else "hidden",
    )
    return _page("./", language, content)


@router.get("/admin")
def admin_page(request: Request, service: Running) -> Response:
    name, status = ("admin.html", 200) if service.settings.token else ("closed.html", 403)
    language = language_of(request)
    return _page("admin", language, _filled(name, language, variable=TOKEN_VARIABLE), status)


@router.get("/docs")
def api_page(request: Request) -> Response:
    """The reference itself is in English."""
    content = "\n".join(reference.render(request.app.openapi()))
    return _page("docs", language_of(request), f'<div lang="en">{content}</div>')


@router.get("/static/{name}")
def asset(name: str) -> Response:
    if name not in _ASSETS:
        raise RefusalError(404, "there is no such file.")
    return Response(_read(name), media_type=_ASSETS[name])


def language_of(request: Request) -> str:
    """The one of ours that a browser prefers."""
    weights: dict[str, float] = {}
    for tag, weight in _WEIGHTED.findall(request.headers.get("accept-language", "").lower()):
        if tag in LANGUAGES:
            weights[tag] = max(weights.get(tag, 0), float(weight or 1))
    return max(filter(weights.get, weights), key=weights.__getitem__, default=ENGLISH)


def _page(address: str, language: str, content: str, status: int = 200) -> Response:
    say = Words(language, "service.page")
    links = "".join(
        f'<a href="{to}"{" aria-current=page" * (to == address)}>{say(key)}</a>'
        for to, key in _PAGES.items()
    )
    page = Template(_read("frame.html")).substitute(
        language=language,
        title=say(_PAGES[address]),
        words=escape(json.dumps(topic("service", language)["script"])),
        links=links,
        content=content,
    )
    return HTMLResponse(page, status, {"Vary": "Accept-Language"})


def _filled(name: str, language: str, **fields: str) -> str:
    """Each `$name` of a page is one of these fields, or else a key of the catalogue."""
    page, say = Template(_read(name)), Words(language, "service.page")
    words = {key: fields.get(key) or say(key, **fields) for key in page.get_identifiers()}
    return page.substitute({key: escape(text) for key, text in words.items()})


def _read(name: str) -> str:
    return (resources.files(__package__) / "static" / name).read_text(encoding="utf-8")
