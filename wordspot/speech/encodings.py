"""Which encoding a text file is in, from its marks, its bytes and the words that they spell."""

import codecs
import re

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = ("en", "fr", "de", "es", "it", "pt", "nl", "ca", "da", "nb", "sv", "fi", "is")
_CENTRAL = ("cs", "sk", "pl", "hu", "sl", "ro", "sh")
_LANGUAGES = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1251": ("ru", "uk", "bg"),
    "cp1253": ("el",),
    "cp1254": ("tr",),
    "cp1257": ("lt", "lv"),
    "iso8859-2": _CENTRAL,
    "mac-roman": _WESTERN,
}
_USUAL_PAGES = ("cp1252", "cp1250")
_ALIASES = {"hr": "sh", "bs": "sh", "no": "nb", "czech": "cs", "english": "en"}
_RUN_OF_LETTERS = re.compile(rb"[A-Za-z\x80-\xff]{3,40}")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}")  # Latin words seldom have four accented letters in a row
_OTHER_SCRIPT_PAGES = ("cp1251", "cp1253")
_ESCAPED = re.compile("[\udc80-\udcff]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x14\x16-\x19]")  # CHAT sets its times between \x15
_WORDS_WEIGHED = 300


def marked_encoding(head: bytes) -> str | None:
    """The Unicode encoding that a byte-order mark, or the zero bytes of UTF-16 and UTF-32, give away."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    head = head[:4096]
    if head.count(0) < 2 or len(head) < 4:
        return None
    zeros = [head[place::4].count(0) / len(head[place::4]) for place in range(4)]
    if zeros[3] == 1 and zeros[2] > 0.9 and zeros[0] < 0.1:
        return "utf-32-le"
    if zeros[0] == 1 and zeros[1] > 0.9 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > 0.2 + 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def is_utf8(data: bytes) -> bool:
    """Whether the bytes are UTF-8, give or take a few: whisper.cpp cuts characters in two between tokens."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    return not broken or len(text) - len(text.encode("ascii", "ignore")) >= 2 * broken


def code_page(data: bytes, language: str | None) -> str | None:
    """The code page under which the bytes spell the most real words, or None if nothing settles it.

    The language breaks a tie. It does not overrule the words, since one folder may hold several languages.
    """
    readings = {page: text for page in _LANGUAGES if (text := _decoded(data, page)) is not None}
    runs = dict.fromkeys(run for run in _RUN_OF_LETTERS.findall(data) if not run.isascii())
    sample = b" ".join(list(runs)[:_WORDS_WEIGHED])
    known = {page: _count_known(sample.decode(page), _LANGUAGES[page]) for page in readings}
    best = [page for page in readings if known[page] == max(known.values())]
    hinted = [page for page in best if _is_for(page, language)]
    if not any(known.values()) and _OTHER_SCRIPT.search(sample):
        return next((page for page in hinted if page in _OTHER_SCRIPT_PAGES), None)
    if hinted:
        return hinted[0]
    likely = [page for page in best if page in _USUAL_PAGES] or (best if any(known.values()) else [])
    return likely[0] if len({readings[page] for page in likely}) == 1 else None


def with_stray_bytes(text: str, language: str | None) -> str:
    """UTF-8 text in which each byte that was not UTF-8, kept by `surrogateescape`, is read as on Windows."""
    page = "cp1250" if _is_for("cp1250", language) else "cp1252"
    return _ESCAPED.sub(lambda run: run[0].encode(errors="surrogateescape").decode(page, "replace"), text)


def is_binary(text: str) -> bool:
    """Whether decoded bytes are no text after all. An export may leave a NUL or two, or pad with them."""
    return "\0" in text and len(_CONTROL.findall(text.rstrip("\0") or text)) > 1 + len(text) // 50


def _is_for(page: str, language: str | None) -> bool:
    code = re.split("[-_]", (language or "").lower())[0]
    return _ALIASES.get(code, code) in _LANGUAGES[page]


def _decoded(data: bytes, page: str) -> str | None:
    try:
        return data.decode(page)
    except UnicodeDecodeError:
        return None


def _count_known(text: str, languages: tuple[str, ...]) -> int:
    from wordfreq import get_frequency_dict

    words = [word for word in re.findall(r"\w{3,}", text.casefold()) if not word.isascii()]
    return sum(any(word in get_frequency_dict(code, "small") for code in languages) for word in words)
