"""What a query is taken to mean: which sentences it finds by spelling, and which it must not."""

# ruff: noqa: E501

import pytest

from tests.transcripts import srt, write
from wordspot import Archive
from wordspot.query.syntax.tree import Phrase
from wordspot.query.terms.expansion import Expander
from wordspot.speech.spelling import key
from wordspot.speech.verbatim import verbatim_words
from wordspot.store import open_store

# A query, what it finds, and what it does not.
ENGLISH = [
    ("U.S.", ["The US consul", "the u s army", "in the us", "In the U.S. then"], ["They told us", "We left", "told us so", "The U.S.S.R. fell"]),
    ("US", ["The US consul", "To the U.S. then", "TOLD US SO"], ["They told us", "The USS Maine"]),
    ("us", ["They told us"], ["We left", "To the U.S. then"]),
    ("IT", ["Our IT staff"], ["It was late", "Then its tail"]),
    ("WHO", ["The WHO said"], ["Who said so"]),
    ("SALT", ["The SALT talks"], ["Some salt please"]),
    ("CARE package", ["A CARE package came"], ["A care package came"]),
    ("RIVER", ["The river froze", "Two rivers"], []),
    ("AI", ["On AI then", "on a i then", "On A.I. then"], ["It is late", "I am"]),
    ("ai", ["On AI then"], ["It is late"]),
    ("NATO", ["Then Nato came", "Then nato came", "With NATO's help"], []),
    ("COVID-19", ["Then covid-19 came", "With COVID-19"], []),
    ("GP", ["Two GPs came"], ["The GPS failed"]),
    ("GPS", ["The GPS failed"], ["My GP came"]),
    ("CEOs", ["The CEO came"], []),
    ("a.m.", ["At 10 am we left"], ["Here I am"]),
    ("up", ["Some ups and downs"], ["By UPS then"]),
    ("Mrs", ["Then Mrs Brandt", "then missus brandt"], ["We missed it", "He misses her"]),
    ("Mrs Brandt", ["then misses brandt"], []),
    ("drive", ["We were driving"], ["Then Dr Smith"]),
    ("company", ["Two companies"], ["A co-founder"]),
    ("Baker St", ["In Baker Street"], []),
    ("we", ["We left"], ["They told us", "We've left"]),
    ("is", ["It was late"], ["On AI then", "It isn't"]),
    ("2020", ["in twenty twenty we", "q one twenty twenty", "twenty twenty, one of them"], ["twenty twenty one"]),
    ("5", ["only five people", "four five years", "at this point five left"], ["five hundred", "twenty five", "Some 5 million", "two point five"]),
    ("500", ["between five hundred and six hundred"], ["five hundred thousand", "five hundred and six"]),
    ("hundred", ["five hundred"], []),
    ("2", ["two of us"], ["to us", "The two's"]),
    ("2.5 million", ["Some 2,500,000 left", "two point five million", "two and a half million"], ["two million"]),
    ("two and a half million dollars", ["Cost $2.5 million"], ["Cost $2 million"]),
    ("one and a half years", ["For 1.5 years"], []),
    ("a half", ["two and a half"], []),
    ("2,500,000", ["Some 2.5 million left"], []),
    ("May 9", ["the ninth of May", "By May 9th", "On 9 May", "may the ninth"], ["The 8th of May", "twenty ninth of may"]),
    ("the twenty-first of June", ["On the 21st of June", "On June 21"], ["June 20"]),
    ("9 May 1945", ["May 9, 1945", "may ninth nineteen forty five", "On 1945-05-09"], ["May 9, 1946", "5/9/1945"]),
    ("1944-06-21", ["June 21st, 1944", "On 21/6/1944", "On 6/21/1944"], []),
    ("May nineteen forty five", ["In May 1945"], []),
    ("$5 million", ["five million dollars", "Cost $5,000,000", "Cost $5 million"], ["5 million people", "Cost £5 million"]),
    ("five million dollars", ["Cost $5 million"], ["5 million people"]),
    ("$5m", ["five million dollars"], []),
    ("£20", ["twenty pounds", "a twenty pound note", "Cost £20"], ["20 people", "Cost $20", "Cost £20 million"]),
    ("twenty euros", ["Cost 20 € then", "Cost €20"], ["20 people"]),
    ("$4.50", ["four dollars and fifty cents", "four dollars fifty"], ["4.50 metres"]),
    ("four dollars and fifty cents", ["Cost $4.50"], []),
    ("12%", ["twelve per cent", "By 12 percent"], ["a hundred and twelve percent"]),
    ("World War II", ["world war two", "World War 2"], ["world war one", "World War I"]),
    ("world war one", ["In World War I we"], ["World War II"]),
    ("henry the eighth", ["Under Henry VIII"], ["Under Henry VII"]),
    ("Elizabeth the First", ["Under Elizabeth I"], ["Elizabeth, I think"]),
    ("Elizabeth I", ["elizabeth the first"], []),
    ("part one", ["In part 1"], ["The most part I agree"]),
    ("Then I", [], ["then one"]),
    ("President Xi", [], ["president eleven"]),
    ("it is not", ["It isn't", "It's not"], []),
    ("can't", ["We cannot", "We can not"], ["We can", "We couldn't"]),
    ("I'd gone", ["I had gone"], []),
    ("we will", ["We'll go"], ["Well then"]),
]  # fmt: skip
CZECH = [
    ("9. 5. 1945", ["devátého května devatenáct set čtyřicet pět", "Dne 9. května 1945"], ["5. září 1945"]),
    ("9. května 1945", ["Dne 9.5.1945", "Dne 9. 5. 1945"], []),
    ("Karel IV.", ["za Karla čtvrtého"], ["za Karla pátého"]),
    ("Karel čtvrtý", ["Za Karla IV."], []),
    ("20 Kč", ["dvacet korun"], ["sto dvacet korun"]),
    ("2,5 milionu", ["dva a půl milionu"], ["dva miliony"]),
    ("tři a půl roku", ["Asi 3,5 roku"], ["Asi 3 roky"]),
    ("$20", ["dvacet dolarů"], ["20 lidí"]),
    ("12%", ["dvanáct procent"], []),
    ("10", ["deset lidí"], ["Asi 10 000 lidí", "deset tisíc"]),
    ("2", ["ve dvou", "druhého dne"], ["Ten druh ryb"]),
    ("já", ["Já vím"], ["Bez nás"]),
    ("žes", ["že jsi"], []),
]
CASES = {"en": ENGLISH, "cs": CZECH}


@pytest.fixture(scope="module")
def expanders(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tapes")
    with Archive(folder / "index.db") as archive:
        for language, cases in CASES.items():
            text = " ".join(it for _, found, others in cases for it in found + others)
            archive.ingest(write(folder / language, {f"{language}.srt": srt(text)}), language=language)
    store = open_store(str(folder / "index.db"))
    yield {language: Expander(store, language, forms=True, homophones=True) for language in CASES}
    store.close()


def finds(term, sentence):
    texts = verbatim_words(sentence)
    return any(
        all(
            word.spellings.get(key(text), "homophone") != "homophone"
            for word, text in zip(reading, texts[at:], strict=False)
        )
        and term.admits(texts, at, at + len(reading), by_sound=False)
        for reading in term.readings
        for at in range(len(texts) - len(reading) + 1)
    )


@pytest.mark.parametrize(
    ("language", "query", "found", "others"),
    [(language, *it) for language in CASES for it in CASES[language]],
)
def test_a_query_finds_what_it_means_and_nothing_else(expanders, language, query, found, others):
    term = expanders[language].term(Phrase.of(query))
    assert [it for it in found + others if finds(term, it)] == found


@pytest.mark.parametrize(
    ("query", "heard", "is_admitted"),
    [
        ("1944", "1945", False),
        ("1944", "nineteen forty five", False),
        ("2", "to", False),
        ("May 9", "May 8th", False),
        ("Henry VIII", "Henry VII", False),
        ("COVID-19", "cova 19", True),
        ("Capital One", "capital won", True),
    ],
)
def test_a_number_does_not_sound_like_another(expanders, query, heard, is_admitted):
    texts = heard.split()
    assert expanders["en"].term(Phrase.of(query)).admits(texts, 0, len(texts), by_sound=True) == is_admitted


def test_a_name_needs_no_check(expanders):
    assert not expanders["en"].term(Phrase.of("Nicholas Winton")).is_choosy
