"""What the name of a key or a column says that it holds, and the times that such fields give."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from anyascii import anyascii

from wordspot.ingest.formats.json_values import first, number
from wordspot.ingest.formats.numeric import decimal, time_s

_UNITS_S = {
    "milliseconds|millis|msecs?|ms": 1e-3,
    "microseconds|micros|usecs?": 1e-6,
    "nanoseconds|nanos|nsecs?|ns": 1e-9,
    "ticks": 1e-7,
    "minutes|mins?": 60.0,
    "seconds|secs?|s": 1.0,
}
_UNIT = "|".join(f"({names})" for names in _UNITS_S)
_OF_TIME = r"(?:time|times|timestamp|timecode|offset|ts|tc|at)?"
# For each role, its names in lower case with no spaces or signs, the best first.
_ROLES = {
    "text": "punctuatedword|punct|word|text|transcript|transcription|utterance|sentence|caption|subtitle|speech"
    "|dialogue|dialog|displaytext|display|transcripttext|spokentext|prepis|texte|texto|tekst|testo",
    "label": "w|token|tokens|char|characters|body|content|value|name|label|line|lines|words|segment|phrase",
    "start": rf"(?:audio|data|word|segment|t)?(?:start|begin|from|in){_OF_TIME}|(?:tc|timecode|time)(?:in|start|begin)"
    r"|characterstarttimes|zacatek|od|debut|beginn|anfang|inicio|offset|offsets|onset|tmin|xmin|t0|ts|st|s|t"
    r"|time|times|timestamp|timestamps|timecode|timespan|timerange|instances|cas|zeit",
    "end": rf"(?:audio|data|word|segment|t)?(?:end|stop|to|out|finish){_OF_TIME}|(?:tc|timecode|time)(?:out|end)"
    r"|characterendtimes|konec|do|fin|ende|tmax|xmax|t1|te|et|e",
    "duration": "duration|durations|dur|length|d",
    "speaker": "speakerdisplayname|speakername|speaker|speakerlabel|speakerid|speakertag|spk|spkid|who"
    "|participant|talker|character|voice|mluvci|sprecher|locuteur|hablante",
    "confidence": "probability|score|confidence|conf|prob|p",
    "logprob": "logprob",
    "channel": "channel|channelid|channelindex",
    "recording": "recording|recordingid|audiofilepath|audiofile|filename|file",
}
_TIMES = ("start", "end", "duration")
_WITH_UNIT = rf"(?:in)?(?:{_UNIT}|h+m+s+\w*|mmss)??"
_PATTERNS = [
    (role, name + _WITH_UNIT * (role in _TIMES and len(name) > 1))
    for role, names in _ROLES.items()
    for name in re.split(r"\|(?![^(]*\))", names)
]
_RANGE = re.compile(r"(?<=[\ds])\s*(?:-{1,2}>|[-–—])\s*(?=\d)")
_THOUSANDS = re.compile(r"\d{1,3}(?:[,\s]\d{3})+")


@dataclass(frozen=True, slots=True)
class Field:
    """A key or a heading whose name is understood."""

    key: str
    unit_s: float | None  # where the name gives one, as `start_ms` does


@lru_cache(maxsize=256)
def fields(keys: tuple[str, ...]) -> dict[str, Field]:
    """The best key for each role. A `label` may be the text or, beside a text, perhaps a name."""
    ranked = [found for key in keys if (found := _role(key))]
    return {role: field for _, role, field in sorted(ranked, key=lambda found: -found[0])}


def plain_key(key: str) -> str:
    return re.sub("[^a-z0-9]", "", anyascii(key[:80]).lower())


@lru_cache(maxsize=1 << 12)
def _role(key: str) -> tuple[int, str, Field] | None:
    name = plain_key(key)
    for rank, (role, pattern) in enumerate(_PATTERNS):
        if found := re.fullmatch(pattern, name):
            unit_s = list(_UNITS_S.values())[found.lastindex - 1] if found.lastindex else None
            return rank, role, Field(key, unit_s)
    return None


Time = tuple[float, bool]  # an amount, and whether it is known to be seconds


def time_of(value: Any, unit_s: float | None = None) -> Time | None:
    """A number, a text such as `0:01:02` or `1.5s`, or an object of seconds and nanoseconds."""
    if isinstance(value, str):
        text = unicodedata.normalize("NFKC", value).strip("[]() ")
        if (" " in text or (unit_s or 1) < 1) and _THOUSANDS.fullmatch(text):
            text = re.sub(r"\D", "", text)
        if (value := decimal(text)) is None:
            return None if (found := time_s(text)) is None else (found, True)
    if isinstance(value, dict) and value.keys() <= {"seconds", "nanos"}:
        return (number(value.get("seconds")) or 0.0) + (number(value.get("nanos"), 1e9) or 0.0), True
    return (value * (unit_s or 1), unit_s is not None) if isinstance(value, float) else None


def ends_of(value: Any) -> tuple[Any, Any]:
    """The start and the end in one field: a pair, an object, or a range such as `0:02 - 0:05`."""
    value = first(value) or value
    if isinstance(value, dict) and "start" in (own := fields(tuple(value))) and "seconds" not in value:
        return value[own["start"].key], value[own["end"].key] if "end" in own else None
    parts = _RANGE.split(value) if isinstance(value, str) else value
    return (parts[0], parts[1]) if isinstance(parts, list) and len(parts) == 2 else (value, None)
