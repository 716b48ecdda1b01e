"""The parameters that the API takes, each with its bounds."""

from typing import Annotated, Literal

from fastapi import Query
from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from wordspot.curation.times import MAX_TIME_S
from wordspot.exports.edl import FRAME_RATES
from wordspot.query.methods import DEFAULT_METHOD, METHODS
from wordspot.query.options import MAX_CONTEXT, SearchArguments, Sort
from wordspot.query.syntax.parser import SYNTAX

MAX_LIMIT = 1000
MAX_OFFSET = 100_000
MAX_TEXT_CHARS = 2000

Text = Annotated[str, StringConstraints(max_length=MAX_TEXT_CHARS)]
_Condition = Annotated[str, StringConstraints(max_length=MAX_TEXT_CHARS, pattern="=")]
RecordingId = Annotated[Text, Query(description="The recording's id.")]
Seconds = Annotated[float, Field(ge=0, le=MAX_TIME_S)]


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


class Tally(Search):
    """A search's likely hits, counted."""

    column: Text = Field("collection", description="The column of the metadata to count by.")


class Moment(BaseModel):
    """A time in a recording."""

    recording: Text = Field(description="The recording's id.")
    start_s: Seconds = Field(description="Seconds from the start of the recording.")


class Clip(Moment):
    """A stretch of a recording, as a file."""

    end_s: Seconds = Field(description="At most 600 s later.")
    format: Literal["wav", "mp3", "mp4"] | None = Field(None, description="Default: mp4 for video, else wav.")


class Change(BaseModel):
    """A misspelt key is refused, since "until" or "span" left out would mean something else."""

    model_config = ConfigDict(extra="forbid")


class Review(Change):
    """A verdict on a hit."""

    q: Text = Field(description="The query that found it.")
    recording: Text
    at_s: Seconds = Field(description="The hit's start_s.")
    right: bool | None = Field(description="null undoes the verdict.")
    channel: Text | None = None
    forms: bool = True
    sounds: bool = True

    def arguments(self) -> SearchArguments:
        """The options that the hit was found with."""
        return SearchArguments(channel=self.channel, forms=self.forms, sounds=self.sounds)


class Stretch(Change):
    """Some words of a transcript."""

    recording: Text
    span: tuple[Seconds, Seconds] | Text = Field(description='Its start and end: [59, 62], or "0:59-1:02".')
    channel: Text | None = None


class Correction(Stretch):
    """What was really said."""

    text: Text = Field(description="An empty one deletes the words.")


class Restricted(Change):
    """A recording, a span of one, or a column."""

    recording: Text | None = None
    span: tuple[Seconds, Seconds] | Text | None = Field(
        None, description='Its start and end: [59, 62], or "0:59-1:02".'
    )
    column: Text | None = None


class Restriction(Restricted):
    """What to hide from visitors."""

    until: Text | None = Field(None, description="The day on which it opens, as 2040-01-31.")
