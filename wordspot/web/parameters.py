"""The parameters that the API takes, each with its bounds."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field, StringConstraints

from wordspot.exports.edl import FRAME_RATES
from wordspot.query.methods import DEFAULT_METHOD, METHODS
from wordspot.query.options import MAX_CONTEXT, SearchArguments, Sort
from wordspot.query.syntax.parser import SYNTAX

MAX_LIMIT = 1000
MAX_OFFSET = 100_000
MAX_TEXT_CHARS = 2000

Text = Annotated[str, StringConstraints(max_length=MAX_TEXT_CHARS)]
_Condition = Annotated[str, StringConstraints(max_length=MAX_TEXT_CHARS, pattern="=")]


class Filters(BaseModel):
    """Which recordings to look in."""

    recording: list[Text] = Field([], max_length=100, description="Only this recording. May be repeated.")
    speaker: Text = Field("", description="Only this speaker.")
    channel: Text = Field("", description="Only this channel.")
    language: Text = Field("", description="Only this language, as a code such as cs.")
    date_from: Text = Field("", description="From this date: 1968, 1968-08 or 1968-08-21.")
    date_to: Text = Field("", description="Up to this date, inclusive.")
    where: list[_Condition] = Field(
        [], max_length=50, description="COLUMN=VALUE, for a column of the metadata. May be repeated."
    )

    def arguments(self) -> SearchArguments:
        """These parameters as `Archive` takes them."""
        return SearchArguments(
            recording=self.recording,
            speaker=self.speaker,
            channel=self.channel,
            language=self.language,
            date_from=self.date_from,
            date_to=self.date_to,
            where=dict(condition.split("=", 1) for condition in self.where),
        )


class Page(BaseModel):
    """A part of a long list."""

    limit: int = Field(20, ge=1, le=MAX_LIMIT, description="How many to list.")
    offset: int = Field(0, ge=0, le=MAX_OFFSET, description="How many to skip first.")


class Words(BaseModel):
    """The query. It is a class of its own so that it comes first in the documentation."""

    q: Text = Field(description=SYNTAX)


class Search(Filters, Words):
    """What to search for, and how."""

    forms: bool = Field(True, description="Find other forms of the words.")
    sounds: bool = Field(True, description="Find what sounds alike.")
    exact: bool = Field(False, description="Only the spelling typed.")
    phonetic: bool = Field(False, description="By sound alone.")
    deep: bool = Field(False, description="Look and count further, in a large archive.")
    explain: bool = Field(False, description="Say why each hit matched.")
    weak: bool = Field(True, description="Include the doubtful hits.")
    sort: Sort = Field("probability", description="time is by recording and start; date is the oldest first.")
    context: int | None = Field(
        None, ge=0, le=MAX_CONTEXT, description="Words on each side. Default: up to 8."
    )
    method: Literal[METHODS] = Field(DEFAULT_METHOD, description="How to match.")  # type: ignore[valid-type]

    def arguments(self) -> SearchArguments:
        return super().arguments() | SearchArguments(
            forms=self.forms,
            sounds=self.sounds,
            exact=self.exact,
            phonetic=self.phonetic,
            deep=self.deep,
            explain=self.explain,
            method=self.method,
            weak=self.weak,
            sort=self.sort,
            context=self.context,
        )


class SearchPage(Page, Search):
    """A page of a search's results."""


class RecordingsPage(Page, Filters):
    """A page of the list of recordings."""


class Export(Search):
    """All of a search's hits, as a file."""

    format: Literal["csv", "audacity", "edl"] = Field("csv", description="What to write.")
    frame_rate: Literal[tuple(FRAME_RATES)] = Field("25", description="Of an EDL.")  # type: ignore[valid-type]
    semicolons: bool = Field(False, description="CSV with semicolons and decimal commas.")
