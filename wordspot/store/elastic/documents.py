"""The documents of a recording, as the lines of bulk requests. `es_mappings/` lists their fields."""

from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import compress
from typing import Any
from urllib.parse import quote

import numpy as np

from wordspot.speech.hit import Hit
from wordspot.speech.packing import POSTERIOR_SCALE, Columns, Role, columns
from wordspot.speech.passage import NOT_OWN, Passage, order
from wordspot.speech.recording import Entry, Recording
from wordspot.speech.spelling import key, plain
from wordspot.store.elastic.cluster import Json, line
from wordspot.store.elastic.columns import field_name, values
from wordspot.store.facets import DATED, recording_facets
from wordspot.store.phones import pack_phones
from wordspot.store.records import describing_keys, passage_facets, to_json

_NOT_AN_ARC = int(Role.MARGIN | Role.ECHO | Role.PHONE)  # that leaves its own words, and guesses at them
_OF_A_HIT = "recording title channel speaker start_s end_s probability weak match heard before after"


def link(recording: Recording, page_url: Any) -> str | None:
    """The URL that plays a recording once a time is added. Kibana cannot join it from two fields."""
    if recording.media and recording.media.lower().startswith(("http://", "https://")):
        return recording.media.partition("#")[0] + "#t="
    if recording.media and isinstance(page_url, str) and page_url:
        return f"{page_url.rstrip('/')}/?recording={quote(recording.id, safe='')}&t="
    return None


def recording_fields(recording: Recording, played_by: str | None) -> Json:
    """What describes a recording. wordspot reads back only `record`."""
    by_column = {column.strip().casefold(): value for column, value in recording.metadata.items()}
    facets = sorted(recording_facets(recording))
    return {
        "title": recording.title,
        "date": recording.date,
        "collection": by_column.get("collection"),
        "language": recording.language,
        "speakers": recording.speakers,
        "channels": recording.channels,
        "hours": recording.duration_s / 3600,
        "duration_ms": round(recording.duration_s * 1000),
        "confidence": recording.confidence,
        "n_words": recording.n_words,
        "n_passages": recording.n_passages,
        "lattice_merge": recording.merge if recording.has_lattices else None,
        "url": played_by and played_by + "0",
        "metadata": {field_name(column): value for column, value in recording.metadata.items()},
        "columns": values([recording]),
        "facets": facets,
        "dated": [facet for facet in facets if facet.startswith(DATED)],
        "described": ["", *describing_keys(recording)],  # never empty, which would be as in format 1
        "record": to_json(recording),
    }


def actions(
    recording: Recording,
    passages: Sequence[Passage],
    vocabulary: Sequence[Entry],
    token: str,
    link: str | None,
) -> tuple[list[bytes], list[bytes]]:
    """The actions that create a version's passages, and those that create its words.

    Ids follow from the token, so a request that is sent twice changes nothing.
    """
    lemmas = {entry.word: entry.lemma for entry in vocabulary}

    @cache
    def spelt(text: str) -> tuple[str, str]:
        return plain(text), lemmas.get(plain(text)) or key(text)

    # Where the transcript names nobody, a row can be credited only if the recording has one speaker.
    only_speaker = recording.speakers[0] if len(recording.speakers) == 1 else None
    of_passages: list[bytes] = []
    of_words: list[bytes] = []
    for passage, facets in zip(passages, passage_facets(recording, passages), strict=True):
        read = columns(passage.packed)
        common = {"recording": recording.id, "version": token, "channel": read.channel}
        document = common | _spoken(read, only_speaker, link) | _searched(passage)
        document |= {"language": recording.language, "facets": list(facets)}
        if passage.number == 0:
            document["phones"] = b64encode(pack_phones(passages)).decode()
        of_passages.append(_create(token, passage.number) + line(document))
        words = enumerate(_words(read, common, spelt, only_speaker, link), len(of_words))
        of_words += [_create(token, number) + line(word) for number, word in words]
    return of_passages, of_words


def hit_actions(
    name: str, run: str, hits: Mapping[str, Sequence[Hit]], links: Mapping[str, str | None]
) -> Iterator[bytes]:
    """The actions that save a term list's hits."""
    found = ((term, hit) for term in hits for hit in hits[term])
    for number, (term, hit) in enumerate(found):
        document = {"list": name, "run": run, "term": term} | {f: getattr(hit, f) for f in _OF_A_HIT.split()}
        document["second"] = int(hit.start_s)
        document["url"] = _url(links.get(hit.recording), hit.start_s, hit.end_s)
        yield _create(run, number) + line(document)


def _create(token: str, number: int) -> bytes:
    return b'{"create":{"_id":"%s%08x"}}\n' % (token.encode(), number)


def _searched(passage: Passage) -> Json:
    fields = {
        "order": order(passage.recording, passage.number),
        "keys": list(passage.spellings()),
        "grams": " ".join(map(str, passage.grams().tolist())),
        "packed": b64encode(passage.packed).decode(),
    }
    if passage.postings:
        fields["postings"] = b64encode(passage.postings).decode()
    return fields


def _spoken(read: Columns, only_speaker: str | None, link: str | None) -> Json:
    own = (read.records["flags"] & NOT_OWN) == 0
    if not own.any():
        return {}
    start_s, end_s = float(read.seconds("start")[own][0]), float(read.seconds("end")[own].max())
    places = dict.fromkeys(read.records["speaker"][own].tolist())
    return {
        "speaker": [read.speakers[place - 1] for place in places if place] or only_speaker,
        "second": int(start_s),
        "start_s": start_s,
        "end_s": end_s,
        "text": " ".join(compress(read.texts, own.tolist())),
        "url": _url(link, start_s, end_s),
    }


def _words(
    read: Columns,
    common: Json,
    spelt: Callable[[str], tuple[str, str]],
    only_speaker: str | None,
    link: str | None,
) -> Iterator[Json]:
    """A document for each word arc. There are millions, so their numbers are worked out as columns."""
    speakers = (only_speaker, *read.speakers)
    numbers = np.array(
        [read.seconds("start"), read.seconds("end"), read.records["posterior"] / POSTERIOR_SCALE]
    )
    rows = zip(read.texts, read.records["speaker"].tolist(), *numbers.round(2).tolist(), strict=True)
    arcs = (read.records["flags"] & _NOT_AN_ARC) == 0
    for text, place, start_s, end_s, posterior in compress(rows, arcs.tolist()):
        fields = common.copy()
        fields["word"], fields["lemma"] = spelt(text)
        if speaker := speakers[place]:
            fields["speaker"] = speaker
        fields["start_s"], fields["end_s"] = start_s, end_s
        fields["second"] = int(start_s)  # Kibana's clock format shows 59.6 as 0:00:60
        fields["posterior"] = posterior
        if link:
            fields["url"] = _url(link, start_s, end_s)
        yield fields


def _url(link: str | None, start_s: float, end_s: float) -> str | None:
    if link is None:
        return None
    start_s, end_s = round(start_s, 2), round(end_s, 2)
    # A media fragment that ends where it starts is void, and the page takes a start only.
    return f"{link}{start_s},{end_s}" if link.endswith("#t=") and end_s > start_s else f"{link}{start_s}"
