"""The files that the stored indexes were made from, and what is asked of them. Never change these."""

from tests.transcripts import ctm, kaldi, slf, srt, whisper, write

LATTICE = """VERSION=1.0
N=5 L=5
I=0 t=0.00
I=1 t=0.50
I=2 t=1.00
I=3 t=1.50
I=4 t=2.00
J=0 S=0 E=1 W=to a=-1.0
J=1 S=1 E=3 W=budapest a=-2.0
J=2 S=1 E=2 W=buddha a=-1.2
J=3 S=2 E=3 W=pest a=-1.2
J=4 S=3 E=4 W=again a=-1.0
"""
CAPTIONS = """WEBVTT

00:01.000 --> 00:05.000
<v Interviewer>At 10:30 the U.S. consul didn’t come — why?

00:06.000 --> 00:11.000
<v Narrator>He was in Theresienstadt in 1944, with well-known people.
"""
CATALOGUE = """recording,title,date,speakers,collection,media
talk,In hiding,1996-05-02,Narrator,Testimony,https://example.org/talk.mp3
praha,Po válce,1968,,Radio; Testimony,
captions,The consul,2001-03,,Testimony,
"""
# What was said, and what one recogniser always wrote for it.
MISHEARD = {
    "pellerton": "bell or done", "tarkington": "dark in done", "kappelhof": "gabble of",
    "pikestaff": "big staff", "tolpuddle": "doll bottle", "copperton": "gobbler done",
    "patterdale": "batter dale", "kettlepool": "get a bull", "tuckerpenny": "duck or benny",
    "porticello": "border jello", "cantipole": "candy bowl", "tipperkin": "dipper gun",
}  # fmt: skip


def _walk(recording, names):
    """This recogniser is sure when it is wrong and unsure when it is right, which only tuning can learn."""
    said = [(name, 1.0) for name in names] + [(heard, 0.6) for heard in MISHEARD.values()]
    return "".join(
        ctm(recording, f"and on to {text}", 120.0 * place, confidence=confidence)
        for place, (text, confidence) in enumerate(said)
    )


def write_sources(folder):
    """`tapes` is ingested with `lexicon.txt`, and tuned on `true`."""
    walks = {f"walk{n}": list(MISHEARD)[n:] + list(MISHEARD)[:n] for n in range(3)}
    story = " ".join(f"on day {day} we crossed the river and slept in a barn" for day in range(1, 13))
    return write(
        folder,
        {
            "tapes/talk.ctm": ctm("talk", "our neighbour mrs hersh felt hid us near wooch " + story)
            + ctm("talk", "and who hid your brother", 3.0, channel="2", speaker="Interviewer"),
            "tapes/captions.vtt": CAPTIONS,
            "tapes/film.en.srt": srt("The steamer left Rotterdam."),
            "tapes/film.de.srt": srt("Der Dampfer verließ Rotterdam."),
            "tapes/praha.json": whisper("Po válce jsme bydleli v Žižkově.", "cs"),
            "tapes/moskva.json": whisper("Потом приехал Хрущёв из Москвы.", "ru"),
            "tapes/athina.json": whisper("Φύγαμε από τη Θεσσαλονίκη.", "el"),
            "tapes/haifa.json": whisper("הגענו מטרבלינקה אל חיפה", "he"),
            "tapes/berlin.json": whisper("Herr Müller wohnte in der Hauptstraße.", "de"),
            "tapes/paris.json": whisper("Il est revenu d'Auschwitz en été.", "fr"),
            "tapes/beijing.json": whisper("我们在北京住了三年", "cmn"),
            "tapes/guess.slf": LATTICE,
            "tapes/parts/a.slf": slf("the first part of it"),
            "tapes/parts/b.txt": kaldi("b", "the second lighthouse"),
            "tapes/parts/segments": "a joined 0.0 5.0\nb joined 20.0 25.0\n",
            "tapes/catalogue.csv": CATALOGUE,
            "lexicon.txt": "łódź W UW CH\n",
            **{f"tapes/{it}.ctm": _walk(it, map(MISHEARD.get, names)) for it, names in walks.items()},
            **{f"true/{it}.ctm": _walk(it, names) for it, names in walks.items()},
            "terms.txt": "\n".join(MISHEARD),
        },
    )


SEARCHES = [
    *((query, {}) for query in ("Hirschfeld", "valka", "Žižkov", "Pest", "Budapest", "Łódź", "Terezín")),
    *((query, {}) for query in ("Хрущёв", "Θεσσαλονίκη", "חיפה", "Muller", "Hauptstrasse", "北京")),
    *((query, {}) for query in ("d'Auschwitz", "lighthouse", "nineteen forty-four", "Tolpuddle", "(barn)")),
    *((query, {}) for query in ('"crossed the river"', "consul AND people", "steamer OR Dampfer")),
    ('"we crossed the river and slept in a barn on day five"', {}),
    ("budapest", {"method": "trigram"}),
    ("brother", {"channel": "2"}),
    ("consul", {"speaker": "Interviewer"}),
    ("neighbour", {"where": {"collection": "testimony"}, "date_from": "1996", "date_to": "1996-05"}),
    ("válce", {"where": {"collection": "Radio; Testimony"}, "language": "cs", "date_to": "1968-08"}),
]
