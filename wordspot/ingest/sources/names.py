"""What the name of a file or folder says: which recording it is of, and which copy or transcript of it.

A name is a base and then labels, as in "tape01_transcript.de.vtt".
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cache, lru_cache
from pathlib import Path

from wordspot.ingest.audio.media import SUFFIXES
from wordspot.language import espeak
from wordspot.language.codes import language_code
from wordspot.speech.errors import WordspotError

# The suffixes that an id loses before the last one. Indexes hold such ids, so the list never changes.
_INNER_SUFFIX = re.compile(
    r"\.((?i:ctm|slf|lat|ark|json|srt|vtt|txt|eaf|trs|textgrid|words|wav|mp3|mp4|m4a|ogg|opus|flac|mkv|mov|webm)"
    r"|(en|cs|sk|de|fr|es|it|pl|pt|nl|ru|uk|hu)(-[A-Za-z]{2,4})?)$"
)

_MASTER = "masters?|preservation|pres|archival|mezzanine|mezz|originals?"
_WORDS = {
    "copy": f"{_MASTER}|access|service|proxy|proxies|derivatives?|web|streaming|copy|copies|audio.only|audios?"
    r"|videos?|hd|sd|(hi|high|lo|low).?res|\d{3,4}p|\d{2,3}k(bps|b)?|cutfile\.\d+|zoom_0"
    rf"|((gallery|avo|as|gvo)_)?\d{{3,4}}x\d{{3,4}}|{'|'.join(sorted(it[1:] for it in SUFFIXES if len(it) > 3))}",
    "text": "(meeting.saved.)?(closed.)?captions?|trans[ck]ript(ion)?(s|e|en)?|subtitles?|subs|ohms|timed"
    "|time.?coded|default|p[řr]episy?|titulky|untertitel|sous.titres|transcripci[oó]n(es)?",
    "lesser": "cc|sdh|forced|auto(matic|.?generated)?|asr|machine|raw|draft|unedited|uncorrected",
    "corrected": "corrected|edited|reviewed|revised|proofread|checked|fixed|final|opraven[oéý]|korrigiert",
    "maker": "whisperx?|amazon|aws|google|azure|deepgram|assemblyai|speechmatics|vosk|kaldi|otter|trint|youtube",
    "initials": "pm|sc|ac",  # preservation master, service copy, access copy
    "language": r"(?-i:([a-z]{2,3}|[A-Z]{2,3})([-_][A-Z]{2}|-([a-z]{2}|Han[st]|Latn|Cyrl|419|orig))*)"
    r"|[^\W\d_]{4,12}",
}
_LABELS = {
    kind: re.compile(rf"(?P<gap>^|[._ -]{{1,3}}[(\[]?|[(\[])(?P<label>{words})[)\]]?$", re.IGNORECASE)
    for kind, words in _WORDS.items()
}
_OPENING_LABEL = re.compile(rf"(?:{_WORDS['text']})( of)?[._ -]+(?=\w)", re.IGNORECASE)
_ZOOM_TRACK = re.compile(r"(audio|video)(?=\d{8,}$)")
_ALSO_NAMES = ("ava", "ben", "dan", "lin", "mar", "may", "per", "ron", "sun", "tam", "ms", "mr", "no")
_OWN_NAMES = (
    "yiddish deutsch français español italiano nederlands polski čeština русский"  # beside espeak-ng's
)

_KINDS = (
    f"{_WORDS['copy']}|{_WORDS['text']}|{_WORDS['corrected']}|raw|media|sounds?|recordings|texts?|docs|documents"
    "|files|output|srt|vtt|webvtt|json|txt|xml|pdf|docx|ctm|mp3s|wavs|zvuk|nahr[aá]vky|texty|aufnahmen|ton"
)
_KIND_FOLDER = re.compile(rf"(\d\d?[._ -]+)?(({_KINDS})([._ -]+|$)){{1,4}}", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Labels:
    """What a transcript's name says of it."""

    language: str | None = None
    spoken: bool = False  # its language is the recording's own, as in YouTube's "en-orig"
    corrected: bool = False
    lesser: bool = False  # automatic, a draft, or only part of the speech

    def __or__(self, other: "Labels") -> "Labels":
        return Labels(*(mine or theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))


@dataclass(frozen=True, slots=True)
class Shortening:
    """A name less one more label."""

    base: str
    kind: str
    label: str
    sure: bool  # false once a label could as well be part of the name, as in "talk_de" or "smith.dan"


def stem_path(path: Path) -> Path:
    """A path less its suffixes."""
    return path.parent / stem_of(path.name)


def stem_of(name: str) -> str:
    """A file name less its suffixes. Other full stops stay, as in "Mr. Smith 1.5.1994"."""
    stem = _less_suffix(name)
    while (shorter := _INNER_SUFFIX.sub("", stem)) and shorter != stem:
        stem = shorter
    return stem or name


def base_of(name: str) -> str:
    """A file name or an id, less its suffixes and all that surely is a label."""
    stem = stem_of(name)
    return [stem, *(it.base for it in shortenings(stem) if it.sure and it.base)][-1]


def shortenings(stem: str, media: bool = False) -> Iterator[Shortening]:
    """A stem without its last label, and so on. Media in another language, or edited, is other media."""
    stem, sure = unicodedata.normalize("NFC", stem), True
    while step := _last_label(stem, ("copy", "initials") if media else tuple(_LABELS)):
        stem, sure = step.base, sure and step.sure
        yield Shortening(stem, step.kind, step.label, sure)
    if opening := (_ZOOM_TRACK if media else _OPENING_LABEL).match(stem):
        yield Shortening(stem[opening.end() :], "copy" if media else "text", opening[0], sure)


def labels_of(name: str, grouped: bool) -> Labels:
    """A label that is not sure counts only in a file that was `grouped` with others."""
    steps = [it for it in shortenings(_less_suffix(name)) if it.sure or grouped]
    tags = [it.label for it in steps if it.kind == "language"]
    kinds = {it.kind for it in steps}
    language = tagged_language(tags[-1]) if tags else None
    return Labels(language, any(it.endswith("-orig") for it in tags), "corrected" in kinds, "lesser" in kinds)


def is_master(name: str) -> bool:
    """Whether a path calls its file a master."""
    return any(re.fullmatch(_MASTER, word) for word in re.split(r"[\W_]+", name.lower()))


def names_a_kind(folder: str) -> bool:
    """Whether a folder holds one kind of file, as "audio" and "02 Access copies" do, and not one collection."""
    return _KIND_FOLDER.fullmatch(folder) is not None


def names_a_version(folder: str) -> bool:
    """Whether a folder is named for a language or a recogniser."""
    step = _last_label(folder, ("maker", "language"))
    return step is not None and (not step.base or names_a_kind(step.base))


def named_language(name: str | None) -> str | None:
    """The language that a file's own field names, if it names one."""
    try:
        return language_code(name) if name else None
    except WordspotError:
        return None


@lru_cache(maxsize=1 << 12)
def tagged_language(label: str) -> str | None:
    """The language of "de", "ger", "pt-BR" or "German". Only well-known ones: most words name some rare one."""
    from langcodes import tag_is_valid

    tag = re.split("[-_]", label)[0].lower()
    code = named_language(tag) if (tag_is_valid(tag) if len(tag) <= 3 else tag in _language_names()) else None
    return code if code and (len(code) == 2 or code in ("cmn", "yue", "haw")) else None


@cache
def _language_names() -> set[str]:
    return {voice.name.split()[0].lower() for voice in espeak.voices()} | set(_OWN_NAMES.split())


def _less_suffix(name: str) -> str:
    return re.sub(r"(?<=.)\.\w{1,9}$", "", name[:-3] if name.lower().endswith(".gz") else name)


def _last_label(stem: str, kinds: tuple[str, ...]) -> Shortening | None:
    if (inner := _INNER_SUFFIX.search(stem)) and not inner[2]:
        return Shortening(stem[: inner.start()], "suffix", inner[1], True)
    for kind in kinds:
        for found in _ends(_LABELS[kind], stem):
            if kind == "language" and not tagged_language(found["label"]):
                continue
            set_off = found["gap"][-1:] in (".", "(", "[") and found["label"].lower() not in _ALSO_NAMES
            sure = set_off if kind in ("language", "maker") else kind != "initials"
            return Shortening(stem[: found.start()], kind, found["label"], sure)
    return None


def _ends(pattern: re.Pattern[str], stem: str) -> Iterator[re.Match[str]]:
    """Each match at the stem's end, the longest first: "my-talk-de" ends in "talk-de" and in "de"."""
    found = pattern.search(stem)
    while found:
        yield found
        found = pattern.search(stem, found.start("label") + 1)
