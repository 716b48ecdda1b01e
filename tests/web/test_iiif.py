"""IIIF, as the community's own library reads it."""

from urllib.parse import quote

import pytest

from tests.web.sites import MARKUP, N_LANTERNS, ODD_ID, client_of
from wordspot.web.branding import Branding

prezi = pytest.importorskip("iiif_prezi3")


@pytest.fixture(scope="module")
def client(archive):
    with client_of(archive, Branding("Harbour Museum", b"<svg/>", "image/svg+xml"), public=True) as made:
        yield made


def manifest_of(client, recording):
    return client.get(f"/iiif/{quote(recording, safe='')}/manifest").raise_for_status()


def test_every_recording_has_a_valid_manifest_whose_addresses_answer(client, archive):
    for recording in archive.recordings():
        answer = manifest_of(client, recording.id)
        assert answer.headers["access-control-allow-origin"] == "*"
        assert answer.headers["content-type"].startswith("application/ld+json;profile=")
        sent = answer.json()
        assert prezi.Manifest(**sent).items[0].duration == recording.duration_s
        [canvas], [service], [provider] = sent["items"], sent["service"], sent["provider"]
        assert (sent["id"], service["type"]) == (str(answer.url), "SearchService2")
        bodies = [it["body"] for page in canvas["items"] + canvas["annotations"] for it in page["items"]]
        assert len(bodies) == (1 if recording.id in ("markup", "moved", "disguised") else 2)
        for resource in (*bodies, service, *sent["homepage"], *provider["logo"]):
            if resource["id"].startswith("http://127.0.0.1/"):
                kind = client.get(resource["id"]).raise_for_status().headers["content-type"]
                assert kind.startswith(resource.get("format", ""))


def test_the_library_refuses_a_broken_manifest(client):
    sent = manifest_of(client, ODD_ID).json()
    del sent["items"][0]["items"][0]["items"][0]["target"]
    with pytest.raises(ValueError, match="target"):
        prezi.Manifest(**sent)


def test_a_title_is_not_taken_for_markup(client):
    assert manifest_of(client, "markup").json()["label"] == {"none": ["\u200b" + MARKUP]}


def test_a_search_targets_the_canvas_at_each_hit_and_is_paged(client, archive, monkeypatch):
    monkeypatch.setattr("wordspot.web.iiif.HITS_A_PAGE", 40)
    manifest = manifest_of(client, "lanterns").json()
    first = client.get(manifest["service"][0]["id"] + "?q=lantern&user=anyone").json()
    second = client.get(first["next"]["id"]).json()
    assert first["@context"] == "http://iiif.io/api/search/2/context.json"
    assert (first["ignored"], first["partOf"]["total"]) == (["user"], N_LANTERNS)
    assert (second["startIndex"], second["prev"]["id"], second.get("next")) == (40, first["id"], None)
    hits = archive.search_all("lantern", sort="time", weak=False)
    items = first["items"] + second["items"]
    canvas = manifest["items"][0]["id"]
    assert [it["target"] for it in items] == [f"{canvas}#t={it.start_s:.2f},{it.end_s:.2f}" for it in hits]
    assert len({it["id"] for it in items}) == N_LANTERNS
    read = prezi.AnnotationPage(id=first["id"], items=first["items"])
    for item, highlight in zip(read.items, first["annotations"][0]["items"], strict=True):
        [selector] = highlight["target"]["selector"]
        assert (highlight["target"]["source"], selector["exact"]) == (str(item.id), "lantern")
        assert selector.get("prefix", "") + "lantern" + selector.get("suffix", "") == item.body.value
    assert client.get("/iiif/lanterns/search?q=Warsaw").json()["items"] == []
