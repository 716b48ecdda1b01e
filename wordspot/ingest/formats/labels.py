"""The labels that say who speaks, and how a name is told from a sound or the start of a sentence."""

import re
from dataclasses import dataclass

from wordspot.ingest.formats.nonspeech import names_a_sound

MAX_NAME_WORDS = 5

_LABEL = re.compile(
    r"\s{0,20}(?P<mark>(?:>{2,3}|[-–—])\s{0,3})?"
    r"(?:\[(?P<boxed>[^\W\d][^\]\n]{0,40})\] ?:"
    r"|[\[(](?P<bracketed>[^\W\d_][\w .,'’#-]{0,40}):?[\])]"
    r"|(?P<name>[^\W\d_][\w .,'’#()/&@|-]{0,50}?)(?: ?\[[^\]\n]{1,30}\])? ?(?::(?=\s|$)|：))\s*"
)
_PARTICLES = frozenset("van von de der den da di du del dos la le bin al z ze of on in the and".split())  # noqa: SIM905
_ROLE = re.compile(
    r"(?:(?:unknown|unidentified|male|female) )?(?:speaker|spk|mluvčí|sprecher|locuteur|hablante|narrator"
    r"|interviewe[re]|respondent|moderator|host|guest|reporter|announcer|(?:wo)?man|boy|girl)"
    r"(?:[ _#]{0,2}\d{1,3}|[ _][a-z])?",
    re.IGNORECASE,
)
_HEADING = re.compile(
    r"(?:chapter|part|episode|act|scene|step|lesson|rule|number|tip|note|warning|caution|example|source"
    r"|subtitles?|captions?|translation|title|update|breaking|next|remember|listen|look|first|second|third"
    r"|finally|ps)\b",
    re.IGNORECASE,
)
_OF_A_SENTENCE = re.compile(
    r"\b(?:i|you|she|it|we|they|this|that|these|those|there|here|what|why|how|is|are|was|were|be|been|has"
    r"|have|had|said|says?|asked|told|wrote|reads?|follows|following|includ\w+|but|like|as|to)\b|^and\b",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Label:
    """What opens a line as a speaker's name would."""

    name: str
    written: str  # with its colon or brackets
    rest: str
    marked: bool  # `>>` or a dash comes first
    bracketed: bool  # in brackets with no colon, as a sound is too


def label_of(line: str) -> Label | None:
    """What stands before a colon or in brackets at the start of a line, if it is short enough for a name."""
    found = _LABEL.match(line)
    name = found and " ".join((found["boxed"] or found["bracketed"] or found["name"]).split())
    if not found or not name or name.partition(" (")[0].count(" ") >= MAX_NAME_WORDS:
        return None
    return Label(name, found[0], line[found.end() :], bool(found["mark"]), bool(found["bracketed"]))


def is_role(name: str) -> bool:
    """Whether a label can only be a speaker's: `Speaker 2`, `NARRATOR`."""
    return _ROLE.fullmatch(name) is not None


def looks_like_name(name: str) -> bool:
    """Whether a label is written as names are: `Q`, `MRS. NOVÁK`, `Dam, Jan van`, but not `THEY WERE`."""
    own = name.partition("(")[0]
    parts = own.split()
    if is_role(name):
        return True
    if not parts or name[0].islower() or _HEADING.match(own) or own.count(",") > 1:
        return False
    if len(parts) > 1 and _OF_A_SENTENCE.search(re.sub(r"\b\w\.", "", own)):
        return False
    return all(not part[0].islower() or part in _PARTICLES for part in parts)


def may_be_speaker(label: Label) -> bool:
    """As `looks_like_name`. Brackets must also hold no sound, such as `[DOOR SLAMS]` or `(Singing)`."""
    if not label.bracketed or is_role(label.name):
        return looks_like_name(label.name)
    is_action = re.search(r"\w{3}(?:ing|ING|ly|LY)\b|[^SU]S$", label.name)
    return looks_like_name(label.name) and not is_action and not names_a_sound(label.name)


def is_bare_name(text: str) -> bool:
    """Whether a line or a cell holds nothing but what may be a name."""
    label = label_of(f"{text}:")
    return bool(label and not label.rest and text.rstrip()[-1:] not in ".," and looks_like_name(label.name))
