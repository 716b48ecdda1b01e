"""Which column of a catalogue holds what, by the headings that repositories and projects use."""

import re
from collections.abc import Sequence
from functools import lru_cache

from anyascii import anyascii

from wordspot.speech.cells import bare_heading

# In lower case, without diacritics, spaces or punctuation. Of two in one sheet, the earlier wins.
HEADINGS = {
    "id": "recording recordingid id nahravka idnahravky identifier identifikator file filename fileid soubor"
    " nazevsouboru tape tapeid interviewid signatura files filenames filepath path userkey key identifiers"
    " localid localidentifier digitalid uniqueid accession accessionnumber accessionno accessionid callnumber"
    " shelfmark reference referencecode referencenumber refno tapenumber tapeno number pid transcript"
    " transcriptfile transcriptfilename",
    "title": "title nazev titul titulek titles titel titre titulo",
    "date": "date datum recorded daterecorded recordingdate interviewdate datumnahravky datumnataceni year rok"
    " dates dateoriginal originaldate datecreated created creationdate datecreation eventdate eventdates"
    " broadcastdate datebroadcast airdate daterange edtfdate datumvzniku datace fecha dateissued issued",
    "speakers": "speakers speaker mluvci interviewee interviewees narrator narrators pametnik pametnice"
    " intervieweename narratorname speakername nameinterviewee namenarrator namespeaker"
    " informant informants participants narator",
    "media": "media mediaurl mediafile url audio audiourl audiofile video videourl link odkaz zvuk videofile"
    " mediafilename audiofilename fileurl streamingurl",
    "language": "language lang jazyk languages languageiso languagecode sprache langue idioma",
}
_RANKS = {name: (rank, role) for role, names in HEADINGS.items() for rank, name in enumerate(names.split())}
_LESS_PLAIN = 100  # added to the rank of a heading that is known only without some of its words
_IDLE_WORDS = {"of", "the", "s", "interview", "recording", "item", "resource", "object", "record", "digital"}
_IDLE_WORDS |= {"main", "primary", "original", "episode", "session", "oral", "history"}


def columns_by_role(headings: Sequence[str]) -> dict[str, list[str]]:
    """For each thing that wordspot understands, the distinct headings that may hold it, the best first."""
    found: dict[str, list[str]] = {}
    known = {heading: ranked for heading in headings if (ranked := _ranked(heading))}
    for heading in sorted(known, key=known.__getitem__):
        found.setdefault(known[heading][1], []).append(heading)
    return found


@lru_cache(maxsize=1024)
def _ranked(heading: str) -> tuple[int, str] | None:
    if len(heading) > 200:
        return None
    if plain := _RANKS.get("".join(_words(heading))):
        return plain
    words = _words(bare_heading(heading))
    if "date" in words and "digital" in words:  # that of the transfer
        return None
    for less, kept in enumerate([words, [word for word in words if word not in _IDLE_WORDS]], 1):
        if known := _RANKS.get("".join(kept)):
            return known[0] + less * _LESS_PLAIN, known[1]
    return None


def _words(heading: str) -> list[str]:
    return re.findall("[a-z0-9]+", anyascii(heading).lower())
