"""The routes under /api/staff, which the guard opens to staff alone. No other route may change anything."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Query
from starlette.exceptions import HTTPException

from wordspot.speech.errors import QueryError, StoreError, WordspotError
from wordspot.web import parameters, schemas
from wordspot.web.errors import REFUSALS
from wordspot.web.guard import STAFF_PATH
from wordspot.web.parameters import RecordingId
from wordspot.web.service import Served, Service

T = TypeVar("T")

router = APIRouter(prefix=STAFF_PATH.rstrip("/"), responses=REFUSALS)


@router.get("/decisions", response_model=schemas.Decisions)
async def decisions(recording: RecordingId, service: Served) -> Any:
    """A recording's corrections, and the restrictions on it and on columns."""

    def read() -> dict[str, Any]:
        ours = (it for it in service.archive.restrictions() if it.recording in (recording, None))
        return {
            "restrictions": [it.as_json() for it in ours],
            "corrections": [it.as_json() for it in service.archive.corrections(recording)],
        }

    return await service.lanes.lookups.run(read)


@router.get("/verdicts", response_model=schemas.Verdicts)
async def verdicts(asked: Annotated[parameters.Words, Query()], service: Served) -> Any:
    """The verdicts on a query's hits, in the order made."""
    return {"verdicts": await service.lanes.lookups.run(lambda: service.archive.verdicts(asked.q))}


@router.post("/review", response_model=schemas.Verdict)
async def review(asked: parameters.Review, service: Served) -> Any:
    """Mark a hit right or wrong, or undo that."""
    return await _change(
        service,
        lambda: service.archive.review(
            asked.q, asked.recording, asked.at_s, asked.right, **asked.arguments()
        ),
    )


@router.post("/correct", response_model=schemas.Corrected)
async def correct(asked: parameters.Correction, service: Served) -> Any:
    """Replace the words that have their middle in a span."""

    def change() -> dict[str, Any]:
        made = service.archive.correct(asked.recording, asked.span, asked.text, channel=asked.channel)
        words = (it for it in service.archive.transcript(made.recording) if it.channel == made.channel)
        new = [it for it in words if made.span[0] <= (it.start_s + it.end_s) / 2 < made.span[1]]
        return made.as_json() | {"words": new}

    return await _change(service, change)


@router.post("/uncorrect", status_code=204)
async def uncorrect(asked: parameters.Stretch, service: Served) -> None:
    """Undo the latest correction of a span."""
    await _change(
        service, lambda: service.archive.uncorrect(asked.recording, asked.span, channel=asked.channel)
    )


@router.post("/restrict", response_model=schemas.Restriction)
async def restrict(asked: parameters.Restriction, service: Served) -> Any:
    """Hide a recording, a span of one or a column from visitors."""
    return (await _change(service, lambda: service.archive.restrict(**asked.model_dump()))).as_json()


@router.post("/lift", status_code=204)
async def lift(asked: parameters.Restricted, service: Served) -> None:
    """Undo a restriction."""
    await _change(service, lambda: service.archive.lift(**asked.model_dump()))


async def _change(service: Service, job: Callable[[], T]) -> T:
    """Staff are told why a change cannot be made."""
    try:
        return await service.lanes.changes.run(job)
    except (QueryError, StoreError):
        raise
    except WordspotError as error:
        raise HTTPException(409, str(error)) from error
