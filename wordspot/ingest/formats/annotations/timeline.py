"""What TEI and EXMARaLDA share: a timeline of named points, and conversation analysts' spelling."""

import re

import numpy as np

from wordspot.ingest.formats.running_text import words
from wordspot.speech.transcript import Token

# An event in double brackets, a pause such as (0.5) or (.), and the colons of a drawn-out sound.
_NOTATION = re.compile(r"\(\([^()]*\)\)|\([\d.,-]+\)|(?<=[^\W\d]):+(?=[^\W\d])|::+")


def filled(points: dict[str, float | None]) -> dict[str, float]:
    """Each point's time. Those with none are spread evenly between their neighbours."""
    known = {place: time_s for place, time_s in enumerate(points.values()) if time_s is not None}
    if not known:
        return {}
    times_s = np.interp(range(len(points)), list(known), list(known.values()))
    return dict(zip(points, times_s.tolist(), strict=True))


def spoken_words(text: str) -> tuple[Token, ...]:
    """The words of a stretch, less its notation. Angle brackets mark speech that overlaps."""
    return words(re.sub("[<>]", "", _NOTATION.sub("", text)))
