"""The web application: its routes, and what holds for every request."""

import logging
import sqlite3
from importlib import metadata

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..messages import Words
from . import catalogue_routes, job_routes, pages
from .parts import Service
from .refusals import RefusalError

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


def create_app(service: Service) -> FastAPI:
    app = FastAPI(
        title="coins-asp",
        description="Validate COINS 2.0 containers and RDF files.",
        version=metadata.version("coins-asp"),
        # FastAPI's own pages load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    for router in (
        job_routes.router,
        catalogue_routes.public,
        catalogue_routes.admin,
        pages.router,
    ):
        app.include_router(router)
    for kind in (RefusalError, RequestValidationError, ClientDisconnect, OSError, sqlite3.Error):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(_Guard)
    return app


async def _refuse(request: Request, error: Exception) -> Response:
    match error:
        case RefusalError():
            detail = Words(pages.language_of(request)).text(str(error))
            return JSONResponse({"detail": detail}, error.status, error.headers)
        case RequestValidationError():
            status, first = 400, error.errors()[0]
            detail = f"the parameter {first['loc'][1]} is " + (
                "unknown." if first["type"] == "extra_forbidden" else f"wrong. {first['msg']}."
            )
        case ClientDisconnect():
            status, detail = 400, "the upload was cut off."
        case _:
            logging.getLogger(__package__).error("the data cannot be stored or read: %s", error)
            cause = getattr(error, "strerror", error)
            status, detail = 503, f"the service cannot use its disk: {cause}."
    return JSONResponse({"detail": detail}, status)


class _Guard:
    """Keeps other web sites out: a browser lets any page post a form, also to loopback."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        app = self._app
        if scope["method"] == "POST" and Headers(scope=scope).get("sec-fetch-site") == "cross-site":
            app = JSONResponse({"detail": "a page of another site cannot submit files."}, 403)
        await app(scope, receive, send_with_headers)
