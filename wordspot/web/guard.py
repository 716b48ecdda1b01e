"""What every request passes first: it decides who is asking, and so which view of the archive they get."""

import base64
import secrets
from collections.abc import Callable
from functools import partial

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wordspot.web import policy
from wordspot.web.access import STAFF_VARIABLE, SUB_PATH, Access
from wordspot.web.errors import refusal
from wordspot.web.guessing import LONGEST_WAIT_S, Guesses
from wordspot.web.links import Links
from wordspot.web.service import Service

HEALTH_PATH = "/api/health"
SIGN_IN_PATH = "/staff"  # at the top, since a browser then sends the password to all that lies beside it
STAFF_PATH = "/api/staff/"

_CHALLENGE = {"WWW-Authenticate": 'Basic realm="wordspot", charset="UTF-8"'}
_OF_A_PROXY = ("forwarded", "x-forwarded-for", "x-real-ip")


class Guard:
    """ASGI middleware. It takes the sub-path off the path, and fills in `request.state`."""

    def __init__(self, app: ASGIApp, access: Access, service_for: Callable[[bool], Service]) -> None:
        self._app, self._access, self._service_for = app, access, service_for
        self._guesses = Guesses()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        sub_path = self._access.sub_path or _forwarded_prefix(Request(scope))
        path = scope["path"]
        if f"{path}/".startswith(f"{sub_path}/"):  # some proxies pass the sub-path on, and some remove it
            path = path.removeprefix(sub_path)
        request = Request({**scope, "path": path, "state": {"is_staff": False}})
        answer: ASGIApp | None = await self._refusal(request)
        if answer is None:
            url = self._access.url or f"{request.url.scheme}://{request.url.netloc}"
            request.state.links = Links(url.removesuffix(self._access.sub_path), sub_path)
            request.state.service = partial(self._service_for, request.state.is_staff)
            request.state.may_sign_in = bool(self._access.staff_password)
            answer = self._app if path else _to_page(scope, sub_path)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(policy.headers(request, self._access))
            await send(message)

        return await answer(request.scope, receive, send_with_headers)

    async def _refusal(self, request: Request) -> Response | None:
        access, path = self._access, request.scope["path"]
        changes = request.method not in ("GET", "HEAD")
        if not access.admits_host(request.headers.get("host", "")):
            return refusal(
                400, "This server does not answer to that host name. Behind a proxy, give it --url."
            )
        if request.method == "OPTIONS" and policy.reader(request, access):
            return Response(status_code=204)
        if changes and not path.startswith(STAFF_PATH):
            return refusal(405, "This route is read-only. Use GET.", {"Allow": "GET, HEAD"})
        if path != HEALTH_PATH and (refused := await self._identify(request)):
            return refused
        if policy.is_from_another_site(request, access):
            # The browser adds the password to these too. A link that staff follow is their own doing.
            request.state.is_staff &= not changes and request.headers.get("sec-fetch-dest") == "document"
            if changes:
                return refusal(403, "A page of another site cannot change the archive.")
        if request.state.is_staff or not (path == SIGN_IN_PATH or path.startswith(STAFF_PATH)):
            return None
        if path == SIGN_IN_PATH and access.staff_password:
            return refusal(401, "This needs the staff's password. Any user name will do.", _CHALLENGE)
        return refusal(403, f"Only staff may do this, with the password in {STAFF_VARIABLE}.")

    async def _identify(self, request: Request) -> Response | None:
        """Note whether it is staff who ask, or refuse one who is no visitor either."""
        access, offered = self._access, _offered(request)
        if not (access.password or access.staff_password):
            request.state.is_staff = not (access.public or any(it in request.headers for it in _OF_A_PROXY))
            return None
        if offered:
            client = request.client.host if request.client else ""
            if not await self._guesses.turn(client):
                wait = {"Retry-After": f"{LONGEST_WAIT_S:.0f}"}
                return refusal(429, "Too many wrong passwords came from your address. Try again soon.", wait)
            request.state.is_staff = secrets.compare_digest(offered, access.staff_password or b"")
            if request.state.is_staff or secrets.compare_digest(offered, access.password or b""):
                return None
            await self._guesses.wrong(client)
        elif access.public:
            return None
        return refusal(401, "This archive needs its password. Any user name will do.", _CHALLENGE)


def _offered(request: Request) -> bytes:
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    try:
        return base64.b64decode(credentials).partition(b":")[2] if scheme.lower() == "basic" else b""
    except ValueError:
        return b""


def _forwarded_prefix(request: Request) -> str:
    prefix = request.headers.get("x-forwarded-prefix", "").rstrip("/")
    return prefix if SUB_PATH.fullmatch(prefix) else ""


def _to_page(scope: Scope, sub_path: str) -> Response:
    """The page's links are relative, so its address must end in a slash."""
    query = scope["query_string"].decode("latin-1")
    return RedirectResponse(f"{sub_path}/?{query}".removesuffix("?"))
