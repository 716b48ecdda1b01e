import random
import re
from datetime import date, timedelta

import pytest

from wordspot.ingest.catalogue.periods import When, when

SPELLINGS = {
    "1998-04-03": "1998/4/3 | 19980403 | 35888 | 35888.4375 | 35888,0 | 3.4.1998 | 3. dubna 1998 | 3. IV. 1998"
    " | April 3rd, 1998 | Friday, 3 Apr 1998 | 03-Apr-1998 | 1998-04-03T10:00:00Z | 1998 April 3 | 1998, April 3"
    " | 1998-04-03 10:00:00-05:00 | 3 de abril de 1998 | 1998-04-03 (first session) | 1998-04-03? | 1998 - 04 - 03",
    "1998-09": "září 1998 | 9/1998 | 1998-09 | 1998-09-XX | 1998-09-?? | 00/09/1998 | late September 1998",
    "1975": "1975 | c. 1975 | c1975 | ca.1975 | ©1975 | approximately 1975 | [1975?] | 1975~ | 1975-00-00 | 1975.0"
    " | 1975-XX-XX | 1975-uu-12 | kolem roku 1975 | undated, circa 1975 | 1975 (approx.) | early 1975 | n.d. [1975]",
    "1975/1976": "1975-1976 | 1975–76 | 1975-76 | 1975/76 | 1975/1976 | 1975 to 1976 | ca. 1975 - 1976 | 1975--1976"
    " | between 1975 and 1976 | [1975..1976] | od 1975 do 1976 | 1975 až 1976 | 1975~/1976?",
    "2005/2006": "2005–06 | 2005-2006",
    "2020/2021": "2020-21",
    "2001-02": "2001-02",
    "1970/1979": "1970s | 1970's | the 1970s | 197X | 197u | [197-?] | 197? | '70s | 70. léta | ca. 1970s | 1970er"
    " | 70. léta 20. století | early to mid 1970s | 197X-XX-XX",
    "1970/1974": "early 1970s",
    "1973/1977": "mid-1970s | Mid 1970s",
    "1975/1979": "late 1970s",
    "1970/1989": "1970s-1980s | 1970s-80s | 197X/198X",
    "1900/1999": "19XX | [19--] | 20th century | 20. století",
    "1992-03/1992-05": "Spring 1992 | jaro 1992 | na jaře 1992 | 1992-21 | 1992 Spring | spring of 1992"
    " | March-May 1992 | 1992 March-May | 1992-03/05 | 3/1992 - 5/1992 | 3/1992-5/1992",
    "1992-06/1992-08": "v létě 1992 | Summer, 1992",
    "1992-03/1992-08": "Spring/Summer 1992",
    "1992-01/1992-02,1992-12": "Winter 1992",
    "1992-12/1993-02": "Winter 1992-93 | zima 1992/1993",
    "1984-03-12/1984-03-19": "12-19 March 1984 | March 12–19, 1984 | 1984 March 12-19 | 1984-03-12/1984-03-19"
    " | 1984-03-12/19 | 12.–19. 3. 1984 | 1984-03-12-1984-03-19 | 1984-03-12 - 1984-03-19 | 19840312-19840319"
    " | 1984-03-12T10:00:00/1984-03-19T11:00:00 | 12 March 1984 - 19 March 1984 | 12.3.1984-19.3.1984",
    "1984-03-30/1985-04-02": "March 30, 1984 - April 2, 1985",
    "1984-03-12,1984-03-19": "1984-03-12; 1984-03-19 | March 12 and 19, 1984 | 12 & 19 March 1984 | 12. a 19. 3. 1984"
    " | 1984-03-19, 1984-03-12 | March 12, 1984, March 19, 1984 | 1984 March 12, 19 | March 12, 19, 1984"
    " | 1984-03-12 10:00; 1984-03-19 11:00 | 1984-03-12\n1984-03-19",
    "1975,1977,1980/1982": "1975, 1977, 1980-1982 | [1975,1977,1980..1982]",
    "1975,1976": "1975 or 1976",
    "../1950": "before 1950 | ../1950 | pre-1950 | not after 1950 | před rokem 1950",
    "1950/..": "after 1950 | 1950/.. | 1950-present | post-1950 | not before 1950 | po roce 1950",
}


@pytest.mark.parametrize("meaning", SPELLINGS)
def test_dates_as_catalogues_write_them(meaning):
    first = re.search(r"\d[\d-]+", meaning)[0]
    for cell in SPELLINGS[meaning].split(" | "):
        assert (cell, when(cell)) == (cell, When(first, None if meaning == first else meaning))


def test_dates_of_east_asia():
    assert [when(it).date for it in ("1975年3月12日", "1975년 3월", "1975年")] == [
        "1975-03-12",
        "1975-03",
        "1975",
    ]


def test_ways_to_say_that_there_is_none():
    cells = (
        "|?|-|n.d.|N/A|no date|s.d.|Undated|[date unknown]|0000-00-00|00/00/0000|XXXX|nedatováno|not known"
    )
    assert {cell: when(cell) for cell in cells.split("|")} == dict.fromkeys(cells.split("|"), When())


def test_a_day_and_a_month_in_doubt_leave_the_year():
    assert when("3/4/1998") == When("1998", None, in_doubt=True)
    assert when("3/4/1998", "day first").date == "1998-04-03"
    assert when("3/4/1998-3/9/1998", "month first").period == "1998-03-04/1998-03-09"


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("see box 4", "no year"),
        ("box 1984", "not a date"),
        ("1984-02-30", "calendar"),
        ("1984-13", "calendar"),
        ("3.4.45", "four digits"),
        ("12-Mar-84", "four digits"),
        ("March 12", "year"),
        ("1980-1975", "before it begins"),
        ("1984; " * 1000, "not a date"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_date(cell, cause):
    with pytest.raises(ValueError, match=cause):
        when(cell)


def test_any_two_days_are_read_back_as_a_range_and_as_a_list():
    rng = random.Random(1)
    for _ in range(1000):
        first = date(1900, 1, 1) + timedelta(rng.randrange(45_000))
        last = first + timedelta(rng.randrange(1, 800))
        style = rng.choice(
            ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%d-%m-%Y", "%d %B %Y", "%b %d, %Y", "%Y %B %d"]
        )
        mark = rng.choice([" - ", "-", "–", " to ", "/", "; ", " and ", "|"])
        cell = f"{first:{style}}{mark}{last:{style}}"
        expected = f"{first},{last}" if mark in ("; ", " and ", "|") else f"{first}/{last}"
        assert (cell, when(cell, "day first").period) == (cell, expected)


def test_any_cell_gives_real_dates_or_a_cause():
    words = (
        "1984 1975 0000 9999 0 3 12 21 24 31 76 197x 19xx 000x 1970s 30753 March winter mid before after and"
    )
    pieces = [*words.split(), "between", "10:30", "xx", "..", "٣", "²", *"-–/.,;?[]( ", " ", " "]
    rng, n_read = random.Random(2), 0
    for _ in range(10_000):
        cell = "".join(rng.choices(pieces, k=rng.randint(1, 7)))
        try:
            dated = when(cell)
        except ValueError as error:
            assert re.match("is not|has no|ends before", str(error)), cell
            continue
        for iso in re.findall(r"[^,/.]+", dated.period or dated.date or ""):
            assert date.fromisoformat((iso + "-01-01")[:10]), cell
            n_read += 1
    assert n_read > 500
