import numpy as np
import pytest

from tests.transcripts import ctm, srt, write
from wordspot import Archive, InputError
from wordspot.evaluate.nist import read_rttm
from wordspot.evaluate.term_lists import read_terms
from wordspot.query.methods.align.model import Model, shipped_model
from wordspot.query.methods.align.network import probabilities
from wordspot.store import open_store
from wordspot.tuning import training
from wordspot.tuning.confusions import confusions_of
from wordspot.tuning.fitting import predict
from wordspot.tuning.samples import take_samples
from wordspot.tuning.truth import read_truth


@pytest.mark.parametrize(
    ("n_hidden", "rule"), [(0, lambda a, b: 2 * a - b), (4, lambda a, b: 3 * abs(a) - 2)]
)
def test_training_recovers_known_odds(n_hidden, rule):
    random = np.random.default_rng(1)
    evidence = {"x.a": random.normal(size=8000), "x.b": random.normal(size=8000)}
    truth = probabilities(rule(*evidence.values()))
    right = random.random(8000) < truth
    start = training.untrained(evidence, right, n_hidden)
    network = training.trained(start, evidence, right, np.ones(8000), 1e-5, stay_near=False)
    assert abs(probabilities(network.log_odds(network.standardised(evidence))) - truth).mean() < 0.03


def test_a_model_survives_being_stored():
    assert Model.from_json(shipped_model().as_json()).as_json() == shipped_model().as_json()


def test_true_captions_take_their_times_from_the_recogniser_and_give_confusions(tmp_path):
    heard = ctm("tape", "and then came the band banks along the old road", start_s=3)
    write(
        tmp_path,
        {"in/tape.ctm": heard, "true/tape.srt": srt("and then came the pantpanks along the old road")},
    )
    with Archive(tmp_path / "i.db") as archive:
        archive.ingest(tmp_path / "in")
        with pytest.raises(InputError, match="tuning needs two"):
            archive.tune(tmp_path / "true")
    store = open_store(tmp_path / "i.db")
    reference = read_truth(tmp_path / "true", store, "en")
    (said,) = reference.occurrences("pantpanks")
    assert (said.start_s, said.end_s) == pytest.approx((5.0, 6.0), abs=0.06)
    assert confusions_of(store, store.recordings(), reference, []).pairs["sure word"]["p b"] == 2
    assert not confusions_of(store, store.recordings(), reference, ["Pantpanks"]).pairs
    store.close()


@pytest.fixture
def czech(shared, tmp_path):
    with Archive(tmp_path / "czech.db") as archive:
        archive.ingest(shared("corpora/czech/input"))
        yield archive


def test_fitting_sees_the_probabilities_that_detect_gives(czech, shared):
    texts = [it.text for it in read_terms(shared("corpora/czech/terms.kwlist.xml")).keywords[::35]]
    store, model = open_store(czech.info().location), shipped_model()
    reference = read_rttm(shared("corpora/czech/reference.rttm.gz"))
    samples = take_samples(store, list(store.recordings()), reference, texts, model.costs("cs"), lambda: None)
    store.close()
    for sample, hits in zip(samples, czech.detect(texts).values(), strict=True):
        fitted = sorted(predict(model, sample), reverse=True)[: len(hits)]
        assert [hit.probability for hit in hits] == pytest.approx(fitted, abs=1e-3)


def test_tuning_mends_a_model_that_does_not_suit_the_archive(czech, shared, tmp_path):
    texts = [it.text for it in read_terms(shared("corpora/czech/terms.kwlist.xml")).keywords[::5]]
    terms = write(tmp_path, {"terms.txt": "\n".join(texts)}) / "terms.txt"
    unsuited = shipped_model().as_json()
    unsuited["together"]["bias"] += 12
    store = open_store(czech.info().location)
    store.put_setting("model", unsuited)
    store.close()
    assert not czech.search("Rachmaninov")[0].weak

    report = czech.tune(shared("corpora/czech/reference.rttm.gz"), terms=terms)
    assert report.kept
    assert report.mtwv_after > max(report.mtwv_before, 0.8)
    assert czech.info().tuned
    assert all(hit.weak for hit in czech.search("Rachmaninov"))
    czech.untune()
    assert not czech.info().tuned
