"""What staff should know although the index is sound. Each function returns whether it had anything to say."""

from collections.abc import Iterable

from wordspot.archive import Archive
from wordspot.cli.output import counted, safe, warn

MOST_LISTED = 10  # recordings, unless all are asked for
REMEDY = "If files moved, run `wordspot relocate OLD NEW`. The page converts others, given the audio extra."


def warn_of_media(archive: Archive, recordings: Iterable[str] | None = None, online: bool = False) -> bool:
    """Of some recordings, or all."""
    problems = archive.check_media(recordings, online=online)
    listed = problems if recordings is None else problems[:MOST_LISTED]
    for problem in listed:
        warn(safe(f"{problem.recording}: {problem.description}"))
    if problems:
        more = " `wordspot check` lists them all." * (len(listed) < len(problems))
        warn(
            f"Warning: the media of {counted(len(problems), 'recording')} will not play as it is.{more} {REMEDY}"
        )
    return bool(problems)


def warn_of_orphans(archive: Archive) -> bool:
    """A restriction goes by the id, so it does not follow a recording that was renamed."""
    names = {it.recording for it in archive.restrictions() if it.recording and it.in_force}
    if orphans := sorted(name for name in names if not archive.recording(name)):
        warn(
            f"Warning: these are restricted, but not in the index: {safe(', '.join(orphans))}. "
            "If one now has another id, visitors can see it: restrict that too."
        )
    return bool(orphans)
