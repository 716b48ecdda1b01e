import pytest

from wordspot import QueryError
from wordspot.query.syntax.parser import Phrase, parse


def phrase(text, exact=(), mandatory=False):
    return Phrase(tuple(text.split()), frozenset(exact), mandatory)


@pytest.mark.parametrize(
    ("query", "group"),
    [
        ("Nicholas  WINTON!", [phrase("nicholas"), phrase("winton")]),
        ('"to be OR not" now', [phrase("to be or not"), phrase("now")]),
        ("„druhá válka“", [phrase("druhá válka")]),
        ('+war +"the end"', [phrase("war", mandatory=True), phrase("the end", mandatory=True)]),
        ("+(wars)", [phrase("wars", [0], mandatory=True)]),
        ('"the (cold wars) end"', [phrase("the cold wars end", [1, 2])]),
        ("covid-19 C++", [phrase("covid 19"), phrase("c")]),
        ("war and peace", [phrase("war"), phrase("and"), phrase("peace")]),
        ("vál\u00adka\tmír", [phrase("válka"), phrase("mír")]),
    ],
)
def test_one_group(query, group):
    assert parse(query) == ((tuple(group),),)


def test_and_binds_more_tightly_than_or():
    a, b, c, d = (phrase(word) for word in "abcd")
    assert parse("a b AND c OR d") == (((a, b), (c,)), ((d,),))


@pytest.mark.parametrize(
    ("query", "position", "cause"),
    [
        ("", 0, "no word in it"),
        ("?!", 0, "no word in it"),
        ('the "war', 4, "quotation mark is never closed"),
        ('war ""', 4, "no word between these quotation marks"),
        ("the (war", 4, "bracket is never closed"),
        ("war)", 3, "never opened"),
        ("war ()", 4, "no word between these brackets"),
        ("(war OR peace)", 5, "They do not group"),
        ("war + peace", 4, "must stand right before"),
        ("war +", 4, "must stand right before"),
        ("AND war", 0, "AND needs a word on each side"),
        ("war OR", 4, "OR needs a word on each side"),
        ("war AND OR peace", 8, "OR needs a word on each side"),
        ("a" * 1001, None, "longer than 1000 characters"),
        ("a " * 65, None, "more than 64 words"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_malformed_query_is_pointed_at(query, position, cause):
    with pytest.raises(QueryError, match=cause) as raised:
        parse(query)
    assert raised.value.position == position
