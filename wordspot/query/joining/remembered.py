"""A sentence that was typed from memory, with a word wrong, added or left out."""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import inf

from wordspot.language.commonness import commonness
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.match import Batches, Match, loosest, side_by_side
from wordspot.query.methods.requests import BATCH_PASSAGES, further_passages
from wordspot.query.snippets import Stretch, stretches
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms.term import Term, TermWord
from wordspot.speech.hit import MatchKind
from wordspot.speech.packing import columns
from wordspot.speech.spelling import key
from wordspot.store.interface import Containing

FEWEST_WORDS = 5
WORDS_A_SLIP = 8  # one slip is allowed in so many words, which also lie whole in one passage
LEAST_SURPRISAL = (
    10.0  # of the words that are right, in powers of ten: "he was born in" has 6, and is anyone's
)
PROBABILITY = 0.75  # times the share of the words that are right

Pairs = tuple[tuple[int, int], ...]  # places in the sentence and in the speech, of the words that are right


def remembered(finder: PhraseFinder, sentence: Phrase) -> Batches:
    """The places that differ from a sentence by a slip or so, and share too much with it for that to be chance."""
    if len(sentence.words) < FEWEST_WORDS or sentence.has_pattern:
        return iter(())
    by_word = [finder.terms(sentence.part(at, at + 1)) for at in range(len(sentence.words))]
    return side_by_side(_in_language(finder, terms) for terms in zip(*by_word, strict=True))


def _in_language(finder: PhraseFinder, terms: Sequence[Term]) -> Batches:
    words = [term.words[0] for term in terms]
    surprisals = [max(0.0, 8 - commonness(word.word, terms[0].language)) for word in words]
    if sum(surprisals) < LEAST_SURPRISAL:
        return
    most_slips = max(1, len(words) // WORDS_A_SLIP)
    windows = [words[WORDS_A_SLIP * at : WORDS_A_SLIP * (at + 1)] for at in range(most_slips // 2 + 1)]
    all_but_one = [
        [tuple(word.spellings) for word in (*window[:at], *window[at + 1 :])]
        for window in windows
        for at in range(len(window))
    ]
    request = Containing(all_but_one, BATCH_PASSAGES, finder.within(terms[0]))
    (first,) = finder.store.find([request])
    for passages in chain([first], further_passages(request, first, finder.store)):
        wholes = [Match(it, columns(it.packed).channel, 0.0, inf, 0.0, "word") for it in passages]
        yield finder.by_speaker(
            [
                _match(stretch, words, pairs)
                for stretch in stretches(finder.store, wholes, len(words))
                for pairs in alignments(words, list(map(key, stretch.texts)), most_slips)
                if sum(surprisals[at] for at, _ in pairs) >= LEAST_SURPRISAL
                and stretch.is_unbroken(pairs[0][1], pairs[-1][1] + 1)
            ]
        )


def alignments(words: Sequence[TermWord], keys: Sequence[str], most_slips: int) -> Iterator[Pairs]:
    """For each word of the speech at which the sentence can end with 1 to `most_slips` edits, the best way."""
    column: list[tuple[int, Pairs]] = [(n, ()) for n in range(len(words) + 1)]
    for place, heard in enumerate(keys):
        before, column = column, [(0, ())]
        for at, word in enumerate(words):
            slips, pairs = before[at]
            across = (slips, (*pairs, (at, place))) if heard in word.spellings else (slips + 1, pairs)
            steps = across, (before[at + 1][0] + 1, before[at + 1][1]), (column[at][0] + 1, column[at][1])
            column.append(min(steps, key=lambda it: (it[0], -len(it[1]))))
        if 0 < column[-1][0] <= most_slips and column[-1][1][-1][1] == place:
            yield column[-1][1]


def _match(stretch: Stretch, words: Sequence[TermWord], pairs: Pairs) -> Match:
    texts = stretch.texts
    kind: MatchKind = loosest(words[at].spellings[key(texts[place])] for at, place in pairs)
    return stretch.match(pairs[0][1], pairs[-1][1] + 1, PROBABILITY * len(pairs) / len(words), kind)
