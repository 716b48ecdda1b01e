"""What one row of a catalogue says. A cell that cannot be read costs only itself."""

import os
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from wordspot.ingest.audio.media import SUFFIXES
from wordspot.ingest.catalogue.dates import DayOrder
from wordspot.ingest.catalogue.headings import columns_by_role, end_heading
from wordspot.ingest.catalogue.periods import When, when
from wordspot.ingest.sources.playing import best_copy
from wordspot.language.codes import language_code
from wordspot.speech.cells import values_of
from wordspot.speech.errors import InputError, WordspotError

_URL = re.compile(r"https?://[^/\s]", re.IGNORECASE)
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:\S")  # a single letter is a Windows drive
_NO_LANGUAGE = re.compile(r"\W*(und|zxx|mul|mis|n/?a|none|null|un(known|determined)|various|nezn\w+)?\W*")
_AROUND_A_LANGUAGE = re.compile(r"[():]| [-–] |^(?:(?:in|mostly|mainly|chiefly|primarily) )+", re.IGNORECASE)
_AFTER_A_NAME = re.compile(r"\D*\d{4}.*|[JS]r\.?|I+|Ph\.? ?D\.?|[a-z]+\.?")  # life dates, a suffix or a role


@dataclass(frozen=True, slots=True)
class Description:
    """What one row says about a recording."""

    line: int
    title: str | None = None
    date: str | None = None  # as in `Recording`
    speakers: tuple[str, ...] = ()
    media: str | None = None  # an http(s) URL, or an absolute path
    language: str | None = None  # a code
    columns: dict[str, str] = field(default_factory=dict)  # every other filled cell, by its heading
    period: str | None = None
    sheet: Path | None = None


def description_of(
    cells: Mapping[str, str],
    sheet: Path,
    line: int,
    faults: list[WordspotError],
    order: DayOrder | None = None,
) -> Description:
    """Read cells by their headings. Each odd one adds to `faults`, and is kept as a column like any other."""
    columns = {heading: cell.strip() for heading, cell in cells.items() if cell.strip()}
    roles = columns_by_role(list(cells))
    headings = {role: found[0] for role, found in roles.items()}
    headings["title"] = next((it for it in roles.get("title", ()) if it in columns), "")
    if (start := headings.get("date")) in columns and (end := end_heading(start, columns)):
        columns[start] += f"..{columns.pop(end)}"
    title, speakers = (columns.pop(headings.get(role, ""), "") for role in ("title", "speakers"))
    readers = _Cells(columns, headings, sheet, line, faults)
    dated = readers.date(order)
    return Description(
        line,
        " ".join(title.split()) or None,
        dated.date,
        _speakers(speakers),
        readers.media(),
        readers.language(),
        columns,
        dated.period,
        sheet,
    )


@dataclass(frozen=True, slots=True)
class _Cells:
    """Takes a cell out of `columns` once all that it says is understood."""

    columns: dict[str, str]
    headings: Mapping[str, str]  # by role
    sheet: Path
    line: int
    faults: list[WordspotError]

    def date(self, order: DayOrder | None) -> When:
        remedy = "Write it as 1998-04-28, 1998-04, 1998, 1990s or 1998/1999, or leave it empty."
        try:
            dated = when(self._cell("date"), order)
        except ValueError as error:
            self._fault("date", f"{error}, so the recording has no date", remedy)
            return When()
        if dated.in_doubt:
            self._fault("date", "may have its day or its month first, so only its year was kept", remedy)
        else:
            self._take("date")
        return dated

    def language(self) -> str | None:
        """The first that is known. A cell that lists several stays, for filters."""
        cell = unicodedata.normalize("NFKC", self._cell("language")).rstrip(".")
        listed = [
            it for it in re.split(r"[;|,/&+\n]| and | a ", cell) if not _NO_LANGUAGE.fullmatch(it.lower())
        ]
        if not listed or _NO_LANGUAGE.fullmatch(cell.lower()):
            self._take("language")
            return None
        for name in (part for it in listed for part in _AROUND_A_LANGUAGE.split(it[:100]) if part.strip()):
            with suppress(WordspotError):
                code = language_code(name)
                if len(listed) == 1:
                    self._take("language")
                return code
        self._fault("language", "is not the name of a language", "Write a code such as en or cs.")
        return None

    def media(self) -> str | None:
        """The copy to play. Words such as "Audio cassette" name the carrier, and are no fault."""
        cell = self._cell("media")
        listed = [self._playable(value) for value in values_of(cell)]
        if not all(listed) and (" " not in cell or not any(listed) or self._exists(cell)):
            listed = [self._playable(cell), *listed]  # its semicolon is part of one address
        if copies := [it for it in listed if it]:
            self._take("media")
            by_path = {Path(it.partition("?")[0] if _URL.match(it) else it): it for it in reversed(copies)}
            return by_path[best_copy(list(reversed(by_path)))]
        if _SCHEME.match(cell):
            self._fault("media", "cannot be played", "Give an http or https address, or the path of a file.")
        return None

    def _playable(self, value: str) -> str | None:
        if re.search(r"[\x00-\x1f]", value) or _SCHEME.match(value):
            return value if value.isprintable() and _URL.match(value) else None
        is_file = os.path.splitext(value)[1].lower() in SUFFIXES or self._exists(value)
        return self._path(value) if is_file else None

    def _exists(self, value: str) -> bool:
        return os.path.isfile(self._path(value))

    def _path(self, value: str) -> str:
        return os.path.abspath(self.sheet.parent / value.replace("\\", "/"))

    def _cell(self, role: str) -> str:
        return self.columns.get(self.headings.get(role, ""), "")

    def _take(self, role: str) -> None:
        self.columns.pop(self.headings.get(role, ""), None)

    def _fault(self, role: str, cause: str, remedy: str) -> None:
        shown = " ".join(self._cell(role).split())[:60]
        self.faults.append(InputError(self.sheet, self.line, f'the {role} "{shown}" {cause}', remedy))


def _speakers(cell: str) -> tuple[str, ...]:
    """A comma parts whole names only: "Novák, Jan, 1921-2004" is one person, and "Jan Novák, Eva Malá" two."""
    names, parts = values_of(cell), [part.strip() for part in cell.split(",")]
    whole_names = len(parts) > 2 or all(" " in part for part in parts)
    if len(names) == 1 and whole_names and not any(map(_AFTER_A_NAME.fullmatch, parts[1:])):
        names = parts
    return tuple(dict.fromkeys(" ".join(name.split()) for name in names if name))
