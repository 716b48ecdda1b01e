"""What a transcript writes but nobody said: fillers, sentence marks, sounds and an editor's notes."""

import re
from functools import lru_cache

_MARK = re.compile(
    r"<.*>|\[.*\]|\{.*\}|\+.+\+|\*.+\*|%[^\W\d]+|![A-Z_]+|#\d+|@|sent-(?:start|end)|\(\(\s*\)\)",
    re.IGNORECASE,
)
_SILENCE = re.compile(r"(?:sil|sp|spn|nsn)(?:_[beis])?", re.IGNORECASE)
_VARIANT = re.compile(r"(?<=.)\(\d{1,3}\)$")
_ASIDE = re.compile(r"\[[^\[\]]{0,300}\]|\{[^{}]{0,300}\}|(?<!\()\(([^()]{1,200})\)|(?<!\S)\*([^*]{1,60})\*")
_SOUND = re.compile(
    r"\b(?:laugh|chuckl|cough|sigh|paus|applau|music|inaudible|unintelligible|indistinct|crosstalk|silence"
    r"|crying|cries|sob|noise|clears throat|phonetic|sp\?|smích|směje|kašel|hudba|potlesk|pauza|pláč"
    r"|nesrozumiteln)",
    re.IGNORECASE,
)
# Captioners' words for sounds and manners, which in round brackets might also be speech.
_CAPTIONED = re.compile(
    r"\b(?:m[uú]si[ckq]|muziek|muzyka|музыка|aplaus|rires?\b|risas|lach|gelächter|cheer|gasp|groan|grunt|scream"
    r"|shout|whisper|sniff|scoff|beep|bell|buzz|thunder|gunshot|explosion|static|foreign|blank_audio|sound"
    r"|phone|door|knock|interruption|break|overlap|unclear|side|tape|end of|in \w+(?:ish|an|ch|ese|ic)$)",
    re.IGNORECASE,
)


def names_a_sound(text: str) -> bool:
    """Whether what stands in brackets tells of a sound or of the recording, and not of who speaks."""
    return bool(_SOUND.search(text) or _CAPTIONED.search(text))


def is_mark(text: str) -> bool:
    """Whether a token stands for something other than a word: `<unk>`, `[Music]`, `%HESITATION`, `!NULL`."""
    return _MARK.fullmatch(text.rstrip(".,")) is not None


@lru_cache(maxsize=1 << 16)
def spoken_label(label: str) -> str:
    """A recogniser's word or phone without the number of its pronunciation; "" for silence or noise."""
    label = _VARIANT.sub("", label)
    return "" if is_mark(label) or _SILENCE.fullmatch(label) else label


def blank_asides(text: str) -> str:
    """Running text with spaces in place of its sounds and notes, so that the rest stays where it was.

    Round brackets may also hold speech. They count as an aside only where they open a line, are
    in capitals, or name a common sound.
    """

    def blanked(found: re.Match[str]) -> str:
        inside = found[1] or found[2]
        before = text[max(0, found.start() - 8) : found.start()].rstrip(" ->")
        opens_line = not before or before.endswith("\n")
        if inside is None or opens_line or inside.isupper() or _SOUND.search(inside):
            return re.sub(".", " ", found[0])
        return found[0]

    return _ASIDE.sub(blanked, text)
