"""An interactive transcript, such as Hyperaudio's: a page whose elements carry their times as attributes."""

import re
from html.parser import HTMLParser

from wordspot.ingest.formats.reader import Source
from wordspot.ingest.formats.shapes.items import Item, item_of
from wordspot.ingest.formats.shapes.speech import Shape, shaped_reader

_TIMED = re.compile(r"""\sdata-(?:m|start|begin|time)[\w-]*=["']?\d""")
_HYPERAUDIO = {"m": "start_ms", "d": "duration_ms"}
_WITHIN_WORDS = ("b", "i", "em", "strong", "u", "mark")


class _Page(HTMLParser):
    """A timed element's text is an item. The text of one whose class is `speaker` names those that follow."""

    def __init__(self) -> None:
        super().__init__()
        self.items: list[Item] = []
        self._open: tuple[str, Item] | None = None
        self._depth = 0
        self._speaker = Item()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        data = {
            _HYPERAUDIO.get(name[5:], name[5:]): value for name, value in attrs if name.startswith("data-")
        }
        item = item_of(data)
        if "speaker" in (dict(attrs).get("class") or "").split():
            self._speaker = Item()
            self._open, self._depth = (tag, self._speaker), 0
        elif item.start:
            self.items.append(item)
            self._open, self._depth = (tag, item), 0
        elif self._open:
            self._depth += tag == self._open[0]
            self._open[1].text += "" if tag in _WITHIN_WORDS else " "

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag == self._open[0]:
            self._open, self._depth = self._open if self._depth else None, self._depth - 1

    def handle_data(self, data: str) -> None:
        if self._open:
            item = self._open[1]
            item.text += re.sub(r"\s+", " ", data)
            item.speaker = item.speaker or self._speaker.text.strip("[]: ") or None
        elif self.items:
            self.items[-1].text += " "


def shape_in(source: Source) -> Shape | None:
    is_page = source.suffix in (".html", ".htm") or source.xml_root in (
        "html",
        "article",
        "section",
        "div",
        "p",
    )
    if not is_page or not source.head or len(_TIMED.findall(source.text)) < 2:
        return None
    page = _Page()
    with source.decoded_by("html.parser"):
        page.feed(source.text)
    items = [item for item in page.items if item.text.strip()]
    is_dated = any(item.start and item.start[0] > 1e9 for item in items)  # as a forum's posts are
    return Shape("its elements", items) if items and not is_dated else None


READER = shaped_reader("html", shape_in)
