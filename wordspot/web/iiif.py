"""IIIF: a manifest for each recording in Presentation 3.0, and its Content Search 2.0."""

import mimetypes
from typing import Annotated, Any
from urllib.parse import urlencode, urlsplit

from fastapi import APIRouter, Path, Query, Request
from starlette.responses import JSONResponse, Response

from wordspot.speech.hit import Hit, Results, as_text
from wordspot.speech.hosted import hosted
from wordspot.speech.recording import Recording
from wordspot.web import parameters
from wordspot.web.errors import REFUSALS
from wordspot.web.links import Links, is_remote
from wordspot.web.media import media_type
from wordspot.web.service import Linked, Served, Service

PRESENTATION = "http://iiif.io/api/presentation/3/context.json"
SEARCH = "http://iiif.io/api/search/2/context.json"
HITS_A_PAGE = 100

Json = dict[str, Any]
Id = Annotated[parameters.Text, Path(description="The recording's id, percent-encoded.")]

router = APIRouter(prefix="/iiif/{recording:path}", responses=REFUSALS)


@router.get("/manifest")
async def manifest(recording: Id, service: Served, links: Linked) -> Response:
    """A recording's IIIF manifest, with its media, its transcript and its search service."""
    found = await service.recording(recording)
    return _answer(PRESENTATION, await service.lanes.lookups.run(lambda: _manifest(found, service, links)))


@router.get("/search", name="content_search")
async def search(
    recording: Id,
    request: Request,
    service: Served,
    links: Linked,
    q: Annotated[parameters.Text, Query(description="The query, as for /api/search.")] = "",
    page: Annotated[
        int, Query(ge=0, le=parameters.MAX_OFFSET // HITS_A_PAGE, description="Counted from 0.")
    ] = 0,
) -> Response:
    """A recording's likely hits in spoken order, as IIIF annotations."""
    await service.recording(recording)
    offset, base = page * HITS_A_PAGE, links.iiif(recording)

    def find() -> Results:
        return service.archive.search(
            q, limit=HITS_A_PAGE, offset=offset, recording=recording, weak=False, sort="time"
        )

    def page_of(number: int) -> Json:
        asked = {"q": q, "page": number} if number else {"q": q}
        return {"id": f"{base}/search?{urlencode(asked)}", "type": "AnnotationPage"}

    hits = await service.lanes.searches.run(find) if q.strip() else Results(q, ())
    items = [_annotation(hit, base) for hit in hits]
    whole = {"id": f"{page_of(0)['id']}#all", "type": "AnnotationCollection", "first": page_of(0)}
    optional = {
        "ignored": [name for name in request.query_params if name not in ("q", "page")],
        "prev": page and page_of(page - 1),
        "next": hits.more and page_of(page + 1),
        "partOf": (page or hits.more) and whole | ({"total": hits.total} if hits.total_is_exact else {}),
        "annotations": items and [{"type": "AnnotationPage", "items": list(map(_highlight, hits, items))}],
    }
    return _answer(SEARCH, page_of(page) | {"startIndex": offset, "items": items} | _given(optional))


@router.get("/transcript.vtt", response_class=Response)
async def captions(recording: Id, service: Served) -> Response:
    """The transcript that the manifest names."""
    await service.recording(recording)
    content = await service.lanes.listings.run(
        lambda: b"".join(service.archive.transcript_file(recording, "vtt").pieces())
    )
    return Response(content, media_type="text/vtt")


def _manifest(recording: Recording, service: Service, links: Links) -> Json:
    base, label = links.iiif(recording.id), _text(recording.title or recording.id)

    def page(motivation: str, body: Json | None) -> list[Json]:
        name = f"{base}/{motivation}"
        annotation = {"id": f"{name}/1", "type": "Annotation", "motivation": motivation, "body": body}
        items = [annotation | {"target": f"{base}/canvas"}] if body else []
        return [{"id": name, "type": "AnnotationPage", "items": items}]

    duration_s = max(recording.duration_s, 0.001)  # IIIF knows no length of 0
    media = _media(recording, service, links)
    words: Json = {"id": f"{base}/transcript.vtt", "type": "Text", "format": "text/vtt"}
    words |= {"label": {"en": ["Transcript"], "cs": ["Přepis"]}, "language": recording.language}
    canvas = {"id": f"{base}/canvas", "type": "Canvas", "label": label, "duration": duration_s}
    canvas["items"] = page("painting", media and media | {"duration": duration_s})
    canvas["annotations"] = page("supplementing", words)
    cells = _given({"Date": recording.period or recording.date, "Speakers": "; ".join(recording.speakers)})
    cells |= _given(dict(recording.metadata))
    home = {"id": links.page(recording.id), "type": "Text", "label": label, "format": "text/html"}
    return _given(
        {
            "id": f"{base}/manifest",
            "type": "Manifest",
            "label": label,
            "metadata": [{"label": _text(name), "value": _text(cell)} for name, cell in cells.items()],
            "homepage": [home],
            "provider": _provider(service, links),
            "service": [{"id": f"{base}/search", "type": "SearchService2"}],
            "items": [canvas],
        }
    )


def _media(recording: Recording, service: Service, links: Links) -> Json | None:
    if recording.media is None:
        return None
    if is_remote(recording.media):
        address = recording.media.partition("#")[0]
        kind = mimetypes.guess_type(urlsplit(address).path)[0]
        has_picture = bool(hosted(address)) or (kind or "").startswith("video/")
    else:
        address, kind = links.origin + links.media(recording.id), media_type(recording.media)
        if not kind:
            return None
        has_picture = service.archive.playback(recording.id).has_picture
    return _given({"id": address, "type": "Video" if has_picture else "Sound", "format": kind})


def _provider(service: Service, links: Links) -> list[Json]:
    name, kind = service.branding.name, service.branding.logo_type
    logo = kind and [{"id": f"{links.home}logo", "type": "Image", "format": kind}]
    return [_given({"id": links.home, "type": "Agent", "label": _text(name), "logo": logo})] if name else []


def _annotation(hit: Hit, base: str) -> Json:
    times = f"{hit.start_s:.2f},{max(hit.end_s, hit.start_s + 0.01):.2f}"
    return {
        "id": f"{base}/hit?{urlencode({'channel': hit.channel, 't': times})}",
        "type": "Annotation",
        "motivation": "supplementing",
        "body": {"type": "TextualBody", "value": hit.snippet, "format": "text/plain"},
        "target": f"{base}/canvas#t={times}",
    }


def _highlight(hit: Hit, annotation: Json) -> Json:
    """Where in its snippet the hit is."""
    places = [place for place, word in enumerate(hit.words) if word.matched] or [0, len(hit.words)]
    exact, end = as_text(hit.words[places[0] : places[-1] + 1]), len(as_text(hit.words[: places[-1] + 1]))
    quote = {"prefix": hit.snippet[: end - len(exact)], "exact": exact, "suffix": hit.snippet[end:]}
    selector = {"type": "TextQuoteSelector", **_given(quote)}
    return {
        "id": f"{annotation['id']}#match",
        "type": "Annotation",
        "motivation": "highlighting",
        "target": {"type": "SpecificResource", "source": annotation["id"], "selector": [selector]},
    }


def _text(text: str) -> Json:
    """A viewer takes a value for markup if it starts with < and ends with >. A zero-width space prevents that."""
    return {"none": ["\u200b" + text if text.lstrip().startswith("<") else text]}


def _given(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value}


def _answer(context: str, content: Json) -> Response:
    return JSONResponse(
        {"@context": context} | content, media_type=f'application/ld+json;profile="{context}"'
    )
