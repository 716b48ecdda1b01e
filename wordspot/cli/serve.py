"""`wordspot serve`."""

import os
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index
from wordspot.cli.output import counted, warn

if TYPE_CHECKING:
    from wordspot.web.access import Access
    from wordspot.web.branding import Branding

DEFAULT_PORT = 8000

Port = Annotated[
    int, typer.Option(min=0, max=65535, metavar="N", help="Where to listen. 0 is any free port.")
]


def serve(
    index: Index = DEFAULT_LOCATION,
    port: Port = DEFAULT_PORT,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but loopback needs WORDSPOT_PASSWORD or --public.")
    ] = "127.0.0.1",
    public: Annotated[
        bool, typer.Option("--public", help="Anyone may search and play what is not restricted.")
    ] = False,
    url: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", envvar="WORDSPOT_URL", help="Where visitors reach it through a proxy."
        ),
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The archive's name, to head the page.")
    ] = None,
    logo: Annotated[Path | None, typer.Option(metavar="FILE", help="Its logo, as SVG, PNG or JPEG.")] = None,
    allow_origin: Annotated[
        list[str] | None,
        typer.Option(metavar="SITE", help="Its scripts may read the API as a visitor. May be repeated."),
    ] = None,
    allow_embedding: Annotated[
        list[str] | None,
        typer.Option(metavar="SITE", help="It may show the page in a frame. May be repeated."),
    ] = None,
) -> None:
    """Serve the search page and its API.

    Example: wordspot serve --port 8080
    """
    from wordspot.web.access import STAFF_VARIABLE, Access, as_origin, configured_password
    from wordspot.web.branding import read_branding

    access = Access(
        host,
        configured_password(),
        public,
        url.rstrip("/") if url else None,
        configured_password(STAFF_VARIABLE),
        origins=tuple(map(as_origin, allow_origin or ())),
        embedders=tuple(map(as_origin, allow_embedding or ())),
    )
    branding = read_branding(name, logo)
    with Archive(index) as archive:
        serve_archive(archive, access, port, branding=branding)


def serve_archive(
    archive: Archive,
    access: "Access",
    port: int,
    browse: str | None = None,
    branding: "Branding | None" = None,
) -> None:
    """Serve until interrupted. `browse` is a query string to open the page with, where there is a browser."""
    from wordspot.web.allocator import share_one_heap
    from wordspot.web.server import Server

    share_one_heap()
    n_recordings = archive.info().n_recordings
    server = Server(archive, access, port, branding)
    print(f"Serving {counted(n_recordings, 'recording')} at {server.url}", flush=True)
    warn(_who_is_who(access) + "Stop it with Ctrl+C.")
    if browse is not None and _has_desktop():
        import webbrowser

        threading.Thread(target=webbrowser.open, args=[server.url + browse], daemon=True).start()
    signal.signal(
        signal.SIGTERM, signal.default_int_handler
    )  # so that the index is closed on `docker stop` too
    with suppress(KeyboardInterrupt):
        server.run()


def _who_is_who(access: "Access") -> str:
    if access.public:
        return "Staff sign in at /staff. " if access.staff_password else ""
    if access.password or access.staff_password:
        return "It asks for the password, with any user name. "
    return "On this machine you are staff, and see what is restricted too. --public shows a visitor's view. "


def _has_desktop() -> bool:
    """Without one, `webbrowser` would start a text browser in this very terminal."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    return named or sys.platform in ("win32", "darwin")
