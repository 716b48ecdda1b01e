import pytest

from wordspot import QueryError
from wordspot.query.syntax.parser import parse
from wordspot.query.syntax.tree import AllOf, AnyOf, Narrowed, Near, Words


def shape(node):
    """A tree as text, with every node in brackets."""
    if isinstance(node, Words | Near):
        inside = " ".join(map(spelt, node.phrases))
        return f"[{inside}]" + (f"~{node.most_between}" if isinstance(node, Near) else "")
    if isinstance(node, Narrowed):
        fields = [f"{'-' * it.negated}{it.name}={it.value}" for it in node.fields]
        return f"({' '.join([shape(node.part), *fields, *('-' + spelt(it) for it in node.away)])})"
    lacking = "".join(f" NOT {shape(it)}" for it in node.lacking) if isinstance(node, AllOf) else ""
    return f"({(' OR ' if isinstance(node, AnyOf) else ' AND ').join(map(shape, node.parts))}{lacking})"


def spelt(phrase):
    assert len(phrase.written) == len(phrase.words)
    words = (f"={word}" if place in phrase.exact else word for place, word in enumerate(phrase.words))
    return "+" * phrase.mandatory + "_".join(words)


def parsed(query):
    return parse(query, {"speaker", "place of birth"}.__contains__)


@pytest.mark.parametrize(
    ("query", "tree"),
    [
        ("Nicholas  WINTON!", "[nicholas winton]"),
        ('"to be OR not -me" now', "[to_be_or_not_me now]"),
        ("„druhá válka“", "[druhá_válka]"),
        ('+war +"the end"', "[+war +the_end]"),
        ("+(wars)", "[+=wars]"),
        ('"the (cold wars) end"', "[the_=cold_=wars_end]"),
        ("covid-19 C++", "[covid_19 c]"),
        ("war and peace NEAR not", "[war and peace near not]"),
        ("vál\u00adka\tmír", "[válka mír]"),
        ("a b AND c OR d", "(([a b] AND [c]) OR [d])"),
        ("a - b -- c", "[a b c]"),
        ('a -b -"c d" -(e OR f)', "([a] -b -c_d -e -f)"),
        ("a OR b -c", "(([a] OR [b]) -c)"),
        ("a OR (b -c)", "([a] OR ([b] -c))"),
        ("a AND -b", "([a] -b)"),
        ("a NOT b", "([a] NOT [b])"),
        ("NOT b AND a AND NOT c d", "([a] NOT [b] NOT [c d])"),
        ("a NOT b OR c", "(([a] NOT [b]) OR [c])"),
        ("a NOT (b OR c)", "([a] NOT ([b] OR [c]))"),
        ("a NOT b -c", "([a] NOT ([b] -c))"),
        ("(a OR b) AND c", "(([a] OR [b]) AND [c])"),
        ("+(a OR b) c", "([+a c] OR [+b c])"),
        ("(a AND b) c", "([c] AND ([a] AND [b]))"),
        ("((wars))", "[=wars]"),
        ("Acquí* *stein, organi?ed it? * ?", "[acqui* *stein organi?ed it]"),
        ('"covid-1* o\'bri*"', "[covid_1*_o'bri*]"),
        ('a NEAR/7 "b c"', "[a b_c]~7"),
        ('"a b c"~3', "[a b c]~3"),
        ('("a b"~3)', "[a b]~3"),
        ("(a OR b) NEAR/0 c", "([a c]~0 OR [b c]~0)"),
        ("x a NEAR/2 b y", "([x y] AND [a b]~2)"),
        ('a speaker:Eva "place of birth":"New York"', "([a] speaker=Eva place of birth=New York)"),
        ('10:30 note:this "speaker:Eva"', "[10_30 note_this speaker_eva]"),
        ("speaker:Eva a OR b", "(([a] OR [b]) speaker=Eva)"),
        ("a speaker:Eva OR b speaker:Jan", "(([a] speaker=Eva) OR ([b] speaker=Jan))"),
        ("a (speaker:Eva OR speaker:Jan)", "(([a] speaker=Eva) OR ([a] speaker=Jan))"),
        ("a -speaker:Eva", "([a] -speaker=Eva)"),
        ("a NOT speaker:Eva", "([a] -speaker=Eva)"),
        ("a NOT b speaker:Eva", "(([a] NOT [b]) speaker=Eva)"),
    ],
)
def test_a_query_becomes_a_tree(query, tree):
    assert shape(parsed(query)) == tree


def test_words_keep_their_case_and_signs():
    assert [it.written for it in parsed("US 20 € $ 5").phrases] == [("US",), ("20\xa0€",), ("$\xa05",)]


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
        ("(war OR peace", 0, "bracket is never closed"),
        ("-war", 1, "only narrows a search"),
        ("NOT war", 4, "only narrows a search"),
        ("war OR speaker:Eva", 7, "only narrows a search"),
        ("war NOT", 4, "NOT needs a word"),
        ("war NEAR/5", 4, "NEAR needs a word"),
        ("war NEAR/101 peace", 4, "up to 100"),
        ("war NEAR/x peace", 4, "as a number"),
        ("a NEAR/1 b NEAR/1 c", 11, "joins two words"),
        ("a -(b AND c)", 11, "- takes a word"),
        ("*a*b*c*d*e*f*", 0, "6 wildcards"),
        ("(" * 500 + "a" + ")" * 499, 10, "10 deep"),
        ("(a OR b) " * 6, 52, "32 alternatives"),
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
        parsed(query)
    assert raised.value.position == position
