"""Which column of a catalogue holds what, by the headings that repositories and projects use."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from anyascii import anyascii

from wordspot.speech.cells import bare_heading

# In lower case, without diacritics, spaces or punctuation. Of two in one sheet, the earlier wins.
HEADINGS = {
    "id": "recording recordingid id nahravka idnahravky identifier identifikator file filename fileid soubor"
    " nazevsouboru tape tapeid interviewid signatura files filenames filepath path userkey key identifiers"
    " localid localidentifier digitalid uniqueid accession accessionnumber accessionno accessionid callnumber"
    " shelfmark reference referencecode referencenumber refno tapenumber tapeno pid transcript"
    " transcriptfile transcriptfilename signatur cote",
    "title": "title nazev titul titulek titles titel titre titulo",
    "date": "date datum recorded daterecorded recordingdate interviewdate datumnahravky datumnataceni year rok"
    " dates dateoriginal originaldate datecreated created creationdate datecreation eventdate eventdates"
    " broadcastdate datebroadcast airdate daterange edtfdate datumvzniku datace fecha dateissued issued"
    " datepublished publicationdate dateexpression aufnahmedatum datedenregistrement",
    "speakers": "speakers speaker mluvci interviewee interviewees narrator narrators pametnik pametnice"
    " intervieweename narratorname speakername nameinterviewee namenarrator namespeaker"
    " informant informants participants narator",
    "media": "media mediaurl mediafile url audio audiourl audiofile video videourl link odkaz zvuk videofile"
    " mediafilename audiofilename fileurl streamingurl",
    "language": "language lang jazyk languages languageiso languagecode sprache langue idioma",
}
_RANKS = {name: (rank, role) for role, names in HEADINGS.items() for rank, name in enumerate(names.split())}
_LESS_PLAIN = 100  # added to the rank of a heading that is known only without some of its words
_IDLE_WORDS = re.compile(
    "of|the|s|interview(ed)?|conducted|recording|tape|item|resource|object|record|asset|digital|main|primary"
    "|original|episode|program(me)?|event|session|oral|history|pbcore|edtf|info|origin|start|begin"
)
_OTHER_DATES = re.compile("digit|birth|born|death|add|modif|transcri|transfer|upload|accession|end")
_OTHER_IDS = re.compile(r"^identifier | (id|identifier|file ?name)$")  # "dc.identifier.other", "Catalogue ID"
_NUMBERED = re.compile(r"\[\w*\]$|[ ._-]?\d{1,2}$")


def columns_by_role(headings: Sequence[str]) -> dict[str, list[str]]:
    """For each thing that wordspot understands, the distinct headings that may hold it, the best first."""
    found: dict[str, list[str]] = {}
    known = {heading: ranked for heading in headings if (ranked := _ranked(heading))}
    for heading in sorted(known, key=known.__getitem__):
        found.setdefault(known[heading][1], []).append(heading)
    return found


def unified(headings: Sequence[str]) -> list[str]:
    """Headings, with "Narrator 2" renamed after "Narrator 1". Titles stay apart, as do unknown columns."""
    first: dict[str, str] = {}
    return [
        first.setdefault(_NUMBERED.sub("", it), it) if (_ranked(it) or (0, "title"))[1] != "title" else it
        for it in headings
    ]


def end_heading(start: str, headings: Iterable[str]) -> str | None:
    """The "End Date" that goes with a "Start Date"."""
    wanted = ["end" if word in ("start", "begin") else word for word in _words(start)]
    return next((it for it in headings if _words(it) == wanted), None) if "end" in wanted else None


@lru_cache(maxsize=1024)
def _ranked(heading: str) -> tuple[int, str] | None:
    if len(heading) > 200:
        return None
    if plain := _RANKS.get("".join(_words(heading))):
        return plain
    words = _words(bare_heading(heading))
    telling = dict.fromkeys(word for word in words if not _IDLE_WORDS.fullmatch(word))
    for less, kept in enumerate(["".join(words), "".join(telling)], 1):
        if known := _RANKS.get(kept):
            other = known[1] == "date" and any(map(_OTHER_DATES.match, _words(heading)))
            return None if other else (known[0] + less * _LESS_PLAIN, known[1])
    return (3 * _LESS_PLAIN, "id") if _OTHER_IDS.search(" ".join(words)) else None


def _words(heading: str) -> list[str]:
    return re.findall("[a-z0-9]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", anyascii(heading)).lower())
