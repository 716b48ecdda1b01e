"""Tuning on verdicts."""

from tests.curation.tapes import archive_of, chatter, spoken

MISHEARD = {
    "Hirschfeld": "hers felt",
    "Amundsen": "almond son",
    "Shackleton": "shackle town",
    "Kowalski": "cove all ski",
}


def judged(folder, is_right):
    """Each name is written twice as often as it is misheard."""
    words = []
    for seed in range(9):
        for name, heard in MISHEARD.items():
            words += [*chatter(seed + len(words), 6), *(name if seed % 3 else heard).split()]
    archive = archive_of(folder, {"a.ctm": spoken("a", words)})
    for name in MISHEARD:
        for hit in archive.search(name, limit=9):
            archive.review(name, "a", hit.start_s, is_right(hit))
    return archive


def test_what_verdicts_teach_carries_over_to_a_query_that_has_none(tmp_path, monkeypatch):
    monkeypatch.setattr("wordspot.tuning.training.STEPS", 200)
    archive = judged(tmp_path, lambda hit: hit.match == "word")
    for verdict in archive.verdicts("Hirschfeld"):
        archive.review("Hirschfeld", "a", verdict.span[0], None)
    before = max(it.probability for it in archive.search("Hirschfeld") if it.match == "sound")
    report = archive.tune_on_verdicts()
    assert report.kept and report.loss_after < report.loss_before and report.n_queries == 3
    after = max((it.probability for it in archive.search("Hirschfeld") if it.match == "sound"), default=0)
    assert after < before and archive.info().tuned
    assert not archive.tune_on_verdicts().kept  # nothing new was learnt
