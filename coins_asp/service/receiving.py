"""The files in a request. Routes read them here, late, so that a refusal need not wait for them."""

import asyncio
import re
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import IO, Any, NamedTuple

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from starlette import types

from ..messages import Message
from ..reports.escaping import printable
from .refusals import RefusalError
from .settings import MOST_FILES, MOST_SECONDS_OF_SILENCE, size_text

_MULTIPART = "multipart/form-data"
_ROOM_FOR_HEADERS = 16 * 1024
_REPEATABLE = ("schema", "pin")
_BINARY = {"type": "string", "format": "binary"}


class Received(NamedTuple):
    field: str
    name: str
    content: IO[bytes]


def described(fields: Mapping[str, str], *, or_bare: bool = False) -> dict[str, Any]:
    """For the OpenAPI description."""
    properties = {
        name: {"description": text}
        | ({"type": "array", "items": _BINARY} if name in _REPEATABLE else _BINARY)
        for name, text in fields.items()
    }
    content: dict[str, Any] = {
        _MULTIPART: {"schema": {"type": "object", "required": ["file"], "properties": properties}}
    }
    if or_bare:
        content["application/octet-stream"] = {"schema": _BINARY}
    return {"requestBody": {"required": True, "content": content}}


@asynccontextmanager
async def files(
    request: Request, fields: Mapping[str, str], most: int
) -> AsyncIterator[list[Received]]:
    """Those of a multipart form, with `most` bytes together. One of them is the field `file`."""
    if not _is_multipart(request):
        raise RefusalError(
            400, f"send {_MULTIPART} with the field file, as curl -F file=@FILE does."
        )
    async with _limited(request, most, _ROOM_FOR_HEADERS).form(max_files=MOST_FILES) as form:
        found, size = [], 0
        for field, value in form.multi_items():
            if field not in fields:
                known = ", ".join(fields)
                message = f"unknown field {field}. The fields are {known}; options go in the URL."
                raise RefusalError(400, message)
            if isinstance(value, str):
                if value:
                    raise RefusalError(
                        400, f"the field {field} is not a file: it has no file name."
                    )
            elif value.filename or value.size:  # A browser also sends the inputs left empty.
                found.append(Received(field, _plain_name(value.filename or ""), value.file))
                size += value.size or 0
        if size > most:
            raise _too_large(most)
        given = [each.field for each in found]
        if "file" not in given:
            raise RefusalError(400, "the field file is missing.")
        if twice := [x for x in given if given.count(x) > 1 and x not in _REPEATABLE]:
            raise RefusalError(400, f"the field {twice[0]} takes one file.")
        yield found


async def one_file(request: Request, most: int) -> tuple[str, bytes]:
    """The name and content of the field `file`; or no name, and the body as it is."""
    if not _is_multipart(request):
        return "", await _limited(request, most).body()
    async with files(request, {"file": ""}, most) as (file,):
        return file.name, await run_in_threadpool(file.content.read)


def _is_multipart(request: Request) -> bool:
    return request.headers.get("content-type", "").lower().startswith(_MULTIPART)


def _limited(request: Request, most: int, margin: int = 0) -> Request:
    room = most + margin
    if int(request.headers.get("content-length", 0)) > room:
        raise _too_large(most)

    async def receive() -> types.Message:
        nonlocal room
        try:
            message = await asyncio.wait_for(request.receive(), MOST_SECONDS_OF_SILENCE)
        except TimeoutError:
            detail = f"the upload stalled for {MOST_SECONDS_OF_SILENCE:g} s."
            raise RefusalError(408, detail, {"Connection": "close"}) from None
        if (room := room - len(message.get("body", b""))) < 0:
            raise _too_large(most)
        return message

    return Request(request.scope, receive)


def _too_large(most: int) -> RefusalError:
    return RefusalError(413, Message("service.too-large", most=size_text(most)))


def _plain_name(name: str) -> str:
    """It is only ever shown, and never used as a path."""
    return printable(re.split(r"[/\\]", name)[-1].strip())[-200:] or "upload"
