"""From typed lines to cues: who speaks, and where the stamps put each side of a tape."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from wordspot.ingest.formats.documents.stamps import Line, Stamp, parse_line, rising, stamps_in
from wordspot.ingest.formats.labels import is_bare_name, is_role, looks_like_name
from wordspot.ingest.formats.numeric import SECONDS_A_WORD, clock
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Token, Transcript

OUT_OF_ORDER = "time stamps out of order ignored"

FRONT_MATTER = re.compile(
    r"(?:\w+ )?(?:date|time|duration|length|title|place|location|project|collection|tape|file|recording"
    r"|recorded|transcri\w+|notes?|summary|abstract|subject|keywords|speakers|language|copyright|status"
    r"|datum|délka|místo|název|přepis|poznámka|čas)(?: (?:of|by) .*)?",
    re.IGNORECASE,
)
_NEW_SIDE = re.compile(
    r"\W*(?:(?:begin\w*|start|end)(?: of)?\W+)?(?:(?:side|tape|part|reel|dis[ck]|cassette|track|session|strana|kazeta"
    r"|seite)\W+(?:\d+|[ab]|i{1,3}|one|two|three|four)\b(?: of \d+)?\W*){1,3}(?:begins|ends)?\W*",
    re.IGNORECASE,
)
_SIDE = Line(None, ())  # stands for a heading such as "Tape 1, Side 2"
_LATEST_RESTART_S = 120
_HOUR_S = 3600


def parse_lines(texts: Iterable[str]) -> list[Line]:
    """Each paragraph's label, stamps and text."""
    lines = [
        _SIDE if _NEW_SIDE.fullmatch(text[:100]) else _without_front_stamps(parse_line(text))
        for text in texts
    ]
    return _with_bare_names(lines)


def _without_front_stamps(line: Line) -> Line:
    """`Duration: 01:12:00` is no time stamp."""
    if line.label and FRONT_MATTER.fullmatch(line.label):
        texts = tuple(piece for piece in line.pieces if isinstance(piece, str))
        if sum(len(text.split()) for text in texts) <= 1:
            return replace(line, pieces=texts)
    return line


def _with_bare_names(lines: list[Line]) -> list[Line]:
    """A name may have a line to itself, with no colon, where most stamps have one just under or just above."""

    def text_at(place: int) -> str:
        pieces = lines[place].pieces if 0 <= place < len(lines) and not lines[place].label else ()
        return pieces[0].strip() if len(pieces) == 1 and isinstance(pieces[0], str) else ""

    alone = [
        n
        for n, line in enumerate(lines)
        if not line.label and line.pieces and not any(isinstance(it, str) for it in line.pieces)
    ]
    for step, to_speech in (1, 2), (-1, 1):
        named = {n + step for n in alone if text_at(n + to_speech) and is_bare_name(text_at(n + step))}
        if len(named) > max(1, len(alone) / 2):
            return [Line(text_at(n), (), text_at(n)) if n in named else line for n, line in enumerate(lines)]
    return lines


def speakers_of(lines: list[Line]) -> Counter[str]:
    """The labels that are speakers, and not the start of a sentence, with their numbers of turns."""
    labelled = [line for line in lines if line.label and not FRONT_MATTER.fullmatch(line.label)]
    labels = Counter(line.label or "" for line in labelled if not line.doubtful)
    doubtful = Counter(line.label or "" for line in labelled if line.doubtful)
    is_habit = doubtful.total() > max(1, 0.6 * max(len(stamps_in(lines)), labels.total()))
    labels.update(
        {label: n for label, n in doubtful.items() if is_habit or label in labels or is_role(label)}
    )
    sure = {line.label for line in labelled if not line.pieces or isinstance(line.pieces[0], Stamp)}
    return Counter(
        {
            label: n_turns
            for label, n_turns in labels.items()
            if looks_like_name(label)
            and (n_turns > 1 or label.isupper() or label in sure or len(labels) <= 3)
        }
    )


def transcript(kind: str, lines: list[Line], speakers: Counter[str]) -> Transcript:
    """Where the stamps start again, what follows is placed straight after what came before."""
    cues: list[Cue] = []
    notes, n_slips, speaker = [], 0, None
    for side in _sides(lines):
        offset_s = 0.0
        if cues and (stamps := stamps_in(side)):
            offset_s = cues[-1].end_s or (cues[-1].start_s or 0.0) + SECONDS_A_WORD * len(cues[-1].tokens)
            if _is_midnight(offset_s, stamps[0].start_s):
                offset_s = 24 * _HOUR_S
            else:
                cues[-1] = replace(cues[-1], end_s=offset_s)
                notes.append(f"its stamps start again, and what follows was placed from {clock(offset_s)} on")
        kept = rising(stamps_in(side))
        n_slips += kept.count(False)
        cues += _cues(side, speakers, iter(kept), offset_s, speaker)
        speaker = cues[-1].tokens[-1].speaker if cues else None
    return Transcript(
        kind, tuple(cues), repairs={OUT_OF_ORDER: n_slips} if n_slips else {}, notes=tuple(notes)
    )


def _sides(lines: list[Line]) -> Iterator[list[Line]]:
    """Stamps start again where they fall back under a side's heading, or fall back to the start and stay there."""
    stamped = [(place, stamp.start_s) for place, line in enumerate(lines) for stamp in stamps_in([line])]
    first = 0
    for n, ((before, before_s), (place, time_s)) in enumerate(pairwise(stamped), 1):
        if time_s >= before_s or place == before:
            continue
        heading = next((at for at in range(place, before, -1) if lines[at] is _SIDE), None)
        stays = 1 < n < len(stamped) - 1 and time_s <= stamped[n + 1][1] < before_s
        restarts = stays and time_s <= min(_LATEST_RESTART_S, stamped[n - 2][1])
        if heading or restarts or _is_midnight(before_s, time_s):
            yield lines[first : heading or place]
            first = heading or place
    yield lines[first:]


def _is_midnight(before_s: float, after_s: float) -> bool:
    return after_s < _HOUR_S and 23 * _HOUR_S < before_s < 25 * _HOUR_S


def _cues(
    lines: list[Line], speakers: Counter[str], kept: Iterator[bool], offset_s: float, speaker: str | None
) -> Iterator[Cue]:
    """One cue from each stamp to the next, whatever turns it has, so that its words share the time evenly."""
    start_s, end_s = offset_s, None
    tokens: list[Token] = []
    for line in lines:
        unnamed = line.written
        if line.label in speakers:
            speaker, unnamed = line.label, ""
        for piece in line.pieces or [""]:
            if isinstance(piece, str):
                speaker = None if piece.lstrip().startswith(">>") else speaker
                tokens += [Token(token.text, speaker=speaker) for token in words(f"{unnamed} {piece}")]
                unnamed = ""
            elif next(kept):
                if tokens:
                    yield Cue(tuple(tokens), start_s, end_s or offset_s + piece.start_s)
                start_s, end_s, tokens = offset_s + piece.start_s, piece.end_s and offset_s + piece.end_s, []
    if tokens:
        yield Cue(tuple(tokens), start_s, end_s)
