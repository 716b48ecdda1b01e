"""What a candidate's own stretch of speech says for or against it, as named columns of numbers.

Nothing here depends on what else the index holds, or on a filter. A name's first part is its subject,
by which `--explain` groups the columns.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance.Levenshtein import normalized_similarity
from rapidfuzz.fuzz import partial_ratio

from wordspot.query.methods.align.candidates import Candidate, Sounding
from wordspot.query.methods.align.passage_arrays import PassageArrays, Places, runs
from wordspot.query.terms.term import Term
from wordspot.speech.packing import COMMONNESS_SCALE, POSTERIOR_SCALE, Role
from wordspot.speech.spelling import key, plain

Column = NDArray[np.float64]
Evidence = dict[str, Column]

UNRATED_CONFIDENCE = 1.0  # of a word whose file gives none; from Kaldi, anything less already means doubt
SECONDS_A_PHONE = 0.08
USUAL_WORDS = 40


def hearing(term: Term, arrays: PassageArrays, candidates: Sequence[Candidate]) -> Evidence:
    """How sure the recogniser was, how common its words are, and how they lie in time."""
    firsts, lasts, unheard = np.array([(it.first, it.last, it.n_unheard) for it in candidates], np.intp).T
    words, n_words = runs(firsts, lasts), lasts - firsts + 1
    real = np.arange(words.shape[1]) < n_words[:, None]
    around = _neighbours(arrays, firsts, lasts)
    confidences = _confidences(arrays, words)
    least = confidences.min(axis=1)
    zipfs = arrays.words["commonness"][words] / COMMONNESS_SCALE
    pauses_s = (arrays.pauses_ms[words] * (words < lasts[:, None])).max(axis=1) / 1000
    edges_s = np.stack([arrays.pauses_ms[around[0]] * (around[0] < firsts), arrays.pauses_ms[lasts]]) / 1000
    room_s = np.maximum(edges_s.max(axis=0), pauses_s)
    n_phones = np.array([len(term.pronunciations[it.pronunciation]) for it in candidates])
    spoken_s = arrays.seconds("end", lasts) - arrays.seconds("start", firsts)
    return {
        "confidence.least": least,
        "confidence.log": np.log(least + 0.01),
        "confidence.doubt": np.log(1.005 - least),
        "confidence.mean": (confidences * real).sum(axis=1) / n_words,
        "confidence.around": _confidences(arrays, around).mean(axis=0),
        "confidence.passage": _usual_confidences(arrays, arrays.passage_of[firsts]),
        "confidence.prose": np.array([arrays.is_prose(it.passage) for it in candidates], np.float64),
        "commonness.rarest": zipfs.min(axis=1),
        "commonness.no_word": (zipfs.min(axis=1) == 0) * 1.0,
        "commonness.mean": (zipfs * real).sum(axis=1) / n_words,
        "commonness.surprisal": np.minimum(((8 - zipfs) * real).sum(axis=1), 25),
        "commonness.around": arrays.words["commonness"][around].min(axis=0) / COMMONNESS_SCALE,
        "length.phones": np.log(np.clip(n_phones, 2, 25)),
        "length.phrase": np.full(len(candidates), float(len(term.words) > 1)),
        "timing.pause": np.minimum(pauses_s, 0.6),
        "timing.pauses_around": np.clip(edges_s, 0, 0.5).sum(axis=0),
        "timing.pace": np.log(
            np.clip(spoken_s / np.maximum(1, n_phones - unheard) / SECONDS_A_PHONE, 0.4, 2.5)
        ),
        "timing.no_room": np.clip(np.log((unheard * SECONDS_A_PHONE + 0.01) / (room_s + 0.01)), 0, 2),
        "timing.room": (unheard > 0) * np.log(np.clip(room_s, 0.2, 3)),
        "lattice.guess": arrays.has(Role.GUESS, firsts) * 1.0,
    }


def likeness(
    term: Term, arrays: PassageArrays, sounding: Sounding, candidates: Sequence[Candidate]
) -> Evidence:
    """How near what was heard comes to what was typed, in phones and in letters."""
    firsts, lasts, starts, stops, said, unheard = np.array(
        [(it.first, it.last, *it.span, it.pronunciation, it.n_unheard) for it in candidates], np.intp
    ).T
    gains, perfect = np.array([it.gain for it in candidates]), sounding.perfect[said]
    n_phones = np.array([len(sound) for sound in sounding.said])[said]
    return {
        "sound.gain": np.clip(gains, -5, 30),
        "sound.loss": np.clip(perfect - gains, -5, 30),
        "sound.share": np.clip(gains / perfect, -0.5, 1.2),
        "sound.other_pronunciation": (said > 0) * 1.0,
        "sound.cut_start": np.log1p(np.maximum(0, starts - arrays.phone_starts[firsts])),
        "sound.cut_end": np.log1p(arrays.phone_stops[lasts] - stops),
        "sound.stretch": np.log(np.maximum(1, stops - starts + unheard) / n_phones),
        "sound.unheard": np.log1p(unheard),
        "sound.unheard_share": unheard / n_phones,
        "length.extra_words": np.clip(lasts - firsts + 1 - len(term.words), -1, 3) * 1.0,
        "spelling.known": np.full(len(candidates), float(all(word.known for word in term.words))),
        **_strings(term, arrays, sounding, candidates),
    }


_STRING_COLUMNS = (
    *("sound.same", "sound.near", "sound.first", "sound.last", "sound.worst_word"),
    *("spelling.same", "spelling.near", "spelling.first", "spelling.last", "spelling.worst_word"),
    *("spelling.words_right", "spelling.prefix", "spelling.diacritics"),
)


def _strings(
    term: Term, arrays: PassageArrays, sounding: Sounding, candidates: Sequence[Candidate]
) -> Evidence:
    typed_keys, word_sounds = (
        [key(word.word) for word in term.words],
        [word.pronunciations[0] for word in term.words],
    )
    typed, typed_plain = "".join(typed_keys), "".join(word.word for word in term.words)
    rows = []
    for it in candidates:
        heard, sound, said = "".join(it.keys), arrays.phones(*it.span), sounding.said[it.pronunciation]
        near = normalized_similarity(typed, heard)
        marks = 0.0  # diacritics count only where they were typed
        if typed_plain != typed:
            marks = (
                normalized_similarity(typed_plain, "".join(map(plain, arrays.texts(it.first, it.last))))
                - near
            )
        rows.append(
            (
                *(
                    sound == said,
                    normalized_similarity(said, sound),
                    sound[:1] == said[:1],
                    sound[-1:] == said[-1:],
                ),
                min([partial_ratio(word, sound) for word in word_sounds]) / 100,
                *(heard == typed, near, heard[:1] == typed[:1], heard[-1:] == typed[-1:]),
                min([partial_ratio(word, heard) for word in typed_keys]) / 100,
                sum([word in it.keys for word in typed_keys]) / len(typed_keys),
                heard.startswith(typed) or typed.startswith(heard),
                marks,
            )
        )
    return dict(zip(_STRING_COLUMNS, np.array(rows, np.float64).T, strict=True))


def _confidences(arrays: PassageArrays, words: Places) -> Column:
    return np.where(
        arrays.has(Role.RATED, words), arrays.words["posterior"][words] / POSTERIOR_SCALE, UNRATED_CONFIDENCE
    )


def _usual_confidences(arrays: PassageArrays, passages: Places) -> Column:
    """The mean over a passage's first words. Recognisers differ widely in what they call sure."""
    starts = arrays.first_word[passages]
    stops = np.append(arrays.first_word, len(arrays.words))[passages + 1]
    wanted = starts[:, None] + np.arange(USUAL_WORDS)
    words = np.minimum(wanted, stops[:, None] - 1)
    on_path = (words == wanted) & ~arrays.has(Role.GUESS, words)
    usual: Column = (_confidences(arrays, words) * on_path).sum(axis=1) / on_path.sum(axis=1)
    return usual


def _neighbours(arrays: PassageArrays, firsts: Places, lasts: Places) -> Places:
    """(2, candidates): the word before and the word after. At the end of a strand, the run's own word stands in."""
    after = np.minimum(lasts + 1, len(arrays.words) - 1)
    return np.stack(
        [firsts - ~arrays.has(Role.FIRST, firsts), np.where(arrays.has(Role.FIRST, after), lasts, after)]
    )
