"""Nothing that a visitor can be told is left in English on the Czech page."""

import ast
import json
import re

from wordspot.web.app import STATIC

QUERY = STATIC.parents[1] / "query"
SAYING = r"(QueryError|CombiningError|remarks\.note|\._error)$"
ENGLISH, CZECH = (json.loads((STATIC / "text" / f"{code}.json").read_text("utf-8")) for code in ("en", "cs"))


def template(node):
    """A string in the source, with {} for each part that varies."""
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) else ""


def sentences_of_a_search():
    """The notes and refusals of the default method, which is the only one that the page uses."""
    files = {path for path in QUERY.rglob("*.py") if "published" not in path.parts}
    for path in files - {QUERY / "terms/names.py", QUERY / "methods/__init__.py"}:
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and re.search(SAYING, name := ast.unparse(call.func)):
                sentence = template(call.args[0]) + "." * (name in ("self._error", "CombiningError"))
                if re.search(r"\w", sentence):
                    yield sentence


def test_every_note_and_refusal_of_a_search_has_its_czech():
    assert set(sentences_of_a_search()) == set(CZECH["server"])
    for english, czech in CZECH["server"].items():
        assert czech != english
        assert czech.count("{}") == english.count("{}")


def test_both_languages_have_just_the_texts_that_the_page_uses():
    used = set(re.findall(r'data-(?:text|label)="(\w+)"', (STATIC / "index.html").read_text("utf-8")))
    for script in (STATIC / "scripts").glob("*.js"):
        for argument in re.findall(r"\bt\(((?:[^(),]|\([^()]*\))*)", script.read_text("utf-8")):
            used.update(re.findall(r'"(\w+)"', argument.rpartition("?")[2]))
    assert used == set(ENGLISH["page"]) == set(CZECH["page"])


def test_a_czech_text_has_the_places_of_the_english_and_all_its_plurals():
    for name, english in ENGLISH["page"].items():
        czech = CZECH["page"][name]
        assert czech != english
        assert set(re.findall(r"\{\w+}", str(czech))) == set(re.findall(r"\{\w+}", str(english)))
        if isinstance(english, dict):
            assert set(czech) == {"one", "few", "other"}
