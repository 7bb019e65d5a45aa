"""The parts of a running service, and how a route gets them."""

from typing import Annotated

from fastapi import Depends, Request

from ..runtime.process import Child
from .catalogue import Libraries, Profiles
from .scheduler import Scheduler
from .settings import Settings
from .store import Store


class Service:
    def __init__(self, settings: Settings, store: Store) -> None:
        child = Child(
            settings.timeout,
            settings.max_memory,
            cancelled=lambda: self.scheduler.is_stopping,
            uses_cache=not settings.no_cache,
        )
        self.settings, self.store = settings, store
        self.profiles, self.libraries = Profiles(store, child), Libraries(store, child)
        self.scheduler: Scheduler = Scheduler(settings, store, self.libraries, child)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Running = Annotated[Service, Depends(_service)]
