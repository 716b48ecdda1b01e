"""The routes under /api. Each checks its parameters, calls `Archive` in a lane, and shapes the answer."""

from typing import Annotated, Any

import orjson
from fastapi import APIRouter, Depends, Query, Request
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, Response, StreamingResponse

from wordspot.archive import Archive
from wordspot.speech.hit import about
from wordspot.speech.recording import Recording
from wordspot.web import parameters, schemas
from wordspot.web.access import Access
from wordspot.web.catalogue import CatalogueCache
from wordspot.web.downloads import start_download
from wordspot.web.lanes import Lane
from wordspot.web.links import Links
from wordspot.web.media import media_response


class Service:
    """What the routes share. Searches have a lane of their own, so that they never hold up playback."""

    def __init__(self, archive: Archive, access: Access) -> None:
        self.archive, self.access = archive, access
        self.catalogue = CatalogueCache(archive)
        self.searches, self.exports, self.listings, self.lookups = Lane(4), Lane(1), Lane(2), Lane(4)

    async def recording(self, recording: str) -> Recording:
        """The recording with this id, or a refusal."""
        found = await self.lookups.run(lambda: self.archive.recording(recording))
        if found is None:
            raise HTTPException(404, "The archive has no such recording.")
        return found


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]


async def _links(request: Request, service: Served) -> Links:
    url = service.access.url or f"{request.url.scheme}://{request.url.netloc}"
    return Links(url.removesuffix(service.access.sub_path), request.state.sub_path)


Linked = Annotated[Links, Depends(_links)]
RecordingId = Annotated[parameters.Text, Query(description="The recording's id.")]

_REFUSED = {"model": schemas.Error, "description": "The request was refused."}
_FAILED = {"model": schemas.Error, "description": "The index or the server failed."}
router = APIRouter(prefix="/api", responses={"4XX": _REFUSED, "5XX": _FAILED})


@router.get("/search", response_model=schemas.Results, response_model_exclude_unset=True)
async def search(asked: Annotated[parameters.SearchPage, Query()], service: Served, links: Linked) -> Any:
    """The moments at which something was said, best first, as `wordspot search --json` gives them."""

    def find() -> dict[str, Any]:
        results = service.archive.search(asked.q, limit=asked.limit, offset=asked.offset, **asked.arguments())
        return about(results) | {"hits": list(map(links.hit, results))}

    return await service.searches.run(find)


@router.get("/rank", response_model=schemas.Ranking, response_model_exclude_unset=True)
async def rank(asked: Annotated[parameters.SearchPage, Query()], service: Served, links: Linked) -> Any:
    """The recordings that are most about a query, by their speech and their metadata."""

    def find() -> dict[str, Any]:
        found = service.archive.rank(asked.q, limit=asked.limit, offset=asked.offset, **asked.arguments())
        return about(found) | {"recordings": list(map(links.ranked, found))}

    return await service.searches.run(find)


@router.get("/export", response_class=StreamingResponse)
async def export(asked: Annotated[parameters.Export, Query()], service: Served, links: Linked) -> Response:
    """Every hit of a search as CSV, Audacity labels or an EDL. Several files come as a zip."""
    download = await service.exports.run(lambda: start_download(service.archive, asked, links))
    return StreamingResponse(service.exports.stream(download.pieces), headers=download.headers)


@router.get("/suggest", response_model=schemas.Suggestions)
async def suggest(
    q: Annotated[parameters.Text, Query(description="What has been typed so far.")],
    service: Served,
    limit: Annotated[int, Query(ge=1, le=50, description="How many to list.")] = 10,
) -> Any:
    """Words of the index that begin as the last word of q does."""
    return {"suggestions": await service.lookups.run(lambda: service.archive.suggest(q, limit=limit))}


@router.get("/catalogue")
async def catalogue(service: Served) -> schemas.Catalogue:
    """The size of the archive, and the values of its filters. In a large archive it may be minutes old."""
    return await service.listings.run(service.catalogue.get)


@router.get("/recordings", response_model=schemas.Recordings)
async def recordings(
    asked: Annotated[parameters.RecordingsPage, Query()], service: Served, links: Linked
) -> Any:
    """The recordings, by id."""
    found = await service.listings.run(
        lambda: service.archive.recordings(limit=asked.limit + 1, offset=asked.offset, **asked.arguments())
    )
    return {"recordings": list(map(links.recording, found[: asked.limit])), "more": len(found) > asked.limit}


@router.get("/recording", response_model=schemas.Recording)
async def recording(recording: RecordingId, service: Served, links: Linked) -> Any:
    """One recording."""
    return links.recording(await service.recording(recording))


@router.get("/transcript", response_model=schemas.Transcript)
async def transcript(recording: RecordingId, service: Served) -> Response:
    """A recording's words, with their times."""
    await service.recording(recording)
    content = await service.listings.run(  # hours of words: too many to validate in the event loop
        lambda: orjson.dumps({"recording": recording, "words": service.archive.transcript(recording)})
    )
    return Response(content, media_type="application/json")


@router.head("/media", include_in_schema=False)
@router.get("/media", response_class=FileResponse)
async def media(recording: RecordingId, service: Served) -> Response:
    """A recording's local audio or video. It honours Range."""
    found = await service.recording(recording)
    return await service.lookups.run(lambda: media_response(found))


@router.head("/health", include_in_schema=False)
@router.get("/health")
async def health() -> schemas.Health:
    """Whether the server is running. It needs no password, and does not touch the index."""
    return schemas.Health(status="ok")
