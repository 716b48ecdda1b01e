import io
import os
import zipfile
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.parse import urljoin

import pytest
from starlette.exceptions import HTTPException

from tests.web.sites import N_LANTERNS, ODD_ID, SECRET, serving
from wordspot import Recording, StoreError
from wordspot.cli.demo import SAMPLE
from wordspot.web.media import media_response


@pytest.fixture
def get(http, site):
    return lambda route, headers=None, **asked: http.get(f"{site}api/{route}", params=asked, headers=headers)


def without_urls(hits):
    return [{**hit, "url": None, "words": list(hit["words"])} for hit in hits]


@pytest.mark.parametrize(
    ("asked", "options"),
    [
        ({}, {}),
        ({"limit": 1, "offset": 1}, {"limit": 1, "offset": 1}),
        ({"exact": True}, {"exact": True}),
        ({"phonetic": True, "explain": True}, {"phonetic": True, "explain": True}),
        ({"recording": ["polar-voyages", "x"]}, {"recording": "polar-voyages"}),
        ({"where": "collection=Meetings", "language": "en"}, {"where": {"collection": "Meetings"}}),
        ({"date_from": "2023", "channel": "1"}, {"date_from": "2023"}),
    ],
)
def test_search_answers_as_the_library_does(http, each_site, archive, asked, options):
    answer = http.get(each_site + "api/search", params={"q": "Shackleton", **asked}).json()
    expected = archive.search("Shackleton", **options).as_json()
    assert answer["hits"]
    assert answer | {"hits": without_urls(answer["hits"])} == expected | {
        "hits": without_urls(expected["hits"])
    }


def test_rank_answers_as_the_library_does_a_page_at_a_time(get, archive):
    expected = archive.rank("Warsaw")
    first, rest = (get("rank", q="Warsaw", limit=2, offset=offset).json() for offset in (0, 2))
    assert (first["more"], rest["more"]) == (True, False)
    listed = first["recordings"] + rest["recordings"]
    assert [(it["recording"], it["score"]) for it in listed] == [
        (it.recording.id, it.score) for it in expected
    ]
    assert listed[0].keys() == expected[0].as_json().keys()


def test_recordings_are_listed_filtered_and_summed_up(get):
    first = get("recordings", where="collection=Broadcasts", limit=1).json()
    assert ([it["recording"] for it in first["recordings"]], first["more"]) == (["polar-voyages"], True)
    last = get("recordings", where="collection=Broadcasts", limit=1, offset=1).json()
    assert ([it["recording"] for it in last["recordings"]], last["more"]) == (["science-hour"], False)
    catalogue = get("catalogue").json()
    assert (catalogue["n_recordings"], catalogue["first_date"]) == (11, "2019-03-14")
    assert catalogue["columns"]["collection"]["values"] == ["Broadcasts", "Meetings", "Oral history"]


def test_no_answer_holds_a_path_of_the_server(http, each_site, tmp_path_factory):
    asked = ["catalogue", "recordings", "recording?recording=moved", "media?recording=moved"]
    for query in ("marmalade", "Warsaw"):
        asked += [
            f"{route}q={query}" for route in ("search?explain=1&", "rank?", "export?", "export?format=edl&")
        ]
    for route in asked:
        text = http.get(each_site + "api/" + route).text
        for private in ("file:", str(SAMPLE.parent), tmp_path_factory.getbasetemp().name):
            assert private not in text, route


def test_a_hits_url_plays_it_with_ranges(get, http, site, other_site):
    urls = {hit["recording"]: hit["url"] for hit in get("search", q="marmalade").json()["hits"]}
    assert urls["markup"] is None
    assert urls["remote"].startswith(other_site + "science-hour.opus#t=5.00,")
    assert "#t=5.00," in urls[ODD_ID]
    part = http.get(urljoin(site, urls[ODD_ID]), headers={"Range": "bytes=8-11"})
    assert (part.status_code, part.content, part.headers["content-type"]) == (206, b"WAVE", "audio/wav")
    assert get("media", recording="codebreakers").content == (SAMPLE / "codebreakers.opus").read_bytes()
    assert get("media", {"Range": "bytes=99999999-"}, recording=ODD_ID).status_code == 416


@pytest.mark.parametrize(
    ("recording", "status"),
    [
        ("disguised", 415),
        ("moved", 404),
        ("markup", 404),
        ("remote", 404),
        ("../disguised.mp3", 404),
        ("\0", 404),
    ],
)
def test_only_real_media_of_indexed_recordings_are_served(get, recording, status):
    answer = get("media", recording=recording)
    assert answer.status_code == status
    assert answer.json()["error"]
    assert SECRET not in answer.text


@pytest.mark.parametrize(
    ("name", "codec", "media_type"),
    [
        ("mp3", "mp3", "audio/mpeg"),
        ("flac", "flac", "audio/flac"),
        ("ipod", "aac", "audio/mp4"),
        ("adts", "aac", "audio/aac"),
        ("mov", "aac", "video/mp4"),
        ("matroska", "flac", "video/webm"),
    ],
)
def test_media_are_known_by_their_content(tmp_path, name, codec, media_type):
    av = pytest.importorskip("av")
    with (
        av.open(tmp_path / "tape", "w", format=name) as output,
        av.open(SAMPLE / "codebreakers.opus") as source,
    ):
        stream = output.add_stream(codec, rate=48_000)
        output.mux([*stream.encode(next(source.decode())), *stream.encode()])
    assert media_response(Recording("tape", 1, "en", media=str(tmp_path / "tape"))).media_type == media_type


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes here")
def test_a_pipe_or_a_folder_is_no_media(tmp_path):
    os.mkfifo(tmp_path / "tape.mp3")
    for path in (tmp_path / "tape.mp3", tmp_path):
        with pytest.raises(HTTPException, match="404"):
            media_response(Recording("tape", 1, "en", media=str(path)))


def test_an_export_holds_every_hit_and_a_safe_name(get):
    answer = get("export", q='"lantern"\r\n', exact=True)
    assert len(answer.text.splitlines()) == 1 + N_LANTERNS
    assert answer.headers["content-disposition"].startswith('attachment; filename="lantern.csv"')
    named = get("export", q="Žižkov", format="edl").headers["content-disposition"]
    assert named == "attachment; filename=\"Zizkov.edl\"; filename*=UTF-8''%C5%BDi%C5%BEkov.edl"
    labels = zipfile.ZipFile(io.BytesIO(get("export", q="marmalade", format="audacity", weak=False).content))
    assert labels.read("Žižkov_tapes_side_1_100.txt").startswith(b"5.000000\t")


@pytest.mark.parametrize(
    ("request_", "status", "said"),
    [
        ("api/search", 400, '"q"'),
        ("api/search?q=", 400, "no word"),
        ("api/search?q=a&limit=0", 400, '"limit"'),
        ("api/search?q=a&limit=1001", 400, '"limit"'),
        ("api/search?q=a&offset=100001", 400, '"offset"'),
        ("api/search?q=a&method=guess", 400, "trigram"),
        ("api/search?q=a&where=shelf", 400, '"where'),
        ("api/search?q=a&date_from=May", 400, "not a date"),
        ("api/search?q=a&language=elvish", 400, "elvish"),
        ("api/search?q=a&exact=1&phonetic=1", 400, "sound alone"),
        ("api/search?q=" + "a" * 3000, 400, '"q"'),
        ("api/rank?q=(", 400, "bracket"),
        ("api/export?q=(", 400, "bracket"),
        ("api/export?q=a&format=pdf", 400, "audacity"),
        ("api/export?q=a&frame_rate=0", 400, "29.97"),
        ("api/export?q=a&method=tmi&phonetic=1", 400, "tmi"),
        ("api/suggest?q=a&limit=51", 400, '"limit"'),
        ("api/transcript?recording=gone", 404, "no such recording"),
        ("api/nothing", 404, "Not Found"),
        ("static/%2e%2e/app.py", 404, "Not Found"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_request_gets_its_reason_as_json(http, site, request_, status, said):
    answer = http.get(site + request_)
    assert answer.status_code == status
    assert said in answer.json()["error"]


def test_a_malformed_query_says_where(get):
    assert get("search", q='last "train').json() == {
        "error": "This quotation mark is never closed.",
        "position": 5,
    }


@pytest.mark.parametrize(
    ("error", "status"), [(StoreError("/srv/tapes.db"), 503), (KeyError("/srv/tapes.db"), 500)]
)
def test_a_failure_does_not_tell_the_browser_where_the_index_is(http, error, status):
    class Broken:
        def search(self, *_, **__):
            raise error

    with serving(Broken()) as url:
        answer = http.get(url + "api/search?q=Warsaw")
        assert http.get(url + "api/health").json() == {"status": "ok"}
    assert answer.status_code == status
    assert "tapes" not in answer.json()["error"]
    assert "content-security-policy" in answer.headers


def test_a_paused_player_does_not_keep_the_server_from_stopping_quietly(http, tmp_path, capfd):
    with (tmp_path / "long.opus").open("wb") as file:
        file.write(b"OggS\0")
        file.truncate(50_000_000)
    long = Recording("long", 1, "en", media=file.name)
    with serving(SimpleNamespace(recording=lambda _: long)) as url:
        paused = http.send(http.build_request("GET", url + "api/media?recording=long"), stream=True)
    paused.close()
    assert (paused.status_code, capfd.readouterr().err) == (200, "")


def test_twenty_clients_get_the_answers_that_one_does(http, each_site):
    routes = ["search?q=Amundsen", "rank?q=London", "export?q=Warsaw", "transcript?recording=lanterns"]

    def ask(route):
        return http.get(each_site + "api/" + route).raise_for_status().content

    with ThreadPoolExecutor(20) as clients:
        assert list(clients.map(ask, routes * 10)) == list(map(ask, routes)) * 10


def test_the_openapi_description_documents_each_route(http, site):
    paths = http.get(site + "openapi.json").json()["paths"]
    manual = (SAMPLE.parents[1] / "docs" / "web.md").read_text(encoding="utf-8")
    for path, operations in paths.items():
        [operation] = operations.values()
        assert f"`{path}`" in manual
        assert all(parameter["description"] for parameter in operation.get("parameters", ()))
