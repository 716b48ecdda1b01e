"""The routes under /api. Each checks its parameters, calls `Archive` in a lane, and shapes the answer."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

import orjson
from fastapi import APIRouter, Query, Request
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, Response, StreamingResponse

from wordspot.speech.errors import QueryError, StoreError, WordspotError
from wordspot.speech.hit import about
from wordspot.speech.hosted import hosted
from wordspot.web import parameters, schemas
from wordspot.web.downloads import start_download, whole
from wordspot.web.errors import REFUSALS, log
from wordspot.web.media import media_response
from wordspot.web.parameters import RecordingId
from wordspot.web.service import Linked, Served

router = APIRouter(prefix="/api", responses=REFUSALS)


@router.get("/search", response_model=schemas.Results, response_model_exclude_unset=True)
async def search(asked: Annotated[parameters.SearchPage, Query()], service: Served, links: Linked) -> Any:
    """The moments at which something was said, best first, as `wordspot search --json` gives them."""

    def find() -> dict[str, Any]:
        results = service.archive.search(asked.q, limit=asked.limit, offset=asked.offset, **asked.arguments())
        return about(results) | {"hits": list(map(links.hit, results))}

    return await service.lanes.searches.run(find)


@router.get("/rank", response_model=schemas.Ranking, response_model_exclude_unset=True)
async def rank(asked: Annotated[parameters.SearchPage, Query()], service: Served, links: Linked) -> Any:
    """The recordings that are most about a query, by their speech and their metadata."""

    def find() -> dict[str, Any]:
        found = service.archive.rank(asked.q, limit=asked.limit, offset=asked.offset, **asked.arguments())
        return about(found) | {"recordings": list(map(links.ranked, found))}

    return await service.lanes.searches.run(find)


@router.get("/tally", response_model=schemas.Tally)
async def tally(asked: Annotated[parameters.Tally, Query()], service: Served) -> Any:
    """How many likely hits a search has in each year, and under each value of a column."""
    return await service.lanes.searches.run(
        lambda: service.archive.tally(asked.q, column=asked.column, **asked.arguments())
    )


@router.get("/export", response_class=StreamingResponse)
async def export(asked: Annotated[parameters.Export, Query()], service: Served, links: Linked) -> Response:
    """Every hit of a search as CSV, Audacity labels or an EDL. Several files come as a zip."""
    download = await service.lanes.exports.run(lambda: start_download(service.archive, asked, links))
    return StreamingResponse(service.lanes.exports.stream(download.pieces), headers=download.headers)


@router.get("/suggest", response_model=schemas.Suggestions)
async def suggest(
    q: Annotated[parameters.Text, Query(description="What has been typed so far.")],
    service: Served,
    limit: Annotated[int, Query(ge=1, le=50, description="How many to list.")] = 10,
) -> Any:
    """Words of the index that begin as the last word of q does."""
    return {"suggestions": await service.lanes.lookups.run(lambda: service.archive.suggest(q, limit=limit))}


@router.get("/catalogue")
async def catalogue(service: Served) -> schemas.Catalogue:
    """The size of the archive, and the values of its filters. In a large archive it may be minutes old."""
    return await service.lanes.listings.run(service.catalogue.get)


@router.get("/recordings", response_model=schemas.Recordings)
async def recordings(
    asked: Annotated[parameters.RecordingsPage, Query()], service: Served, links: Linked
) -> Any:
    """The recordings, by id."""
    found = await service.lanes.listings.run(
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
    content = await service.lanes.listings.run(  # hours of words: too many to validate in the event loop
        lambda: orjson.dumps({"recording": recording, "words": service.archive.transcript(recording)})
    )
    return Response(content, media_type="application/json")


@router.get("/transcript-file", response_class=Response)
async def transcript_file(
    recording: RecordingId,
    service: Served,
    format: Annotated[Literal["vtt", "srt", "text", "json"], Query(description="What to write.")] = "text",
) -> Response:
    """A recording's transcript with its corrections, as a file."""
    await service.recording(recording)
    return await service.lanes.listings.run(lambda: whole(service.archive.transcript_file(recording, format)))


@router.get("/citation")
async def citation(
    asked: Annotated[parameters.Moment, Query()], service: Served, links: Linked
) -> schemas.Citation:
    """A citation of a moment, and a link to it."""
    await service.recording(asked.recording)
    link = links.page(asked.recording, asked.start_s)
    text = await service.lanes.listings.run(
        lambda: service.archive.cite(asked.recording, asked.start_s, link=link)
    )
    return schemas.Citation(citation=text, link=link)


@router.get("/playback", response_model=schemas.Playback)
async def playback(recording: RecordingId, service: Served) -> Any:
    """Whether a browser can play a recording's media, and what else it can do."""
    held = await service.recording(recording)
    elsewhere = hosted(held.media)
    found = await service.lanes.lookups.run(lambda: service.archive.playback(recording))
    return asdict(found) | {"duration_s": held.duration_s, "hosted": elsewhere and elsewhere._asdict()}


@router.get("/clip", response_class=Response)
async def clip(asked: Annotated[parameters.Clip, Query()], service: Served) -> Response:
    """A stretch of local media, converted. For a visitor its restricted spans are silent."""
    await service.recording(asked.recording)
    span, suffix = (asked.start_s, asked.end_s), asked.format and f".{asked.format}"
    try:
        return await service.lanes.clips.run(
            lambda: whole(service.archive.clip(asked.recording, *span, suffix=suffix))
        )
    except (QueryError, StoreError):
        raise
    except WordspotError as error:  # it may name a path
        log.warning("%s", error)
        raise HTTPException(404, "No clip can be cut there. The server's log says why.") from error


@router.head("/media", include_in_schema=False)
@router.get("/media", response_class=FileResponse)
async def media(recording: RecordingId, service: Served) -> Response:
    """A recording's local audio or video. It honours Range."""
    found = await service.recording(recording)
    return await service.lanes.lookups.run(lambda: media_response(found))


@router.get("/site")
async def site(request: Request, service: Served) -> schemas.Site:
    """The archive's name, and whether it is staff who ask."""
    return schemas.Site(
        name=service.branding.name,
        has_logo=service.branding.logo is not None,
        is_staff=request.state.is_staff,
        may_sign_in=request.state.may_sign_in,
    )


@router.head("/health", include_in_schema=False)
@router.get("/health")
async def health() -> schemas.Health:
    """Whether the server is running. It needs no password, and does not touch the index."""
    return schemas.Health(status="ok")
