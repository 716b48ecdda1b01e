"""A visitor learns nothing of what is restricted."""

import inspect
import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.curation.tapes import EVERYDAY, archive_of, chatter, said, spoken, starts
from tests.transcripts import ctm, write
from wordspot import Archive, QueryError, StaffOnlyError
from wordspot.curation import finding
from wordspot.curation.view import CuratedStore
from wordspot.query.methods import METHODS
from wordspot.query.methods.align import shortlisting
from wordspot.query.terms import wildcards
from wordspot.speech.passage import order
from wordspot.store.interface import Containing, Filter, Numbered, Shortlist, Store

NAMES = ("open", "partly", "sealed")
SECRETS = ("Hirschfeld", "informer", "Müller", "harbours", "marked", "smuggled", "Rotterdam", "the")
OTHER_SECRETS = ("Brandt", "poisoned", "boat", "rivers", "marquee", "said")
QUERIES = (
    *("Hirschfeld", "Hershfeld", "Hirschfeldt", "informer", "Muller", "harbour", "Rotterdam", "Brandt"),
    *("mar*", "*feld", "harbour master", "river -smuggled", "river NOT informer", "market NEAR/3 poisoned"),
    *("boats", "speaker:Agent the", "phone:555 river", "phone:777 river", "555", "title:Sealed the", "Agent"),
)


def files_with(secrets, spans, phone="555"):
    """With no secrets, what is restricted is really left out."""
    files, rows = {}, ["recording,title,collection" + ",Phone" * bool(secrets)]
    for seed, name in enumerate(NAMES):
        words, speakers = chatter(seed, 200), ["Anna"] * 200
        for at in range(200):
            if name == "sealed" or (name == "partly" and any(a <= at / 2 < b for a, b in spans)):
                words[at], speakers[at] = secrets and random.Random(at).choice(secrets), "Agent"
        if any(words):
            files[f"{name}.ctm"] = spoken(name, words, speakers)
            rows.append(f"{name},{name.title()},Port" + f",{phone}" * bool(secrets))
    return files | {"metadata.csv": "\n".join(rows)}


def visitors_of(folder, secrets, spans, phone="555", location=None):
    archive = archive_of(folder, files_with(secrets, spans, phone), location)
    archive.restrict("sealed")
    archive.restrict(column="phone")
    for span in spans:
        archive.restrict("partly", span=span)
    return archive.for_visitors()


def some_spans(seed):
    """They fall within passages, across their borders and over whole ones."""
    draw = random.Random(seed)
    return [(start, min(99, start + draw.choice((1, 4, 12, 40)))) for start in draw.sample(range(90), 2)]


def all_that_is_told(archive, queries=QUERIES, methods=("align",)):
    told = {
        "info": replace(archive.info(), location=""),
        "recordings": [it.as_json() for it in archive.recordings()],
        "filtered": [archive.recordings(speaker="agent"), archive.recordings(where={"Phone": "555"})],
        "transcripts": [archive.transcript(name) for name in NAMES],
        "suggested": [archive.suggest(prefix, limit=n) for prefix in "hmrsbt" for n in (1, 5)],
        "detected": archive.detect(["Hirschfeld", "Rotterdam"]),
    }
    for query in queries:
        for method in methods:
            told[query, method] = archive.search(query, limit=30, explain=True, method=method).as_json()
        told[query] = archive.rank(query).as_json(), archive.tally(query, column="Phone")
    return told


def differences(one, other):
    return [name for name in one if one[name] != other[name]]


def test_the_view_writes_out_every_method_of_a_store():
    methods = {name for name, _ in inspect.getmembers(Store, inspect.isfunction) if not name.startswith("_")}
    assert methods - vars(CuratedStore).keys() == set()
    assert not hasattr(CuratedStore, "__getattr__")


def test_nothing_that_a_visitor_is_told_depends_on_what_is_restricted(tmp_path, location):
    one = visitors_of(tmp_path / "one", SECRETS, some_spans(0), location=location)
    other = visitors_of(tmp_path / "other", OTHER_SECRETS, some_spans(0), phone="777")
    assert differences(all_that_is_told(one), all_that_is_told(other)) == []
    assert one.search("Rotterdam").total > 5


@pytest.mark.parametrize("hours", ["0", "100"], ids=["by terms", "by phones"])
def test_nor_does_it_where_a_shortlist_is_cut(tmp_path, monkeypatch, hours):
    monkeypatch.setenv("WORDSPOT_SCAN_HOURS", hours)
    monkeypatch.setattr(shortlisting, "SHORTLIST", 2)
    monkeypatch.setattr(finding, "SPARE_PASSAGES", 0)
    one = visitors_of(tmp_path / "one", SECRETS, some_spans(1))
    other = visitors_of(tmp_path / "other", OTHER_SECRETS, some_spans(1))
    queries = ("Hershfeld", "Roterdam", "harbour master")
    assert differences(*(all_that_is_told(it, queries, METHODS) for it in (one, other))) == []


@pytest.mark.parametrize("seed", range(2, 5))
def test_a_visitor_gets_what_an_index_without_the_restricted_speech_gives(tmp_path, seed):
    visitors = visitors_of(tmp_path / "whole", SECRETS, some_spans(seed))
    oracle = archive_of(tmp_path / "cut", files_with(None, some_spans(seed)))

    def told(archive):
        def page(query):
            found = archive.search(query, limit=500, sort="time", context=12, sounds=False, weak=False)
            # Context stops at a passage that is wholly restricted, so only the words near in time are compared.
            near = [[word for word in it.words if abs(word.start_s - it.start_s) < 10] for it in found]
            hits = [(it.recording, it.start_s, it.speaker) for it in found], near
            return hits, found.total, found.total_recordings, found.suggestion

        return {query: page(query) for query in QUERIES} | {
            "recordings": [(it.id, it.n_words, it.speakers, it.metadata) for it in archive.recordings()],
            "transcripts": [archive.transcript(name) for name in NAMES],
            "suggested": [sorted(archive.suggest(prefix)) for prefix in "himrs"],
            "sounds": archive._store().pronunciations("en"),
            "size": (archive.info().n_words, archive.info().n_recordings),
        }

    assert differences(told(visitors), told(oracle)) == []


def test_requests_are_answered_as_by_reading_every_passage_shown(tmp_path, location, monkeypatch):
    monkeypatch.setattr(finding, "SPARE_PASSAGES", 0)
    visitors = visitors_of(tmp_path, SECRETS, some_spans(7), location=location)
    visitors._staff.correct("open", (10, 21), "informer from Brno")
    store, draw = visitors._store(), random.Random(0)
    shown = sorted((it for name in NAMES for it in store.passages(name)), key=lambda it: order(*it.place))
    keys = sorted({it.lower() for it in (*EVERYDAY.split(), *SECRETS, "Brno")})
    grams = sorted({gram for it in visitors._behind().passages("partly") for gram in it.grams().tolist()})
    counts = Counter(term for it in shown for term in (*it.spellings(), *it.grams().tolist()))
    assert store.word_frequencies(keys) | store.frequencies(grams) == {it: counts[it] for it in keys + grams}
    assert store.totals().n_passages == len(shown)
    filters = {Filter(): NAMES, Filter(NAMES[1:]): NAMES[1:], Filter(speaker="Agent"): ()}
    for within, names in draw.choices(list(filters.items()), k=25):
        passing = [it for it in shown if it.recording in names]
        limit, key, weights = (
            draw.choice((1, 3, 50)),
            draw.choice(keys),
            dict.fromkeys(draw.sample(grams, 9), 1),
        )
        holding = [it for it in passing if key in it.spellings()]
        sums = {it: len(weights.keys() & it.grams().tolist()) for it in passing}
        best = sorted(filter(sums.get, passing), key=sums.get, reverse=True)
        requests = [
            Containing([[(key,)]], limit, within),
            Numbered([(name, number) for name in NAMES for number in range(9)], False, {key}, within),
            Shortlist(weights, limit, within),
        ]
        assert store.find(requests) == [holding[:limit], holding, best[:limit]]


def test_a_lattices_guesses_and_postings_go_with_the_span(tmp_path):
    arcs = [f"S={at} E={at + 1} W={word} a=-1.0" for at, word in enumerate(chatter(0, 90))]
    arcs += ["S=40 E=41 W=hirschfeld a=-1.2", "S=85 E=86 W=antwerp a=-1.2"]
    lines = ["VERSION=1.0", f"N=91 L={len(arcs)}", *(f"I={at} t={at / 2}" for at in range(91))]
    archive = archive_of(
        tmp_path, {"a.slf": "\n".join([*lines, *(f"J={n} {it}" for n, it in enumerate(arcs))])}
    )
    archive.restrict("a", span="20-20.5")
    visitors = archive.for_visitors()
    for method in ("align", "trigram"):
        assert archive.search("hirschfeld", method=method)[0].start_s == 20
        assert not [it for it in visitors.search("hirschfeld", method=method) if 19 < it.start_s < 21]
        assert visitors.search("antwerp", method=method)[0].start_s == 42.5
    assert (visitors.suggest("hir"), visitors.suggest("antw")) == ([], ["antwerp"])
    assert not any("hirschfeld" in it.spellings() for it in visitors._store().passages("a"))


def test_restricted_words_do_not_count_towards_a_wildcards_refusal(tmp_path, monkeypatch):
    monkeypatch.setattr(wildcards, "MAX_FITTING", 2)
    archive = archive_of(
        tmp_path, {"a.ctm": ctm("a", "market"), "b.ctm": ctm("b", "marble march mare margin")}
    )
    archive.restrict("b")
    assert starts(archive.for_visitors().search("mar*")) == [0]
    with pytest.raises(QueryError):
        archive.search("mar*")


def test_a_hidden_column_is_not_reached_by_a_name_that_it_shares(tmp_path):
    sheet = "recording,title,date,Notes (public),Notes (private)\na,Informer,1968,boats,spy"
    archive = archive_of(tmp_path, {"a.ctm": ctm("a", "river"), "metadata.csv": sheet})
    for column in ("notes (Private)", "Title", "date"):
        archive.restrict(column=column)
    visitors = archive.for_visitors()
    filters = ({"where": {"Notes": "boats"}}, {"where": {"Notes": "spy"}}, {"date_from": "1960"})
    assert [len(archive.search("river", **it)) for it in filters] == [1, 1, 1]
    assert [len(visitors.search("river", **it)) for it in filters] == [1, 0, 0]
    assert [len(visitors.rank(it)) for it in ("boats", "spy", "informer")] == [1, 0, 0]
    assert visitors.search("river")[0].title is None


def test_hidden_speakers_leave_an_archive_that_names_nobody(tmp_path, location):
    def files(first, second, narrator):
        cues = (
            f"00:01.000 --> 00:04.000\n{first}the river rose\n\n00:05.000 --> 00:08.000\n{second}a river boat"
        )
        sheet = f"recording,title,Interviewee\na,Floods,\nb,Boats,{narrator}"
        return {"a.vtt": f"WEBVTT\n\n{cues}\n", "b.ctm": ctm("b", "down the river"), "metadata.csv": sheet}

    def seen(archive):
        hits = [archive.search("river", speaker=it).hits for it in (None, "Narrator", "Informant", "Pilot")]
        ranked = [[it.recording.id for it in archive.rank(query)] for query in ("river", "pilot")]
        listed = [[it.as_json() for it in archive.recordings(speaker=name)] for name in (None, "Pilot")]
        return hits, ranked, listed, archive.transcript("a"), archive.transcript("b")

    named = archive_of(tmp_path / "named", files("<v Narrator>", "<v Informant>", "Pilot"), location)
    plain = archive_of(tmp_path / "plain", files("", "", ""))
    for archive in (named, plain):
        archive.correct("a", (1, 2), "that")
    assert [len(it) for it in seen(named.for_visitors())[0]] == [3, 1, 1, 1]
    named.restrict(column="Speakers")
    assert seen(named.for_visitors()) == seen(plain) != seen(named)


def test_an_open_view_follows_another_writer_and_the_calendar(tmp_path, location):
    visitors = archive_of(tmp_path, {"a.ctm": ctm("a", "we met Hirschfeld there")}, location).for_visitors()
    seen = [(said(visitors, "a"), visitors.restricted_as_of())]
    with Archive(location) as staff:
        for until in (date.today() + timedelta(1), date.today()):
            staff.restrict("a", span=(1, 1.4), until=until)
            seen.append((said(visitors, "a"), visitors.restricted_as_of()))
        staff.restrict("a", span=(1, 1.4))
        staff.ingest(write(tmp_path / "tapes", {"a.ctm": ctm("a", "I saw Brandt here")}))
        assert (said(visitors, "a"), visitors.suggest("bra")) == ("I saw here", [])
        staff.lift("a")
    assert seen[0] == seen[2] and seen[1][0] == "we met there" and seen[1][1] != seen[0][1]
    assert starts(visitors.search("Brandt")) == [1]


def test_a_correction_across_a_restricted_span_is_hidden_whole(tmp_path):
    archive = archive_of(tmp_path, {"a.ctm": ctm("a", "we met her shelled there today")})
    archive.restrict("a", span="1-2")
    archive.correct("a", "1-2.5", "Hirschfeld in that very same place")
    assert said(archive.for_visitors(), "a") == "we met today"


def test_every_method_of_a_visitors_archive_is_known_to_be_safe_or_refused(tmp_path):
    archive = archive_of(tmp_path, {"a.ctm": ctm("a", "river")})
    visitors, file = archive.for_visitors(), tmp_path / "file"
    refused = {
        **dict.fromkeys(["restrictions", "verdicts", "corrections", "check", "check_media"], ()),
        **dict.fromkeys(["upgrade", "untune", "tune_on_verdicts"], ()),
        **dict.fromkeys(["remove", "restrict", "lift", "add_name", "forget_name"], ("a",)),
        **dict.fromkeys(["ingest", "tune", "export_decisions", "import_decisions"], (file,)),
        "review": ("river", "a", 0, True),
        "correct": ("a", "0-1", "x"),
        "uncorrect": ("a", "0-1"),
        "relocate": (tmp_path, tmp_path),
        "copy_to": (Archive(file),),
        "set_page_url": (None,),
    }
    reading = {"search", "search_all", "rank", "detect", "tally", "suggest", "names", "info", "recordings"}
    reading |= {"recording", "transcript", "transcript_file", "cite", "playback", "clip", "restricted_as_of"}
    assert {it for it in dir(Archive) if it[0] != "_"} == {*refused, *reading, "for_visitors", "close"}
    for name, arguments in refused.items():
        with pytest.raises(StaffOnlyError):
            getattr(visitors, name)(*arguments)
    with pytest.raises(StaffOnlyError):
        visitors.detect(["river"], save="list")
    assert not file.exists()


def test_with_no_corrections_staff_read_the_store_itself(tmp_path):
    archive = archive_of(tmp_path, {"a.ctm": ctm("a", "river")})
    archive.restrict("a")
    assert archive._store() is archive._stored() and starts(archive.search("river")) == [0]
