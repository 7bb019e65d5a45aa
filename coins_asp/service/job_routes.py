"""The API for validating: at once, or as a job."""

import asyncio
import gzip
import io
import re
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import PurePath
from typing import IO, Annotated, Any, Literal, cast
from urllib.parse import quote

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from ..containers.formats import format_by_name
from ..messages import Message
from ..runtime import extras
from . import receiving
from .parts import Running, Service
from .records import Job, Order, Role, State, Upload
from .refusals import RefusalError, refusals

router = APIRouter(prefix="/api", tags=["Validation"])

Form = Literal["json", "html", "csv", "text", "shacl", "junit", "xlsx"]
JobId = Annotated[str, Path(alias="id", description="As `POST /api/jobs` gave it.")]

_FORMS = {
    "json": ("application/json", "json"),
    "html": ("text/html", "html"),
    "csv": ("text/csv", "csv"),
    "text": ("text/plain", "txt"),
    "shacl": ("text/turtle", "ttl"),
    "junit": ("application/xml", "xml"),
    "xlsx": ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "xlsx"),
}
_FIELDS = {
    "file": "A container, or an RDF file with a model.",
    "sent": "The container that was sent, to check its Window of Authorization against.",
    "schema": "More library files, as with `solve --schema`.",
    "pin": "Your own libraries, in place of the container's copies, as with `solve --pin`.",
    "baseline": "An earlier delivery or its JSON report, as with `solve --baseline`.",
}
_REPORT: dict[int | str, dict[str, Any]] = {
    200: {
        "description": "The report, as `coins-asp solve` writes it, whatever the verdict.",
        "content": {media_type: {} for media_type, _ in _FORMS.values()},
    }
}
_POLL_SECONDS = 0.02


class _Options(BaseModel, extra="forbid"):
    profile: str | None = Field(
        None, description="A name from `GET /api/profiles`. Default: `lite`, or `icdd` for ICDD."
    )
    lang: Literal["en", "nl"] = Field("en", description="The language of the report.")
    judge: Literal["all", "model"] = Field(
        "all", description="With `model`, the faults of the libraries are warnings."
    )
    without_rule: list[str] = Field([], description="Rules and checks to switch off.")
    by: Literal["cause", "object"] = Field("cause", description="How a report groups findings.")


class AtOnce(_Options):
    format: Form = Field("json", description="The format of the report.")


class AsJob(_Options):
    format: list[Form] = Field(["json", "html", "csv"], description="The reports to make.")


class Status(BaseModel):
    id: str = Field(description="Whoever knows it can read and remove the job.")
    state: State
    input: str = Field(description="The name of the file.")
    profile: str
    ahead: int | None = Field(description="While queued: the jobs that wait before it.")
    step: str | None = Field(description="While running: what it is doing.")
    conforms: bool | None = Field(description="When done: the verdict.")
    violations: int | None = Field(description="When done: in files, model and library.")
    warnings: int | None
    unchecked: bool | None = Field(description="When done: whether some data went unchecked.")
    error: str | None = Field(description="When failed: why there is no verdict.")
    formats: list[str] = Field(description="The reports that it has when done.")
    submitted: datetime
    finished: datetime | None
    expires: datetime | None = Field(description="When it will be removed.")


@router.post(
    "/validate",
    summary="Validate a file, and wait for the report",
    responses=_REPORT | refusals(400, 413, 422, 429, 500),
    openapi_extra=receiving.described(_FIELDS),
)
async def validate(
    request: Request, service: Running, options: Annotated[AtOnce, Query()]
) -> Response:
    """Nothing is kept. Closing the connection stops the work."""
    scheduler = service.scheduler
    job = await _submit(request, service, options, [options.format])
    try:
        while scheduler.has(job) and not scheduler.is_stopping:
            if await request.is_disconnected():
                return Response(status_code=400)
            await asyncio.sleep(_POLL_SECONDS)
        if scheduler.is_stopping:
            raise RefusalError(503, "the service is stopping. Try again later.")
        return await run_in_threadpool(report, request, service, job, options.format)
    finally:
        await run_in_threadpool(scheduler.remove, job)


@router.post(
    "/jobs",
    summary="Submit a file as a job",
    status_code=202,
    response_description="The job is on disk, and survives a restart. `Location` leads to it.",
    responses=refusals(400, 413, 429),
    openapi_extra=receiving.described(_FIELDS),
)
async def submit(
    request: Request, response: Response, service: Running, options: Annotated[AsJob, Query()]
) -> Status:
    job = await _submit(request, service, options, list(dict.fromkeys(options.format)))
    response.headers["Location"] = f"jobs/{job}"
    return await run_in_threadpool(status, service, job)


@router.get(
    "/jobs/{id}",
    summary="See how a job is doing",
    response_description="Poll until `state` is `done` or `failed`.",
    responses=refusals(404),
)
def status(service: Running, job: JobId) -> Status:
    found, scheduler = _find(service, job), service.scheduler
    order, outcome, finished = found.order, found.outcome, found.finished
    moment = partial(datetime.fromtimestamp, tz=UTC)
    return Status(
        id=job,
        state=found.state,
        input=order.input.name,
        profile=order.profile,
        ahead=scheduler.ahead_of(job) if found.state == "queued" else None,
        step=scheduler.step(job) if found.state == "running" else None,
        conforms=outcome.conforms,
        violations=outcome.violations,
        warnings=outcome.warnings,
        unchecked=outcome.unchecked,
        error=outcome.error,
        formats=list(order.formats),
        submitted=moment(found.submitted),
        finished=moment(finished) if finished else None,
        expires=moment(finished + service.settings.keep_seconds) if finished else None,
    )


@router.get(
    "/jobs/{id}/report",
    summary="Fetch the report of a job",
    responses=_REPORT | refusals(404, 409, 422, 500),
)
def report(
    request: Request,
    service: Running,
    job: JobId,
    form: Annotated[Form, Query(alias="format", description="One of its `formats`.")] = "json",
) -> Response:
    """Before the job has ended, the answer is 409."""
    found = _find(service, job)
    if found.outcome.error is not None:
        raise RefusalError(500 if found.outcome.fault == "service" else 422, found.outcome.error)
    if found.state != "done":
        raise RefusalError(409, f"there is no report yet: the job is {found.state}.")
    if (packed := service.store.report(job, form)) is None:
        made = ", ".join(found.order.formats)
        raise RefusalError(404, f"the job has no {form} report: it was submitted for {made}.")
    media_type, suffix = _FORMS[form]
    name = quote(f"{PurePath(found.order.input.name).stem}-report.{suffix}", safe="")
    headers = {
        "Content-Disposition": f"inline; filename*=UTF-8''{name}",
        # A report holds a stranger's text, so it gets an origin of its own.
        "Content-Security-Policy": "sandbox allow-scripts; frame-ancestors 'self'",
        "Vary": "Accept-Encoding",
    }
    if re.search(r"\bgzip\s*(?:,|$)", request.headers.get("accept-encoding", "")):
        return Response(packed, 200, headers | {"Content-Encoding": "gzip"}, media_type)
    read = partial(gzip.GzipFile(fileobj=io.BytesIO(packed)).read, 1024**2)
    return StreamingResponse(iter(read, b""), 200, headers, media_type)


@router.delete(
    "/jobs/{id}",
    summary="Stop a job, and remove it with its files and reports",
    status_code=204,
    response_description="It is gone.",
    responses=refusals(404),
)
def remove(service: Running, job: JobId) -> None:
    service.scheduler.remove(_find(service, job).id)


def _find(service: Service, job: str) -> Job:
    if (found := service.store.job(job)) is None:
        raise RefusalError(404, Message("service.no-job"))
    return found


async def _submit(request: Request, service: Service, options: _Options, forms: list[Form]) -> str:
    if "xlsx" in forms and not extras.has("xlsx"):
        raise RefusalError(400, "this service was installed without the extra xlsx.")
    uploads: list[Upload] = []
    contents: dict[str, IO[bytes]] = {}
    base = None
    named = options.profile
    if named is not None and (own := await run_in_threadpool(service.profiles.find, named)):
        profile, content = own
        uploads.append(Upload("profile", profile.file, profile.file))
        contents[profile.file], base = io.BytesIO(content), profile.base
    with service.scheduler.place():
        async with receiving.files(request, _FIELDS, service.settings.max_upload) as files:
            for number, (field, name, stream) in enumerate(files):
                # The suffix tells a broken container from RDF. No profile begins with "_".
                file = f"_upload{number}" + "".join(re.findall(r"\.[A-Za-z0-9]{1,8}$", name))
                uploads.append(Upload(cast(Role, field), name, file))
                contents[file] = stream
            sent_as = next(upload.name for upload in uploads if upload.role == "file")
            chosen = named or format_by_name(sent_as).default_profile
            is_awaited = isinstance(options, AtOnce)
            order = Order(chosen, base, options.lang, forms, uploads, is_awaited, named is None)
            order = replace(order, **options.model_dump(include={"judge", "without_rule", "by"}))
            job = await run_in_threadpool(service.store.add_job, order, contents)
    service.scheduler.enqueue(job)
    return job
