"""From matches to the hits that a person is shown."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from wordspot.query.match import Match
from wordspot.query.snippets import stretches
from wordspot.speech.hit import WEAK_BELOW, Hit, Word, as_text
from wordspot.speech.hosted import hosted
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store

HITS_A_LOOKUP = 200
CONTEXT_WORDS = 8  # on each side, as far as a match's own passage has them

_PUNCTUATION = ' .,;:!?…"“”„«»()[]—–♪'
_AROUND = re.compile(r"^[^\w&%]+ | [^\w&%]+$")  # marks that stood apart from the words
_INITIALS = re.compile(r"[^\W\d]\.[^\W\d]$")


def hits_of(store: Store, matches: Iterable[Match], context: int | None = None) -> Iterator[Hit]:
    """The hits that a person is shown. A `context` is so many words on each side, wherever they lie."""
    remaining = iter(matches)
    while some := list(islice(remaining, HITS_A_LOOKUP)):
        recordings = {it.id: it for it in store.recordings({match.passage.recording for match in some})}
        for match, stretch in zip(some, stretches(store, some, context or 0), strict=True):
            if recording := recordings.get(match.passage.recording):  # else it was removed just now
                yield _hit(
                    match, recording, stretch.snippet(match, CONTEXT_WORDS if context is None else context)
                )


def media_url(media: str | None, start_s: float, end_s: float) -> str | None:
    """A link that plays a stretch, by the W3C's media fragments or as YouTube and Vimeo take it."""
    if media is None:
        return None
    if video := hosted(media):
        return video.page_at(start_s)
    address = media.partition("#")[0] if "://" in media else Path(media).as_uri()
    return f"{address}#t={start_s:.2f},{max(end_s, start_s + 0.01):.2f}"


def _hit(match: Match, recording: Recording, words: Sequence[Word]) -> Hit:
    marked = [place for place, word in enumerate(words) if word.matched]
    first, stop = marked[0], marked[-1] + 1
    alone = len(recording.speakers) == 1 and not any(word.speaker for word in words)
    speaker = recording.speakers[0] if alone else words[first].speaker
    return Hit(
        recording=recording.id,
        channel=match.channel,
        speaker=speaker,
        start_s=round(match.start_s, 3),
        end_s=round(match.end_s, 3),
        probability=float(f"{match.probability:.4g}"),
        match=match.kind,
        heard=_bare(as_text(words[first:stop])),
        before=as_text(words[:first]),
        after=as_text(words[stop:]),
        url=media_url(recording.media, match.start_s, match.end_s),
        title=recording.title,
        weak=match.probability < WEAK_BELOW,
        words=tuple(words),
        explanation=match.explanation,
        language=recording.language,
        verdict=match.verdict,
    )


def _bare(text: str) -> str:
    """Without the punctuation around it, but for the last full stop of "U.S."."""
    bare = _AROUND.sub("", text).strip(_PUNCTUATION) or text
    return bare + "." if _INITIALS.search(bare) and bare + "." in text else bare
