"""The shapes of the API's answers. A key that is not named here is not sent."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from wordspot.speech.hit import MatchKind, Word


class Error(BaseModel):
    """Why a request was refused."""

    error: str
    position: int | None = Field(description="Where a query is malformed, in characters from 0.")


class Health(BaseModel):
    """The server is running."""

    status: str


class Hit(BaseModel):
    """One place where the query may have been said. Times are seconds from the start of the recording."""

    recording: str
    channel: str
    speaker: str | None
    start_s: float
    end_s: float
    probability: float
    match: MatchKind
    heard: str = Field(description="What the recogniser wrote there.")
    before: str
    after: str
    snippet: str = Field(description="The hit and the words around it, as the transcript has them.")
    url: str | None = Field(description="Plays the hit, if the recording has media.")
    title: str | None
    weak: bool = Field(description="More likely wrong than right.")
    words: list[Word] = Field(description="The snippet, word by word.")
    explanation: dict[str, Any] | None = Field(None, description="Only with explain=true.")
    language: str | None = Field(description="The code of its recording's language.")
    verdict: Literal["right"] | None = Field(description="Staff listened, and found it right.")


class Answer(BaseModel):
    """What every page of a search's answer says."""

    query: str
    more: bool = Field(description="There is another page.")
    total: int = Field(description="How many likely hits there are, on all the pages.")
    total_recordings: int = Field(description="In how many recordings they are.")
    total_is_exact: bool = Field(description="False where a limit or a shortlist makes those a lower bound.")
    suggestion: str | None = Field(description="The query as it was probably meant.")
    notes: list[str] = Field(description="What a person should know about these results.")


class Results(Answer):
    """A page of hits."""

    hits: list[Hit]


class Recording(BaseModel):
    """One recording."""

    recording: str = Field(description="Its id.")
    duration_s: float
    language: str
    title: str | None
    date: str | None
    period: str | None = Field(description="Where one date cannot say when: 1970/1979, or 1984-11,1985-02.")
    media: str | None = Field(description="Where its audio or video is served.")
    speakers: list[str]
    channels: list[str]
    metadata: dict[str, str]
    n_words: int
    confidence: float | None


class Recordings(BaseModel):
    """A page of recordings, by id."""

    recordings: list[Recording]
    more: bool


class RankedRecording(Recording):
    """A recording that is about a query, with its best hits."""

    score: float
    in_metadata: bool = Field(description="Its title or other metadata holds a word of the query.")
    hits: list[Hit]


class Ranking(Answer):
    """A page of recordings, those most about the query first."""

    recordings: list[RankedRecording]


class Transcript(BaseModel):
    """What the recogniser wrote: one channel after another, each in spoken order."""

    recording: str
    words: list[Word]


class Suggestions(BaseModel):
    """Words of the index, the commonest first."""

    suggestions: list[str]


class Choices(BaseModel):
    """The values that a filter can take."""

    values: list[str]
    complete: bool = Field(description="False if there are too many, and these are only the commonest.")


class Catalogue(BaseModel):
    """What the archive holds, and what it can be filtered by."""

    n_recordings: int
    duration_s: float
    first_date: str | None
    last_date: str | None
    speakers: Choices
    channels: Choices
    languages: Choices
    columns: dict[str, Choices]


class Site(BaseModel):
    """The archive, and who is asking."""

    name: str | None
    has_logo: bool = Field(description="It is at /logo.")
    is_staff: bool
    may_sign_in: bool = Field(description="/staff asks for the staff's password.")


class Tally(BaseModel):
    """How many likely hits a search has. The key "" counts those with no date or value."""

    by_year: dict[str, int]
    by_value: dict[str, int]
    column: str | None = Field(description="As the metadata spells it, or null if it has none such.")
    is_exact: bool


class Hosted(BaseModel):
    """Media on YouTube or Vimeo. In each address, {} stands for the whole second at which to start."""

    site: str
    page: str
    player: str


class Playback(BaseModel):
    """How a recording can be played."""

    fault: Literal["none", "missing", "codec", "restricted"] | None = Field(
        description="Why /api/media will not play. none means that there is no media."
    )
    can_clip: bool = Field(description="/api/clip serves it, whatever the fault.")
    has_picture: bool
    duration_s: float
    start_s: float = Field(description="Where the file's own clock starts. That of a clip starts at 0.")
    silenced: list[tuple[float, float]] = Field(description="The restricted spans.")
    hosted: Hosted | None


class Citation(BaseModel):
    """A reference to a moment."""

    citation: str
    link: str = Field(description="Opens the page there, with a lead-in.")


class Verdict(BaseModel):
    """Whether a hit was what its query sought."""

    query: str
    recording: str
    channel: str
    span: tuple[float, float]
    right: bool
    heard: str


class Verdicts(BaseModel):
    """Those on one query."""

    verdicts: list[Verdict]


class Correction(BaseModel):
    """The words that were really said in a span."""

    recording: str
    channel: str
    span: tuple[float, float]
    text: str
    was: str


class Corrected(Correction):
    """A correction that was just made."""

    words: list[Word] = Field(description="Those that the span now holds.")


class Restriction(BaseModel):
    """A recording, a span of one, or a column that visitors may not see."""

    recording: str | None
    span: tuple[float, float] | None
    column: str | None
    until: str | None = Field(description="The day on which it opens.")
    in_force: bool


class Decisions(BaseModel):
    """What staff have decided on one recording, in the order made."""

    restrictions: list[Restriction]
    corrections: list[Correction]
