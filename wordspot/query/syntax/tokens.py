"""A query's text as tokens, and a token's words."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from wordspot.query.syntax.tree import Phrase, is_pattern, joined
from wordspot.speech.spelling import key, normalised

_QUOTES = '"“”„«»'
_TEXT = rf"[^\s{_QUOTES}()]"
_TOKEN = re.compile(
    rf"""(?P<quote>[{_QUOTES}])(?:~(?P<slop>\d+)(?!{_TEXT}))?
    | (?P<bracket>[()])
    | (?P<sign>(?<!{_TEXT})\+ | (?<![^\s(])-(?=[\w{_QUOTES}(*?$£€]))
    | (?P<operator>AND|OR|NOT|NEAR/\S*?)(?!{_TEXT})
    | [$£€¥][ ]\d{_TEXT}* | \d[\d.,]*[ ][$£€¥](?![ ]?\d)  # an amount, though a space sets off its sign
    | {_TEXT}+""",
    re.VERBOSE,
)
_FIELD = re.compile(
    rf"""(?:(?P<name>[^\W\d][\w.-]*) | [{_QUOTES}](?P<long_name>[^{_QUOTES}]+)[{_QUOTES}])
    :(?:(?P<value>{_TEXT}+) | [{_QUOTES}](?P<long_value>[^{_QUOTES}]+)[{_QUOTES}])""",
    re.VERBOSE,
)
_HEBREW_QUOTE = re.compile('(?<=[א-ת])"(?=[א-ת])')  # typed for the mark of an abbreviation
_BETWEEN_WORDS = re.compile(r"[!-&(-)+-/:->@\[-`{-~–—…]+")  # punctuation, but for ' and the wildcards


@dataclass(frozen=True, slots=True)
class Token:
    """`kind` is "text", "field", "quote", "NEAR", "" at the end, or else the very operator, sign or bracket."""

    kind: str
    start: int
    end: int
    text: str = ""  # of a field, its name
    value: str = ""  # of a field; or the number after NEAR or a quotation mark


def printable(query: str) -> str:
    """With a space for each control character. A soft hyphen or a joiner lies inside a word, and stays."""
    query = _HEBREW_QUOTE.sub("״", query)
    return "".join(it if it.isprintable() or unicodedata.category(it) == "Cf" else " " for it in query)


def tokens(query: str, is_field: Callable[[str], bool]) -> Iterator[Token]:
    """Between quotation marks, only brackets are syntax."""
    at, quoted = 0, False
    while found := _TOKEN.search(query, at):
        field = None if quoted else _FIELD.match(query, found.start())
        if field and is_field(name := field["name"] or field["long_name"]):
            token = Token("field", *field.span(), name, field["value"] or field["long_value"])
        elif found["quote"]:
            token, quoted = Token("quote", *found.span(), value=found["slop"] or ""), not quoted
        elif syntax := found["bracket"] or (not quoted and (found["sign"] or found["operator"])):
            kind, _, value = syntax.partition("/")
            token = Token(kind, *found.span(), value=value)
        else:
            token = Token("text", *found.span(), found.group())
        yield token
        at = token.end
    yield Token("", len(query), len(query))


def phrase_of(text: str) -> Phrase:
    """A token's words. A ? that ends one is punctuation, and so is a * that touches no letter."""
    pieces = [it.strip("'").rstrip("?") for it in _BETWEEN_WORDS.split(normalised(text))]
    if not any(is_pattern(it) and Phrase.of(it).words for it in pieces):
        return Phrase.of(text)
    return joined(_pattern(it) if is_pattern(it) and Phrase.of(it).words else Phrase.of(it) for it in pieces)


def _pattern(piece: str) -> Phrase:
    pattern = "".join(it if it in "*?'" else key(it) for it in piece)
    return Phrase((re.sub(r"\*+", "*", pattern),), written=(piece,))
