"""Dialects for which there is no real sample, written from their documented schemas."""

import json

import pytest

from tests.ingest.formats.reading import only, spoken, tokens, written
from wordspot.speech.errors import InputError


@pytest.fixture
def transcript(tmp_path):
    return lambda document: only(written(tmp_path, "a.json", document))


def test_google_names_speakers_in_a_last_result_that_repeats_the_words(transcript):
    word = {"word": "Brno", "startTime": "1.300s", "endTime": "2s"}
    results = [
        {"alternatives": [{"transcript": "Brno", "words": [word]}], "channelTag": 2, "languageCode": "cs-cz"},
        {"alternatives": [{"words": [word | {"speakerTag": 1}]}]},
    ]
    found = transcript({"done": True, "response": {"results": results}})
    assert (spoken(found), found.language) == ([("Brno", 1.3, 2, "1", "2")], "cs-cz")


@pytest.mark.parametrize(
    "word",
    [
        {"endOffset": "1.500s", "speakerLabel": "1"},
        {
            "start_time": {},
            "end_time": {"seconds": "1", "nanos": 500000000},
            "speaker_tag": 1,
            "confidence": 0,
        },
    ],
)
def test_google_leaves_out_zeros(transcript, word):
    found = transcript({"results": [{"alternatives": [{"words": [word | {"word": "Brno"}]}]}]})
    assert (spoken(found), tokens(found)[0].confidence) == ([("Brno", 0, 1.5, "1", "1")], None)


def test_google_without_word_times(transcript):
    results = [{"alternatives": [{"transcript": "a"}], "resultEndTime": end} for end in ("4s", "9s")]
    assert [(cue.start_s, cue.end_s) for cue in transcript({"results": results}).cues] == [(0, 4), (4, 9)]


def test_azure_batch_keeps_only_what_differs_of_a_second_guess(transcript):
    def guess(name):
        spans = ("to", "PT1M1S"), (name, "PT1M1.5S")
        return {"words": [{"word": word, "offset": offset, "duration": "PT0.5S"} for word, offset in spans]}

    found = transcript(
        {"recognizedPhrases": [{"channel": 1, "speaker": 2, "nBest": [guess("Brno"), guess("Bruno")]}]}
    )
    assert spoken(found) == [("to", 61, 61.5, "2", "2"), ("Brno", 61.5, 62, "2", "2")]
    assert [token.text for token in tokens(found, alternative=True)] == ["Bruno"]


FAST_WORD = {"text": "Brno", "offsetMilliseconds": 1500, "durationMilliseconds": 500}
TICKS_WORD = {"Word": "Brno", "Offset": 15000000, "Duration": 5000000}
VOSK_WORD = {"word": "Brno", "start": 1.5, "end": 2, "conf": 1}


@pytest.mark.parametrize(
    "document",
    [
        {"combinedPhrases": [], "phrases": [{"words": [FAST_WORD]}]},
        [{"RecognitionStatus": "Success", "NBest": [{"Words": [TICKS_WORD]}]}],
        '{"partial": ""}\n' + json.dumps({"result": [VOSK_WORD]}, indent=1) + '\n{"text": ""}',
        {"alternatives": [{"confidence": 200, "result": [{"word": "Brno", "start": 1.5, "end": 2}]}]},
        {"words": [{"text": "Brno", "start": 1500, "end": 2000, "confidence": 0.9}]},
        {
            "segments": [{"start": 0, "end": 9, "text": "Brno"}],
            "words": [{"word": "Brno", "start": 1.5, "end": 2}],
        },
    ],
)
def test_other_envelopes(transcript, document):
    assert spoken(transcript(document)) == [("Brno", 1.5, 2, None, "1")]


def test_whisper_channels_sounds_and_silence(transcript):
    words = [
        {"word": word, "start": n, "end": n + 1} for n, word in enumerate([" (upbeat", " music)", " Hi"])
    ]
    assert spoken(transcript({"segments": [{"channel": "2", "words": words}]})) == [("Hi", 2, 3, None, "2")]
    silent = transcript({"text": "", "segments": [], "duration": 60})
    assert (silent.cues, silent.duration_s) == ((), 60)


def test_whisper_cpp_cuts_a_letter_between_pieces(transcript):
    pieces = [
        {"text": text, "offsets": {"from": n * 100, "to": n * 100 + 100}}
        for n, text in enumerate([" Dvo<", ">ák"])
    ]
    document = {"transcription": [{"offsets": {"from": 0, "to": 200}, "text": " Dvořák", "tokens": pieces}]}
    data = json.dumps(document, ensure_ascii=False).encode().replace(b"<", b"\xc5").replace(b">", b"\x99")
    assert spoken(transcript(data)) == [("Dvořák", 0, 0.2, None, "1")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [('{\n"segments": [', r"json:2: .*cut short"), ("[" * 10**5, "nested")],
    ids=["cut", "deep"],
)
def test_json_that_does_not_parse(transcript, content, cause):
    with pytest.raises(InputError, match=cause):
        transcript(content)


@pytest.mark.parametrize("with_tokens", [False, True])
def test_whisper_cpp_cuts_a_word_between_segments(transcript, with_tokens):
    pieces = [" The", " l", "ighthouse", " keeper"]
    segments = [
        {"text": it, "offsets": {"from": n * 300, "to": n * 300 + 300}} for n, it in enumerate(pieces)
    ]
    found = transcript({"transcription": [it | {"tokens": [it] * with_tokens} for it in segments]})
    assert [(cue.tokens[0].text, cue.start_s, cue.end_s) for cue in found.cues][1] == ("lighthouse", 0.3, 0.9)
