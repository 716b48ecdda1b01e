"""Words typed as people type them, names typed in another script, and the detection of a language."""

import random
import re
import unicodedata

from benchmarks.languages.texts import LINE_S, ingest, sentences, translations, write_captions
from wordspot import Archive
from wordspot.language.detecting import detected_language

LANGUAGES = ("de", "fr", "nl", "pl", "tr", "ru", "uk", "el", "he", "yi", "ar", "hi", "ko", "zh", "ja", "th")
UNSPACED = ("zh", "ja", "th")
N_LINES, N_QUERIES = 1200, 100


def measure_spelling(work):
    """A word was said in the lines that have it, between other signs or, in unspaced text, anywhere."""
    print("\n| Language | Words | Their lines found | Likely hits by sound in other lines | Detected |")
    print("|---|---|---|---|---|")
    for language in LANGUAGES:
        lines = sentences(language)[:N_LINES]
        said = _lines_by_word(lines, language)
        n_found = n_likely = n_stray = 0
        with Archive(work / f"{language}.db") as archive:
            ingest(archive, write_captions(work / "lines" / f"{language}.srt", lines), language=language)
            for word, places in said.items():
                hits = [it for it in archive.search_all(_as_typed(word, language)) if not it.weak]
                n_found += len(places & set(map(_line_of, hits)))
                n_stray += sum(it.match == "sound" and _line_of(it) not in places for it in hits)
                n_likely += len(hits)
        found, stray = n_found / sum(map(len, said.values())), n_stray / n_likely
        print(f"| {language} | {len(said)} | {found:.1%} | {stray:.0%} | {_detected(lines, language):.0%} |")


def measure_scripts(work):
    """Places whose English name is one word. Some have quite another name in the language, and cannot be found."""
    print("\n| Language | Places | From English: first | likely | To English: first | likely |")
    print("|---|---|---|---|---|---|")
    for language in ("ru", "uk", "el", "he", "ar", "hi", "ko", "ja"):
        pairs = translations(language, "iso_3166-[12]").items()
        pairs = [
            (one, other) for one, other in pairs if one.isalpha() and " " not in other and not other.isascii()
        ]
        english, own = zip(*random.Random(0).sample(sorted(pairs), min(len(pairs), N_QUERIES)), strict=True)
        shares = (
            *_found_among_lines(work / f"places-{language}", own, language, english),
            *_found_among_lines(work / f"places-from-{language}", english, "en", own),
        )
        print(f"| {language} | {len(own)} | {' | '.join(f'{it:.0%}' for it in shares)} |")


def _found_among_lines(stem, names, language, queries):
    with Archive(stem.with_suffix(".db")) as archive:
        lines = [*names, *sentences(language)[:N_LINES]]
        ingest(archive, write_captions(stem.with_suffix(".srt"), lines), language=language)
        hits = [archive.search(query).hits for query in queries]
    first = [bool(own) and _line_of(own[0]) == place for place, own in enumerate(hits)]
    likely = [any(_line_of(it) == place and not it.weak for it in own) for place, own in enumerate(hits)]
    return sum(first) / len(first), sum(likely) / len(likely)


def _lines_by_word(lines, language):
    if language in UNSPACED:  # the translations of single words stand in for a dictionary
        messages = translations(language, "[!i]*").items()
        words = {
            text for english, text in messages if english.isalpha() and len(text) > 1 and not text.isascii()
        }
        held = [{word for word in words if word in line} for line in lines]
    else:
        held = [
            set("".join(it if unicodedata.category(it)[0] in "LM" else " " for it in line).split())
            for line in lines
        ]
        words = {word for own in held for word in own if len(word) >= (2 if language == "ko" else 5)}
    words = sorted(words & set().union(*held))
    chosen = random.Random(0).sample(words, min(len(words), N_QUERIES))
    return {word: {place for place, own in enumerate(held) if word in own} for word in chosen}


def _as_typed(word, language):
    """Without the marks that a keyboard makes a bother."""
    if language == "de":
        return re.sub("[äöü]", lambda found: unicodedata.normalize("NFD", found[0])[0] + "e", word.lower())
    if language in ("hi", "ko", "uk", *UNSPACED):
        return word
    if language == "ru":
        return word.replace("ё", "е")
    return "".join(it for it in unicodedata.normalize("NFD", word) if not unicodedata.combining(it))


def _line_of(hit):
    return int(hit.start_s // LINE_S)


def _detected(lines, language):
    """Of texts of five lines."""
    texts = [" ".join(lines[at : at + 5]) for at in range(0, len(lines), 5)]
    return sum(detected_language(text) == language for text in texts) / len(texts)
