"""What other sites may do with this one, and the headers that tell a browser so."""

from starlette.requests import Request

from wordspot.speech.hosted import PLAYERS
from wordspot.web.access import Access

NOTE_HEADER = "Wordspot-Note"

_CONTENT_SECURITY_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "media-src 'self' blob: https: http:",  # a catalogue's media may be anywhere, and often redirect
    f"frame-src {' '.join(PLAYERS)}",
    "form-action 'self'",
    "base-uri 'none'",
    "require-trusted-types-for 'script'",  # the browser refuses to parse any string as markup
)
_ALWAYS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",  # the address holds the query
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
    "Vary": "Origin, Authorization",
}
_PRIVATE = {"Cross-Origin-Resource-Policy": "same-origin", "X-Robots-Tag": "noindex"}
_SHARED = {
    "Access-Control-Allow-Methods": "GET, HEAD",
    "Access-Control-Allow-Headers": "Accept, Authorization, Cache-Control, Content-Type, Pragma, Range",
    "Access-Control-Expose-Headers": f"Content-Disposition, Content-Range, {NOTE_HEADER}",
}


def headers(request: Request, access: Access) -> dict[str, str]:
    """Those that every answer carries."""
    ancestors = " ".join(access.embedders) or "'none'"
    policy = "; ".join((*_CONTENT_SECURITY_POLICY, f"frame-ancestors {ancestors}"))
    found = _ALWAYS | {"Content-Security-Policy": policy}
    if request.state.is_staff:
        return found | _PRIVATE
    if origin := reader(request, access):
        found |= _SHARED | {"Access-Control-Allow-Origin": origin}
    return found if access.public else found | _PRIVATE


def reader(request: Request, access: Access) -> str | None:
    """The other origin, or "*", whose scripts may read the answer. IIIF viewers expect that any may."""
    if "*" in access.origins or (access.public and request.scope["path"].startswith("/iiif/")):
        return "*"
    origin = request.headers.get("origin")
    return origin if origin in access.origins else None


def is_from_another_site(request: Request, access: Access) -> bool:
    """Over plain HTTP a browser sends only Origin. A program sends neither header, and has no site."""
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    own = (request.headers.get("host", "").lower(), access.url_netloc)
    return origin is not None and origin.partition("://")[2] not in filter(None, own)
