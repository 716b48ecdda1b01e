"""Everyday words: the likely hits against a plain search of the same transcript, both judged by the reference."""

from collections import defaultdict
from functools import cache

from wordspot.evaluate.pairing import judge
from wordspot.evaluate.places import Detection
from wordspot.speech.hit import WEAK_BELOW
from wordspot.speech.packing import columns
from wordspot.speech.spelling import key


@cache
def written(store):
    """Where each word stands in the best paths."""
    places = defaultdict(list)
    for recording in store.recordings():
        for passage in store.passages(recording.id):
            channel = columns(passage.packed).channel
            for word in passage.own_words():
                places[key(word.text)].append(
                    Detection(recording.id, channel, word.start_s, word.end_s, 1, True)
                )
    return places


def by_band(corpus, rated):
    """For each band: wordspot's F1, the plain search's, and the share of written places with no likely hit."""
    rows = {}
    for band, words in corpus.everyday.items():
        likely = {word: [it for it in rated.get(word, ()) if it.score >= WEAK_BELOW] for word in words}
        plain = {word: written(corpus.store)[key(word)] for word in words}
        hidden = [
            not any(
                it.recording == at.recording and it.start_s <= at.end_s and at.start_s <= it.end_s
                for it in likely[word]
            )
            for word in words
            for at in plain[word]
        ]
        rows[band] = f1(corpus, likely), f1(corpus, plain), sum(hidden) / max(1, len(hidden))
    return rows


def f1(corpus, found):
    ids, n_right, n_all = {it.id for it in corpus.recordings}, 0, 0
    for word, places in found.items():
        said = [it for it in corpus.reference.occurrences(word) if it.recording in ids]
        n_right, n_all = n_right + sum(judge(places, said)), n_all + len(places) + len(said)
    return 2 * n_right / max(1, n_all)
