"""Real files from other projects, against the facts that their list of sources states."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.ingest.formats.reading import arcs, only, spoken, text, tokens
from wordspot.ingest.formats import Richness, identify, names, read
from wordspot.ingest.formats.lexicons import read_lexicon
from wordspot.ingest.formats.segments import Segment, is_segments, read_segments
from wordspot.ingest.words.posteriors import with_posteriors


@pytest.fixture
def sample(shared):
    return lambda name: shared(f"formats/{name}")


@pytest.mark.parametrize(
    ("name", "kind", "n_words", "word"),
    [
        ("annotation/czech_long_utf16.TextGrid", "textgrid", 10, ("já", 0.09657, 0.21599, None, "1")),
        ("annotation/czech_long_utf8.TextGrid", "textgrid", 10, ("ti", 0.21599, 0.35216, None, "1")),
        ("annotation/czech_short_utf16.TextGrid", "textgrid", 10, ("já", 0.09657, 0.21599, None, "1")),
        ("annotation/elan_export.TextGrid", "textgrid", 13, ("B", 0.06469, 0.08439, None, "1")),
        (
            "annotation/short_newlines_quotes.TextGrid",
            "textgrid",
            4,
            ("RIPPED Verb", 0.41156, 0.65769, None, "1"),
        ),
        ("cloud/amazon_channels.json", "amazon", 354, ("She", 0.49, 0.7, None, "ch_1")),
        ("cloud/amazon_speakers.json", "amazon", 354, ("village", 1.67, 2.06, "spk_0", "1")),
        ("cloud/assemblyai_utterances.json", "assemblyai", 60, ("celebrating", 2.868, 3.87, "A", "1")),
        ("cloud/deepgram_utterances.json", "deepgram", 62, ("celebrating,", 2.72, 3.22, None, "1")),
        ("cloud/speechmatics_v1.json", "speechmatics", 1791, ("There", 13.05, 13.23, "F4", "1")),
        ("cloud/speechmatics_v2.json", "speechmatics", 158, ("first", 4.59, 4.86, None, "1")),
        ("cloud/vosk_words_wrapped.json", "vosk", 22, ("americans", 1.65, 2.19, None, "1")),
        ("subtitles/youtube_2016_style_header.vtt", "webvtt", 8, ("happen", 304.379, 304.62, None, "1")),
        ("whisper/api_verbose_json_groq.json", "whisper", 83, ("Earth,", 32.02, 33.14, None, "1")),
        ("whisper/ctranslate2_words_ca.json", "whisper", 63, ("gos", 5.36, 5.56, None, "1")),
        ("whisper/whisper_timestamped_en.json", "whisper", 59, ("Yeah,", 0.12, 0.38, None, "1")),
        ("whisper/whisper_timestamped_fr.json", "whisper", 12, ("Bonjour !", 0.42, 1.92, None, "1")),
        ("whisper/whispercpp_ojf_jfk.json", "whisper.cpp", 22, ("Americans,", 1.59, 2.1, None, "1")),
        ("whisper/whisperx_aligned.json", "whisper", 13, ("This", 2.878, 3.059, None, "1")),
        ("whisper/whisperx_speakers.json", "whisper", 228, ("go.", 3.722, 3.942, "SPEAKER_00", "1")),
    ],
)
def test_a_timed_word(sample, name, kind, n_words, word):
    found = spoken(only(sample(name)))
    assert identify(sample(name)).name == kind
    assert len(found) == n_words
    assert found.count(word) == 1


@pytest.mark.parametrize(
    ("name", "n_cues", "said", "cue"),
    [
        ("annotation/aesop.eaf", 16, "This is a libriVox recording", (0.61, 2.71, "P001")),
        ("annotation/frint980428.trs", 11, "sûr ?", (0, 0.387, "Patricia Martin")),
        (
            "annotation/frint980428.trs",
            11,
            "France-Inter , il est 7 heures .",
            (3.008, 4.736, "Simon Tivolle"),
        ),
        ("annotation/know.trs", 10, "He's hilarious.", (0.258, 2.41, "speaker#1")),
        ("annotation/symbolic_tiers.eaf", 1, '"and that\'s called Somme Parade,"', (0, 3.28, "mop03-2b")),
        # Of its six cues, the first, "(deep rumbling)", and the last are sounds.
        ("subtitles/astisub_note_style_region.vtt", 4, "How did we end up here?", (124.08, 127.12, "MAN")),
        ("subtitles/cr_only.srt", 3, "Did one of the last stories", (0, 3.766, None)),
        ("subtitles/descript_speaker_prefix.vtt", 576, "Hello, and welcome", (0.038, 3.938, "Michael")),
        ("subtitles/descript_speaker_prefix.vtt", 576, "about all things", (3.938, 5.368, "Michael")),
        ("subtitles/podcast_voices.vtt", 7, "In today's episode", (0, 2.76, "Sarah")),
        ("subtitles/podcast_voices.vtt", 7, "Podcasting Q&A,", (6.09, 11.61, "Sarah")),
        ("subtitles/utf16le_bom.srt", 7, "About 2 months ago", (6.5, 9, None)),
        ("subtitles/utf8_bom.srt", 7, "About 2 months ago", (6.5, 9, None)),
        ("whisper/ctranslate2_nowords_ca.json", 2, "Igual que la", (0, 16, None)),
        ("whisper/openai_jfk.json", 1, "fellow Americans", (0, 11, None)),
    ],
)
def test_a_cue(sample, name, n_cues, said, cue):
    cues = only(sample(name)).cues
    first = next(each for each in cues if said in text(each))
    assert len(cues) == n_cues
    assert (first.start_s, first.end_s, first.speaker) == cue


@pytest.mark.parametrize(
    ("name", "kind", "word", "start_s", "speaker"),
    [
        ("aapb_parts.json", "json", "anniversary", 45.37, "F1"),
        ("azure_batch_v3.json", "azure", "alabama", 0.52, "1"),
        ("chat_word_bullets.cha", "chat", "arranging", 9.355, "PAR0"),
        ("dfxp_2006.ttml", "ttml", "here?", 124.08, "MAN"),
        ("ebu_25fps.stl", "ebu-stl", "here?", 124.08, "MAN"),
        ("ebu_start_of_programme.stl", "ebu-stl", "program.", 0, None),
        ("elevenlabs.json", "json", "Vercel", 0.759, "speaker_0"),
        ("exmaralda_basic.exb", "exmaralda", "am", 1.11111, "norm"),
        ("gladia_v2.json", "json", "astronomer", 10.443, None),
        ("google_v1_nanos.json", "google", "dinosaur", 17.7, None),
        ("ohms5_index_only.xml", "ohms", "Heidelburg,and", 1816, "ALYEA"),
        ("ohms5_sync.xml", "ohms", "paleontology", 180, None),
        ("ohms6_vtt.xml", "ohms", "memorable", 3674, "SCHNEIDER"),
        ("podcast_cite_time.html", "typed", "Creating", 53, "Sarah"),
        ("podcast_segments.json", "json", "father.", 2.25, "Darth Vader"),
        ("revai.json", "json", "from", 0.425, "0"),
        ("roll_up.scc", "scc", "NEIGHBORHOODS", 6.2062, None),
        ("substation_v4plus.ass", "ass", "nomenclature", 53.5, None),
        ("tei_spoken_fr.xml", "tei", "d'accord", 2.75, "L1"),
        ("ttml_w3c.ttml", "ttml", "nomenclature", 53.5, None),
        ("watson_results.json", "json", "tornadoes", 4.42, None),
        ("youtube.json3", "youtube", "completely", 32.3, None),
    ],
)
def test_a_word_of_an_archives_file(shared, name, kind, word, start_s, speaker):
    found = only(shared(f"cases/samples/{name}"))
    cue, token = next((cue, it) for cue in found.cues for it in cue.tokens if it.text.startswith(word))
    assert (found.format, token.speaker or cue.speaker) == (kind, speaker)
    assert (token.start_s or cue.start_s) == approx(start_s)


@pytest.mark.parametrize(
    ("name", "word", "confidence", "language"),
    [
        ("ctranslate2_words_ca.json", "gos", 0.9075, "ca"),
        ("whisper_timestamped_en.json", "Yeah,", 0.74, "en"),
        ("whispercpp_ojf_jfk.json", "Americans,", 0.967956, "en"),
        ("whisperx_aligned.json", "This", 0.676, None),
        ("api_verbose_json_groq.json", "Earth,", None, "English"),
    ],
)
def test_whisper_confidence_and_language(sample, name, word, confidence, language):
    transcript = only(sample(f"whisper/{name}"))
    assert next(t.confidence for t in tokens(transcript) if t.text == word) == approx(confidence, abs=1e-4)
    assert transcript.language == language


def test_a_word_with_a_space_is_found_both_times(sample):
    found = spoken(only(sample("whisper/whisper_timestamped_fr.json")))
    assert [start_s for word, start_s, *_ in found if word == "Bonjour !"] == [0.42, 32.94]


def test_whisperx_numerals_stay_between_their_neighbours(sample):
    found = tokens(only(sample("whisper/whisperx_speakers.json")))
    place = next(n for n, token in enumerate(found) if token.end_s == 71.446)
    _, numeral, after = found[place : place + 3]
    assert (numeral.text, numeral.start_s, after.start_s) == ("10", None, 71.666)
    assert sum(token.start_s is None for token in found) == 15


def test_ctm_with_comments_optional_words_and_three_alternatives(sample):
    path = sample("ctm/sctk_asclite_basic.ctm")
    first, second, _ = read(path)
    assert names(path) == ("SHOW_1", "SHOW_2", "SHOW_3")
    assert (spoken(first)[0], tokens(first)[0].confidence) == (("JAVA", 1.0, 1.2, None, "1"), 0.98)
    assert ("HUH", 1.0, 1.5, None, "2") in spoken(second)
    assert [token.text for token in tokens(second, alternative=True)] == ["alt1", "alt2"]


@pytest.mark.parametrize(("name", "confidence"), [("sctk_conf_alt", 0.1), ("sctk_noconf_tags_alt", None)])
def test_ctm_with_tags_and_alternatives(sample, name, confidence):
    first, second = read(sample(f"ctm/{name}.ctm"))
    expected = [("PRIDE", 1.02, 1.31), ("ABOUT", 1.65, 1.93), ("A;S", 1.94, 2.11)]
    assert spoken(first)[1:4] == [(*word, None, "A") for word in expected]
    assert (first.recording, tokens(first)[1].confidence) == ("2347", confidence)
    assert ("IT", 76.24, 76.38, None, "B") in spoken(first)
    assert [(token.text, token.start_s) for token in tokens(first, alternative=True)] == [("AT", 76.38)]
    assert sum(cue.alternative for cue in second.cues) == 2


@pytest.mark.parametrize(
    ("name", "n_nodes", "n_arcs", "place", "arc"),
    [
        ("generated_pocketsphinx_goforward.slf", 147, 735, None, ("forward", 0.64, 1.17)),
        ("htk_georgian_babel.lat.gz", 188, 524, 203, ("მმ", 0.15, 0.44)),
        ("kaldi_converted_rescored_ami.lat.gz", 27, 36, 2, ("HERE", 0, 0.21)),
        ("sphinx4_correct.slf", 54, 96, None, ("the", 0.27, 0.39)),
        ("theanolm_words_on_arcs.slf", 24, 39, 35, ("elaborate", 1.33, 2.09)),
        ("theanolm_words_on_arcs.slf", 24, 39, 36, ("elaborate", 1.33, 2.09)),
    ],
)
def test_an_slf_arc(sample, name, n_nodes, n_arcs, place, arc):
    [lattice] = only(sample(f"slf/{name}")).lattices
    found = arcs(lattice)
    assert (len(lattice.times_s), len(found)) == (n_nodes, n_arcs)
    assert arc in found if place is None else found[place] == arc
    assert (lattice.sources < lattice.targets).all()
    assert not any(label.startswith(("!", "<", "[")) for label in lattice.labels)


def _posterior(lattice, label, start_s=None):
    own = [arc[0] == label and start_s in (None, arc[1]) for arc in arcs(lattice)]
    return lattice.posteriors[own].sum()


def test_pocketsphinx_posteriors_are_linear(sample):
    [short] = only(sample("slf/generated_pocketsphinx_goforward.slf")).lattices
    [dense] = only(sample("slf/generated_pocketsphinx_austen0880.slf")).lattices
    assert _posterior(short, "ten") == approx(0.188, abs=1e-3)
    assert _posterior(dense, "man", 2.33) == approx(0.929, abs=1e-3)


def test_htk_posteriors_are_logarithms(sample):
    [lattice] = only(sample("slf/htk_georgian_babel.lat.gz")).lattices
    assert lattice.posteriors[203] == approx(math.exp(-15.58))
    assert lattice.posteriors[lattice.sources == 0].sum() == approx(0.9965, abs=1e-4)


def test_slf_scores_follow_the_header(sample):
    [rescored] = only(sample("slf/kaldi_converted_rescored_ami.lat.gz")).lattices
    [sphinx] = only(sample("slf/sphinx4_correct.slf")).lattices
    assert rescored.log_weights[2] == approx(33.92 - 7.352)
    assert sphinx.log_weights[1] == approx((-3.7377644e7 / 9.5 - 65569.638) * math.log(1.0001))
    assert any(arc[:2] == ("green", 0.39) for arc in arcs(sphinx))
    assert names(sample("slf/theanolm_words_on_arcs.slf")) == ("utterance 123",)


def test_the_convention_is_told_from_the_scores_without_the_producers_comment(sample, tmp_path):
    lines = sample("slf/generated_pocketsphinx_goforward.slf").read_text().splitlines(keepends=True)
    path = tmp_path / "bare.slf"
    path.write_text("".join(line for line in lines if line[0] != "#").replace("!SENT_START", "!NULL"))
    assert ("forward", 0.64, 1.17) in arcs(only(path).lattices[0])


def test_kaldi_compact(sample):
    [lattice] = only(sample("kaldi/latticeutils_compact.ark.txt")).lattices
    assert (lattice.utterance, arcs(lattice)[4]) == ("lat1", ("dog", 0.04, 0.08))
    assert with_posteriors(lattice).posteriors[4] == approx(0.8)


def test_kaldi_not_compact_finds_its_own_symbols(sample):
    [lattice] = only(sample("kaldi/latticeutils_noncompact.txt")).lattices
    assert arcs(lattice)[:3] == [("", 0, 0.01), ("a", 0, 0.01), ("b", 0, 0.01)]  # the first is <BLK>
    assert lattice.times_s[-1] == 0.03
    assert with_posteriors(lattice).posteriors[1] == approx(0.6)


def test_kaldi_without_alignment_says_that_its_times_are_estimates(sample):
    transcript = only(sample("kaldi/theanolm_lattice.txt"))
    [lattice] = transcript.lattices
    first = [label for label, *_ in arcs(lattice)].index("elaborate")
    assert lattice.utterance == "utterance 123"
    assert lattice.log_weights[first] == approx(-62.72 - 584.754)
    assert np.count_nonzero(lattice.targets == len(lattice.times_s) - 1) == 2
    assert ["estimates" in repair for repair in transcript.repairs] == [True]


def test_segments_and_lexicons(sample):
    segments = read_segments(sample("kaldi/lhotse_segments"))
    htk = read_lexicon(sample("lexicon/htk_voxforge.dict"))
    kaldi = read_lexicon(sample("lexicon/kaldi_chime1_lexicon.txt"))
    assert is_segments(sample("kaldi/lhotse_segments")) and len(segments) == 38
    assert segments["lbi-1272-135031-0000"] == Segment("lbi-1272-135031-0000", 0, 10.885)
    assert htk["ABOLISH"] == [("ah", "b", "aa", "l", "ih", "sh")]
    assert sum(map(len, htk.values())) == 174 - 2  # less the sentence marks
    assert (kaldi["BIN"], sum(map(len, kaldi.values()))) == ([("B", "IH", "N")], 51)


def test_companion_files_are_no_transcripts(sample):
    folders = [sample(name) for name in ("nist", "kibana", "lexicon")]
    paths = [path for folder in folders for path in folder.rglob("*") if path.is_file()]
    paths += [*sample("kaldi").glob("*s.txt"), sample("kaldi/lhotse_segments"), sample("SOURCES.tsv")]
    assert [path.name for path in paths if identify(path)] == []


def test_richness_ranks_the_files_of_one_recording(sample):
    ranked = [
        "subtitles/utf8_bom.srt",
        "ctm/sctk_noconf_tags_alt.ctm",
        "ctm/sctk_conf_alt.ctm",
        "slf/sphinx4_correct.slf",
    ]
    assert [identify(sample(name)).richness for name in ranked] == sorted(Richness)[1:]
