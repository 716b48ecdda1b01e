"""The query language: words, "a phrase", +mandatory, (exact form), AND and OR."""

import re
import unicodedata
from dataclasses import dataclass, replace

from wordspot.speech.errors import QueryError
from wordspot.speech.spelling import plain_words
from wordspot.speech.verbatim import verbatim_words

MAX_QUERY_CHARS = 1000
MAX_QUERY_WORDS = 64

_QUOTES = '"“”„«»'
_TOKEN = re.compile(rf"[{_QUOTES}()]|(?<![^\s{_QUOTES})])\+|[^\s{_QUOTES}()]+")
_OPERATORS = ("AND", "OR")


@dataclass(frozen=True, slots=True)
class Phrase:
    """Plain words that must follow one another. One typed word may be several: "covid-19"."""

    words: tuple[str, ...]
    exact: frozenset[int] = frozenset()  # the places of the words that were in brackets
    mandatory: bool = False
    written: tuple[str, ...] = ()  # each word as typed, with its case and signs: see `verbatim_words`

    @classmethod
    def of(cls, text: str) -> "Phrase":
        """A text's words, with no operator read into them."""
        return cls(plain_words(text), written=verbatim_words(text))

    def part(self, start: int, stop: int) -> "Phrase":
        """Some of its words."""
        exact = frozenset(place - start for place in self.exact if start <= place < stop)
        return Phrase(self.words[start:stop], exact, written=self.written[start:stop])


Group = tuple[Phrase, ...]  # typed side by side: wanted close together
Query = tuple[tuple[Group, ...], ...]  # OR of AND of groups


def parse(query: str) -> Query:
    """Read a query. AND binds more tightly than OR; both are operators only in capitals."""
    if len(query) > MAX_QUERY_CHARS:
        raise QueryError(f"The query is longer than {MAX_QUERY_CHARS} characters. Shorten it.")
    if len(plain_words(query)) > MAX_QUERY_WORDS:
        raise QueryError(f"The query has more than {MAX_QUERY_WORDS} words. Shorten it.")
    return _Parser(query).query()


def joined(phrases: Group) -> Phrase:
    """Phrases as one, in the order typed."""
    words: list[str] = []
    exact: set[int] = set()
    for phrase in phrases:
        exact.update(len(words) + place for place in phrase.exact)
        words += phrase.words
    return Phrase(tuple(words), frozenset(exact), written=tuple(it for one in phrases for it in one.written))


def _is_kept(letter: str) -> bool:
    """A soft hyphen or a joiner lies inside a word, which a space in its place would cut in two."""
    return letter.isprintable() or unicodedata.category(letter) == "Cf"


class _Parser:
    def __init__(self, query: str) -> None:
        self._query = "".join(letter if _is_kept(letter) else " " for letter in query)
        self._tokens = [(found.group(), found.start()) for found in _TOKEN.finditer(self._query)]
        self._tokens.append(("", len(query)))
        self._at = 0

    def query(self) -> Query:
        alternatives = [[self._group()]]
        while operator := self._next():
            self._at += 1
            if operator == "OR":
                alternatives.append([])
            alternatives[-1].append(self._group())
        return tuple(tuple(groups) for groups in alternatives)

    def _group(self) -> Group:
        phrases, first = [], self._at
        while self._next() and self._next() not in _OPERATORS:
            if (phrase := self._item()).words:
                phrases.append(phrase)
        if phrases:
            return tuple(phrases)
        if self._next():
            raise self._error(f"{self._next()} needs a word on each side", self._at)
        if first:
            raise self._error(f"{self._tokens[first - 1][0]} needs a word on each side", first - 1)
        raise self._error("The query has no word in it. Type a word or a name", first)

    def _item(self) -> Phrase:
        if self._next() != "+":
            return self._phrase()
        plus = self._at
        self._at += 1
        touches = self._tokens[self._at][1] == self._tokens[plus][1] + 1
        phrase = self._phrase() if touches and self._next() else Phrase(())
        if not phrase.words:
            raise self._error("A + must stand right before the word that it makes mandatory", plus)
        return replace(phrase, mandatory=True)

    def _phrase(self) -> Phrase:
        if self._next() not in _QUOTES:
            return self._words()
        opening, parts = self._at, []
        self._at += 1
        while self._next() not in _QUOTES:  # the end, "", is in any string
            parts.append(self._words())
        if not self._next():
            raise self._error("This quotation mark is never closed", opening)
        self._at += 1
        if not (phrase := joined(tuple(parts))).words:
            raise self._error("There is no word between these quotation marks", opening)
        return phrase

    def _words(self) -> Phrase:
        opening, token = self._at, self._next()
        if token == ")":
            raise self._error("This bracket was never opened", opening)
        self._at += 1
        if token != "(":
            return Phrase.of(token)
        words: list[str] = []
        while (token := self._next()) != ")":
            if not token:
                raise self._error("This bracket is never closed", opening)
            if token in ("(", *_OPERATORS):
                raise self._error("Brackets mark an exact form, as in (wars). They do not group", self._at)
            words += plain_words(token)
            self._at += 1
        self._at += 1
        if not words:
            raise self._error("There is no word between these brackets", opening)
        return Phrase(tuple(words), frozenset(range(len(words))), written=tuple(words))

    def _next(self) -> str:
        return self._tokens[self._at][0]

    def _error(self, cause: str, token: int) -> QueryError:
        return QueryError(f"{cause}.", self._query, self._tokens[token][1])
