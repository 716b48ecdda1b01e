"""From matches to the hits that a person is shown."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from wordspot.query.match import Match
from wordspot.query.snippets import snippet
from wordspot.speech.hit import WEAK_BELOW, Hit, Word
from wordspot.speech.recording import Recording
from wordspot.store.interface import Store

HITS_A_LOOKUP = 200

_PUNCTUATION = ' .,;:!?…"“”„()[]'
_JOINING_HYPHEN = re.compile(r"(?<=\w)- |(?<=\w) -(?=[^\W\d])")


def hits_of(store: Store, matches: Iterable[Match]) -> Iterator[Hit]:
    remaining = iter(matches)
    while some := list(islice(remaining, HITS_A_LOOKUP)):
        recordings = {it.id: it for it in store.recordings({match.passage.recording for match in some})}
        for match in some:
            if recording := recordings.get(match.passage.recording):  # else it was removed just now
                yield make_hit(match, recording)


def make_hit(match: Match, recording: Recording) -> Hit:
    """The hit that a person is shown."""
    words = snippet(match)
    marked = [place for place, word in enumerate(words) if word.matched]
    first, stop = marked[0], marked[-1] + 1
    speaker = words[first].speaker or (recording.speakers[0] if len(recording.speakers) == 1 else None)
    return Hit(
        recording=recording.id,
        channel=match.channel,
        speaker=speaker,
        start_s=round(match.start_s, 3),
        end_s=round(match.end_s, 3),
        probability=float(f"{match.probability:.4g}"),
        match=match.kind,
        heard=as_text(words[first:stop]).strip(_PUNCTUATION),
        before=as_text(words[:first]),
        after=as_text(words[stop:]),
        url=media_url(recording.media, match.start_s, match.end_s),
        title=recording.title,
        weak=match.probability < WEAK_BELOW,
        words=tuple(words),
        explanation=match.explanation,
    )


def as_text(words: Sequence[Word]) -> str:
    """Words with spaces between, but none at a hyphen that joins two."""
    return _JOINING_HYPHEN.sub("-", " ".join([word.text for word in words]))


def media_url(media: str | None, start_s: float, end_s: float) -> str | None:
    """A link that plays a stretch, by the W3C's media fragments."""
    if media is None:
        return None
    address = media.partition("#")[0] if "://" in media else Path(media).as_uri()
    return f"{address}#t={start_s:.2f},{max(end_s, start_s + 0.01):.2f}"
