"""From a recording's files to its speech, in one language and on the media's clock."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from wordspot.ingest import audio, formats
from wordspot.ingest.formats.reader import Source
from wordspot.ingest.formats.repairs import repaired
from wordspot.ingest.sources.bundles import Bundle, FilePart
from wordspot.ingest.sources.choosing import Text, Version, texts
from wordspot.ingest.sources.gathering import NO_TIMES, PASSED_OVER
from wordspot.ingest.sources.names import named_language
from wordspot.ingest.sources.typed import with_typed
from wordspot.ingest.words.fitting import fitted, shifted
from wordspot.ingest.words.spoken import alternatives, retold, words_in
from wordspot.ingest.words.voting import overruled, voted
from wordspot.language.codes import DEFAULT_LANGUAGE
from wordspot.language.detecting import detected_language
from wordspot.speech.errors import InputError, WordspotError
from wordspot.speech.lattice import Lattice
from wordspot.speech.transcript import Cue, Speech, Transcript

Read = tuple[FilePart, Transcript | InputError]
Placed = tuple[FilePart, Transcript]


@dataclass(slots=True)
class Reading:
    """What came of reading a recording's files, besides its speech."""

    language: str = DEFAULT_LANGUAGE
    language_settled: bool = False  # a file or the metadata named it
    language_assumed: bool = False  # nothing showed it
    duration_s: float = 0.0  # as far as its files say
    used: dict[str, str] = field(default_factory=dict)  # each transcript that is searched, and as what
    left_out: dict[Path, str] = field(default_factory=dict)
    notes: list[tuple[Path, str]] = field(default_factory=list)
    repairs: Counter[str] = field(default_factory=Counter)
    errors: list[WordspotError] = field(default_factory=list)


def options_for(bundle: Bundle, options: formats.ReadOptions, media: audio.Header) -> formats.ReadOptions:
    """With what is known of one recording."""
    labelled = bundle.parts[0].labels.language if bundle.parts else None
    language = bundle.stated_language or bundle.fallback_language or labelled
    return replace(options, language=language, media_s=media.duration_s)


def transcripts(
    part: FilePart, names: Sequence[str | None], options: formats.ReadOptions
) -> Iterator[tuple[str | None, Transcript | InputError]]:
    """Each name in a part's file once, with its transcript or with the reason that there is none."""
    waiting = dict.fromkeys(names)
    missing: Transcript | InputError = Transcript("")
    try:
        for transcript in formats.read(part.path, options) if part.track is None else _track(part, options):
            name = transcript.recording or next((lattice.utterance for lattice in transcript.lattices), None)
            for candidate in (name, None):
                if candidate in waiting:
                    del waiting[candidate]
                    yield candidate, transcript
                    break
    except InputError as error:
        missing = error
    yield from ((name, missing) for name in waiting)


def _track(part: FilePart, options: formats.ReadOptions) -> Iterator[Transcript]:
    source = Source(part.path, options)
    source.text = source.head = audio.subtitles(part.path, part.track or 0)
    if not source.text:
        raise formats.NoTimesError(part.path, None, "its subtitles are empty", "Give it a transcript.")
    return map(repaired, formats.READERS["srt"].read(source))


def speech_of(
    bundle: Bundle, read: Sequence[Read], options: formats.ReadOptions, media: audio.Header
) -> tuple[Speech | None, Reading]:
    """`read` has the bundle's parts. Its other transcripts are read here, to choose among them."""
    reading, hints = Reading(), options_for(bundle, options, media)
    read = list(read)
    for part in bundle.others:
        own = replace(hints, language=part.labels.language or hints.language)
        read += [(part, it) for _, it in transcripts(part, [None], own)]
    parts = [
        (part, _on_the_clock(part, it, bundle, media)) for part, it in read if isinstance(it, Transcript)
    ]
    has_words = any(not part.phones for part, _ in parts)
    for part, error in read:
        if isinstance(error, formats.NoTimesError) and has_words and not part.segment:
            if part.track is None:
                reading.left_out[part.path] = NO_TIMES
        elif isinstance(error, InputError) and has_words and part in bundle.others:
            reading.left_out[part.path] = error.cause
            reading.notes.append((part.path, f"not read, as {error.cause}"))
        elif isinstance(error, InputError):
            reading.errors.append(error)
    if reading.errors and not has_words:
        return None, reading
    chosen = _choose(bundle, parts, media, reading) if bundle.others else parts
    _settle_language(bundle, chosen, reading)
    ends_s = [bundle.recognised.duration_s if bundle.recognised else 0.0]
    for part, transcript in chosen:
        reading.used.setdefault(part.title, "phones" if part.phones else transcript.format)
        reading.repairs.update(transcript.repairs)
        reading.notes += [(part.path, note) for note in transcript.notes]
        ends_s.append((part.segment.end_s if part.segment else transcript.duration_s) or 0.0)
    reading.duration_s = max(ends_s)
    if not bundle.untimed:
        return _speech(chosen), reading
    spoken = [it for at, it in enumerate(chosen) if not (at and bundle.others) or it[0].phones]
    typed = with_typed(_speech(spoken), bundle.untimed, parts, replace(hints, language=reading.language))
    reading.used |= {str(typed.used): "typed, and given times"} if typed.used else {}
    reading.repairs.update(typed.counts)
    reading.left_out |= typed.left_out
    reading.notes += typed.notes
    channels = _speech([it for it in chosen if it[0] not in [part for part, _ in spoken]])
    return replace(typed.speech, cues=typed.speech.cues + channels.cues), reading


def _on_the_clock(part: FilePart, transcript: Transcript, bundle: Bundle, media: audio.Header) -> Transcript:
    if part.segment or part.phones or part.track is not None or bundle.recognised:
        return transcript
    return fitted(transcript, media.duration_s, media.timecode_s, part.richness <= formats.Richness.CUES)


def _choose(bundle: Bundle, parts: Sequence[Placed], media: audio.Header, reading: Reading) -> list[Placed]:
    """The text in the spoken language, and then each other text as a channel of its own."""
    versions = [Version(part, transcript) for part, transcript in parts if not part.phones]
    likely = (bundle.fallback_language, named_language(media.language), DEFAULT_LANGUAGE)
    first, *others = texts(versions, bundle.stated_language or bundle.described_language, likely)
    chosen = [(_in_language(first), _weighed(first, reading))]
    channels = {cue.channel for cue in chosen[0][1].cues}
    first_language = first.language or (_detected([first.chosen.transcript]) if others else None)
    for text in others:
        part, transcript = text.chosen.part, text.transcript()
        language = text.language or _detected([transcript])
        is_translation = language not in (None, first_language)
        channel = (
            language if language and is_translation and language not in channels else Path(part.title).name
        )
        channels.add(channel)
        cues = tuple(replace(cue, channel=channel) for cue in transcript.cues)
        chosen.append((part, replace(transcript, cues=cues)))
        reading.used[part.title] = f'{transcript.format}, as the channel "{channel}"'
        if not is_translation:
            note = "it says other things than the recording's first transcript, so it is a channel of its own"
            reading.notes.append((part.path, note))
    for text in (first, *others):
        _note_choice(text, reading)
    return chosen + [(part, transcript) for part, transcript in parts if part.phones]


def _weighed(text: Text, reading: Reading) -> Transcript:
    """With the words of every other recogniser that agrees with it in time."""
    transcript = text.transcript()
    if text.chosen is not text.versions[0]:
        guesses = overruled(
            words_in(Speech(transcript.cues)), words_in(Speech(text.versions[0].transcript.cues))
        )
        transcript = replace(transcript, cues=(*transcript.cues, *alternatives(guesses)))
    for other in text.opinions:
        speech = Speech(transcript.cues)
        if vote := voted(words_in(speech), words_in(Speech(other.transcript.cues))):
            transcript = replace(transcript, cues=retold(speech, *vote).cues)
            reading.used[other.part.title] = (
                f"{other.transcript.format}, combined with {text.chosen.part.path.name}"
            )
            reading.repairs["transcripts combined with another of the same recording"] += 1
        else:
            note = "its words do not agree in time with the recording's first transcript, so it is not used"
            reading.notes.append((other.part.path, note))
    return transcript


def _in_language(text: Text) -> FilePart:
    """Any of a text's versions may be the one whose name gives its language."""
    part = text.chosen.part
    return replace(part, labels=replace(part.labels, language=text.language))


def _note_choice(text: Text, reading: Reading) -> None:
    chosen, richest = text.chosen, text.versions[0]
    reason = f"{Path(chosen.part.title).name} is read in its place"
    unused = [it for it in text.versions if it is not chosen and it.part.title not in reading.used]
    for version in unused:
        if version.part.track is None:
            reading.left_out[version.part.path] = reason
    reading.repairs[PASSED_OVER] += len(unused) - (chosen is not richest)
    if chosen is not richest:
        reading.used[chosen.part.title] = f"{chosen.transcript.format}, correcting {richest.part.path.name}"
        reading.notes.append(
            (chosen.part.path, "taken for a person's correction of the transcript beside it")
        )


def _settle_language(bundle: Bundle, chosen: Sequence[Placed], reading: Reading) -> None:
    """Of several texts, the first is in the recording's language."""
    own = chosen[:1] if bundle.others else chosen
    named = [
        bundle.stated_language,
        bundle.recognised.language if bundle.recognised else None,
        *(transcript.language for _, transcript in own),
        *(part.labels.language for part, _ in own),
        bundle.described_language,
    ]
    code = next(filter(None, map(named_language, named)), None)
    for part, transcript in () if code else own:
        if transcript.language:
            reading.notes.append((part.path, f'"{transcript.language[:40]}" is not the name of a language'))
    # Where there is a choice of languages, --language may yet make another one the recording's.
    reading.language_settled = bool(code) and (len(own) == len(chosen) or bool(bundle.stated_language))
    code = code or bundle.fallback_language or _detected([it for part, it in own if not part.phones])
    reading.language, reading.language_assumed = code or DEFAULT_LANGUAGE, not code


def _detected(transcripts: Sequence[Transcript]) -> str | None:
    """A lattice has no running text, and its shortest labels may be phones."""
    words = [token.text for it in transcripts for cue in it.cues for token in cue.tokens]
    labels = (label for it in transcripts for lattice in it.lattices for label in lattice.labels)
    return detected_language(" ".join(words or (it for it in labels if len(it) > 2 and it.isalpha())))


def _speech(parts: Sequence[Placed]) -> Speech:
    cues: list[Cue] = []
    words: list[Lattice] = []
    phones: list[Lattice] = []
    for part, transcript in parts:
        offset_s, channel = (part.segment.start_s, part.segment.channel) if part.segment else (0.0, None)
        lattices = phones if part.phones else words
        lattices += [lattice.placed(offset_s, channel) for lattice in transcript.lattices]
        if part.segment:
            cues += [
                replace(cue, channel=channel or cue.channel) for cue in shifted(transcript.cues, offset_s)
            ]
        else:
            cues += transcript.cues
    return Speech(tuple(cues), tuple(words), tuple(phones))
