"""What a route may use. The guard hands each request one `Service`, and that is a route's only way to an archive."""

from collections.abc import Callable
from functools import cache
from typing import Annotated

from fastapi import Depends, Request
from starlette.exceptions import HTTPException

from wordspot.archive import Archive
from wordspot.speech.recording import Recording
from wordspot.web.branding import Branding
from wordspot.web.catalogue import CatalogueCache
from wordspot.web.lanes import Lanes
from wordspot.web.links import Links


class Service:
    """One view of the archive, with all that is cached from it."""

    def __init__(self, archive: Archive, lanes: Lanes, branding: Branding) -> None:
        self.archive, self.lanes, self.branding = archive, lanes, branding
        self.catalogue = CatalogueCache(archive)

    async def recording(self, recording: str) -> Recording:
        """The recording with this id, or a refusal. One that is restricted is as unknown as any."""
        found = await self.lanes.lookups.run(lambda: self.archive.recording(recording))
        if found is None:
            raise HTTPException(404, "The archive has no such recording.")
        return found


def services(archive: Archive, branding: Branding) -> Callable[[bool], Service]:
    """The function that gives the service of staff for True, and that of visitors for False."""
    lanes = Lanes()
    return cache(lambda is_staff: Service(archive if is_staff else archive.for_visitors(), lanes, branding))


async def _service(request: Request) -> Service:
    service: Service = request.state.service()
    return service


async def _links(request: Request) -> Links:
    links: Links = request.state.links
    return links


Served = Annotated[Service, Depends(_service)]
Linked = Annotated[Links, Depends(_links)]
