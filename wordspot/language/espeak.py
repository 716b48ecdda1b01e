"""The espeak-ng library, for its letter-to-sound rules and its list of languages."""

import ctypes
import os
import re
import shutil
import sys
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import espeakng_loader

from wordspot.speech.errors import WordspotError

_NO_AUDIO = 2
_DO_NOT_EXIT = 0x8000
_BY_CHARACTER = 1
_UTF8 = 1
_IPA_WITH_SEPARATOR = 2 | ord("_") << 8
_LONGEST_DATA_PATH = 120  # the library copies the path, and its files' names, into a small fixed buffer
_ASCII_ONLY = sys.platform == "win32"  # where it reads a path in a code page that we cannot know
_LANGUAGE_SWITCH = re.compile(r"\([\w-]+\)")

_lock = threading.RLock()  # the library has one global state
_selected = [""]


class _Voice(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("languages", ctypes.c_void_p), ("identifier", ctypes.c_char_p))


@dataclass(frozen=True, slots=True)
class Voice:
    """A set of letter-to-sound rules."""

    identifier: str
    name: str  # in English, as "English (America)"
    languages: tuple[tuple[int, str], ...]  # (priority, code); the lower, the better it fits


def phonemes(word: str, voice: str, own_only: bool = False) -> list[str]:
    """A word's IPA symbols, with their stress marks. With `own_only`, none if it takes another language."""
    with _lock:
        library = _library()
        if _selected[0] != voice:
            if library.espeak_SetVoiceByName(voice.encode()):
                raise WordspotError(f'espeak-ng has no voice "{voice}". Install espeakng-loader again.')
            _selected[0] = voice
            # Each change queues a copy of the voice for the synthesiser, and only speaking frees it.
            library.espeak_Synth(b"", ctypes.c_size_t(1), 0, _BY_CHARACTER, 0, _UTF8, None, None)
        text = ctypes.c_char_p(word.encode())
        clauses = []
        while text.value:
            clauses.append(
                library.espeak_TextToPhonemes(ctypes.byref(text), _UTF8, _IPA_WITH_SEPARATOR) or b""
            )
    said, n_switches = _LANGUAGE_SWITCH.subn("", b" ".join(clauses).decode(errors="ignore"))
    return [] if own_only and n_switches else said.replace("_", " ").split()


def version() -> str:
    """Of the library, as "1.52.0"."""
    with _lock:
        return str(_library().espeak_Info(None).decode())


@cache
def voices() -> tuple[Voice, ...]:
    """Every language's voice."""
    found: list[Voice] = []
    with _lock:
        listed = _library().espeak_ListVoices(None)
        while pointer := listed[len(found)]:
            voice, languages = pointer.contents, []
            at = voice.languages  # pairs of a priority byte and a C string, up to a zero byte
            while pair := ctypes.string_at(at):
                languages.append((pair[0], pair[1:].decode().lower()))
                at += len(pair) + 1
            found.append(Voice(voice.identifier.decode(), voice.name.decode(), tuple(languages)))
    return tuple(found)


@cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    library.espeak_Info.restype = ctypes.c_char_p
    library.espeak_ListVoices.restype = ctypes.POINTER(ctypes.POINTER(_Voice))
    if library.espeak_Initialize(_NO_AUDIO, 0, os.fsencode(_data_path()), _DO_NOT_EXIT) <= 0:
        raise WordspotError("espeak-ng cannot read its data. Install espeakng-loader again.")
    return library


def _data_path() -> str:
    """The data's folder, or a link to it or a copy of it under a name that the library can open."""
    path: str = espeakng_loader.get_data_path()
    if name := _openable(path):
        return name
    # On Windows the temporary folder, too, lies under the user's name.
    for parent in filter(None, (tempfile.gettempdir(), os.environ.get("PUBLIC"))):
        with suppress(OSError):
            if name := _openable(_scratch(parent).name, room=len("/espeak-ng-data")):
                place = os.path.join(name, "espeak-ng-data")
                try:
                    os.symlink(path, place, target_is_directory=True)
                except OSError:  # Windows lets few users make links
                    shutil.copytree(path, place)
                return place
    raise WordspotError(
        f"espeak-ng cannot open its data in {path}. "
        "Install wordspot in a folder whose path is short and has only ASCII letters."
    )


def _openable(folder: str, room: int = 0) -> str | None:
    """A name of the folder that the library can open, with room for so many more bytes."""
    for name in folder, _short_name(folder):
        if len(os.fsencode(name)) + room <= _LONGEST_DATA_PATH and (name.isascii() or not _ASCII_ONLY):
            return name
    return None


def _short_name(folder: str) -> str:
    """Most Windows disks give each folder a second name, as `JIRIHA~1`."""
    if sys.platform == "win32":
        name = ctypes.create_unicode_buffer(1024)
        if 0 < ctypes.windll.kernel32.GetShortPathNameW(folder, name, len(name)) < len(name):
            return name.value
    return folder


@cache
def _scratch(parent: str) -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="wordspot-", dir=parent)
