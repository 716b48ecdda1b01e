"""Small archives whose words and times a test knows."""

import random

from tests.transcripts import ctm, write
from wordspot import Archive

EVERYDAY = "the harbour master said we walked along river to market and saw boats from Rotterdam Muller"


def chatter(seed, n_words, words=EVERYDAY):
    return random.Random(seed).choices(words.split(), k=n_words)


def spoken(recording, words, speakers=None):
    """A CTM with a word every half second, and every 15 s a pause that ends a passage. None is a silence."""
    lines = (
        (at, ctm(recording, word, at / 2, speaker=speakers and speakers[at]))
        for at, word in enumerate(words)
        if word
    )
    return "".join(line.replace(" 0.45 ", " 0.30 ") if at % 30 == 29 else line for at, line in lines)


def archive_of(folder, files, location=None):
    archive = Archive(location or folder / "index.db")
    report = archive.ingest(write(folder / "tapes", files), language="en")
    assert not report.errors
    return archive


def said(archive, recording):
    return " ".join(word.text for word in archive.transcript(recording))


def starts(hits):
    return sorted(hit.start_s for hit in hits if not hit.weak)
