"""Passages made word by word."""

import numpy as np

from wordspot.speech.packing import WordTable, pack_passages


def pack(channel, words):
    """The bytes of one passage: the inverse of `unpack`."""
    table = WordTable(
        [word.text for word in words],
        np.array([word.start_s for word in words], np.float64),
        np.array([word.end_s for word in words], np.float64),
        np.array([word.posterior for word in words], np.float64),
        [word.phones for word in words],
        np.array([word.commonness for word in words], np.float64),
        [word.speaker for word in words],
        np.array([word.role for word in words], np.uint8),
    )
    return next(pack_passages(channel, table, [len(words)]))
