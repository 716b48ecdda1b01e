"""Records as a browser may see them: a local file's path becomes a link to the media route."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from wordspot.speech.hit import Hit, RankedRecording
from wordspot.speech.recording import Recording

LEAD_IN_S = 3  # that a link plays before its moment


@dataclass(frozen=True, slots=True)
class Links:
    """The addresses of one server."""

    origin: str  # "https://archive.example.org"
    sub_path: str  # "" or "/search"

    def hit(self, hit: Hit) -> dict[str, Any]:
        """A hit as JSON."""
        url = hit.url
        if url and not is_remote(url):
            url = f"{self.media(hit.recording)}#{url.rpartition('#')[2]}"
        return hit.as_json() | {"url": url}

    def recording(self, recording: Recording) -> dict[str, Any]:
        """A recording as JSON."""
        media = recording.media
        if media and not is_remote(media):
            media = self.media(recording.id)
        return recording.as_json() | {"media": media}

    def ranked(self, ranked: RankedRecording) -> dict[str, Any]:
        """A recording of a ranking as JSON."""
        return (
            ranked.as_json() | self.recording(ranked.recording) | {"hits": list(map(self.hit, ranked.hits))}
        )

    @property
    def home(self) -> str:
        """The whole address of the page."""
        return f"{self.origin}{self.sub_path}/"

    def page(self, recording: str, at_s: float | None = None) -> str:
        """The whole address of the page, open at a recording or at a moment of it."""
        moment = "" if at_s is None else f"&lead={LEAD_IN_S}&t={at_s:.2f}"
        return f"{self.home}?recording={quote(recording, safe='')}{moment}"

    def moment(self, hit: Hit) -> str:
        """The whole address of the page, open at a hit."""
        return self.page(hit.recording, hit.start_s)

    def iiif(self, recording: str) -> str:
        """What the addresses of a recording's IIIF resources begin with."""
        return f"{self.home}iiif/{quote(recording, safe='')}"

    def media(self, recording: str) -> str:
        """The path at which a recording's local media is served."""
        # The id is not in the path, where proxies and browsers would tidy away its slashes and dots.
        return f"{self.sub_path}/api/media?recording={quote(recording, safe='')}"


def is_remote(media: str) -> bool:
    """Whether the browser fetches this itself. No other scheme ever reaches it."""
    return media.lower().startswith(("http://", "https://"))
