"""A reference to a moment of a recording, for a footnote."""

from wordspot.exports.files import one_line
from wordspot.speech.cells import bare_heading
from wordspot.speech.hit import clock
from wordspot.speech.recording import Recording

HOLDERS = ("collection", "series", "repository", "archive", "institution", "publisher")  # in the order cited


def citation(recording: Recording, at_s: float, speaker: str | None, link: str | None) -> str:
    """Who spoke, the title, the date, the time, where it is kept, its id and a link: those that are known."""
    cells = {bare_heading(heading).casefold(): cell for heading, cell in recording.metadata.items()}
    interviewer = cells.get("interviewer")
    parts = (
        speaker or "; ".join(recording.speakers),
        recording.title and f"“{recording.title}”",
        interviewer and f"interview by {interviewer}",
        recording.period or recording.date,
        f"at {clock(at_s)}",
        *map(cells.get, HOLDERS),
        f"recording {recording.id}",
    )
    return one_line(f"{', '.join(filter(None, parts))}. {link or ''}")
