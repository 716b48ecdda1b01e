"""The routes by which staff change the archive, and those by which anyone takes something away."""

import pytest

from tests.web.sites import client_of, curated_archive


@pytest.fixture
def client(tmp_path):
    with curated_archive(tmp_path) as archive, client_of(archive) as made:
        yield made


def verdicts(client, q):
    hits = client.get("/api/search", params={"q": q, "recording": "open"}).json()["hits"]
    return [hit["verdict"] for hit in hits]


def test_a_verdict_and_a_correction_apply_to_the_next_search_and_are_undone(client):
    review = {"q": "harbour", "recording": "open", "at_s": 3}
    for right, expected in ((True, ["right"]), (False, []), (None, [None])):
        client.post("/api/staff/review", json=review | {"right": right}).raise_for_status()
        assert verdicts(client, "harbour") == expected
    stretch = {"recording": "open", "span": [3, 3.5]}
    made = client.post("/api/staff/correct", json=stretch | {"text": "Port Said"}).json()
    assert (made["was"], [word["text"] for word in made["words"]]) == ("harbour", ["Port", "Said"])
    assert verdicts(client, '"Port Said"') == [None]
    saved = client.get("/api/transcript-file?recording=open&format=srt")
    assert "the Port Said" in saved.text
    assert 'filename="open.srt"' in saved.headers["content-disposition"]
    client.post("/api/staff/uncorrect", json=stretch).raise_for_status()
    assert verdicts(client, '"Port Said"') == []


def test_a_change_that_cannot_be_made_says_why_and_changes_nothing(client):
    for route, asked, status, said in (
        ("review", {"q": "harbour", "recording": "open", "at_s": 500, "right": True}, 409, "no hit"),
        ("review", {"q": '"harbour', "recording": "open", "at_s": 3, "right": True}, 400, "never closed"),
        ("correct", {"recording": "open", "span": "4-3", "text": "a"}, 400, "must end after"),
        ("correct", {"recording": "open", "span": [3, 4], "text": "a" * 3000}, 400, '"text"'),
        ("restrict", {"recording": "open", "until": "soon"}, 400, "not a day"),
        ("restrict", {"recording": "open", "spam": [1, 2]}, 400, '"spam"'),
        ("restrict", {"recording": "never-was"}, 409, "never-was"),
        ("lift", {"recording": "open"}, 409, "no such restriction"),
    ):
        answer = client.post(f"/api/staff/{route}", json=asked)
        assert (answer.status_code, said in answer.json()["error"]) == (status, True), answer.text
    assert client.get("/api/staff/decisions?recording=open").json() == {"restrictions": [], "corrections": []}


def test_a_change_is_no_get_and_comes_from_no_other_site(client):
    assert client.get("/api/staff/restrict?recording=open").status_code == 405
    for headers, status in (
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 403),
        ({"Origin": "http://127.0.0.1"}, 200),
    ):
        answer = client.post("/api/staff/restrict", json={"recording": "open"}, headers=headers)
        made = client.get("/api/staff/decisions?recording=open").json()["restrictions"]
        assert (answer.status_code, len(made)) == (status, status == 200)


def test_a_moment_is_cited_clipped_and_counted(client):
    cited = client.get("/api/citation?recording=open&start_s=3").json()
    assert cited["link"] == "http://127.0.0.1/?recording=open&lead=3&t=3.00"
    assert "“Open day”, 1968, at 0:00:03" in cited["citation"]
    assert cited["citation"].endswith(cited["link"])
    clip = client.get("/api/clip?recording=open&start_s=1&end_s=2&format=mp3")
    assert clip.headers["content-type"] == "audio/mpeg"
    for span, status in (
        ("1&end_s=700", 400),
        ("2&end_s=1", 400),
        ("nan&end_s=1", 400),
        ("90&end_s=99", 404),
    ):
        assert client.get(f"/api/clip?recording=open&start_s={span}").status_code == status
    tally = client.get("/api/tally?q=harbour").json()
    assert (tally["by_year"], tally["by_value"]) == ({"1931": 1, "1968": 3}, {"Talks": 2, "Interviews": 2})


def test_an_export_with_no_rows_says_why(client):
    assert "no hits" in client.get("/api/export?q=xylophone").headers["wordspot-note"]
    assert "wordspot-note" not in client.get("/api/export?q=harbour").headers
