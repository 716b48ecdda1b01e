"""Listening for requests."""

import errno
import ipaddress
import socket

import uvicorn

from wordspot.archive import Archive
from wordspot.speech.errors import WordspotError
from wordspot.web.access import Access
from wordspot.web.app import create_app
from wordspot.web.branding import Branding

MOST_CONNECTIONS = 500  # any more are answered 503
SHUTDOWN_S = 10  # for searches under way


class _Uvicorn(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Hang up first: a paused player keeps its request open, and would be waited for."""
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        await super().shutdown(sockets)


class Server:
    """It listens from the moment that it is made, and answers during `run`. Port 0 is any free one."""

    def __init__(self, archive: Archive, access: Access, port: int, branding: Branding | None = None) -> None:
        config = uvicorn.Config(
            create_app(archive, access, branding),
            log_level="warning",
            access_log=False,  # who searched for whom is nobody's business
            server_header=False,
            lifespan="off",
            ws="none",
            limit_concurrency=MOST_CONNECTIONS,
            timeout_graceful_shutdown=SHUTDOWN_S,
        )
        self._uvicorn = _Uvicorn(config)
        self._socket = _listen(access.host, port)

    @property
    def url(self) -> str:
        """The page's address on this machine."""
        host, port = self._socket.getsockname()[:2]
        if ipaddress.ip_address(host).is_unspecified:
            host = "localhost"
        return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"

    def run(self) -> None:
        """Answer until the process is interrupted, or `stop` is called."""
        with self._socket:
            self._uvicorn.run([self._socket])

    def stop(self) -> None:
        """Make `run` return soon."""
        self._uvicorn.should_exit = True


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except (OSError, TypeError) as error:  # a name that cannot be encoded is a TypeError
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise WordspotError(f"Port {port} is in use. Choose another with --port.") from error
        raise WordspotError(
            f'Cannot listen at "{host}", port {port}: {error}. Check --host and --port.'
        ) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # else a small answer waits 40 ms
    return listener
