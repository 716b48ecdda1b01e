"""Commands that look after an index."""

from dataclasses import asdict
from typing import Annotated

import typer

from wordspot.archive import DEFAULT_LOCATION, Archive
from wordspot.cli.options import Index, Json, Replicas, Shards
from wordspot.cli.output import counted, print_json, progress_bars, safe, table, warn
from wordspot.cli.warnings import warn_of_media, warn_of_orphans
from wordspot.speech.hit import clock

SHORTLISTS = {"phones": "aligns every phone", "index": "reads the index's shortlist, and may miss hits"}


def recordings(index: Index = DEFAULT_LOCATION, as_json: Json = False) -> None:
    """List the recordings: id, length, language, date and title.

    Example: wordspot recordings --json
    """
    with Archive(index) as archive:
        listed = archive.recordings()
    if as_json:
        print_json([recording.as_json() for recording in listed])
        return
    rows = [
        (safe(it.id), clock(it.duration_s), it.language, it.date or "", safe(it.title or "")) for it in listed
    ]
    for line in table(rows):
        print(line)


def remove(
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="As `wordspot recordings` lists them.")],
    index: Index = DEFAULT_LOCATION,
) -> None:
    """Delete recordings from the index. Their files are left alone. If an id is unknown, none is deleted.

    Example: wordspot remove codebreakers science-hour
    """
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        archive.remove(*ids)
    print(f"Removed {counted(len(set(ids)), 'recording')}.")
    warn(
        "The next ingest of its files brings a recording back. To keep one from visitors, use `wordspot restrict`."
    )


def info(index: Index = DEFAULT_LOCATION, as_json: Json = False) -> None:
    """Say what the index holds.

    Example: wordspot info --index http://localhost:9200/tapes
    """
    with Archive(index) as archive:
        facts = archive.info()
    if as_json:
        print_json(asdict(facts))
        return
    rows = [
        ("Index", safe(facts.location)),
        ("Format version", str(facts.format_version)),
        ("Recordings", f"{facts.n_recordings:,}"),
        ("Hours", f"{facts.duration_s / 3600:,.2f}"),
        ("Words", f"{facts.n_words:,}"),
        (
            "Languages",
            ", ".join(f"{code} ({seconds / 3600:,.2f} h)" for code, seconds in facts.languages.items()),
        ),
        ("Lattices merged by", ", ".join(facts.merges)),
        ("Size", "" if facts.size_bytes is None else f"{facts.size_bytes / 1e6:,.1f} MB"),
        ("Search by sound", SHORTLISTS[facts.shortlist]),
        ("Vector instructions", facts.vectors),
        ("Tuned", "yes" if facts.tuned else "no"),
    ]
    for line in table([row for row in rows if row[1]]):
        print(line)


def check(
    index: Index = DEFAULT_LOCATION,
    repair: Annotated[bool, typer.Option("--repair", help="Mend what can be mended.")] = False,
    online: Annotated[
        bool, typer.Option("--online", help="Try the media that is on other servers too.")
    ] = False,
) -> None:
    """Verify the index, and warn of media that will not play. The status is 1 if a fault remains.

    Example: wordspot check --repair
    """
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        problems = archive.check(repair=repair)
        sound = all(problem.repaired for problem in problems)
        warned = sound and warn_of_media(archive, online=online) | warn_of_orphans(archive)
    for problem in problems:
        about = f"{problem.recording}: " if problem.recording else ""
        print(safe(f"{about}{problem.description}{' (Repaired.)' if problem.repaired else ''}"))
    if n_left := sum(not problem.repaired for problem in problems):
        print(f"{counted(n_left, 'fault')} left.{'' if repair else ' Try: wordspot check --repair'}")
        raise typer.Exit(1)
    print("The index itself has no fault, but see the warnings." if warned else "The index is sound.")


def copy(
    locations: Annotated[
        list[str], typer.Argument(metavar="[SOURCE] TARGET", help="SOURCE is --index if left out.")
    ],
    index: Index = DEFAULT_LOCATION,
    shards: Shards = None,
    replicas: Replicas = None,
) -> None:
    """Copy an index between files and clusters, without the source files.

    Example: wordspot copy wordspot.db http://localhost:9200/tapes
    """
    if len(locations) > 2:
        raise typer.BadParameter("Give one source and one target.")
    source, target = [index, *locations][-2:]
    with (
        progress_bars() as progress,
        Archive(source, progress=progress) as archive,
        Archive(target, shards=shards, replicas=replicas, progress=progress) as other,
    ):
        n_written = archive.copy_to(other)
        location = other.info().location
    print(f"Copied {counted(n_written, 'recording')} to {safe(location)}.")


def upgrade(index: Index = DEFAULT_LOCATION) -> None:
    """Migrate an index of an earlier format, as its first change would. It is safe to stop and run again.

    Example: wordspot upgrade --index wordspot.db
    """
    with progress_bars() as progress, Archive(index, progress=progress) as archive:
        needed = archive.upgrade()
        version = archive.info().format_version
    print(
        f"Upgraded the index to format {version}." if needed else f"The index is already in format {version}."
    )
