"""What the name of an ELAN or Praat tier says: whether it holds speech, and whose."""

import re

_WORDS = r"words?|wrd|wd|tokens?|slov[ao]|mots?|wort|wörter|ort"
_SPEECH = (
    r"default|speech|text|tx|transcript\w*|utt\w*|phrases?|sentences?|ortho\w*|segments?|ipus?|tier|mau"
    r"|věta|fráze|přepis"
)
_PHONES = r"phon(?:es?|emes?|etics?|s)?|phn|mau|kan|ipa|sampa|hlásk[ay]|fon"
_COMMENTARY = (
    r"syll\w*|slabik[ay]|morph\w*|mb|gloss\w*|ge|gls|pos|ps|lemmas?|transl\w*|ft|překlad|notes?|nt|comments?"
    r"|poznámk[ay]|gest\w*|gaze|tones?|tobi|breaks?|misc|topics?|events?|noises?|sections?|ref|id"
)
_SEPARATORS = ' -_@:."'


def _part(choices: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{choices})(?![^\W\d_])", re.IGNORECASE)


_WORD_PART, _PHONE_PART, _COMMENTARY_PART = _part(_WORDS), _part(_PHONES), _part(_COMMENTARY)
_GENERIC_PART = _part(f"{_WORDS}|{_SPEECH}")


def holds_words(name: str) -> bool:
    """Whether each interval is one word, as on an aligner's `words` tier."""
    return bool(_WORD_PART.search(name)) and not _COMMENTARY_PART.search(name)


def holds_phones(name: str) -> bool:
    return bool(_PHONE_PART.search(name)) and not _WORD_PART.search(name)


def holds_speech(name: str) -> bool:
    """Any tier may, unless it is named for phones, glosses, translations, notes and the like."""
    return not holds_phones(name) and not _COMMENTARY_PART.search(name)


def speaker_of(name: str) -> str | None:
    """What is left of a name without the words that any tier may have: `Mary` of `Mary - words`."""
    return " ".join(_GENERIC_PART.sub("", name).strip(_SEPARATORS).split()) or None
