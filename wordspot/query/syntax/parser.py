"""The query language, by recursive descent. From the loosest to the tightest:

any   = all { OR all }
all   = [NOT] run { (AND | NOT | AND NOT) run }
run   = item { item }
item  = [+ | -] (field | atom [NEAR/n atom])
atom  = word | "words" [~n] | (words) | ( any )
"""

from collections.abc import Callable
from dataclasses import replace

from wordspot.query.syntax import combining
from wordspot.query.syntax.combining import NO_WORDS, CombiningError
from wordspot.query.syntax.tokens import Token, phrase_of, printable, tokens
from wordspot.query.syntax.tree import AnyOf, Field, Narrowed, Near, Node, Phrase, Words, joined
from wordspot.speech.errors import QueryError
from wordspot.speech.spelling import plain_words

SYNTAX = 'Words, "a phrase", +mandatory, -unwanted, (exact), wild*cards, AND, OR, NOT, NEAR/5, field:value.'

MAX_QUERY_CHARS = 1000
MAX_QUERY_WORDS = 64
MAX_DEPTH = 10  # of brackets
MAX_BETWEEN = 100  # words, for NEAR
MAX_WILDCARDS = 6  # in one word

_ENDS_A_RUN = ("", ")", "AND", "OR", "NOT")


def parse(query: str, is_field: Callable[[str], bool] = lambda _: False) -> Node:
    """Read a query. Operators are such only in capitals, and `name:value` only where `is_field` says so."""
    if len(query) > MAX_QUERY_CHARS:
        raise QueryError(f"The query is longer than {MAX_QUERY_CHARS} characters. Shorten it.")
    if len(plain_words(query)) > MAX_QUERY_WORDS:
        raise QueryError(f"The query has more than {MAX_QUERY_WORDS} words. Shorten it.")
    return _Parser(printable(query), is_field).query()


class _Parser:
    def __init__(self, query: str, is_field: Callable[[str], bool]) -> None:
        self._query, self._tokens = query, list(tokens(query, is_field))
        self._at = self._depth = 0

    def query(self) -> Node:
        try:
            node = self._any()
            if self._next.kind:
                raise self._error("This bracket was never opened", self._next)
            return combining.finished(node)
        except CombiningError as error:
            raise self._error(str(error), self._tokens[max(0, self._at - 1)]) from None

    def _any(self) -> Node:
        parts = [self._all()]
        while self._skip("OR"):
            parts.append(self._all())
        return combining.any_of(parts)

    def _all(self) -> Node:
        parts: list[Node] = []
        lacking: list[Node] = []
        while not (parts or lacking) or self._skip("AND") or self._next.kind == "NOT":
            (lacking if self._skip("NOT") else parts).append(self._run())
        return combining.all_of(parts, lacking)

    def _run(self) -> Node:
        items, first = [], self._at
        while self._next.kind not in _ENDS_A_RUN:
            if (item := self._item()) != NO_WORDS:
                items.append(item)
        if items:
            return combining.side_by_side(items)
        for token in (self._next, self._tokens[first - 1]):
            if token.kind in ("AND", "OR", "NOT"):
                raise self._error(f"{token.kind} needs a word on each side", token)
        if self._next.kind == ")" and not self._depth:
            raise self._error("This bracket was never opened", self._next)
        raise self._error("The query has no word in it. Type a word or a name", self._tokens[first])

    def _item(self) -> Node:
        sign = self._skip("+") or self._skip("-")
        if field := self._skip("field"):
            return Narrowed(NO_WORDS, (Field(field.text, field.value, bool(sign and sign.kind == "-")),))
        follows = not sign or (self._next.start == sign.end and self._next.kind in ("text", "quote", "("))
        node = self._proximity() if follows else NO_WORDS
        if not sign or (sign.kind == "-" and node == NO_WORDS):
            return node
        if node == NO_WORDS:
            raise self._error("A + must stand right before the word that it makes mandatory", sign)
        return combining.mandatory(node) if sign.kind == "+" else combining.away_from(node)

    def _proximity(self) -> Node:
        node = self._atom()
        if not (near := self._skip("NEAR")):
            return node
        other = self._atom() if self._next.kind in ("text", "quote", "(") else NO_WORDS
        if NO_WORDS in (node, other):
            raise self._error("NEAR needs a word on each side", near)
        if self._next.kind == "NEAR":
            raise self._error('NEAR joins two words. For more, write "one two three"~10', self._next)
        return combining.near(node, other, self._distance(near))

    def _atom(self) -> Node:
        token = self._next
        if token.kind == "NEAR":
            raise self._error("NEAR needs a word on each side", token)
        if token.kind == "quote":
            return self._quoted()
        if token.kind == "(" and self._groups():
            return self._group()
        phrase = self._words()
        return Words((phrase,)) if phrase.words else NO_WORDS

    def _groups(self) -> bool:
        """Whether the brackets that open here hold an operator. Round plain words they mean that spelling."""
        inside = (it.kind for it in self._tokens[self._at + 1 :] if it.kind != "text")
        return next(it for it in inside if it != "quote") not in (")", "") or any(
            it.value for it in self._tokens[self._at : self._closing()] if it.kind == "quote"
        )

    def _closing(self) -> int:
        return next(at for at in range(self._at, len(self._tokens)) if self._tokens[at].kind in (")", ""))

    def _group(self) -> Node:
        opening = self._take()
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._error(f"Brackets may be nested {MAX_DEPTH} deep at most", opening)
        node = self._any()
        if not self._skip(")"):
            raise self._error("This bracket is never closed", opening)
        self._depth -= 1
        return AnyOf((node,))

    def _quoted(self) -> Node:
        opening, parts = self._take(), []
        while not (closing := self._skip("quote")):
            if not self._next.kind:
                raise self._error("This quotation mark is never closed", opening)
            if (part := self._words()).words:
                parts.append(part)
        if not parts:
            raise self._error("There is no word between these quotation marks", opening)
        if closing.value and len(parts) > 1:
            return Near(tuple(parts), self._distance(closing))
        return Words((joined(parts),))

    def _words(self) -> Phrase:
        """One token's words, or those between a pair of brackets."""
        opening = self._take()
        if opening.kind == ")":
            raise self._error("This bracket was never opened", opening)
        if opening.kind != "(":
            return self._phrase(opening)
        inside, self._at = self._tokens[self._at : self._closing()], self._closing()
        if not self._skip(")"):
            raise self._error("This bracket is never closed", opening)
        if not (phrase := joined(map(self._phrase, inside))).words:
            raise self._error("There is no word between these brackets", opening)
        return replace(phrase, exact=frozenset(range(len(phrase.words))))

    def _phrase(self, token: Token) -> Phrase:
        phrase = phrase_of(token.text)
        if any(word.count("*") + word.count("?") > MAX_WILDCARDS for word in phrase.words):
            raise self._error(f"A word may have {MAX_WILDCARDS} wildcards at most", token)
        return phrase

    def _distance(self, token: Token) -> int:
        if not token.value.isdecimal() or int(token.value) > MAX_BETWEEN:
            raise self._error(
                f"Give the most words between as a number up to {MAX_BETWEEN}, as in NEAR/5", token
            )
        return int(token.value)

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _skip(self, kind: str) -> Token | None:
        return self._take() if self._next.kind == kind else None

    def _error(self, cause: str, token: Token) -> QueryError:
        return QueryError(f"{cause}.", self._query, token.start)
