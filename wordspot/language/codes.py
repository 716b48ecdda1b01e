"""Language codes, however a file or a person spells them."""

from contextlib import suppress
from functools import cache

from wordspot.language import espeak
from wordspot.speech.errors import WordspotError

DEFAULT_LANGUAGE = "en"
_VOICES = {"en": "en-us", "cs": "cs"}  # American English, because ARPAbet is
_NAMES = {"cestina": "cs", "česky": "cs", "anglicky": "en"}
_NO_LANGUAGE = ("und", "mul", "mis", "zxx")


@cache
def language_code(name: str) -> str:
    """The code under which an index keeps a language: "de" for "de-AT", "ger", "German" or "Deutsch"."""
    wanted = name.strip().lower().replace("_", "-")
    if (short := wanted.partition("-")[0]) in _VOICES:
        return short
    code = _NAMES.get(wanted) or _known().get(short) or _known().get(wanted) or _standard(wanted, short)
    if not code or code in _NO_LANGUAGE:
        raise WordspotError(
            f'"{name}" is not the name of a language. Give a code such as en, cs, de or yi, or its English name.'
        )
    return code


@cache
def voice_of(language: str) -> str | None:
    """The espeak-ng voice that fits a language code best, if there is any."""
    if language in _VOICES:
        return _VOICES[language]
    fitting = (
        (code != language, priority, voice.identifier)
        for voice in espeak.voices()
        for priority, code in voice.languages
        if code.partition("-")[0] == language
    )
    return min(fitting, default=(None,))[-1]


def is_pronounced(language: str) -> bool:
    """Whether a language can be searched by sound. Any other is searched by spelling."""
    return voice_of(language) is not None


@cache
def _known() -> dict[str, str]:
    """espeak-ng's codes and names come first, since indexes hold languages under those codes."""
    known: dict[str, str] = {}
    for voice in espeak.voices():
        codes = [code.partition("-")[0] for _, code in voice.languages]
        known.setdefault(voice.name.partition("(")[0].strip().lower().replace("_", " "), codes[0])
        known.update(zip(codes, codes, strict=True))
    return known


def _standard(name: str, tag: str) -> str | None:
    """By an ISO 639 code, or else by a name."""
    import langcodes

    if len(tag) > 3 or not langcodes.tag_is_valid(tag):
        tag = _named(name)
        is_known = tag in _known() or name == langcodes.get(tag, normalize=False).language_name().lower()
        if not is_known and " " not in name and _named(name[:-1]) == tag:
            return None  # langcodes goes by the start of a word too, and takes "Foreign" for Fore
    code = langcodes.standardize_tag(tag, macro=True).partition("-")[0]
    return "tl" if code == "fil" else code


def _named(name: str) -> str:
    """In English if it is a name there, since Italian has another Ladino."""
    import langcodes

    for language in ("en", None):
        with suppress(LookupError):
            return langcodes.find(name, language).language or "und"
    return "und"
