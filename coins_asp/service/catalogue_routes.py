"""The API for profiles and libraries. All but the list of profiles need the token."""

import secrets
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel, Field

from ..messages import Message
from . import receiving
from .catalogue import Accepted, check_name
from .parts import Running
from .records import StoredProfile
from .refusals import RefusalError, refusals
from .settings import MOST_LIBRARY_BYTES, MOST_PROFILE_BYTES, TOKEN_VARIABLE

_bearer = HTTPBearer(auto_error=False, description=f"The service's `{TOKEN_VARIABLE}`.")


async def _check_token(
    service: Running, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> None:
    if not (token := service.settings.token):
        raise RefusalError(403, f"administration is closed: {TOKEN_VARIABLE} is not set.")
    if given is None or not secrets.compare_digest(given.credentials.encode(), token.encode()):
        advice = "send the header Authorization: Bearer TOKEN."
        detail = Message("service.wrong-token") if given else advice
        raise RefusalError(401, detail, {"WWW-Authenticate": "Bearer"})


public = APIRouter(prefix="/api", tags=["Validation"])
admin = APIRouter(
    prefix="/api",
    tags=["Administration"],
    dependencies=[Depends(_check_token)],
    responses=refusals(401, 403),
)

Name = Annotated[str, Path(description="Up to 64 letters, digits, dots, hyphens and underscores.")]


class Profile(BaseModel):
    name: str
    title: str
    version: str
    description: str
    built_in: bool


class Library(BaseModel):
    name: str
    ontologies: list[str] = Field(description="The IRIs under which it can be imported.")
    sha256: str


class Receipt(BaseModel):
    name: str
    warnings: list[str]


class ProfileOptions(BaseModel, extra="forbid"):
    base: str | None = Field(None, description="A built-in profile to add rules or shapes to.")


def _putting(what: str) -> dict[str, Any]:
    replaced = {"model": Receipt, "description": "It has replaced the one of that name."}
    return {
        "status_code": 201,
        "response_description": "It is stored.",
        "responses": {200: replaced} | refusals(400, 409, 413, 422),
        "openapi_extra": receiving.described({"file": what}, or_bare=True),
    }


def _receipt(name: str, accepted: Accepted, response: Response) -> Receipt:
    response.status_code = 201 if accepted.is_new else 200
    return Receipt(name=name, warnings=list(accepted.warnings))


@public.get("/profiles", summary="List the profiles", response_description="The default is first.")
def list_profiles(service: Running) -> list[Profile]:
    return [
        Profile(
            name=profile.name,
            title=profile.title,
            version=profile.version,
            description="" if isinstance(profile, StoredProfile) else profile.description,
            built_in=not isinstance(profile, StoredProfile),
        )
        for profile in service.profiles.listed()
    ]


@admin.put(
    "/profiles/{name}",
    summary="Add or replace a profile",
    **_putting("A profile in an official format, or a file of rules, shapes or constraints."),
)
async def put_profile(
    request: Request,
    response: Response,
    service: Running,
    name: Name,
    options: Annotated[ProfileOptions, Query()],
) -> Receipt:
    """It is translated and tried first. The file can also be the whole body; for rules and
    shapes, the name must then end in their suffix."""
    await run_in_threadpool(service.profiles.check_name, name, options.base)
    file = await receiving.one_file(request, min(service.settings.max_upload, MOST_PROFILE_BYTES))
    accepted = await run_in_threadpool(service.profiles.put, name, *file, options.base)
    return _receipt(name, accepted, response)


@admin.delete(
    "/profiles/{name}",
    summary="Remove a profile",
    status_code=204,
    response_description="It is gone. Jobs that were submitted with it still use it.",
    responses=refusals(404, 409),
)
def remove_profile(service: Running, name: Name) -> None:
    service.profiles.remove(name)


@admin.get("/libraries", summary="List the libraries", response_description="In order of name.")
def list_libraries(service: Running) -> list[Library]:
    return [
        Library(name=library.name, ontologies=list(library.ontologies), sha256=library.sha256)
        for library in service.store.libraries()
    ]


@admin.put(
    "/libraries/{name}",
    summary="Add or replace a library",
    **_putting("An RDF file that declares an `owl:Ontology`."),
)
async def put_library(
    request: Request, response: Response, service: Running, name: Name
) -> Receipt:
    """It serves every input that imports it and lacks it. The file can also be the whole body."""
    check_name(name)
    file = await receiving.one_file(request, min(service.settings.max_upload, MOST_LIBRARY_BYTES))
    return _receipt(name, await run_in_threadpool(service.libraries.put, name, *file), response)


@admin.delete(
    "/libraries/{name}",
    summary="Remove a library",
    status_code=204,
    response_description="It is gone.",
    responses=refusals(404),
)
def remove_library(service: Running, name: Name) -> None:
    service.libraries.remove(name)
