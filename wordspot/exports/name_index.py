"""The index at the back of a book, for an archive: a page that lists where each name was said."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import groupby

from wordspot.exports.files import ExportFile, ExportOptions, file_stem
from wordspot.speech.hit import Hit, clock
from wordspot.speech.spelling import key

_LINKED = ("http://", "https://", "file://", "/")
_STYLE = """
:root { color-scheme: light dark }
body { font: 1rem/1.5 system-ui, sans-serif; max-width: 50rem; margin: 0 auto; padding: 1rem }
nav a { display: inline-block; padding: .25rem .5rem }
summary { cursor: pointer; padding: .25rem 0 }
h3 { font-size: 1rem; margin: .5rem 0 0 1rem }
ul { margin: 0 0 .5rem; overflow-wrap: anywhere }
"""


def index_page(hits: Mapping[str, Iterable[Hit]], options: ExportOptions) -> ExportFile:
    """The likely hits of each name, by recording and time. The page has no script; `query` is its title."""
    likely = {name: sorted((it for it in found if not it.weak), key=_place) for name, found in hits.items()}
    return ExportFile(f"{file_stem(options.query)}.html", _lines(likely, options))


def _lines(hits: Mapping[str, Sequence[Hit]], options: ExportOptions) -> Iterator[str]:
    names = sorted(hits, key=lambda name: [key(word) for word in name.split()])
    by_letter = [(escape(letter), list(some)) for letter, some in groupby(filter(hits.get, names), _initial)]
    title = escape(options.query)
    yield '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    yield f"<title>{title}</title>\n<style>{_STYLE}</style>\n<main>\n<h1>{title}</h1>\n"
    yield "<p>These places were found by machine, and the words are the transcript's. Listen before you cite.</p>\n"
    links = (f'<a href="#letter-{at}">{letter}</a>' for at, (letter, _) in enumerate(by_letter))
    yield f'<nav aria-label="Letters">{" ".join(links)}</nav>\n'
    for at, (letter, some) in enumerate(by_letter):
        yield f'<h2 id="letter-{at}">{letter}</h2>\n'
        for name in some:
            yield from _entry(name, hits[name], options)
    if unfound := [name for name in names if not hits[name]]:
        yield f"<h2>Not found</h2>\n<p>{escape('; '.join(unfound))}</p>\n"
    yield "</main>\n</html>\n"


def _entry(name: str, hits: Sequence[Hit], options: ExportOptions) -> Iterator[str]:
    yield f"<details>\n<summary><b>{escape(name)}</b> ({len(hits):,})</summary>\n"
    for (recording, title), some in groupby(hits, lambda it: (it.recording, it.title)):
        yield f"<h3>{escape(f'{title} ({recording})' if title else recording)}</h3>\n<ul>\n"
        for hit in some:
            time, link = clock(hit.start_s), options.link(hit) or ""
            time = f'<a href="{escape(link)}">{time}</a>' if link.lower().startswith(_LINKED) else time
            words = f"{escape(hit.before)} <mark>{escape(hit.heard)}</mark> {escape(hit.after)}"
            yield f"<li>{time} {words} <small>({'checked' if hit.verdict else f'{hit.probability:.0%}'})</small>\n"
        yield "</ul>\n"
    yield "</details>\n"


def _initial(name: str) -> str:
    return key(name)[:1].upper()


def _place(hit: Hit) -> tuple[str, float]:
    return hit.recording, hit.start_s
