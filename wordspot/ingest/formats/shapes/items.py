"""The objects of a JSON value that have a text or a time, and which list of them is the speech."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from wordspot.ingest.formats.json_values import Json, either, label, number, piece
from wordspot.ingest.formats.shapes.fields import Time, ends_of, fields, plain_key, time_of

Path = tuple[str, ...]  # the keys that lead to a list

_OF_SPEECH = re.compile(
    "word|token|element|segment|cue|caption|subtitle|utterance|sentence|transcri|monologue|fragment|phrase|align"
)
_NOT_SPEECH = re.compile(
    "chapter|entit(?:y|ies)|topic|translat|summar|phone|highlight|sentiment|comment|chat|marker|keyword|viseme"
    "|wordalternatives|safety|categories|moderation|thumbnail|ocr|shots|scenes|labels$"
)
_GUESSES = ("alternatives", "nbest", "hypotheses")  # of which the first is the best
_SOUNDS = ("audio_event", "noise", "silence", "non-speech", "viseme", "ssml")
_MOST_LEVELS = 12
_LEAST_COVERED = 0.6  # a list with less of the text than another has only some of what was said


@dataclass(slots=True, eq=False)
class Item:
    """An object, a row or an element. It takes its speaker and channel from the one around it."""

    text: str = ""  # with the spaces at its ends
    start: Time | None = None
    end: Time | None = None
    duration: Time | None = None
    confidence: float | None = None
    speaker: str | None = None
    channel: str | None = None
    recording: str | None = None
    parent: "Item | None" = field(default=None, repr=False)
    path: Path = ()


def items_in(value: Any, parent: Item | None = None, path: Path = ()) -> Iterator[Item]:
    """Every object within a value, each before those that it holds."""
    if len(path) > _MOST_LEVELS:
        return
    if isinstance(value, list):
        for each in value:
            own = by_place(each) if isinstance(each, list) else each
            if isinstance(own, dict) or own is None:
                yield from items_in(own or each, parent, path if own else (*path, ""))
    elif isinstance(value, dict):
        if rows := _transposed(value):
            yield from items_in(rows, Item(), (*path, "tokens"))
        yield (item := item_of(value, parent, path))
        for key, inner in value.items():
            if isinstance(inner, list | dict) and inner:
                name = plain_key(key)
                best = inner[:1] if name in _GUESSES and isinstance(inner, list) else inner
                if "speaker" in name or not _NOT_SPEECH.search(name):
                    yield from items_in(best, item, (*path, key))


def item_of(values: Json, parent: Item | None = None, path: Path = ()) -> Item:
    """One object. A vague key, such as `name` or `value`, is its text only in a list named for speech."""
    own = fields(tuple(key for key, value in values.items() if value is not None))
    found = {role: values[it.key] for role, it in own.items()}
    item = Item(parent=parent, path=path)
    if "start" in own:
        start, end = (found["start"], None) if isinstance(found["start"], float) else ends_of(found["start"])
        item.start, item.end = time_of(start, own["start"].unit_s), time_of(end, own["start"].unit_s)
    if "end" in own:
        item.end = time_of(found["end"], own["end"].unit_s)
    if "duration" in own:
        item.duration = time_of(found["duration"], own["duration"].unit_s)
    text, speaker = found.get("text"), found.get("speaker")
    is_speech = speaker is not None or _OF_SPEECH.search("".join(path[-1:]).lower())
    if not isinstance(text, str) and (is_speech or (item.end and values.keys() & {"content", "body"})):
        text = found.get("label")
        text = "\n".join(text) if isinstance(text, list) and all(isinstance(it, str) for it in text) else text
    elif speaker is None and "label" in own and own["label"].key.lower() == "name":
        speaker = found["label"] if item.start else None
    if isinstance(text, str) and values.get("type") not in _SOUNDS:
        item.text = piece(text)
    item.confidence = number(found.get("confidence"))
    if item.confidence is None and (logarithm := number(found.get("logprob"))) is not None:
        item.confidence = math.exp(min(logarithm, 0.0))
    item.speaker = name_of(speaker) or (parent.speaker if parent else None)
    item.channel = label(found.get("channel")) or (parent.channel if parent else None)
    item.recording = label(found.get("recording")) or (parent.recording if parent else None)
    return item


def name_of(speaker: Any) -> str | None:
    """A speaker's name, which may stand in an object of its own."""
    return label(
        either(speaker, "name", "displayName", "label", "id") if isinstance(speaker, dict) else speaker
    )


def by_place(row: list[Any]) -> Json | None:
    """A row with no names: a start and an end, with the text before or after them and perhaps a speaker."""
    if not 3 <= len(row) <= 5 or any(isinstance(cell, list | dict) for cell in row):
        return None
    is_time = [time_of(cell) is not None for cell in row]
    if is_time[0] and is_time[1] and isinstance(row[-1], str) and len(row) < 5:
        return {"start": row[0], "end": row[1], "speaker": row[2] if len(row) == 4 else None, "text": row[-1]}
    if isinstance(row[0], str) and is_time[1] and is_time[2]:
        return dict(zip(("text", "start", "end", "confidence"), row, strict=False))
    return None


def _transposed(values: Json) -> list[Json]:
    """Objects from lists that stand side by side: one of texts, and others of their times."""
    lists = {
        key: it for key, it in values.items() if isinstance(it, list) and it and not isinstance(it[0], dict)
    }
    own = fields(tuple(lists)) if len(lists) > 1 else {}
    texts = own.get("text") or own.get("label")
    if not texts or "start" not in own or len(lists[texts.key]) != len(lists[own["start"].key]):
        return []
    columns = {key: it for key, it in lists.items() if len(it) == len(lists[texts.key])}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def speech_in(items: list[Item]) -> Path | None:
    """Of the timed lists that hold most of the text, the one that cuts it finest, short of single letters."""
    n_letters, n_timed = Counter[Path](), Counter[Path]()
    for item in items:
        if text := item.text.strip():
            n_letters[item.path] += len(text) - text.count(" ")
            n_timed[item.path] += item.start is not None
    timed = [path for path, count in n_timed.items() if count]
    most = max((n_letters[path] for path in timed), default=0)
    whole = [path for path in timed if n_letters[path] >= _LEAST_COVERED * most]
    whole += [path for path in timed if path[:-1] in whole]  # cues stand in for the words that they lack
    return max(
        whole,
        key=lambda path: (
            n_letters[path] > n_timed[path] or "word" in "".join(path[-1:]),
            n_timed[path],
            len(path),
        ),
        default=None,
    )
