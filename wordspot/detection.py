"""Searching for a list of terms, and deciding on each hit."""

from collections.abc import Callable, Sequence
from pathlib import Path
from time import perf_counter

from wordspot.evaluate.decisions import DECISION_SCORE, UNFOUND, decision_scores
from wordspot.evaluate.nist import write_kwslist
from wordspot.evaluate.places import Detection
from wordspot.evaluate.term_lists import Keyword, TermList, read_terms
from wordspot.exports.files import ExportOptions
from wordspot.exports.name_index import index_page
from wordspot.exports.spreadsheet import term_table
from wordspot.query.engine import term_hits
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.methods import DEFAULT_METHOD, method_named
from wordspot.query.options import SearchOptions
from wordspot.query.results.ordering import LEAST_SHOWN
from wordspot.speech.errors import InputError
from wordspot.speech.hit import Hit
from wordspot.store.interface import Store


def detect(
    store: Store,
    terms: Path | Sequence[str],
    options: SearchOptions,
    output: Path | None,
    save: str | None,
    progress: Callable[[int, int], None] | None,
) -> dict[str, list[Hit]]:
    """See `Archive.detect`."""
    if output and not output.parent.is_dir():
        raise InputError(output, None, "its folder does not exist", "Make the folder first.")
    if output and output == terms:
        raise InputError(
            output, None, "this is the list of terms itself", "Name another file for the output."
        )
    seconds = store.totals().seconds
    if isinstance(terms, Path):
        listed = read_terms(terms, max(seconds, key=seconds.__getitem__, default=None))
    else:
        listed = TermList(tuple(Keyword(text, text) for text in dict.fromkeys(terms)))
    speech_s = sum(recording.duration_s for recording in store.recordings(within=options.within))
    hits, detections, search_s = {}, {}, {}
    for done, keyword in enumerate(listed.keywords, 1):
        began_s = perf_counter()
        hits[keyword.text] = term_hits(PhraseFinder(store, options), keyword.text)
        detections[keyword.id] = decided(hits[keyword.text], speech_s, options.method)
        search_s[keyword.id] = perf_counter() - began_s
        if progress:
            progress(done, len(listed.keywords))
    shown = {term: [it for it in found if it.probability >= LEAST_SHOWN] for term, found in hits.items()}
    if output and output.suffix.lower() == ".csv":
        term_table(shown).save(output)
    elif output and output.suffix.lower() in (".html", ".htm"):
        index_page(shown, ExportOptions("Index of names")).save(output)
    elif output:
        write_kwslist(output, listed, detections, search_s)
    if save:
        store.save_hits(save, shown)
        store.flush()
    return hits


def decided(hits: Sequence[Hit], speech_s: float, method: str = DEFAULT_METHOD) -> list[Detection]:
    """One term's hits, with scores that put the term's own best threshold at 0.5."""
    unfound = UNFOUND if method_named(method).calibrated else 0.0
    scores = decision_scores([hit.probability for hit in hits], speech_s, unfound)
    return [
        Detection(hit.recording, hit.channel, hit.start_s, hit.end_s, score, score >= DECISION_SCORE)
        for hit, score in zip(hits, scores, strict=True)
    ]
