"""Media on YouTube and Vimeo, which take a time in their own way, and play only in their own players."""

import re
from typing import NamedTuple

_YOUTUBE = re.compile(
    r"https?://(?:youtu\.be/|(?:www\.|m\.|music\.)?youtube(?:-nocookie)?\.com/"
    r"(?:watch/?\?(?:[^#]*&)?v=|(?:embed|shorts|live|v)/))([\w-]{11})(?![\w-])",
    re.ASCII | re.IGNORECASE,
)
_VIMEO = re.compile(  # an unlisted video has a key after its number
    r"https?://(?:www\.|player\.)?vimeo\.com/(?:channels/\w+/|(?:[\w/-]+/)?videos?/)?(\d+)(?=[/?#]|$)"
    r"(?:(?:/|/?\?(?:[^#]*&)?h=)([\da-f]{6,}))?",
    re.ASCII | re.IGNORECASE,
)
PLAYERS = ("https://www.youtube-nocookie.com", "https://player.vimeo.com")


class Hosted(NamedTuple):
    """A video's addresses. In each, {} stands for the whole second at which to start."""

    site: str
    page: str
    player: str

    def page_at(self, start_s: float) -> str:
        """The site's own page, open at a time."""
        return self.page.format(int(max(0, start_s)))


def hosted(media: str | None) -> Hosted | None:
    """None for any other address."""
    if found := _YOUTUBE.match(media or ""):
        page = f"https://www.youtube.com/watch?v={found[1]}&t={{}}s"
        return Hosted("YouTube", page, f"{PLAYERS[0]}/embed/{found[1]}?autoplay=1&start={{}}")
    if found := _VIMEO.match(media or ""):
        number, key = found.groups()
        page = f"https://vimeo.com/{number}{f'/{key}' if key else ''}#t={{}}s"
        player = f"{PLAYERS[1]}/video/{number}?{f'h={key}&' if key else ''}autoplay=1&dnt=1#t={{}}s"
        return Hosted("Vimeo", page, player)
    return None
