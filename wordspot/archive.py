"""`Archive`: the one object that the command line, the web page and programs all use.

Ingest, scoring and tuning are imported when first called, so that a search starts quickly.
"""

from __future__ import annotations

import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from wordspot import kernel
from wordspot.curation.curating import Curating
from wordspot.curation.presenting import Presenting
from wordspot.language.codes import language_code
from wordspot.query import engine
from wordspot.query.methods.align.model import MODEL_SETTING
from wordspot.query.methods.align.shortlisting import aligns_every_phone
from wordspot.query.options import SearchArguments, search_options
from wordspot.query.snippets import transcript_words
from wordspot.query.terms import names
from wordspot.speech.errors import ArgumentError, StaffOnlyError, WordspotError
from wordspot.speech.hit import Hit, Ranking, Results, Word
from wordspot.speech.recording import DEFAULT_MERGE, Info, Recording
from wordspot.speech.spelling import key, written_words
from wordspot.store import migrations, open_store
from wordspot.store.interface import FORMAT_VERSION, PAGE_URL, Problem, Store
from wordspot.store.migrations.versions import check_versions, note_versions

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from wordspot.ingest.options import IngestReport
    from wordspot.tuning.tune import TuneReport
    from wordspot.tuning.verdicts import VerdictReport

DEFAULT_LOCATION = "wordspot.db"
PathLike = str | os.PathLike[str]


class Archive(Curating, Presenting):
    """An index of recorded speech, in a file or at `http(s)://host:9200/NAME`.

    Without a location it is `WORDSPOT_INDEX`, or else `wordspot.db`. The first ingest creates the index,
    on Elasticsearch with `shards` and `replicas`. One object may serve several threads.
    `progress` gets (stage, done, all) from each long job that is given no function of its own, and from
    the upgrade that the first change to an older index sets off.
    """

    def __init__(
        self,
        location: PathLike | None = None,
        *,
        shards: int | None = None,
        replicas: int | None = None,
        progress: Callable[[str, float, float], None] | None = None,
    ) -> None:
        super().__init__(os.fspath(location or os.environ.get("WORDSPOT_INDEX") or DEFAULT_LOCATION))
        self._shards, self._replicas = shards, replicas
        self._progress = progress or (lambda *_: None)
        self._opened: Store | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> Archive:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of files and connections. A later call opens them again."""
        if not self._staff and (store := self._let_go()) is not None:
            self._views.clear()
            store.close()

    def ingest(
        self,
        *paths: PathLike,
        language: str | None = None,
        metadata: PathLike | None = None,
        phones: PathLike | None = None,
        segments: PathLike | None = None,
        lexicon: PathLike | None = None,
        merge: str = DEFAULT_MERGE,
        items_per_word: float | None = None,
        replace: bool = False,
        encoding: str | None = None,
        symbols: PathLike | None = None,
        frame_shift_s: float | None = None,
        acoustic_scale: float | None = None,
        lm_scale: float | None = None,
        node_times: Literal["start", "end"] | None = None,
        recogniser: str | None = None,
        model: str | None = None,
        transcripts: PathLike | None = None,
        workers: int = 1,
        progress: Callable[[str, float, float], None] | None = None,
        dry_run: bool = False,
        regroup: bool = False,
        align: bool = False,
        listen: bool = False,
        acoustic_model: str | None = None,
    ) -> IngestReport:
        """Add files and folders. The options are those of `wordspot ingest`.

        A file that cannot be used does not raise: see the report's `errors`. With `workers` above 1, a
        script must guard its top level with `if __name__ == "__main__"`. A `dry_run` changes nothing, and
        fills the report's `planned`.
        """
        from wordspot.ingest import audio, formats, run
        from wordspot.ingest.options import IngestOptions
        from wordspot.ingest.sources import discovery

        if self._staff:
            raise StaffOnlyError
        code = language_code(language) if language else None
        beside_index = Path() if "://" in self._location else Path(self._location).parent
        options = IngestOptions(
            formats.ReadOptions(
                language=code,
                symbols=_path(symbols),
                frame_shift_s=frame_shift_s,
                acoustic_scale=acoustic_scale,
                lm_scale=lm_scale,
                node_times=node_times,
                encoding=encoding,
            ),
            audio.RecognitionOptions(recogniser=recogniser, model=model),
            _path(transcripts) or (beside_index / discovery.RECOGNISED_FOLDER).absolute(),
            code,
            _path(metadata),
            _path(phones),
            _path(segments),
            _path(lexicon),
            merge,
            items_per_word,
            replace,
            workers,
            dry_run,
            regroup,
            align,
            listen=listen or bool(acoustic_model),
            acoustic_model=acoustic_model,
        )
        report = progress or self._progress
        writable = partial(self._writable, progress=partial(report, "upgrading"))
        readable = partial(open_store, self._location)
        return run.ingest([Path(path) for path in paths], options, writable, report, readable)

    def search(
        self, query: str, *, limit: int = 20, offset: int = 0, **options: Unpack[SearchArguments]
    ) -> Results:
        """One page of the moments at which a query was said, best first."""
        _check_page(limit, offset)
        return engine.page(self._finder(options), query, limit, offset)

    def search_all(self, query: str, **options: Unpack[SearchArguments]) -> Iterator[Hit]:
        """Every hit of `search`, in the same order, however many there are."""
        return engine.every_hit(self._finder(options), query)

    def rank(
        self, query: str, *, limit: int = 20, offset: int = 0, **options: Unpack[SearchArguments]
    ) -> Ranking:
        """The recordings that are most about a query, by their speech and their metadata."""
        _check_page(limit, offset)
        return engine.ranked_recordings(self._finder(options), query, limit, offset)

    def detect(
        self,
        terms: PathLike | Iterable[str],
        *,
        output: PathLike | None = None,
        save: str | None = None,
        progress: Callable[[int, int], None] | None = None,
        **options: Unpack[SearchArguments],
    ) -> dict[str, list[Hit]]:
        """Search each term of a file or a list as a phrase in that very form. Returns the hits by term.

        `output` is written as a NIST kwslist with decisions, or if it ends in .csv as a row a hit, and in
        .html as an index to browse.
        `save` keeps the hits in the index under that name.
        """
        from wordspot.detection import detect

        checked = self._options({"forms": False, "deep": True, **options})
        listed = Path(terms) if isinstance(terms, str | os.PathLike) else list(terms)
        if save:
            self._writable()
        store = self._store()
        return detect(store, listed, checked, _path(output), save, progress or self._stage("searching"))

    def recordings(
        self, *, limit: int | None = None, offset: int = 0, **filters: Unpack[SearchArguments]
    ) -> list[Recording]:
        """The recordings, by id. It takes the filters of `search`."""
        if offset < 0 or (limit or 0) < 0:
            raise ArgumentError("The limit and the offset must be at least 0.")
        admitted = self._store().recordings(within=search_options(filters).within)
        return list(islice(admitted, offset, None if limit is None else offset + limit))

    def recording(self, recording: str) -> Recording | None:
        """The recording with this id, if there is one."""
        return next(self._store().recordings([recording]), None)

    def transcript(self, recording: str) -> list[Word]:
        """A recording's best path: one channel after another, each in spoken order."""
        return [word for passage in self._store().passages(recording) for word in transcript_words(passage)]

    def suggest(self, prefix: str, *, limit: int = 10) -> list[str]:
        """Words of the index that begin as the last word of `prefix` does, the commonest first."""
        words = written_words(prefix)
        return self._store().suggest(key(words[-1]), limit) if words else []

    def remove(self, *recordings: str) -> None:
        """Delete recordings. If any id is unknown, none is deleted."""
        store = self._stored()
        if unknown := sorted(set(recordings) - {it.id for it in store.recordings(recordings)}):
            raise WordspotError(
                f"{store.location} has no recording {', '.join(map(repr, unknown))}, so nothing was removed. "
                "`wordspot recordings` lists the ids."
            )
        self._writable()
        for recording in recordings:
            store.remove(recording)
        store.flush()

    def info(self) -> Info:
        """The size and make-up of the index."""
        store = self._store()
        totals = store.totals()
        return Info(
            location=store.location,
            format_version=migrations.format_of(store),
            n_recordings=totals.n_recordings,
            duration_s=round(sum(totals.seconds.values()), 3),
            n_words=totals.n_words,
            n_passages=totals.n_passages,
            languages={language: round(seconds, 3) for language, seconds in sorted(totals.seconds.items())},
            merges=tuple(sorted(totals.merges)),
            size_bytes=store.size_bytes(),
            tuned=store.setting(MODEL_SETTING) is not None,
            shortlist="phones" if aligns_every_phone(store) else "index",
            vectors=kernel.instructions(),
        )

    def names(self) -> list[names.Name]:
        """The names that were given other spellings or pronunciations."""
        return names.listed(self._store())

    def add_name(
        self, name: str, *, spellings: Sequence[str] = (), pronunciations: Sequence[str] = ()
    ) -> None:
        """Let searches for a name find these too. A pronunciation is ARPAbet or IPA."""
        names.add(self._writable(), name, spellings, pronunciations)

    def forget_name(self, name: str) -> None:
        """Undo `add_name`."""
        if not names.forget(self._writable(), name):
            raise WordspotError(f'Nothing was added for "{name}". `wordspot names` lists what was.')

    def tune(
        self,
        reference: PathLike,
        *,
        terms: PathLike | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> TuneReport:
        """Fit the `align` method to true transcripts of some recordings, and keep the result with the index."""
        from wordspot.tuning.tune import tune

        return tune(self._writable(), Path(reference), _path(terms), progress or self._stage("searching"))

    def tune_on_verdicts(self) -> VerdictReport:
        """Fit the `align` method's probabilities to what `review` was told, and keep the result if it is better."""
        from wordspot.tuning.verdicts import tune

        return tune(self._writable(), self.verdicts(), self._stage("searching"))

    def untune(self) -> None:
        """Go back to the numbers that wordspot ships with."""
        self._writable().put_setting(MODEL_SETTING, None)

    def check(self, *, repair: bool = False) -> list[Problem]:
        """Verify the index. With `repair`, mend what can be mended without the source files."""
        store = self._stored()
        problems = store.check(repair, migrations.format_of(store) == FORMAT_VERSION, self._stage("checking"))
        if repair:  # only now, since an index that lacks a part takes no write
            self._writable()
        return problems + check_versions(store, repair, self._stage("deriving"))

    def upgrade(self, *, progress: Callable[[int, int], None] | None = None) -> bool:
        """Migrate an index of an earlier format, as its first change would. False if there was no need."""
        needed = migrations.format_of(self._stored()) < FORMAT_VERSION
        migrations.upgrade(self._stored(), progress or self._stage("upgrading"))
        return needed

    def copy_to(self, target: Archive, *, progress: Callable[[int, int], None] | None = None) -> int:
        """Copy everything into another index, of either kind. Returns how many recordings were written."""
        from wordspot.store.copying import copy_index

        source = self._stored()
        return copy_index(source, target._writable(create=True), progress or self._stage("copying"))

    def set_page_url(self, url: str | None) -> None:
        """Say where `wordspot serve` is reached, so that Kibana's rows can link to local media."""
        if url and not url.startswith(("http://", "https://")):
            raise WordspotError(f'"{url}" is not a web address. Give one such as http://localhost:8000.')
        self._writable().put_setting(PAGE_URL, url.rstrip("/") if url else None)

    def _stage(self, name: str) -> Callable[[int, int], None]:
        return partial(self._progress, name)

    def _writable(self, create: bool = False, progress: Callable[[int, int], None] | None = None) -> Store:
        """The store, in the current format. Every change goes through here."""
        store = self._stored(create)
        if (version := migrations.format_of(store)) < FORMAT_VERSION:
            logging.getLogger("wordspot").warning(
                "Upgrading %s from index format %d to %d. Searches go on meanwhile. "
                "An older wordspot will refuse it afterwards.",
                *(store.location, version, FORMAT_VERSION),
            )
            migrations.upgrade(store, progress or self._stage("upgrading"))
        if create:
            note_versions(store)
        return store

    def _let_go(self) -> Store | None:
        with self._lock:
            store, self._opened = self._opened, None
        return store

    def _open(self, create: bool = False) -> Store:
        with self._lock:
            if self._opened is None:
                self._opened = open_store(
                    self._location, write=create, shards=self._shards, replicas=self._replicas
                )
            return self._opened


def _path(path: PathLike | None) -> Path | None:
    return None if path is None else Path(os.path.abspath(path))


def _check_page(limit: int, offset: int) -> None:
    if limit < 1 or offset < 0:
        raise ArgumentError("The limit must be at least 1, and the offset at least 0.")
