"""The espeak-ng library, for its letter-to-sound rules and its list of languages."""

import ctypes
import os
import re
import tempfile
import threading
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
    path: str = espeakng_loader.get_data_path()
    if len(os.fsencode(path)) <= _LONGEST_DATA_PATH:
        return path
    link = os.path.join(_scratch().name, "espeak-ng-data")
    os.symlink(path, link)
    return link


@cache
def _scratch() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="wordspot-")
