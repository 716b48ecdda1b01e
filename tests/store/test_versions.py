import pytest

from tests.transcripts import likely, srt, write
from wordspot import Archive
from wordspot.language import espeak, pronouncing


@pytest.fixture
def older_espeak(monkeypatch):
    """While it lasts, every word is said alike."""

    def forget():
        pronouncing.by_rule.cache_clear()
        pronouncing._by_rule.cache_clear()

    def end():
        monkeypatch.undo()
        forget()

    forget()
    monkeypatch.setattr(espeak, "version", lambda: "1.51")
    monkeypatch.setattr(espeak, "phonemes", lambda *_: ["m", "u", "m"])
    yield end
    end()


def test_check_reports_another_version_and_repair_derives_everything_again(location, tmp_path, older_espeak):
    folder = write(tmp_path / "tapes", {"a.srt": srt("We met Hirschfeld and Xqz at the river")})
    lexicon = write(tmp_path, {"names.dict": "xqz Z UW G M AA SH\n"}) / "names.dict"
    with Archive(location) as archive, Archive(tmp_path / "fresh.db") as fresh:
        archive.ingest(folder, lexicon=lexicon)
        assert archive.check() == []
        older_espeak()
        (problem,) = archive.check()
        assert "espeak-ng 1.51" in problem.description and not problem.repaired
        assert [it.repaired for it in archive.check(repair=True)] == [True]
        assert archive.check() == [] and likely(archive.search("Hershfeld").hits)
        fresh.ingest(folder, lexicon=lexicon)
        assert _derived(archive._store()) == _derived(fresh._store())


def _derived(store):
    sounds = [[word.phones for word in it.own_words()] for it in store.passages("a")]
    return sounds, store.vocabulary(["hirschfeld", "xqz"], pronunciations=["m u m"])
