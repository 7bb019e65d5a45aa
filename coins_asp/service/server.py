"""The start and the end of the service."""

import logging
import os
import socket
from contextlib import suppress
from types import FrameType

import uvicorn

from ..errors import CoinsError
from . import store
from .app import create_app
from .parts import Service
from .settings import TOKEN_VARIABLE, Settings, size_text

_log = logging.getLogger(__package__)


class _Server(uvicorn.Server):
    def __init__(self, service: Service) -> None:
        config = uvicorn.Config(
            create_app(service),
            log_config=None,
            access_log=False,  # It would hold the ids of jobs, which are secrets.
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        super().__init__(config)
        self._scheduler = service.scheduler

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """uvicorn waits for open requests, and those wait for jobs."""
        self._scheduler.is_stopping = True
        super().handle_exit(sig, frame)


def run(settings: Settings, host: str, port: int) -> None:
    """Until Ctrl-C or SIGTERM."""
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    _log.setLevel(logging.INFO)
    with _listen(host, port) as listener, store.opened(settings.data) as opened:
        service = Service(settings, opened)
        server = _Server(service)
        with service.scheduler.at_work(), suppress(KeyboardInterrupt):
            _announce(settings, f"[{host}]" if ":" in host else host, listener.getsockname()[1])
            server.run([listener])
    _log.info("Stopped.")


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        raise CoinsError(f"cannot listen on {host}, port {port}: {cause}.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    return listener


def _announce(settings: Settings, host: str, port: int) -> None:
    _log.info("Serving on http://%s:%d/ with the data in %s", host, port, settings.data)
    _log.info(
        "Jobs: %d at a time, each within %g s and %s; %d may wait. Uploads: up to %s.",
        *(settings.jobs, settings.timeout, size_text(settings.max_memory), settings.max_queue),
        size_text(settings.max_upload),
    )
    if not settings.token:
        _log.info("Administration is closed: %s is not set.", TOKEN_VARIABLE)
