"""Short ways to read a file and look at what came out."""

import json
import re
from contextlib import suppress
from itertools import groupby

import numpy as np
from hypothesis import strategies as st

from wordspot.ingest.formats import ReadOptions, describe, identify, names, read
from wordspot.ingest.formats.numeric import MAX_TIME_S, clock
from wordspot.speech.errors import InputError


def written(folder, name, content):
    path = folder / name
    if not isinstance(content, str | bytes):
        content = json.dumps(content)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def only(path, **options):
    [transcript] = read(path, ReadOptions(**options))
    return transcript


def tokens(transcript, alternative=False):
    return [token for cue in transcript.cues if cue.alternative == alternative for token in cue.tokens]


def text(cue):
    return " ".join(token.text for token in cue.tokens)


def spoken(transcript):
    """Each word of the best path as (text, start, end, speaker, channel)."""
    return [
        (
            token.text,
            _rounded(token.start_s),
            _rounded(token.end_s),
            token.speaker or cue.speaker,
            cue.channel,
        )
        for cue in transcript.cues
        if not cue.alternative
        for token in cue.tokens
    ]


def arcs(lattice):
    """Each arc as (label, start, end), in the file's order."""
    times = lattice.times_s.round(3).tolist()
    columns = zip(lattice.label_ids, lattice.sources, lattice.targets, strict=True)
    return [(lattice.labels[label], times[source], times[target]) for label, source, target in columns]


def _rounded(time_s):
    return None if time_s is None else round(time_s, 5)


def srt(*captions):
    """Captions of a second each, from 1 s on, or at the (start, end) that comes before the text."""
    timed = [own if isinstance(own, tuple) else (n, n + 1, own) for n, own in enumerate(captions, 1)]
    return "\n".join(
        f"{n}\n{clock(start)},000 --> {clock(end)},000\n{own}\n"
        for n, (start, end, own) in enumerate(timed, 1)
    )


def turns(transcript):
    """Each speaker's run of words, as `speaker|words`."""
    runs = groupby(spoken(transcript), lambda word: word[3])
    return [f"{speaker or ''}|{' '.join(word[0] for word in run)}" for speaker, run in runs]


ODD = [
    "",
    "nan",
    "inf",
    "-1",
    "0",
    "1e999",
    "9" * 5000,
    "²",
    "٣",
    "\n",
    '"',
    "<",
    "\\",
    "=",
    ",",
    ":",
    "\0",
    "é",
]
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 3), st.sampled_from([*ODD, None])), max_size=4
)


def damaged(text, edits):
    """Replace, delete or repeat a few of the text's numbers, words and signs."""
    parts = re.findall(r"\d[\d.]*|\w+|.", text, re.DOTALL)
    for place, length, new in edits:
        at = place % (len(parts) + 1)
        parts[at : at + length] = parts[at : at + 9 * length] * 2 if new is None else [new]
    return "".join(parts)


def check_sound_or_refused(path):
    with suppress(InputError):
        identify(path), names(path), describe(path)
        for transcript in read(path):
            for cue in transcript.cues:
                starts = [token.start_s for token in cue.tokens if token.start_s is not None]
                assert cue.tokens and starts == sorted(starts)
                for item in cue, *cue.tokens:
                    times = [time for time in (item.start_s, item.end_s) if time is not None]
                    assert times == sorted(times) and all(0 <= time <= MAX_TIME_S for time in times)
                assert all(0 <= (token.confidence or 0) <= 1 for token in cue.tokens)
                assert f"{[token.text for token in cue.tokens]}{cue.speaker}{cue.channel}".encode()
            for lattice in transcript.lattices:
                assert (lattice.sources < lattice.targets).all() and np.isfinite(lattice.log_weights).all()
                assert (lattice.times_s[lattice.sources] <= lattice.times_s[lattice.targets]).all()
                assert lattice.posteriors is None or (abs(lattice.posteriors - 0.5) <= 0.5).all()
