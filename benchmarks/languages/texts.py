"""Real text: the dialogue of Fish Fillets NG, and the translations of whatever programs are installed."""

import gettext
import random
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

FILLETS = Path("/usr/share/games/fillets-ng")
LOCALES = Path("/usr/share/locale")
LINE_S = 5  # a caption is shown this long, less a second
_FOLDERS = {"zh": "zh_CN", "no": "nb"}
_LINE = re.compile(r'dialogId\("([^"]+)",[^\n]*\n\s*dialogStr\("((?:[^"\\]|\\.)*)"\)')
_CODE = re.compile(r"[%<>{}$_=/\\@\x04]|--")
_NOT_SPOKEN = re.compile(r"[(\[（:：]")  # in a caption, these mark a noise or a speaker


def scenes(language):
    """For each scene, its lines by their ids."""
    paths = sorted(FILLETS.glob(f"script/*/dialogs_{language}.lua"))
    return {path.parent.name: dict(_LINE.findall(path.read_text("utf-8"))) for path in paths}


def translations(language, pattern):
    """From English, in the catalogues whose names fit."""
    found = {}
    for path in sorted(LOCALES.glob(f"{_FOLDERS.get(language, language)}/LC_MESSAGES/{pattern}.mo")):
        with path.open("rb") as file, suppress(ValueError, LookupError):
            found |= gettext.GNUTranslations(file)._catalog
    return {english: text for english, text in found.items() if english and isinstance(english, str)}


@cache
def sentences(language):
    """Dialogue where there is enough, and else those messages that read as prose. Always in the same order."""
    lines = [line for scene in scenes(language).values() for line in scene.values() if "\\" not in line]
    if language == "en":
        lines = [" ".join(it.split()) for it in translations("de", "[!i]*") if _is_prose(it)]
    if len(lines) < 1000:
        messages = translations(language, "[!i]*")
        lines = [
            " ".join(text.split())
            for english, text in messages.items()
            if text != english and _is_prose(english) and not _CODE.search(text)
        ]
    lines = sorted({line for line in lines if 0 < len(line) < 200 and not _NOT_SPOKEN.search(line)})
    random.Random(0).shuffle(lines)
    return lines


def _is_prose(english):
    return len(english.split()) >= 4 and not _CODE.search(english)


def write_captions(path, lines):
    """The line at place n starts at n * LINE_S seconds."""

    def clock(second):
        return f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02},000"

    cues = (
        f"{n + 1}\n{clock(n * LINE_S)} --> {clock((n + 1) * LINE_S - 1)}\n{line}\n"
        for n, line in enumerate(lines)
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(cues), "utf-8")
    return path


def ingest(archive, path, **options):
    if errors := archive.ingest(path, **options).errors:
        raise errors[0]
