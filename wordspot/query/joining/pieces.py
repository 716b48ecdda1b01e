"""A long phrase may leave its passage, so it is cut into pieces that are found apart and joined by time."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import ceil

from wordspot.language.readings import readings
from wordspot.query.match import Match
from wordspot.query.snippets import n_words_between
from wordspot.query.syntax.tree import Phrase
from wordspot.speech.passage import MAX_PHRASE_WORDS

MOST_GAP_S = 2.5  # between two pieces
MOST_OVERLAP_S = 0.3

Chain = tuple[Match, ...]  # a match of each piece so far


def pieces(phrase: Phrase, languages: Collection[str]) -> Iterator[Phrase]:
    """Pieces of about one length, cut outside numbers and spelt-out letters where that can be done."""
    start = 0
    while start < len(phrase.words):
        stop = start + _first_length(phrase.words[start:], languages)
        yield phrase.part(start, stop)
        start = stop


def extended(chains: Iterable[Chain], matches: Iterable[Match]) -> list[Chain]:
    """The chains that one of the next piece's matches carries on, each with the first that does."""
    by_track: dict[tuple[str, str], list[Match]] = defaultdict(list)
    for match in matches:
        by_track[match.track].append(match)
    longer = []
    for chain in chains:
        rivals = by_track[chain[-1].track]
        if following := next((match for match in rivals if _follows(chain[-1], match)), None):
            longer.append((*chain, following))
    return longer


def _first_length(words: Sequence[str], languages: Collection[str]) -> int:
    if len(words) <= MAX_PHRASE_WORDS:
        return len(words)
    even = len(words) / ceil(len(words) / MAX_PHRASE_WORDS)
    lengths = sorted(range(2, MAX_PHRASE_WORDS + 1), key=lambda length: abs(length - even))
    return next((n for n in lengths if not _are_one(words[n - 1 : n + 1], languages)), lengths[0])


def _are_one(pair: Sequence[str], languages: Collection[str]) -> bool:
    """Whether a recogniser may have written two words as one: "forty four" as "44"."""
    return any(len(reading) == 1 for language in languages for reading in readings(pair, language))


def _follows(last: Match, match: Match) -> bool:
    if match.start_s <= last.start_s or not -MOST_OVERLAP_S <= match.start_s - last.end_s <= MOST_GAP_S:
        return False
    leeway = "sound" in (last.kind, match.kind)  # a misheard word may fall in neither piece
    return n_words_between(last.passage, last.end_s, match.start_s) <= leeway
