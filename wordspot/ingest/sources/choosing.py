"""Which of a recording's transcripts are searched: the best of each text, and a person's correction above all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from wordspot.ingest.formats import Richness
from wordspot.ingest.sources.bundles import FilePart
from wordspot.ingest.sources.names import named_language, stem_path
from wordspot.ingest.words.comparing import n_shared, respells, with_times_of, words_of
from wordspot.ingest.words.spoken import words_in
from wordspot.ingest.words.voting import agreeing
from wordspot.speech.transcript import Speech, Transcript

SAME_TEXT_SHARE = 1 / 3  # of the shorter one's words; two unrelated texts share about a sixth
SAME_DESPITE_LANGUAGE_SHARE = 0.8  # as where one file says "no" and the other "nb"
CORRECTION_SHARE = 1 / 2  # of the words of the transcript that it corrects
FEWEST_WORDS = 8  # fewer do not show that two files of one name are different texts
LONG_BEFORE_S = 60.0  # copying a folder gives its files times that lie closer than this
_MACHINE_SUFFIXES = (".json", ".tsv", ".csv", ".ctm")


@dataclass(frozen=True)
class Version:
    """One transcript of a recording."""

    part: FilePart
    transcript: Transcript

    @cached_property
    def words(self) -> list[str]:
        return words_of(self.transcript)

    @property
    def language(self) -> str | None:
        return named_language(self.transcript.language) or self.part.labels.language

    @property
    def speakers(self) -> set[str | None]:
        cues = self.transcript.cues
        return {token.speaker or cue.speaker for cue in cues for token in cue.tokens} - {None}


@dataclass(frozen=True, slots=True)
class Text:
    """Versions that say the same, in one language."""

    versions: list[Version]  # the richest first
    chosen: Version
    opinions: list[Version]  # other recognisers' words, to be weighed with the chosen one's

    @property
    def language(self) -> str | None:
        return next(filter(None, (it.language for it in self.versions)), None)

    def transcript(self) -> Transcript:
        """A correction keeps the recogniser's times for the words that it left alone."""
        richest, own = self.versions[0].transcript, self.chosen.transcript
        if own is richest:
            return own
        return replace(
            with_times_of(own, richest),
            language=own.language or richest.language,
            duration_s=own.duration_s or richest.duration_s,
        )


def texts(versions: Sequence[Version], spoken: str | None, likely: Sequence[str | None]) -> list[Text]:
    """The different texts among versions that come richest first. The one in the spoken language leads.

    Where `spoken` is not known, and no name shows it, it is the first of the `likely` languages.
    """
    alike: list[list[Version]] = []
    for version in versions:
        same = next((it for it in alike if _are_one_text(it, version)), [])
        if not same:
            alike.append(same)
        same.append(version)

    def rank(text: Text) -> tuple[bool, ...]:
        labels = [it.part.labels for it in text.versions]
        return (
            bool(spoken) and text.language != spoken,
            bool(spoken and text.language) and text.language != spoken,
            not any(it.spoken for it in labels),
            all(it.language for it in labels),
            *(text.language != language for language in likely if language),
        )

    return sorted(map(_text, alike), key=rank)


def _are_one_text(versions: Sequence[Version], other: Version) -> bool:
    first, languages = versions[0], {it.language for it in versions} - {None}
    n_words = min(len(first.words), len(other.words))
    if languages and other.language and other.language not in languages:
        return n_shared(first.words, other.words) > SAME_DESPITE_LANGUAGE_SHARE * n_words
    named_alike = stem_path(first.part.path) == stem_path(other.part.path)
    if named_alike and first.part.labels.language == other.part.labels.language and n_words < FEWEST_WORDS:
        return True
    if first.transcript.lattices:
        return not other.part.labels.language or bool(languages)
    if n_shared(first.words, other.words) >= SAME_TEXT_SHARE * n_words:
        return True
    # A poor recogniser shares few words, but has them at the same times.
    heard = (words_in(Speech(it.transcript.cues)) for it in (first, other))
    return other.part.richness >= Richness.WORD_TIMES and bool(agreeing(*heard))


def _text(versions: list[Version]) -> Text:
    """Of several recognisers, one that writes prose leads, and then the one that is surest."""
    chosen, richest = _chosen(versions), versions[0]
    if chosen is not richest or richest.transcript.lattices:
        return Text(versions, chosen, [])
    heard = [richest]
    for version in versions[1:]:
        if version.part.richness >= Richness.WORD_TIMES and all(
            respells(version.words, it.words) for it in heard
        ):
            heard.append(version)
    first, *opinions = sorted(heard, key=_standing, reverse=True) if len(heard) > 1 else heard
    return Text([first, *(it for it in versions if it is not first)], first, opinions)


def _standing(version: Version) -> tuple[bool, float]:
    tokens = [token for cue in version.transcript.cues for token in cue.tokens]
    rated = [it.confidence for it in tokens if it.confidence is not None]
    return any(it.text.endswith((",", "，", "、")) for it in tokens), sum(rated) / max(1, len(rated))


def _chosen(versions: Sequence[Version]) -> Version:
    named = [it for it in versions if it.part.labels.corrected]
    corrections = named or [it for it in versions[1:] if _corrects(it, versions[0])]
    latest = max(corrections, key=lambda it: it.part.saved_s, default=versions[0])
    return next((it for it in corrections if not latest.part.is_later_than(it.part)), latest)


def _corrects(version: Version, richest: Version) -> bool:
    """A recogniser writes the same words into all its files, so where they differ a person was at work."""
    part, other = version.part, richest.part
    if _is_a_machines(part) or part.labels.lesser or part.track is not None or not richest.words:
        return False
    if n_shared(version.words, richest.words) < CORRECTION_SHARE * len(richest.words):
        return False
    if part.is_later_than(other):
        return version.words != richest.words or not version.speakers <= richest.speakers
    recent = part.saved_s > other.saved_s - LONG_BEFORE_S
    return _is_a_machines(other) and recent and respells(version.words, richest.words)


def _is_a_machines(part: FilePart) -> bool:
    """People correct captions and documents."""
    name = part.path.name.lower().removesuffix(".gz")
    return part.richness > Richness.WORD_TIMES or name.endswith(_MACHINE_SUFFIXES)
