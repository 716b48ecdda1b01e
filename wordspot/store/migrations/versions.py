"""Stored phones and lemmas depend on espeak-ng and simplemma, so an index notes which versions made them."""

from collections.abc import Callable
from functools import partial

from wordspot.language.deriving import derived_again, versions
from wordspot.language.lexicon import Lexicon, lexicon_setting
from wordspot.language.pronouncing import Pronouncer
from wordspot.store.interface import Contents, Problem, Store

SETTING = "derived_with"  # by library, every version that has written to the index
RECORDINGS_AT_ONCE = 20


def note_versions(store: Store) -> None:
    """Before words are written."""
    noted = store.setting(SETTING) or {}
    with_ours = {name: sorted({ours, *noted.get(name, ())}) for name, ours in versions().items()}
    if with_ours != noted:
        store.put_setting(SETTING, with_ours)


def check_versions(store: Store, repair: bool, progress: Callable[[int, int], None]) -> list[Problem]:
    """A problem for each library of which another version was used. `repair` derives everything again."""
    noted, ours = store.setting(SETTING) or {}, versions()
    remedy = "They were derived again" if repair else "Run `wordspot check --repair` to derive them again"
    problems = [
        Problem(None, f"Words were indexed with {name} {other}, and this is {version}. {remedy}.", repair)
        for name, version in ours.items()
        for other in noted.get(name, ())
        if other != version
    ]
    if problems and repair:
        ids = [recording.id for recording in store.recordings()]
        lexicons = {it: Lexicon(store.setting(lexicon_setting(it))) for it in store.totals().seconds}
        for at in range(0, len(ids), RECORDINGS_AT_ONCE):
            store.rewrite(ids[at : at + RECORDINGS_AT_ONCE], partial(_derived_again, lexicons))
            progress(min(len(ids), at + RECORDINGS_AT_ONCE), len(ids))
        store.flush()
        store.put_setting(SETTING, {name: [version] for name, version in ours.items()})
    return problems


def _derived_again(lexicons: dict[str, Lexicon], contents: Contents) -> Contents:
    recording, passages, vocabulary = contents
    pronounce = Pronouncer(recording.language, lexicons.get(recording.language, {}))
    return Contents(recording, *derived_again(passages, [it.word for it in vocabulary], pronounce))
