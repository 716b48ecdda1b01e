"""The notations of CHAT, TEI and EXMARaLDA."""

from tests.ingest.formats.reading import only, text, turns, written
from wordspot.ingest.formats import identify


def test_chat_keeps_only_what_was_said(tmp_path):
    content = (
        "@Begin\n@Languages:\teng, deu\n@Participants:\tCHI Ross Target_Child, MOT Mother\n"
        "*CHI:\t&-um <I wa:nt> [/] (be)cause &=laughs xxx (.)\n\tNew_York@s:eng +... \x151000_3000\x15\n"
        "%com:\tpoints\n*MOT:\t0is yes . \x154000_5000\x15\n@End\n"
    )
    found = only(written(tmp_path, "a.cha", content))
    assert (turns(found), found.language) == (["Ross|um I want because New York", "MOT|yes."], "eng")


def test_tei_words_names_and_incidents(tmp_path):
    content = """<TEI><person xml:id="S"><persName>Anna</persName></person>
    <timeline origin="#a"><when xml:id="a" absolute="2020-01-01T14:00:00"/><when xml:id="b" absolute="14:00:04"/>
    <when xml:id="c" interval="2" since="#b"/></timeline><annotationBlock who="#S" start="#a" end="#c">
    <u><w>we</w><w>left</w><anchor synch="#b"/><vocal><desc>laughs</desc></vocal><w>Brno</w></u>
    <spanGrp><span>PRON</span></spanGrp></annotationBlock></TEI>"""
    cues = only(written(tmp_path, "a.xml", content)).cues
    assert [(it.start_s, it.end_s, it.speaker, text(it)) for it in cues] == [
        (0, 4, "Anna", "we left"),
        (4, 6, "Anna", "Brno"),
    ]
    assert identify(written(tmp_path, "a.xml", "<TEI><text><p>A letter.</p></text></TEI>")) is None


def test_exmaralda_joins_a_word_that_an_overlap_cuts(tmp_path):
    events = ["the light", "house ((coughs)) ", "(0.5) ke:eper "]
    content = (
        "<basic-transcription>"
        + "".join(f'<tli id="{n}" time="{n}"/>' for n in range(4))
        + '<tier type="t">'
        + "".join(f'<event start="{n}" end="{n + 1}">{it}</event>' for n, it in enumerate(events))
        + "</tier></basic-transcription>"
    )
    assert [text(cue) for cue in only(written(tmp_path, "a.exb", content)).cues] == [
        "the lighthouse",
        "keeper",
    ]
