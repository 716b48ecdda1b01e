"""Finding one phrase, of any length, in every language of an index."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice
from math import inf

from wordspot.query.joining.pieces import Chain, extended, pieces
from wordspot.query.match import Batches, Match, best_first, joined_match, side_by_side
from wordspot.query.methods import method_named
from wordspot.query.methods.contract import Scope
from wordspot.query.methods.prefetch import Prefetcher
from wordspot.query.methods.requests import spelt_request
from wordspot.query.options import SearchOptions
from wordspot.query.snippets import speakers_of
from wordspot.query.syntax.parser import Phrase
from wordspot.query.terms.expansion import Expander
from wordspot.query.terms.term import Term
from wordspot.speech.passage import MAX_PHRASE_WORDS, Passage, trigrams
from wordspot.store.interface import Containing, Filter, Store

MOST_BATCHES = 30  # of one phrase, where all its matches must be held at once


class PhraseFinder:
    """Finds the phrases of one search. `notes` gathers what the user should be told."""

    def __init__(self, store: Store, options: SearchOptions) -> None:
        self.store, self.options = store, options
        self.notes: list[str] = []
        self._fetcher, self._totals = Prefetcher(store), store.totals()
        self.method = method_named(options.method)
        held = sorted(self._totals.seconds)
        self._mixed = len(held) > 1
        self._languages = [language for language in held if options.within.language in (None, language)]
        self._expanders = [
            Expander(store, language, options.forms, homophones=options.by_sound)
            for language in self._languages
        ]

    def find(
        self,
        phrase: Phrase,
        recordings: Sequence[str] = (),
        only: Sequence[Passage] | None = None,
        by_sound: bool = True,
        brief: bool = False,
    ) -> Batches:
        """A phrase's matches. `recordings` narrows the filter; `only` and `brief` are as in `Scope`."""
        if len(phrase.words) > MAX_PHRASE_WORDS:
            return self._find_in_pieces(phrase, recordings, by_sound and not phrase.exact)
        by_sound = (by_sound and self.options.by_sound and not phrase.exact) or not self.options.by_spelling
        scope = Scope(
            self.store,
            self._fetcher,
            self._totals,
            self.options.within,
            self.options.by_spelling,
            by_sound,
            self.options.deep,
            self.options.explain,
            brief,
            only,
            self.notes,
        )
        streams = (
            self.method.search(term, replace(scope, within=self._within(term, recordings)))
            for term in self._terms(phrase)
        )
        return map(self._by_speaker, side_by_side(streams))

    def gather(self, batches: Batches) -> list[Match]:
        """All matches at once, up to a limit that the user is told of."""
        matches = list(chain.from_iterable(islice(batches, MOST_BATCHES)))
        if next(batches, None) is not None:
            self.notes.append("A part of the query is too common to read in full. Narrow it with a filter.")
        return matches

    def is_spelt(self, phrase: Phrase) -> bool:
        """Whether a phrase can be sought by its spelling within given passages."""
        short = len(phrase.words) <= MAX_PHRASE_WORDS
        return short and self.options.by_spelling and any(term.written for term in self._terms(phrase))

    def expect(self, phrases: Iterable[Phrase], recordings: Sequence[str]) -> None:
        """Have the first batch of a brief search for each spelling come with the next request to the store."""
        for phrase in filter(self.is_spelt, phrases):
            self._fetcher.expect(self._brief_requests(phrase, recordings))

    def n_spelt(self, phrase: Phrase, recordings: Sequence[str]) -> float:
        """How many passages hold a phrase's spelling: infinity if they fill the first batch of a brief search."""
        requests = self._brief_requests(phrase, recordings)
        batches = zip(requests, self._fetcher.find(requests), strict=True)
        return sum(len(batch) if len(batch) < request.limit else inf for request, batch in batches)

    def openers(self, phrase: Phrase) -> set[str]:
        """The spellings with which a phrase may begin."""
        return {key for term in self._terms(phrase) for words in term.readings for key in words[0].spellings}

    def frequency(self, phrase: Phrase) -> float:
        """No more passages than this hold the phrase's sound."""
        grams = [trigrams(term.pronunciations[0]).tolist() for term in self._terms(phrase)]
        return sum(min(self.store.frequencies(some).values(), default=inf) for some in grams)

    def _terms(self, phrase: Phrase) -> list[Term]:
        return [expander.term(phrase) for expander in self._expanders]

    def _within(self, term: Term, recordings: Sequence[str]) -> Filter:
        """An index in one language needs no filter for it."""
        within, language = self.options.within, term.language if self._mixed else None
        return replace(within, recordings=tuple(recordings) or within.recordings, language=language)

    def _brief_requests(self, phrase: Phrase, recordings: Sequence[str]) -> list[Containing]:
        return [
            spelt_request(term, self._within(term, recordings), brief=True) for term in self._terms(phrase)
        ]

    def _by_speaker(self, matches: list[Match]) -> list[Match]:
        """A store filters by who speaks in a passage; this, by who speaks the very words."""
        if (wanted := self.options.within.speaker) is None:
            return matches
        return [it for it in matches if wanted.casefold() in map(str.casefold, speakers_of(it) or {wanted})]

    def _find_in_pieces(self, phrase: Phrase, recordings: Sequence[str], by_sound: bool) -> Batches:
        chains: list[Chain] = []
        for piece in pieces(phrase, self._languages):
            matches = self.gather(self.find(piece, recordings, by_sound=by_sound))
            chains = extended(chains, matches) if chains else [(match,) for match in matches]
            if not chains:
                return
            recordings = sorted({parts[0].passage.recording for parts in chains})
        yield best_first(joined_match(parts, min(part.probability for part in parts)) for parts in chains)
