"""Which files are of one recording, going by their names and folders. docs/folders.md has the rules."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from wordspot.ingest import audio
from wordspot.ingest.sources.discovery import File, Found, TranscriptFile
from wordspot.ingest.sources.held import Held, as_text
from wordspot.ingest.sources.names import is_master, names_a_kind, names_a_version, shortenings
from wordspot.speech.recording import Recording

# Two copies of one recording differ in length by at most the greater of these.
COPY_SHARE, COPY_S = 0.1, 5.0

Item = TypeVar("Item")
Key = TypeVar("Key")
Names = Callable[[TranscriptFile], Sequence[str]]  # of the recordings, as the file has them inside


class Home(NamedTuple):
    """A base in a folder."""

    folder: tuple[str, ...]  # less the folders that name a kind of file
    base: str  # empty for a name that is all labels, such as "transcript.txt"


@dataclass(slots=True, eq=False)
class Stem:
    """The files of one folder whose names differ only in their suffixes. They are never parted."""

    path: Path
    id: str
    transcripts: list[TranscriptFile] = field(default_factory=list)
    media: list[Path] = field(default_factory=list)
    unread: list[Path] = field(default_factory=list)  # transcripts that are damaged or have no times

    @property
    def files(self) -> list[Path]:
        return [*(it.path for it in self.transcripts), *self.media, *self.unread]

    def homes(self) -> list[tuple[Home, bool]]:
        """Where it may belong, under ever shorter names, and whether the labels left off surely are labels."""
        folder, name = _less_kinds(self.path.parent), unicodedata.normalize("NFC", self.path.name)
        may_lack_name = bool(self.media) or "/" in self.id
        return [(Home(folder, name), True)] + [
            (Home(folder, it.base), it.sure and (bool(it.base) or may_lack_name))
            for it in shortenings(name, media=bool(self.media))
        ]


@dataclass(slots=True, eq=False)
class Group:
    """The files of one recording, unless one of them names several."""

    home: Home
    stems: list[Stem]
    id: str = ""
    absorbs: list[str] = field(default_factory=list)  # recordings in the index that are parts of this one

    @property
    def transcripts(self) -> list[TranscriptFile]:
        return [file for stem in self.stems for file in stem.transcripts]

    @property
    def media(self) -> list[Path]:
        return [path for stem in self.stems for path in stem.media]


def groups(
    found: Found, is_apart: Callable[[TranscriptFile], bool], names_in: Names, notes: list[str]
) -> list[Group]:
    """Every transcript and media file in one group. A stem with a file that `is_apart` joins no other."""
    stems = _stems(found)
    apart = {stem for stem in stems if any(map(is_apart, stem.transcripts))}
    joined = _by_name([stem for stem in stems if stem not in apart])
    _join_nameless(joined)
    _join_across_folders([group for group in joined if group.stems], notes)
    made = [part for group in joined if group.stems for part in _parted(group, names_in)]
    made += [_alone(stem) for stem in apart]
    place = {stem: number for number, stem in enumerate(stems)}
    made.sort(key=lambda group: min(map(place.__getitem__, group.stems)))
    wanted = {group: _natural_id(group) for group in made}
    n_wanting = Counter(name for group in made for name in {wanted[group], *(it.id for it in group.stems)})
    for group in made:
        group.id = wanted[group] if n_wanting[wanted[group]] == 1 else group.stems[0].id
    return made


def as_held(group: Group, held: Held, regroup: bool) -> list[Group]:
    """A group under the id that the index has for it. If that has several, only `regroup` makes them one."""
    owned: dict[str, list[Stem]] = defaultdict(list)
    for stem in sorted(group.stems, key=lambda stem: not stem.transcripts):
        if owner := _owner(stem, held):
            owned[owner.id].append(stem)
    if not owned:  # the file that it came from may be gone, and have left its media
        owner = held.playing(group.media)
        return [Group(group.home, group.stems, owner.id if owner and _is_gone(owner) else group.id)]
    if len(owned) > 1 and regroup:
        files = {as_text(path) for stem in group.stems for path in stem.files}
        ours = [name for name in owned if held[name].source in files or _is_gone(held[name])] or [*owned][:1]
        kept = group.id if group.id in ours else ours[0]
        return [Group(group.home, group.stems, kept, [name for name in ours if name != kept])]
    parts = [Group(group.home, stems, name) for name, stems in owned.items()]
    parts[0].stems = [it for it in group.stems if not any(it in part.stems for part in parts[1:])]
    return parts


def documents_of(every: Sequence[Group], documents: Sequence[File]) -> dict[Group, list[Path]]:
    """A document that is not known to be a transcript joins the group of its name, and changes no grouping."""
    named: dict[Home, set[Group]] = defaultdict(set)
    for group in every if documents else ():
        for home in (group.home, Home(group.home.folder, ""), *(it.homes()[0][0] for it in group.stems)):
            named[_loosely(home)].add(group)
    found = defaultdict(list)
    for file in documents:
        near = (named.get(_loosely(home)) for home, _ in Stem(file.stem, file.id).homes())
        if len(owners := next(filter(None, near), set())) == 1:
            found[next(iter(owners))].append(file.path)
    return found


def _loosely(home: Home) -> Home:
    return Home(_less_versions(home.folder), re.sub(r"[ _-]+", " ", home.base.casefold()))


def _owner(stem: Stem, held: Held) -> Recording | None:
    """By its id alone it is found even if its folder has moved."""
    named = held.get(stem.id)
    if named and named.source in map(as_text, stem.files):
        return named
    return held.read_from(stem.files) or named


def _is_gone(recording: Recording) -> bool:
    return not Path(recording.source).exists()


def _stems(found: Found) -> list[Stem]:
    stems: dict[Path, Stem] = {}
    unread = [*(file for file, _ in found.untimed), *found.damaged]
    for file in (*found.transcripts, *found.media, *unread):
        stems.setdefault(file.stem, Stem(file.stem, file.id))
    for transcript in found.transcripts:
        stems[transcript.stem].transcripts.append(transcript)
    for file in found.media:
        stems[file.stem].media.append(file.path)
    for file in unread:
        stems[file.stem].unread.append(file.path)
    return list(stems.values())


def _by_name(stems: Sequence[Stem]) -> list[Group]:
    """A transcript goes to the media with the longest base; a doubtful label needs a file that lacks it.

    Or it needs media with another such label, as in "a_pm.wav" and "a_ac.mp3".
    """
    homes = {stem: stem.homes() for stem in stems}
    surest = {stem: [home for home, sure in own if sure][-1] for stem, own in homes.items()}
    tapes = {(homes[stem][-1][0], surest[stem]) for stem in stems if stem.media}
    certain = {
        *surest.values(),
        *(home for home, n in Counter(home for home, _ in tapes).items() if n > 1 and home.base),
    }
    home_of = {stem: [home for home, _ in own if home in certain][-1] for stem, own in homes.items()}
    of_media = {home_of[stem] for stem in stems if stem.media}
    for stem in stems:
        if not stem.media:
            home_of[stem] = next((home for home, _ in homes[stem] if home in of_media), home_of[stem])
    return [Group(home, own) for home, own in _by(stems, home_of.__getitem__).items()]


def _join_nameless(every: Sequence[Group]) -> None:
    """A name that is all labels belongs to the only recording in its folder."""
    for beside in _by(every, lambda group: group.home.folder).values():
        tapes, texts = [it for it in beside if it.media], [it for it in beside if not it.media]
        served = len(tapes) == 1 and bool(tapes[0].transcripts)
        for text in texts if len(tapes) == 1 else ():
            first = text.stems[0]
            if not first.homes()[-1][0].base:
                if not served or "/" in first.id:  # at the top, it may be a recording among others
                    _join(tapes[0], text)
            elif len(texts) == 1 and not served and not tapes[0].home.base:
                _join(tapes[0], text)


def _join_across_folders(every: Sequence[Group], notes: list[str]) -> None:
    """Transcripts without media go to media whose name and folder are nearly theirs."""
    for name, alike in _by(every, lambda group: _loosely(group.home).base).items():
        tapes = _by((it for it in alike if it.media), lambda group: _less_versions(group.home.folder))
        texts = _by((it for it in alike if not it.media), lambda group: _less_versions(group.home.folder))
        for folder, own in texts.items() if tapes else ():
            near = tapes.get(folder, [])
            if not near and name and len(tapes) == len(texts) == 1:
                ((other, near),) = tapes.items()
                near = [] if any(it.transcripts for it in near) else near
                if near and not _are_near(own[0], near[0], folder, other):
                    notes.append(
                        f"{own[0].stems[0].files[0]} and {near[0].media[0]} share a name but not a place, so they "
                        "are two recordings. If they are one, name the media in a catalogue."
                    )
                    continue
            for text in own if len(near) == 1 else ():
                _join(near[0], text)


def _join(group: Group, other: Group) -> None:
    group.home = group.home if group.home.base else other.home
    group.stems, other.stems = [*group.stems, *other.stems], []


def _parted(group: Group, names_in: Names) -> Iterator[Group]:
    """Media of another length is no copy, unless it is a master. Nor are files that name different recordings one."""
    naming = [(stem, file) for stem in group.stems for file in stem.transcripts if file.names_itself]
    strangers = dict.fromkeys(
        stem
        for stem, file in naming
        if stem is not naming[0][0] and (file.is_lattice or names_in(file) != names_in(naming[0][1]))
    )
    yield from map(_alone, strangers)
    stems = [stem for stem in group.stems if stem not in strangers]
    copies = [stem for stem in stems if stem.media and not is_master(stem.id)]
    alike: dict[float, list[Stem]] = {}
    for stem in sorted(copies, key=lambda stem: len(stem.id)) if len(copies) > 1 else ():
        if length_s := audio.header(stem.media[0]).duration_s:
            near = (it for it in alike if abs(it - length_s) <= max(COPY_S, COPY_SHARE * it))
            alike.setdefault(next(near, length_s), []).append(stem)
    others = list(alike.values())[1:]
    yield Group(group.home, [stem for stem in stems if not any(stem in other for other in others)])
    yield from (Group(group.home, other) for other in others)


def _alone(stem: Stem) -> Group:
    return Group(stem.homes()[0][0], [stem])


def _natural_id(group: Group) -> str:
    """That of its only stem; or else its base, under the folders that name no kind of file."""
    if len(group.stems) == 1:
        return group.stems[0].id
    lead = next((stem for stem in group.stems if stem.media), group.stems[0])
    folders = [name for name in lead.id.split("/")[:-1] if not names_a_kind(name)]
    base = os.fsencode(group.home.base).decode(errors="replace")
    return "/".join(filter(None, [*folders, base])) or lead.id


@lru_cache(maxsize=1 << 10)
def _less_kinds(folder: Path) -> tuple[str, ...]:
    return tuple(name for name in folder.parts if not names_a_kind(name))


def _less_versions(folder: tuple[str, ...]) -> tuple[str, ...]:
    return folder[:-1] if folder and names_a_version(folder[-1]) else folder


def _are_near(text: Group, tape: Group, one: Sequence[str], other: Sequence[str]) -> bool:
    """Two files have one id where each one's folder was named by itself."""
    return text.stems[0].id == tape.stems[0].id or _is_within(one, other) or _is_within(other, one)


def _is_within(shorter: Sequence[str], longer: Sequence[str]) -> bool:
    """Whether one path is another with some folders left out."""
    rest = iter(longer)
    return all(name in rest for name in shorter)


def _by(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    found: dict[Key, list[Item]] = {}
    for item in items:
        found.setdefault(key(item), []).append(item)
    return found
