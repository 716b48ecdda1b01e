"""The options of a search, as a program gives them and as the engine takes them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal, TypedDict, get_args

from wordspot.language.codes import language_code
from wordspot.query.methods import DEFAULT_METHOD
from wordspot.query.verdicts import Verdicts, no_verdicts
from wordspot.speech.errors import ArgumentError, QueryError, WordspotError
from wordspot.store.interface import Filter

_DATE = re.compile(r"\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?", re.ASCII)


MAX_CONTEXT = 500  # words

Sort = Literal["probability", "time", "date"]
SORTS: tuple[Sort, ...] = get_args(Sort)


class SearchArguments(TypedDict, total=False):
    """The keyword arguments that every kind of search takes."""

    method: str  # "align", "trigram", "posterior", "tmi" or "confusion"
    exact: bool  # only the spelling typed
    phonetic: bool  # by sound alone
    forms: bool  # other forms of the words too; True unless given
    sounds: bool  # homophones and matches by sound too; True unless given
    deep: bool  # read a longer shortlist: slower, and misses less in a large archive
    explain: bool  # fill in each hit's `explanation`
    sort: Sort  # "probability"; "time", which is by recording and start; or "date", the oldest first
    weak: bool  # weak hits too; True unless given
    context: int | None  # words on each side of a hit; unless given, those at hand, up to 8
    recording: str | Sequence[str] | None  # only these ids
    speaker: str | None  # only this speaker
    channel: str | None  # only this channel
    language: str | None  # only this language
    date_from: str | date | None  # "1968", "1968-08", "1968-08-21", or a date or datetime
    date_to: str | date | None  # inclusive
    where: Mapping[str, str] | None  # the metadata's other columns, by heading


@dataclass(frozen=True, slots=True)
class SearchOptions:
    """`SearchArguments`, checked."""

    method: str = DEFAULT_METHOD
    within: Filter = field(default_factory=Filter)
    forms: bool = True
    by_spelling: bool = True
    by_sound: bool = True
    deep: bool = False
    explain: bool = False
    sort: Sort = "probability"
    weak: bool = True
    context: int | None = None
    verdicts: Verdicts = no_verdicts


def search_options(arguments: SearchArguments) -> SearchOptions:
    """Check a search's arguments."""
    if unknown := arguments.keys() - SearchArguments.__annotations__.keys():
        known = ", ".join(SearchArguments.__annotations__)
        raise ArgumentError(f"A search takes no argument {min(unknown)!r}. It takes {known}.")
    exact, phonetic = arguments.get("exact", False), arguments.get("phonetic", False)
    by_sound = arguments.get("sounds", True) and not exact
    if phonetic and not by_sound:
        raise QueryError("A search cannot be by sound alone and leave out sounds. Choose one.")
    sort, context = arguments.get("sort", "probability"), arguments.get("context")
    if sort not in SORTS:
        raise QueryError(f'Hits cannot be sorted by "{sort}". Choose one of {", ".join(SORTS)}.')
    if context is not None and not 0 <= context <= MAX_CONTEXT:
        raise QueryError(f"The context is 0 to {MAX_CONTEXT} words on each side.")
    return SearchOptions(
        method=arguments.get("method", DEFAULT_METHOD),
        within=_filter(arguments),
        forms=arguments.get("forms", True) and not exact and not phonetic,
        by_spelling=not phonetic,
        by_sound=by_sound,
        deep=arguments.get("deep", False),
        explain=arguments.get("explain", False),
        sort=sort,
        weak=arguments.get("weak", True),
        context=context,
    )


def _filter(arguments: SearchArguments) -> Filter:
    recordings, language = arguments.get("recording") or (), arguments.get("language")
    try:
        code = language_code(language) if language else None
    except WordspotError as error:
        raise QueryError(str(error)) from error
    channel, speaker, columns = (
        arguments.get("channel"),
        arguments.get("speaker"),
        arguments.get("where") or {},
    )
    return Filter(
        recordings=tuple(map(_storable, [recordings] if isinstance(recordings, str) else recordings)),
        language=code,
        channel=_storable(channel) if channel else None,
        speaker=" ".join(_storable(speaker).split()) if speaker else None,
        date_from=_date(arguments.get("date_from")),
        date_to=_date(arguments.get("date_to")),
        metadata=tuple((_storable(column), _storable(value)) for column, value in columns.items()),
    )


def _date(value: str | date | None) -> str | None:
    """A recording is dated to the day at best, so a time of day is dropped."""
    if not value:
        return None
    text = str(value.date() if isinstance(value, datetime) else value)
    if not _DATE.fullmatch(text):
        raise QueryError(f'"{text}" is not a date. Write it as 1968, 1968-08 or 1968-08-21.')
    return text


def _storable(value: object) -> str:
    """As an index holds text: composed, and without the stray bytes that a terminal may send."""
    return unicodedata.normalize("NFC", str(value).encode(errors="replace").decode())
