"""JSON and tables in layouts that no reader knows."""

import json
from datetime import time

import openpyxl
import pytest

from tests.ingest.formats.reading import only, spoken, text, tokens, turns, written
from wordspot.ingest.formats import identify, names, read
from wordspot.speech.errors import InputError
from wordspot.speech.verbatim import JOINED

SAID = ("we", 9.6, 10.0), ("left", 10.0, 10.4), ("for", 10.4, 10.8), ("Brno", 10.8, 11.2)


def _each(make):
    return [make(*word) for word in SAID]


def _in_units(per_second):
    return _each(lambda w, s, e: {"text": w, "start": round(s * per_second), "end": round(e * per_second)})


@pytest.mark.parametrize(
    "document",
    [
        *({"words": _in_units(per_second)} for per_second in (1e3, 1e6, 1e7, 1e9)),
        {"segments": [{"text": "we left for Brno", "start": 9600, "end": 11200, "words": _in_units(1000)}]},
        {
            "a": {
                "b": _each(
                    lambda w, s, e: {"Word": w, "Start (cs)": 0, "begin_ms": s * 1000, "end_ms": e * 1000}
                )
            }
        },
        {"tokens": _each(lambda w, s, e: {"w": w, "t": f"{s}s", "duration": "PT0.4S"})},
        {"items": _each(lambda w, s, e: {"text": w, "time": {"start": f"00:00:{s:04.1f}", "end": f"0:{e}"}})},
        {"body": _each(lambda w, s, e: {"content": w, "data_start": s, "data_end": e})},
        {"transcript": _each(lambda w, s, e: {"text": w, "instances": [{"start": s, "end": e}]})},
        {"result": {"words": _each(lambda w, s, e: [w, s, e])}},
        {"chunks": _each(lambda w, s, e: {"text": f" {w}", "timestamp": [s, e]})},
        {"tokens": _each(lambda w, s, e: f"▁{w}"), "timestamps": _each(lambda w, s, e: [s, e])},
        "\n".join(_each(lambda w, s, e: json.dumps({"word": w, "from": s, "to": e}))),
        {
            "turns": [
                {
                    "start": 9,
                    "end": 12,
                    "words": _each(lambda w, s, e: {"word": w, "start": s - 9, "end": e - 9}),
                }
            ]
        },
        {
            "chapters": [{"start": 0, "end": 60, "text": "A much longer account of how they left for Brno"}],
            "translation": {"words": _in_units(1000) * 2},
            "guesses": {"alternatives": [{"words": _in_units(1000)}, {"words": _in_units(1000)[:1]}]},
        },
    ],
)
def test_timed_words_in_any_layout(tmp_path, document):
    assert [word[:3] for word in spoken(only(written(tmp_path, "a.json", document)))] == list(SAID)


def test_it_says_what_it_took_them_for(tmp_path):
    found = only(written(tmp_path, "a.json", {"result": {"words": _in_units(1000)}}))
    assert found.notes == ('read by its shape: "result.words" as timed words, in milliseconds',)


def test_whisper_over_silence_is_in_seconds(tmp_path):
    found = only(written(tmp_path, "a.json", {"segments": [{"start": 30, "end": 60, "text": " you"}]}))
    assert (found.cues[0].start_s, found.notes) == (30, ())


@pytest.mark.parametrize("key", ["words", "segments"])
def test_a_unit_in_doubt_is_settled_by_the_media_or_refused(tmp_path, key):
    path = written(tmp_path, "a.json", {key: _in_units(100)})
    with pytest.raises(InputError, match=r"in doubt.*start_ms"):
        only(path)
    assert spoken(only(path, media_s=15))[-1][:3] == SAID[-1]


@pytest.mark.parametrize(
    "rest",
    [
        {"paragraphs": [{"speaker": "Anna", "start": 9000}, {"speaker": "Bo", "start": 10400}]},
        {
            "speaker_labels": [{"speaker": 0, "from": 9600}, {"speaker": 1, "from": 10400}],
            "speakers": {"0": "Anna", "1": {"name": "Bo"}},
        },
    ],
)
def test_speakers_listed_apart(tmp_path, rest):
    assert turns(only(written(tmp_path, "a.json", {"words": _in_units(1000)} | rest))) == [
        "Anna|we left",
        "Bo|for Brno",
    ]


@pytest.mark.parametrize("key", ["tokens", "words"])
def test_pieces_make_words_and_a_cue_may_lack_them(tmp_path, key):
    pieces = [" l", "ight", "house", " well", "-known", "."]
    timed = [
        {"text": it, "start": n / 4, "end": (n + 1) / 4, "confidence": n / 8} for n, it in enumerate(pieces)
    ]
    segments = [
        {"text": "".join(pieces), "start": 0, "end": 2, key: timed},
        {"text": "In 1945", "start": 3, "end": 4},
    ]
    found = tokens(only(written(tmp_path, "a.json", {"segments": segments})))
    assert [(it.text, it.start_s, it.end_s, it.confidence) for it in found] == [
        ("lighthouse", 0, 0.75, 0.125),
        ("well" + JOINED, 0.75, 1, 0.375),
        ("-known.", 1, 1.25, 0.5),
        ("In", None, None, None),
        ("1945", None, None, None),
    ]


@pytest.mark.parametrize(
    "table",
    [
        'start,end,speaker,text\n2.0,5.0,Anna,Who was it?\n10.0,13.0,Bo,"Me, and you."',
        "Tape 4;;\n\nMluvčí;Začátek;Konec;Text\nAnna;2,0;5,0;Who was it?\n;;;\nBo;10,0;13,0;Me, and you.\nTotal;;;",
        'Name,Start (ms),Duration (ms),Transcript\nAnna,"2,000","3,000",Who was it?\nBo,10000,3000,"Me, and you."',
        "Timespan\tContent\tSpeaker\n0:02.0 - 0:05.0\tWho was it?\tAnna\n0:10.0 - 0:13.0\tMe, and you.\tBo",
        "In|Out|Dialogue\n00:00:02:00|00:00:05:00|ANNA: Who was it?\n00:00:10:00|00:00:13:00|BO: Me, and you.",
        "2.000\t5.000\tAnna: Who was it?\n\\\t100.0\t900.0\n10.000\t13.000\tBo: Me, and you.",
        'start,end,text\n2000,5000," Anna: Who was it?"\n10000,13000," Bo: Me, and you."',
    ],
)
def test_a_table_of_cues(tmp_path, table):
    cues = only(written(tmp_path, "a.csv", table)).cues
    assert [(cue.start_s, cue.end_s, cue.speaker.title(), text(cue)) for cue in cues] == [
        (2, 5, "Anna", "Who was it?"),
        (10, 13, "Bo", "Me, and you."),
    ]


def test_a_workbook_with_times_on_its_second_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet()
    for row in ["Time", "Text"], [time(0, 1, 2), "We left"], [time(0, 1, 9), "for Brno"]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert [(cue.start_s, text(cue)) for cue in only(tmp_path / "a.xlsx").cues] == [
        (62, "We left"),
        (69, "for Brno"),
    ]


def test_a_table_of_several_recordings(tmp_path):
    path = written(
        tmp_path, "all.csv", "file,start,end,text\nx/a.wav,1.5,2.5,we left\nx/b.wav,1.5,2.5,for Brno\n"
    )
    assert names(path) == ("a", "b")
    assert [(it.recording, text(it.cues[0])) for it in read(path)] == [("a", "we left"), ("b", "for Brno")]


def test_a_bad_time_is_named_by_its_row(tmp_path):
    with pytest.raises(InputError, match=r'a\.csv:3: the start "soon"'):
        only(written(tmp_path, "a.csv", "start,end,text\n1.5,2,we left\nsoon,4,for Brno\n"))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("chat.json", [{"ts": "1710252001.5", "text": "Lunch?"}, {"ts": "1710252061.5", "text": "Yes"}]),
        ("log.json", [{"time": "2024-03-12T14:00:01Z", "text": "started"}]),
        ("jobs.json", {"steps": [{"name": "copy", "start": 1, "end": 2}]}),
        ("turns.json", {"segments": [{"speaker": "A", "start": 1.5, "end": 2}]}),
        ("probe.json", {"streams": [{"codec_name": "aac", "start_time": "0.0", "duration": "40.0"}]}),
        ("tapes.csv", "id,title,start,end,text\na,Edith,1998-04-28,1998-04-29,An interview\n"),
        ("tapes.csv", "recording,title,time,transcript\na,Edith,45:00,a.docx\nb,Tom,30:00,b.docx\n"),
        ("tapes.csv", "1,1998,Edith Marsh\n2,1999,Tom Reed\n"),
    ],
)
def test_what_only_looks_like_speech(tmp_path, name, content):
    assert identify(written(tmp_path, name, content)) is None
