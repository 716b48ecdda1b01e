"""Every failure as JSON. What a store says goes to the log alone, for it names the index's location."""

import logging
from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse

from wordspot.speech.errors import QueryError, WordspotError
from wordspot.web.schemas import Error

log = logging.getLogger("uvicorn.error")

REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Error, "description": "The request was refused."},
    "5XX": {"model": Error, "description": "The index or the server failed."},
}


def refusal(
    status: int, message: str, headers: Mapping[str, str] | None = None, position: int | None = None
) -> JSONResponse:
    """An answer in the shape of `schemas.Error`."""
    return JSONResponse({"error": message, "position": position}, status, headers)


def add_error_handlers(app: FastAPI) -> None:
    """Turn each kind of exception into a refusal."""

    @app.exception_handler(QueryError)
    async def bad_query(_: Request, error: QueryError) -> JSONResponse:
        return refusal(400, error.cause, position=error.position)

    @app.exception_handler(RequestValidationError)
    async def bad_parameter(_: Request, error: RequestValidationError) -> JSONResponse:
        fault = error.errors()[0]
        name = ".".join(it for it in fault["loc"][1:] if isinstance(it, str)) or fault["loc"][0]
        return refusal(400, f'The parameter "{name}" is wrong. {fault["msg"]}.')

    @app.exception_handler(HTTPException)
    async def refused(_: Request, error: HTTPException) -> JSONResponse:
        return refusal(error.status_code, error.detail, error.headers)

    @app.exception_handler(WordspotError)
    async def unavailable(_: Request, error: WordspotError) -> JSONResponse:
        log.error("%s", error)
        return refusal(503, "The index cannot be read just now. The server's log says why.")

    @app.exception_handler(Exception)
    async def crashed(_: Request, error: Exception) -> JSONResponse:
        # Starlette raises it again, and uvicorn then logs it and drops the connection.
        return refusal(500, "The server failed. Its log says why.", {"Connection": "close"})
