"""Who says the words of each caption."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from wordspot.ingest.formats.captions.caption import MARKUP, VOICE, Caption, bare
from wordspot.ingest.formats.labels import Label, is_bare_name, is_role, label_of, may_be_speaker

Turn = tuple[str | None, str]  # a speaker, and text that may hold inline times

_BEFORE_CHEVRONS = re.compile(r"(?<!\S)(?=>>)")
_CHANGE = re.compile(r"\s*(?:>{2,3}|[-–—](?![-–—\d]))\s*")
_LEAST_LABELLED = 3  # captions, to show that a file labels them all
_LONG_SILENCE_S = 20.0


def with_name_lines(captions: list[Caption]) -> list[Caption]:
    """Where every caption's first line is only a name, as Teams writes, that is its speaker."""
    if len(captions) < _LEAST_LABELLED or not all(
        len(it.lines) > 1 and is_bare_name(bare(it.lines[0])) and not it.text.isupper() for it in captions
    ):
        return captions
    return [replace(it, speaker=bare(it.lines[0]), lines=it.lines[1:]) for it in captions]


def turns(captions: list[Caption]) -> Iterator[list[Turn]]:
    """Each caption's turns. A speaker goes on until another is named, or `>>` or a dash marks a change.

    A name that is written only once also ends at a long silence.
    """
    lines = [list(_lines(caption)) for caption in captions]
    names = _names([[text for _, text in own if text.strip()] for own in lines])
    speaker, ended_s = None, 0.0
    for caption, own in zip(captions, lines, strict=True):
        if names[speaker or ""] == 1 and (caption.start_s or 0.0) - ended_s > _LONG_SILENCE_S:
            speaker = None
        ended_s = caption.end_s or caption.start_s or ended_s
        found: list[Turn] = []
        for voice, text in own:
            label, change = label_of(text), _CHANGE.match(text)
            if label and label.name in names:
                speaker, text = label.name, label.rest
            elif voice or change:
                speaker, text = voice, text[change.end() if change else 0 :]
            if found and found[-1][0] == speaker:
                found[-1] = speaker, f"{found[-1][1]}\n{text}"
            elif text.strip():
                found.append((speaker, text))
        yield found


def _lines(caption: Caption) -> Iterator[tuple[str | None, str]]:
    """Each stretch at whose start the speaker may change, with the voice that the markup gives it."""
    voice = caption.speaker
    for line in caption.lines:
        for place, piece in enumerate(VOICE.split(line)):
            if place % 2:
                voice = " ".join(html.unescape(piece).split()) or None
            else:
                yield from (
                    (voice, text) for text in _BEFORE_CHEVRONS.split(html.unescape(MARKUP.sub("", piece)))
                )


def _names(captions: list[list[str]]) -> Counter[str]:
    """The labels that are speakers, and not a title, a sound or the start of a sentence, with their counts."""
    labelled = [
        (label, place, bare(" ".join([label.rest, *lines[place + 1 :]])))
        for lines in captions
        for place, line in enumerate(lines)
        if (label := label_of(line))
    ]
    opening = Counter(
        label.name for label, place, said in labelled if said and not place and not label.bracketed
    )
    if opening.total() >= max(
        _LEAST_LABELLED, 0.9 * len(captions)
    ):  # as Zoom writes, whatever people call themselves
        return opening
    sounds = {label.name for label, _, said in labelled if label.bracketed and not said}
    possible = [(it, said) for it, _, said in labelled if may_be_speaker(it) and it.name not in sounds]
    counts = Counter(label.name for label, _ in possible)
    in_capitals = 2 * sum("".join(lines).isupper() for lines in captions) > len(captions)
    likely = [label for label, said in possible if _opens_speech(label, said, in_capitals)]
    names = {label.name for label, said in possible if is_role(label.name) or (said and label.marked)}
    names |= {
        label.name for label, said in possible if said and counts[label.name] > 1 and not label.bracketed
    }
    names |= {it.name for it in likely if it.name.isupper() and not in_capitals and not it.bracketed}
    if len(likely) + len(names - {label.name for label in likely}) > 1:
        names |= {label.name for label in likely}
    return Counter({name: counts[name] for name in names})


def _opens_speech(label: Label, said: str, in_capitals: bool) -> bool:
    """Whether a sentence follows a label, rather than the rest of a title or of the same sentence."""
    if in_capitals:
        return bool(said) and label.name.count(" ") < 2
    words = said.split()
    is_title = not any(word[0].islower() for word in words) and not said.endswith((".", "?", "!", ","))
    return not said[:1].islower() and (not is_title or (len(words) == 1 and said.istitle()))
