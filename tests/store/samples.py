"""Small made-up recordings, and a picture of an index to compare with another."""

import random
from contextlib import closing

from tests.packed import pack
from wordspot.speech.packing import PackedWord, Role
from wordspot.speech.passage import Passage, trigrams
from wordspot.speech.recording import Entry, Recording
from wordspot.speech.spelling import key, plain
from wordspot.store import open_store
from wordspot.store.interface import Containing, Filter

WORDS = "the then there other válka valka válce banana bandana ban nab anna hers felt field 19".split()  # noqa: SIM905


def opened(location, **options):
    return closing(open_store(location, **options))


def grams_of(text):
    """Here a word's phones are its letters."""
    return sorted(set(trigrams(text.encode()).tolist()))


def passage(recording, number, text, channel="1", speaker=None):
    words = [
        PackedWord(
            word, 15 * number + at, 15 * number + at + 0.5, 0.8, key(word).encode(), 3.0, speaker, Role.RATED
        )
        for at, word in enumerate(text.split())
    ]
    return Passage(recording, number, pack(channel, words))


def entries(passages, language="en"):
    words = sorted({plain(word.text) for each in passages for word in each.own_words()})
    return [Entry(language, word, key(word), key(word)[:3], (" ".join(key(word)),)) for word in words]


def spoken(name, *texts, language="en", **fields):
    """The arguments of `Store.write` for a recording with these passages."""
    passages = [passage(name, number, text) for number, text in enumerate(texts)]
    fields = {"revision": f"{len(texts)} {texts[:1]}", "n_passages": len(texts), "channels": ("1",)} | fields
    return Recording(name, 15.0 * len(texts), language, **fields), passages, entries(passages, language)


def archive(n_recordings=24, seed=1):
    """Recordings over so few words that ties are everywhere."""
    chance = random.Random(seed)
    made = []
    for at in range(n_recordings):
        name, language = f"Tape {at}/č", chance.choice(["en", "cs"])
        voices = [(chance.choice("1Ab"), chance.choice([None, "Anna", "ŠIMON"])) for _ in range(at % 12)]
        passages = [
            passage(name, number, " ".join(chance.choices(WORDS, k=chance.randint(1, 4))), *voice)
            for number, voice in enumerate(voices)
        ]
        recording = Recording(
            name,
            at * 10.5,
            language,
            date=chance.choice([None, "1944", "1944-06", "1944-06-06", "1945-01-31", "1943-12"]),
            speakers=tuple(
                sorted({speaker for _, speaker in voices if speaker} | {chance.choice(["Guide", "Anna"])})
            ),
            channels=tuple(sorted({channel for channel, _ in voices})),
            metadata={"Place": chance.choice(["Brno", "Plzeň"]), "a.b": chance.choice(["x", "y"])},
            n_words=at,
            has_lattices=at % 5 == 0,
            merge=["peak", "node", "arc"][at % 3 if at < 10 else 0],
            revision=f"r{at}",
            n_passages=len(passages),
        )
        made.append((recording, passages, entries(passages, language)))
    return made


def fill(store, recordings):
    for each in recordings:
        store.write(*each)
    store.flush()


def holding(store, *keys):
    """The passages that a search for any of these words finds."""
    return store.find([Containing([[keys]], 10_000)])[0]


def picture(store):
    """All that can be seen of an index."""
    recordings = list(store.recordings())
    passages = [each for recording in recordings for each in store.passages(recording.id)]
    keys = {spelling for each in passages for spelling in each.spellings()} | set(map(key, WORDS))
    grams = {gram for each in passages for gram in each.grams().tolist()}
    return {
        "recordings": recordings,
        "passages": passages,
        "found": holding(store, *keys),
        "vocabulary": store.vocabulary(keys),
        "suggestions": store.suggest("", 100),
        "frequencies": store.frequencies(sorted(grams)[:1000]),
        "phones": store.phones(store.editions(Filter())),
        "totals": store.totals(),
        "settings": store.settings(),
    }
