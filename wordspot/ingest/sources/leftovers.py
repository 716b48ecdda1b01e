"""The files that an ingest leaves out, and those of them that their owner will miss."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from wordspot.ingest.options import IngestReport
from wordspot.ingest.sources.bundles import Bundle
from wordspot.ingest.sources.discovery import UNKNOWN, Found
from wordspot.ingest.sources.gathering import NO_TIMES
from wordspot.ingest.sources.names import stem_path

MOST_NAMED = 100
_NO_CATALOGUE = "a table that is neither a transcript nor the catalogue in use"
_DOCUMENTS = (
    "doc docx dot htm html json md odt pages pdf rtf text txt wp wp5 wp6 wpd wps wri xml csv tsv xls xlsx"
)
_CAPTIONS = "890 ass cap cha dfxp exb idx itt lrc mcc pac sami sbv scc smi ssa stl sub sup ttml usf"
_SUFFIXES = frozenset(f".{suffix}" for suffix in f"{_DOCUMENTS} {_CAPTIONS}".split())
_TRANSCRIPT = re.compile("trans[ck]ript|caption|subtitle", re.IGNORECASE)
_HOUSEKEEPING = re.compile(
    r"read.?me|licen[cs]e|copying|changelog|(tag)?manifest|bag.?i(t|nfo)"
    r"|.*(checksums?|md5(sums?)?|sha\d+(sums?)?)\.|.*(words|symbols|lexicon|phones)\.txt",
    re.IGNORECASE,
)


def note_left_out(
    found: Found, bundles: Sequence[Bundle], sheets: Collection[Path], report: IngestReport
) -> None:
    """Give each file that no recording uses its reason. `sheets` are the catalogues that were read."""
    in_use = {bundle.described_by for bundle in bundles}
    strays = found.strays | {path: _NO_CATALOGUE for path in found.sheets if path not in sheets}
    report.left_out |= strays | found.not_speech
    report.left_out |= {
        path: "it describes none of these recordings" for path in found.infos if path not in in_use
    }
    report.left_out |= {Path(it.path): it.cause for it in found.errors}
    report.repairs["stray files passed over"] += len(strays)
    report.repairs["chats, chapters and other files that are not speech"] += len(found.not_speech)


def name_unread(bundles: Sequence[Bundle], report: IngestReport) -> None:
    """Name the files left out that look like transcripts. A recogniser's plain copy of its text is none."""
    copies = {it.path for bundle in bundles for it in bundle.untimed if may_be_plain_copy(it.path, bundle)}
    missed = [
        f"  {path}: {reason}"
        for path, reason in sorted(report.left_out.items())
        if (reason == NO_TIMES or (reason in (UNKNOWN, _NO_CATALOGUE) and _looks_like_transcript(path)))
        and path not in copies
    ]
    if len(missed) > MOST_NAMED:
        missed[MOST_NAMED:] = [f"  and {len(missed) - MOST_NAMED:,} more, which --dry-run lists"]
    if missed:
        report.notes.append("\n".join(["These files may be transcripts, and were not read:", *missed]))


def may_be_plain_copy(path: Path, bundle: Bundle) -> bool:
    """Whether a file is named as the text that a recogniser writes beside its transcript."""
    return path.suffix == ".txt" and any(stem_path(path) == stem_path(it.path) for it in bundle.parts[:1])


def _looks_like_transcript(path: Path) -> bool:
    likely = path.suffix.lower() in _SUFFIXES or _TRANSCRIPT.search(path.name)
    return bool(likely) and not _HOUSEKEEPING.match(path.name)
