"""A small file in each format, all saying "Hello Hirschfeld" with the name from 1.5 s to 2 s."""

import io
import json
import zipfile

SPANS = (("Hello", 1.0, 1.5), ("Hirschfeld", 1.5, 2.0))


def word_document(body):
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        xml = f'<w:document xmlns:w="{namespace}"><w:body>{body}</w:body></w:document>'
        archive.writestr(zipfile.ZipInfo("word/document.xml"), xml)
    return data.getvalue()


def paragraph(*runs):
    return "<w:p>" + "".join(f"<w:r><w:t>{run}</w:t></w:r>" for run in runs) + "</w:p>"


def _words(make):
    return [make(word, start, end) for word, start, end in SPANS]


def _items(kind):
    return _words(
        lambda w, s, e: {
            "type": kind,
            "start_time": s,
            "end_time": e,
            "alternatives": [{"content": w, "confidence": 0.9}],
        }
    )


_PLAIN = _words(lambda w, s, e: {"word": w, "start": s, "end": e, "confidence": 0.9})
_IN_MS = _words(lambda w, s, e: {"text": w, "start": s * 1000, "end": e * 1000, "confidence": 0.9})
_PIECES = _words(lambda w, s, e: {"text": f" {w}", "offsets": {"from": s * 1000, "to": e * 1000}, "p": 0.9})
_GOOGLE = _words(lambda w, s, e: {"word": w, "startTime": f"{s}s", "endTime": f"{e}s"})
_AZURE = _words(lambda w, s, e: {"word": w, "offsetInTicks": s * 1e7, "durationInTicks": (e - s) * 1e7})
_SEGMENTS = [{"utf8": "Hello"}, {"utf8": " Hirschfeld", "tOffsetMs": 500}]
_UNKNOWN = _words(lambda w, s, e: {"value": w, "ts": s * 1000, "end_ts": e * 1000})

DOCUMENTS = {
    "json": {"speakers": [{"id": 1, "name": "Eva"}], "turns": [{"speaker": 1, "elements": _UNKNOWN}]},
    "youtube": {"events": [{"tStartMs": 1000, "dDurationMs": 1000, "segs": _SEGMENTS}]},
    "whisper": {"language": "en", "segments": [{"start": 1, "end": 2, "text": "", "words": _PLAIN}]},
    "whisper.cpp": {
        "transcription": [{"offsets": {"from": 1000, "to": 2000}, "text": "", "tokens": _PIECES}]
    },
    "amazon": {"results": {"transcripts": [{"transcript": ""}], "items": _items("pronunciation")}},
    "assemblyai": {"audio_duration": 3, "words": _IN_MS},
    "deepgram": {
        "metadata": {"duration": 3},
        "results": {"channels": [{"alternatives": [{"words": _PLAIN}]}]},
    },
    "speechmatics": {"format": "2.9", "job": {"duration": 3}, "results": _items("word")},
    "vosk": {"result": _words(lambda w, s, e: {"word": w, "start": s, "end": e, "conf": 1}), "text": ""},
    "google": {"results": [{"alternatives": [{"transcript": "", "words": _GOOGLE}], "resultEndTime": "2s"}]},
    "azure": {"duration": "PT3S", "recognizedPhrases": [{"channel": 0, "nBest": [{"words": _AZURE}]}]},
}

# By format: the file's name, and its text.
EXAMPLES = {name: ("a.json", json.dumps(document, indent=1)) for name, document in DOCUMENTS.items()} | {
    "ctm": ("a.ctm", ";; a comment\na 1 1.0 0.5 Hello 0.9\na 1 1.5 0.5 Hirschfeld 0.8\n"),
    "srt": (
        "a.srt",
        "1\n00:00:01,000 --> 00:00:01,500\nHello\n\n2\n00:00:01,500 --> 00:00:02,000\nHirschfeld\n",
    ),
    "webvtt": ("a.vtt", "WEBVTT\n\nid\n00:01.000 --> 00:02.000\n<v Eva>Hello<00:01.500><c> Hirschfeld</c>\n"),
    "whisper-tsv": ("a.tsv", "start\tend\ttext\n1000\t1500\tHello\n1500\t2000\tHirschfeld\n"),
    "table": ("a.csv", 'Start,End,Speaker,Text\n1.0,1.5,Eva,"Hello"\n1.5,2.0,Jan,Hirschfeld\n'),
    "html": (
        "a.html",
        '<p><span class="speaker">Eva</span>\n<a data-m="1000" data-d="500">Hello </a>\n'
        '<a data-m="1500" data-d="500">Hirschfeld</a></p>\n',
    ),
    "ass": (
        "a.ass",
        "[Script Info]\nScriptType: v4.00+\n\n[V4+ Styles]\n\n[Events]\n"
        "Dialogue: 0,0:00:01.00,0:00:02.00,Default,Eva,0,0,0,,{\\k50}Hello {\\k50}Hirschfeld\n",
    ),
    "sami": (
        "a.smi",
        "<SAMI><BODY>\n<SYNC Start=1500><P>Hirschfeld\n<SYNC Start=2000><P>&nbsp;\n</BODY></SAMI>\n",
    ),
    "microdvd": ("a.sub", "{1}{1}10\n{10}{15}Hello\n{15}{20}Hirschfeld\n"),
    "mpl2": ("a.txt", "[10][15]Hello\n[15][20]Hirschfeld\n"),
    "ttml": (
        "a.ttml",
        '<tt xmlns="http://www.w3.org/ns/ttml"><body>\n<div begin="1s"><p begin="0s" dur="15f">Hello</p>\n'
        '<p begin="500ms" end="00:00:01.000"><span>Hirschfeld</span></p></div></body></tt>\n',
    ),
    "chat": (
        "a.cha",
        "@UTF8\n@Begin\n@Participants:\tPAR Eva Participant\n*PAR:\tHello Hirschfeld \x151000_2000\x15\n"
        "%wor:\tHello \x151000_1500\x15 Hirschfeld \x151500_2000\x15\n@End\n",
    ),
    "tei": (
        "a.xml",
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><timeline unit="ms">\n<when xml:id="a" absolute="00:00:01"/>\n'
        '<when xml:id="b" interval="500" since="#a"/><when xml:id="c" interval="500" since="#b"/></timeline>\n'
        '<u who="#Eva" start="#a" end="#c">Hello <anchor synch="#b"/>Hirschfeld</u></text></TEI>\n',
    ),
    "exmaralda": (
        "a.exb",
        '<basic-transcription>\n<tli id="a" time="1"/><tli id="b"/><tli id="c" time="2"/>\n<tier type="t" speaker="E">'
        '<event start="a" end="b">Hello </event>\n<event start="b" end="c">Hirschfeld </event></tier>\n'
        "</basic-transcription>\n",
    ),
    "ohms": (
        "a.xml",
        "<ROOT><record><title>Eva</title><sync>1:|1(1)</sync>\n<vtt_transcript>WEBVTT\n\n"
        "00:01.500 --> 00:02.000\nHirschfeld\n</vtt_transcript></record></ROOT>\n",
    ),
    "typed": ("a.txt", "[00:00:01]\nEVA: Hello [00:00:01.5]\nJAN: Hirschfeld\n[00:00:02]\n"),
    "slf": (
        "a.slf",
        "VERSION=1.0\nlmscale=10\nN=3 L=2\nI=0 t=1.0 W=!NULL\nI=1 t=1.5 W=Hello\nI=2 t=2.0 W=Hirschfeld(2)\n"
        "J=0 S=0 E=1 a=-10 l=-1 p=1\nJ=1 S=1 E=2 a=-20 l=-2 p=0.5\n",
    ),
    "kaldi": (
        "a.txt",
        f"a\n0 1 Hello 1,10,{'_'.join('1' * 150)}\n1 2 Hirschfeld 2,20,{'_'.join('2' * 50)}\n2 0,0,\n\n",
    ),
    "textgrid": (
        "a.TextGrid",
        'File type = "ooTextFile"\nObject class = "TextGrid"\n\n0\n3\n<exists>\n1\n"IntervalTier"\n'
        '"Eva - words"\n0\n3\n3\n0\n1\n"sil"\n1\n1.5\n"Hello"\n1.5\n2\n"Hirschfeld"\n',
    ),
    "transcriber": (
        "a.trs",
        '<!DOCTYPE Trans SYSTEM "trans-14.dtd">\n<Trans>\n<Turn speaker="a" startTime="1" endTime="2">\n'
        '<Sync time="1"/>Hello\n<Sync time="1.5"/>Hirschfeld\n</Turn>\n</Trans>\n',
    ),
    "elan": (
        "a.eaf",
        """<ANNOTATION_DOCUMENT>
<TIME_ORDER>
<TIME_SLOT TIME_SLOT_ID="t1" TIME_VALUE="1000"/>
<TIME_SLOT TIME_SLOT_ID="t2" TIME_VALUE="1500"/>
<TIME_SLOT TIME_SLOT_ID="t3" TIME_VALUE="2000"/>
</TIME_ORDER>
<TIER TIER_ID="default" PARTICIPANT="Eva"><ANNOTATION>
<ALIGNABLE_ANNOTATION ANNOTATION_ID="a1" TIME_SLOT_REF1="t1" TIME_SLOT_REF2="t3">
<ANNOTATION_VALUE>Hello Hirschfeld</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>
<TIER TIER_ID="translation"><ANNOTATION>
<ALIGNABLE_ANNOTATION ANNOTATION_ID="a2" TIME_SLOT_REF1="t1" TIME_SLOT_REF2="t3">
<ANNOTATION_VALUE>Ahoj</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>
<TIER TIER_ID="words" PARENT_REF="default" LINGUISTIC_TYPE_REF="parts"><ANNOTATION>
<ALIGNABLE_ANNOTATION ANNOTATION_ID="a3" TIME_SLOT_REF1="t1" TIME_SLOT_REF2="t2">
<ANNOTATION_VALUE>Hello</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION><ANNOTATION>
<ALIGNABLE_ANNOTATION ANNOTATION_ID="a4" TIME_SLOT_REF1="t2" TIME_SLOT_REF2="t3">
<ANNOTATION_VALUE>Hirschfeld</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="parts" CONSTRAINTS="Time_Subdivision"/>
</ANNOTATION_DOCUMENT>
""",
    ),
}
