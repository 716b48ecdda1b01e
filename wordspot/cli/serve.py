"""`wordspot serve`."""

import os
import signal
import sys
import threading
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index
from wordspot.cli.output import counted, warn

if TYPE_CHECKING:
    from wordspot.web.access import Access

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
    public: Annotated[bool, typer.Option("--public", help="Anyone may search and play everything.")] = False,
    url: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", envvar="WORDSPOT_URL", help="Where visitors reach it through a proxy."
        ),
    ] = None,
) -> None:
    """Serve the search page and its API.

    Example: wordspot serve --port 8080
    """
    from wordspot.web.access import Access, configured_password

    access = Access(host, configured_password(), public, url.rstrip("/") if url else None)
    with Archive(index) as archive:
        serve_archive(archive, access, port)


def serve_archive(archive: Archive, access: "Access", port: int, browse: str | None = None) -> None:
    """Serve until interrupted. `browse` is a query string to open the page with, where there is a browser."""
    from wordspot.web.allocator import share_one_heap
    from wordspot.web.server import Server

    share_one_heap()
    n_recordings = archive.info().n_recordings
    server = Server(archive, access, port)
    print(f"Serving {counted(n_recordings, 'recording')} at {server.url}", flush=True)
    warn(
        ("It asks for the password, with any user name. " if access.password else "") + "Stop it with Ctrl+C."
    )
    if browse is not None and _has_desktop():
        import webbrowser

        threading.Thread(target=webbrowser.open, args=[server.url + browse], daemon=True).start()
    signal.signal(
        signal.SIGTERM, signal.default_int_handler
    )  # so that the index is closed on `docker stop` too
    with suppress(KeyboardInterrupt):
        server.run()


def _has_desktop() -> bool:
    """Without one, `webbrowser` would start a text browser in this very terminal."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    return named or sys.platform in ("win32", "darwin")
