"""ELAN's annotation files: tiers of speech, each perhaps divided by a tier of chunks or words."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from wordspot.ingest.formats.annotations.tiers import holds_speech, holds_words, speaker_of
from wordspot.ingest.formats.numeric import decimal
from wordspot.ingest.formats.reader import Reader, Richness, Source
from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Cue, Token, Transcript

_DIVISIONS = ("Symbolic_Subdivision", "Time_Subdivision", "Included_In")
_MOST_PARTS_A_WORD = 1.25  # a tier that has more holds morphemes or phones
_LEAST_COVERED = 0.8  # chunks that have less of their parent's words only mark some of them


@dataclass(frozen=True, slots=True)
class _Annotation:
    id: str
    tokens: tuple[Token, ...]
    start_s: float | None
    end_s: float | None
    parent: str | None  # of one that has no time slots
    previous: str | None


@dataclass(frozen=True, slots=True)
class _Tier:
    name: str
    parent: str | None
    participant: str | None
    language: str | None
    constraint: str | None
    is_speech: bool
    annotations: list[_Annotation]


def _recognise(source: Source) -> Richness | None:
    return Richness.CUES if source.xml_root == "ANNOTATION_DOCUMENT" else None


def _read(source: Source) -> Iterator[Transcript]:
    tiers = _tiers(source.xml)
    spoken = [own for tier in tiers if not tier.parent and (own := _speech_under(tier, tiers))]
    if not spoken:
        remedy = "Put the speech on a top-level tier with no controlled vocabulary."
        raise source.error(None, "no tier holds speech", remedy)
    cues = []
    for tier in spoken:
        speaker = tier.participant or (speaker_of(tier.name) if len(spoken) > 1 else None)
        parts = _parts(tier, tiers)
        cues += [_cue(each, parts.get(each.id, []), speaker) for each in tier.annotations]
    if all(cue.start_s is not None for cue in cues):
        cues.sort(key=lambda cue: cue.start_s or 0.0)
    yield Transcript("elan", tuple(cues), language=spoken[0].language)


def _tiers(root: Element) -> list[_Tier]:
    times_ms = {
        slot.get("TIME_SLOT_ID"): decimal(slot.get("TIME_VALUE", "")) for slot in root.iter("TIME_SLOT")
    }
    times_s = {slot: time_ms / 1000 for slot, time_ms in times_ms.items() if time_ms is not None}
    types = {kind.get("LINGUISTIC_TYPE_ID"): kind.attrib for kind in root.iter("LINGUISTIC_TYPE")}
    tiers = []
    for tier in root.findall("TIER"):
        name, kind = tier.get("TIER_ID", ""), types.get(tier.get("LINGUISTIC_TYPE_REF"), {})
        annotations = [_annotation(each, times_s) for each in tier.findall("ANNOTATION/*")]
        is_speech = holds_speech(name) and "CONTROLLED_VOCABULARY_REF" not in kind
        participant = " ".join(tier.get("PARTICIPANT", "").split()) or None
        parent, language, constraint = tier.get("PARENT_REF"), tier.get("LANG_REF"), kind.get("CONSTRAINTS")
        if annotations:
            tiers.append(_Tier(name, parent, participant, language, constraint, is_speech, annotations))
    return tiers


def _annotation(element: Element, times_s: dict[str | None, float]) -> _Annotation:
    return _Annotation(
        element.get("ANNOTATION_ID", ""),
        words(element.findtext("ANNOTATION_VALUE", "")),
        times_s.get(element.get("TIME_SLOT_REF1", "")),
        times_s.get(element.get("TIME_SLOT_REF2", "")),
        element.get("ANNOTATION_REF"),
        element.get("PREVIOUS_ANNOTATION"),
    )


def _speech_under(top: _Tier, tiers: list[_Tier]) -> _Tier | None:
    """A top tier itself or, where it only numbers the utterances, the first tier of text tied to it."""
    if top.is_speech and any(each.tokens for each in top.annotations):
        return top
    spans = {each.id: each for each in top.annotations}
    for tier in tiers:
        if tier.parent == top.name and tier.is_speech and tier.constraint == "Symbolic_Association":
            timed = [
                replace(each, start_s=span.start_s, end_s=span.end_s)
                for each in tier.annotations
                if (span := spans.get(each.parent or ""))
            ]
            return replace(tier, annotations=timed, participant=tier.participant or top.participant)
    return None


def _parts(whole: _Tier, tiers: list[_Tier]) -> dict[str, list[_Annotation]]:
    """For each annotation, its words or chunks, from the tier that best divides this one."""
    n_words = {each.id: len(each.tokens) for each in whole.annotations}
    dividing = [t for t in tiers if t.parent == whole.name and t.is_speech and t.constraint in _DIVISIONS]
    for tier in sorted(dividing, key=lambda tier: not holds_words(tier.name)):
        parts = _by_parent(whole, tier)
        n_parts = {parent: sum(len(each.tokens) for each in own) for parent, own in parts.items()}
        if sum(n_parts.values()) <= _MOST_PARTS_A_WORD * sum(n_words.get(parent, 0) for parent in parts):
            least = _LEAST_COVERED if tier.constraint == "Included_In" else 0
            return {key: own for key, own in parts.items() if n_parts[key] > least * n_words.get(key, 0)}
    return {}


def _by_parent(whole: _Tier, tier: _Tier) -> dict[str, list[_Annotation]]:
    """A part names its parent, or starts within it, or has no time and follows a part that does."""
    timed = sorted((each.start_s, each.id) for each in whole.annotations if each.start_s is not None)
    starts_s = [start_s for start_s, _ in timed]
    parts: dict[str, list[_Annotation]] = {}
    parent = ""
    for part in tier.annotations:
        if part.start_s is not None and timed:
            parent = timed[max(0, bisect_right(starts_s, part.start_s) - 1)][1]
        parts.setdefault(part.parent or parent, []).append(part)
    return {parent: _in_order(own) for parent, own in parts.items()}


def _in_order(parts: list[_Annotation]) -> list[_Annotation]:
    """Untimed parts each name the one before. Where that chain is broken, the file's order serves."""
    following = {part.previous: part for part in parts}
    chain: list[_Annotation] = []
    while part := following.pop(chain[-1].id if chain else None, None):
        chain.append(part)
    return chain if len(chain) == len(parts) else parts


def _cue(whole: _Annotation, parts: list[_Annotation], speaker: str | None) -> Cue:
    tokens = []
    for part in parts:
        own = list(part.tokens)
        if own:
            own[0] = replace(own[0], start_s=part.start_s)
            own[-1] = replace(own[-1], end_s=part.end_s)
        tokens += own
    return Cue(tuple(tokens) or whole.tokens, whole.start_s, whole.end_s, speaker=speaker)


READER = Reader("elan", _recognise, _read, (".eaf",))
