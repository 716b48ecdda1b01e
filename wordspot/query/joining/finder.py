"""Finding one phrase, of any length, in every language of an index."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from itertools import chain, islice
from math import inf

from wordspot.query.joining.fields import both
from wordspot.query.joining.guesses import doubted
from wordspot.query.joining.pieces import Chain, extended, pieces
from wordspot.query.match import Batches, Match, best_first, joined_match, side_by_side
from wordspot.query.methods import method_named
from wordspot.query.methods.contract import Remarks, Scope
from wordspot.query.methods.prefetch import Prefetcher
from wordspot.query.methods.requests import spelt_request
from wordspot.query.options import SearchOptions
from wordspot.query.snippets import speakers_of
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms.pooling import expanders
from wordspot.query.terms.term import Term
from wordspot.query.terms.wildcards import Wildcards
from wordspot.query.verdicts import judging
from wordspot.speech.passage import MAX_PHRASE_WORDS, Passage, trigrams
from wordspot.speech.recording import Recording
from wordspot.store.interface import Containing, Filter, Store

MOST_BATCHES = 40  # of one phrase, where all its matches must be held at once


class PhraseFinder:
    """Finds the phrases of one search, within a filter. Its narrowed copies share what it has learnt."""

    def __init__(self, store: Store, options: SearchOptions) -> None:
        self.store, self.options, self.totals = store, options, store.totals()
        self.filter: Filter | None = options.within  # None admits nothing
        self.method = method_named(options.method)
        self.remarks = Remarks()
        self._fetcher, self._wildcards = Prefetcher(store), Wildcards(store)
        self._expanders = cache(
            partial(expanders, store, self.totals.seconds, forms=options.forms, homophones=options.by_sound)
        )

    def narrowed(self, within: Filter | None) -> "PhraseFinder":
        """The same search, within another filter as well."""
        other = copy(self)
        other.filter = self.filter and within and both(self.filter, within)
        return other

    def for_any_speaker(self) -> "PhraseFinder":
        """The same search, whoever speaks."""
        other = copy(self)
        other.filter = self.filter and replace(self.filter, speaker=None)
        return other

    def find(
        self,
        phrase: Phrase,
        only: Sequence[Passage] | None = None,
        by_sound: bool = True,
        brief: bool = False,
    ) -> Batches:
        """A phrase's matches. `only` and `brief` are as in `Scope`."""
        verdicts = self.options.verdicts(" ".join(phrase.words))
        return map(judging(verdicts), self._find(phrase, only, by_sound, brief))

    def _find(self, phrase: Phrase, only: Sequence[Passage] | None, by_sound: bool, brief: bool) -> Batches:
        if len(phrase.words) > MAX_PHRASE_WORDS:
            return self._find_in_pieces(phrase, by_sound and not phrase.exact)
        options, by_spelling = self.options, self.options.by_spelling or phrase.has_pattern
        by_sound = (
            by_sound and options.by_sound and not phrase.exact and not phrase.has_pattern
        ) or not by_spelling
        scope = Scope(
            self.store,
            self._fetcher,
            self.totals,
            Filter(),
            by_spelling,
            by_sound,
            options.deep,
            options.explain,
            brief,
            only,
            self.remarks,
        )
        streams: Iterable[Batches] = (
            self.method.search(
                term, replace(scope, within=self.within(term), by_sound=by_sound and term.has_sound)
            )
            for term in self.terms(phrase)
            if by_spelling or term.has_sound
        )
        if self.method.calibrated:
            streams = (map(doubted, it) for it in streams)
        return map(self.by_speaker, side_by_side(streams))

    def gather(self, batches: Batches) -> list[Match]:
        """All matches at once, up to a limit that the user is told of."""
        matches = list(chain.from_iterable(islice(batches, MOST_BATCHES)))
        if next(batches, None) is not None:
            self.remarks.note(
                "A part of the query is too common to read in full. Narrow it with a filter.", True
            )
        return matches

    def recordings(self, ids: Iterable[str] | None = None) -> Iterator[Recording]:
        """Those that pass the filter, of all or of some."""
        if self.filter is None:
            return iter(())
        return self.store.recordings(
            set(ids) if ids is not None else self.filter.recordings or None, self.filter
        )

    def admitted(self, matches: Sequence[Match]) -> list[Match]:
        """Those of some matches that the filter lets through."""
        passing = {it.id for it in self.recordings(match.passage.recording for match in matches)}
        channel = self.filter and self.filter.channel
        on_channel = (it for it in matches if not channel or it.channel.casefold() == channel.casefold())
        return self.by_speaker([it for it in on_channel if it.passage.recording in passing])

    def by_speaker(self, matches: list[Match]) -> list[Match]:
        """A store filters by who speaks in a passage; this, by who speaks the very words."""
        if not (wanted := self.filter and self.filter.speaker):
            return matches
        return [it for it in matches if wanted.casefold() in map(str.casefold, speakers_of(it) or {wanted})]

    def is_spelt(self, phrase: Phrase) -> bool:
        """Whether a phrase can be sought by its spelling within given passages."""
        short = len(phrase.words) <= MAX_PHRASE_WORDS
        return short and self.options.by_spelling and any(term.written for term in self.terms(phrase))

    def expect(self, phrases: Iterable[Phrase]) -> None:
        """Have the first batch of a brief search for each spelling come with the next request to the store."""
        for phrase in filter(self.is_spelt, phrases):
            self._fetcher.expect(self._brief_requests(phrase))

    def n_spelt(self, phrase: Phrase) -> float:
        """How many passages hold a phrase's spelling: infinity if they fill the first batch of a brief search."""
        requests = self._brief_requests(phrase)
        batches = zip(requests, self._fetcher.find(requests), strict=True)
        return sum(len(batch) if len(batch) < request.limit else inf for request, batch in batches)

    def openers(self, phrase: Phrase) -> set[str]:
        """The spellings with which a phrase may begin."""
        return {key for term in self.terms(phrase) for words in term.readings for key in words[0].spellings}

    def frequency(self, phrase: Phrase) -> float:
        """No more passages than this hold the phrase's sound."""
        grams = [trigrams(term.pronunciations[0]).tolist() for term in self.terms(phrase)]
        return sum(min(self.store.frequencies(some).values(), default=inf) for some in grams)

    def terms(self, phrase: Phrase) -> list[Term]:
        """The phrase, expanded in each language that the filter admits."""
        terms = (
            self._wildcards.term(phrase, expander.term) if phrase.has_pattern else expander.term(phrase)
            for expander in (self._expanders(self.filter.language) if self.filter else ())
        )
        return [term for term in terms if term]

    def within(self, term: Term) -> Filter:
        """The filter for a term's passages. One that stands for every language needs none for that."""
        is_apart = len(self.totals.seconds) > 1 and not term.is_pooled
        return replace(self.filter or Filter(), language=term.language if is_apart else None)

    def _brief_requests(self, phrase: Phrase) -> list[Containing]:
        return [spelt_request(term, self.within(term), brief=True) for term in self.terms(phrase)]

    def _find_in_pieces(self, phrase: Phrase, by_sound: bool) -> Batches:
        finder, chains = self, list[Chain]()
        for piece in pieces(phrase, self.totals.seconds):
            matches = self.gather(finder.find(piece, by_sound=by_sound))
            chains = extended(chains, matches) if chains else [(match,) for match in matches]
            if not chains:
                return
            finder = self.narrowed(
                Filter(recordings=tuple(sorted({it[0].passage.recording for it in chains})))
            )
        yield best_first(joined_match(parts, min(part.probability for part in parts)) for parts in chains)
