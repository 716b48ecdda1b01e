"""Building a tree from what was read: how far a filter or a minus reaches, and what brackets beside words mean.

While a query is read, a filter or a minus that has no words yet narrows `NO_WORDS`, and brackets leave an `AnyOf`
of one part, which keeps what they hold from reaching out. `finished` removes both.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from wordspot.query.syntax.tree import AllOf, AnyOf, Narrowed, Near, Node, Phrase, Words

MAX_ALTERNATIVES = 32  # that brackets side by side multiply out to
NO_WORDS = Words(())


class CombiningError(Exception):
    """The parts make no query. The parser adds the place."""


def any_of(parts: Sequence[Node]) -> Node:
    """OR. Filters and minuses reach over all its parts, unless several parts have their own."""
    if len(parts) > 1 and sum(isinstance(it, Narrowed) for it in parts) == 1:
        return _narrowed(AnyOf(tuple(map(_inner, parts))), parts)
    return AnyOf(tuple(parts)) if len(parts) > 1 else parts[0]


def all_of(parts: Sequence[Node], lacking: Sequence[Node]) -> Node:
    """AND and NOT. Filters reach over all of it, and NOT before filters alone turns each round."""
    wanted, unwanted = list(parts), []
    for part in lacking:
        if _has_words(part):
            unwanted.append(replace(part, fields=()) if isinstance(part, Narrowed) else part)
            wanted.append(Narrowed(NO_WORDS, part.fields if isinstance(part, Narrowed) else ()))
        else:
            wanted.append(away_from(part))

    def one(chosen: Sequence[Node]) -> Node:
        worded = tuple(it for it in map(_inner, chosen) if it != NO_WORDS)
        return _narrowed(AllOf(worded, tuple(unwanted)) if worded or unwanted else NO_WORDS, chosen)

    return _each([[it] if _has_words(it) else list(_alternatives(it)) for it in wanted], one)


def side_by_side(items: Sequence[Node]) -> Node:
    """`(a OR b) c` is `a c OR b c`. What is no word or phrase, such as NEAR, joins the rest as with AND."""
    if sum(map(_has_words, items)) < 2:
        return all_of(items, ())

    def one(chosen: Sequence[Node]) -> Node:
        inner = list(map(_inner, chosen))
        words = Words(tuple(phrase for it in inner if isinstance(it, Words) for phrase in it.phrases))
        return _narrowed(all_of([words, *(it for it in inner if not isinstance(it, Words))], ()), chosen)

    return _each([list(_alternatives(it)) for it in items], one)


def mandatory(node: Node) -> Node:
    """A plus. Anything but words is mandatory as it is."""
    marked = (
        Words(tuple(replace(phrase, mandatory=True) for phrase in it.phrases))
        if isinstance(it, Words)
        else it
        for it in _alternatives(node)
    )
    return AnyOf(tuple(marked))


def away_from(node: Node) -> Node:
    """A minus."""
    if _has_words(node):
        return Narrowed(NO_WORDS, away=tuple(_phrases(node, "-")))
    filters = [it for it in _alternatives(node) if isinstance(it, Narrowed)]
    if any(it.away for it in filters):
        raise CombiningError("A minus cannot be turned round. Leave out the NOT or the minus")
    return Narrowed(
        NO_WORDS, tuple(replace(it, negated=not it.negated) for each in filters for it in each.fields)
    )


def near(one: Node, other: Node, most_between: int) -> Node:
    """NEAR, for each pair of their alternatives."""
    pairs = list(product(_phrases(one, "NEAR"), _phrases(other, "NEAR")))
    _require_few(len(pairs))
    return AnyOf(tuple(Near(pair, most_between) for pair in pairs))


def finished(node: Node) -> Node:
    """The same query with no idle node, or a refusal if some part has nothing to find."""
    if isinstance(node, Narrowed):
        return replace(node, part=finished(node.part)) if node.fields or node.away else finished(node.part)
    if node == NO_WORDS or (isinstance(node, AllOf) and not node.parts):
        raise CombiningError("A minus, NOT or a filter only narrows a search. Add a word to look for")
    if isinstance(node, Words | Near):
        return node
    parts = tuple(map(finished, node.parts))
    if isinstance(node, AllOf) and node.lacking:
        return AllOf(parts, tuple(map(finished, node.lacking)))
    return replace(node, parts=parts) if len(parts) > 1 else parts[0]


def _each(choices: Sequence[Sequence[Node]], build: Callable[[Sequence[Node]], Node]) -> Node:
    _require_few(prod(map(len, choices)))
    built = tuple(map(build, product(*choices)))
    return AnyOf(built) if len(built) > 1 else built[0]


def _require_few(n_alternatives: int) -> None:
    if n_alternatives > MAX_ALTERNATIVES:
        raise CombiningError(
            f"These brackets make more than {MAX_ALTERNATIVES} alternatives. Put AND between them"
        )


def _alternatives(node: Node) -> Iterator[Node]:
    if isinstance(node, AnyOf) or (isinstance(node, AllOf) and len(node.parts) == 1 and not node.lacking):
        for part in node.parts:
            yield from _alternatives(part)
    elif isinstance(node, Narrowed):
        yield from (_narrowed(_inner(it), [it, node]) for it in _alternatives(node.part))
    else:
        yield node


def _phrases(node: Node, operator: str) -> Iterator[Phrase]:
    for it in _alternatives(node):
        if not isinstance(it, Words) or len(it.phrases) != 1:
            raise CombiningError(
                f'{operator} takes a word, a "phrase", or several of those with OR in brackets'
            )
        yield it.phrases[0]


def _has_words(node: Node) -> bool:
    return any(_inner(it) != NO_WORDS for it in _alternatives(node))


def _inner(node: Node) -> Node:
    return node.part if isinstance(node, Narrowed) else node


def _narrowed(node: Node, sources: Sequence[Node]) -> Node:
    """A node with the filters and minuses of some others."""
    narrowing = [it for it in (node, *sources) if isinstance(it, Narrowed)]
    fields = tuple(dict.fromkeys(field for it in narrowing for field in it.fields))
    away = tuple(dict.fromkeys(phrase for it in narrowing for phrase in it.away))
    return Narrowed(_inner(node), fields, away) if fields or away else _inner(node)
