"""The whole site: the page, the API and its documentation, behind the guard."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI, Request
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, RedirectResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

import wordspot
from wordspot.archive import Archive
from wordspot.web import api, iiif, staff
from wordspot.web.access import Access
from wordspot.web.branding import Branding
from wordspot.web.errors import add_error_handlers
from wordspot.web.guard import SIGN_IN_PATH, Guard
from wordspot.web.service import Linked, Served, services

STATIC = Path(__file__).with_name("static")


def create_app(archive: Archive, access: Access, branding: Branding | None = None) -> ASGIApp:
    """An application that serves an archive, and leaves it open."""
    return Guard(routes(), access, services(archive, branding or Branding()))


def routes() -> FastAPI:
    """All that the guard guards. It is given no archive, so a route can have only the one that it may show."""
    mimetypes.add_type(
        "text/javascript", ".js"
    )  # Windows' registry may say otherwise, and modules would not run
    app = FastAPI(
        title="wordspot",
        description="Search recorded speech. Only the routes under /api/staff change anything.",
        version=wordspot.__version__,
        servers=[{"url": "."}],
        docs_url=None,  # FastAPI's own pages load their scripts from other sites
        redoc_url=None,
        redirect_slashes=False,  # it would lose a proxy's sub-path
        generate_unique_id_function=lambda route: route.name,
    )
    add_error_handlers(app)
    for part in (api, staff, iiif):
        app.include_router(part.router)
    app.mount("/static", StaticFiles(directory=STATIC))

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page() -> FileResponse:
        return FileResponse(STATIC / "index.html")

    @app.get("/docs", include_in_schema=False)
    async def documentation() -> FileResponse:
        return FileResponse(STATIC / "api.html")

    @app.get("/logo", include_in_schema=False)
    async def logo(service: Served) -> Response:
        if service.branding.logo is None:
            raise HTTPException(404, "The archive has no logo.")
        return Response(service.branding.logo, media_type=service.branding.logo_type)

    @app.get(SIGN_IN_PATH, include_in_schema=False)
    async def signed_in(request: Request, links: Linked) -> Response:
        return RedirectResponse(f"{links.sub_path}/?{request.url.query}".removesuffix("?"))

    return app
