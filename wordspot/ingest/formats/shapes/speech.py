"""From the items that a file holds to its transcripts, and to a note of what they were taken for."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import PureWindowsPath

from wordspot.ingest.formats.captions import screens
from wordspot.ingest.formats.captions.caption import Caption, lines_of
from wordspot.ingest.formats.clocks import from_the_start
from wordspot.ingest.formats.json_values import string
from wordspot.ingest.formats.pieces import are_pieces, are_two_words, spaced, trimmed, whole_words
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import without_asides, words
from wordspot.ingest.formats.shapes import units
from wordspot.ingest.formats.shapes.fields import Time
from wordspot.ingest.formats.shapes.items import Item, Path, speech_in
from wordspot.speech.transcript import DEFAULT_CHANNEL, Cue, Token, Transcript

_MOST_WORDS_AN_ITEM = 1.3  # on average, in a list of words
_MOST_WORDS_A_NAMED_WORD = 3
_DIGITS = tuple("0123456789")
_EPOCH_S = 1e9, 2.2e9  # the years 2001 to 2039, as a log or a chat counts them


@dataclass(slots=True)
class Shape:
    """The speech that was found in a file."""

    place: str  # where, in words for the user
    spoken: list[Item]  # words or cues, and any cue that lacks the words that the others have
    path: Path = ()
    turns: list[Item] = field(default_factory=list)  # a speaker and a start, listed apart from the words
    names: Mapping[str | None, str | None] = field(default_factory=dict)  # of speakers, by their ids

    @property
    def has_words(self) -> bool:
        """Whether the items are words. A few short cues are not, unless they are named or rated as words are."""
        own = [item for item in self.spoken if item.path == self.path and item.text.strip()]
        n_words = sum(len(item.text.split()) for item in own)
        if any(name in self.place.lower() for name in ("word", "token")):
            return n_words <= _MOST_WORDS_A_NAMED_WORD * len(own)
        is_rated = any(item.confidence is not None for item in own)
        return n_words <= _MOST_WORDS_AN_ITEM * len(own) and (is_rated or len(own) > 3)

    @property
    def richness(self) -> Richness:
        if not self.has_words:
            return Richness.CUES
        is_rated = any(item.confidence is not None for item in self.spoken if item.path == self.path)
        return Richness.CONFIDENCES if is_rated else Richness.WORD_TIMES

    @property
    def note(self) -> str:
        return f"read by its shape: {self.place} as timed {'words' if self.has_words else 'cues'}"

    def by_recording(self) -> dict[str | None, list[Item]]:
        """The items of each recording, where they name several."""
        named: dict[str | None, list[Item]] = {}
        for item in self.spoken:
            named.setdefault(item.recording, []).append(item)
        if len(named) < 2 or None in named:
            return {None: self.spoken}
        by_stem: dict[str | None, list[Item]] = {_id(name or ""): own for name, own in named.items()}
        return by_stem if len(by_stem) == len(named) else named


def _id(name: str) -> str:
    path = PureWindowsPath(name)  # which takes either slash
    return path.stem if path.suffix[1:2].isalpha() and len(path.suffix) <= 5 else name


def shape_of(items: list[Item]) -> Shape | None:
    """The speech among the items of a JSON value, if there is any."""
    path = speech_in(items)
    if path is None:
        return None
    parents = {item.parent for item in items if item.path == path}
    spoken = [
        item
        for item in items
        if item.text
        and (item.path == path or (item.path == path[:-1] and item.start and item not in parents))
    ]
    starts = [item.start[0] for item in spoken if item.start and not item.start[1]]
    if starts and any(
        _EPOCH_S[0] < min(starts) / per_s <= max(starts) / per_s < _EPOCH_S[1] for per_s in (1, 1000)
    ):
        return None
    turns = [item for item in items if item.start and item.speaker and item.path != path]
    return Shape(f'"{".".join(filter(None, path))}"' if any(path) else "its list", spoken, path, turns)


def transcripts(
    source: Source, kind: str, shape: Shape, length_s: float | None = None, usual_s: float | None = None
) -> Iterator[Transcript]:
    """A transcript for each recording. A format that is known, and has its usual unit, needs no note."""
    unit_s = units.unit_s(source, shape.spoken, source.options.media_s or length_s, usual_s)
    is_usual = usual_s is not None and unit_s in (None, usual_s)
    notes = () if is_usual else (shape.note + (f", in {units.NAMES[unit_s]}" if unit_s else ""),)
    maker = _CueMaker(shape, unit_s or 1.0, is_known=is_usual)
    for name, items in shape.by_recording().items():
        if shape.has_words:
            found = Transcript(kind, tuple(maker.of_words(items)))
        else:
            found = screens.transcript(kind, map(maker.caption, items))
        found = replace(found, recording=name, duration_s=length_s, notes=notes)
        yield found if unit_s else from_the_start(source, found)


class _CueMaker:
    def __init__(self, shape: Shape, unit_s: float, is_known: bool) -> None:
        self._shape, self._unit_s = shape, unit_s
        self._turns = sorted(shape.turns, key=lambda turn: self._seconds(turn.start) or 0.0)
        self._turns_s = [self._seconds(turn.start) or 0.0 for turn in self._turns]
        self._counts_from_0 = not is_known and any(item.channel == "0" for item in shape.spoken)

    def caption(self, item: Item) -> Caption:
        return Caption(*self._span(item), lines_of(item.text), self._speaker(item), self._channel(item))

    def of_words(self, items: list[Item]) -> Iterator[Cue]:
        """A cue for the words of each channel that one object holds."""
        runs = [
            list(run)
            for _, run in groupby(items, lambda item: item.parent if item.path == self._shape.path else item)
        ]
        in_pieces = are_pieces([spaced(item.text) for item in run] for run in runs)
        for run in runs:
            if run[0].path != self._shape.path:
                yield Cue(
                    words(string(run[0].text)),
                    *self._span(run[0]),
                    self._channel(run[0]),
                    self._speaker(run[0]),
                )
                continue
            start_s, end_s = self._span(run[0].parent or Item())
            channels: dict[str, list[Token]] = {}
            offset_s = self._offset_s(run, start_s, end_s)
            for item in run:
                token = Token(
                    spaced(item.text), *self._span(item, offset_s), item.confidence, self._speaker(item)
                )
                channels.setdefault(self._channel(item), []).append(token)
            for channel, tokens in channels.items():
                whole = whole_words(tokens, are_two_words) if in_pieces else tokens
                yield Cue(without_asides(trimmed(whole)), start_s, end_s, channel)

    def _offset_s(self, run: list[Item], start_s: float | None, end_s: float | None) -> float:
        """Words that all start before their cue, and would fit within it, count from its start."""
        times_s = [time_s for item in run if (time_s := self._seconds(item.start)) is not None]
        fit = (
            start_s
            and times_s
            and times_s[0] < min(1.0, start_s - 1)
            and (not end_s or times_s[-1] < end_s - start_s)
        )
        return start_s if start_s and fit else 0.0

    def _seconds(self, time: Time | None) -> float | None:
        return None if time is None else time[0] if time[1] else time[0] / round(1 / self._unit_s)

    def _span(self, item: Item, offset_s: float = 0.0) -> tuple[float | None, float | None]:
        start_s, end_s = self._seconds(item.start), self._seconds(item.end)
        if start_s is None:
            return None, end_s
        if end_s is None and (duration_s := self._seconds(item.duration)) is not None:
            end_s = start_s + duration_s
        return start_s + offset_s, None if end_s is None else end_s + offset_s

    def _speaker(self, item: Item) -> str | None:
        speaker = item.speaker
        if speaker is None and self._turns and not (item.parent and item.parent.start):
            place = bisect_right(self._turns_s, self._seconds(item.start) or 0.0)
            speaker = self._turns[place - 1].speaker if place else None
        return speaker and (self._shape.names.get(speaker) or speaker)

    def _channel(self, item: Item) -> str:
        channel = item.channel or DEFAULT_CHANNEL
        return str(int(channel) + 1) if self._counts_from_0 and item.channel in _DIGITS else channel


def shaped_reader(kind: str, find: Callable[[Source], Shape | None], usual_s: float | None = None) -> Reader:
    """The reader of whatever files `find` finds a shape in."""

    def recognise(source: Source) -> Richness | None:
        shape = source.view(find)
        return shape.richness if shape else None

    def read(source: Source) -> Iterator[Transcript]:
        if shape := source.view(find):
            yield from transcripts(source, kind, shape, usual_s=usual_s)

    def names(source: Source) -> list[str]:
        shape = source.view(find)
        return list(filter(None, shape.by_recording())) if shape else []

    return Reader(kind, recognise, read, names=names)
