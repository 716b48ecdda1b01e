"""A visitor learns nothing of what is restricted, by any route that the app has."""

import io
import wave
from datetime import date, timedelta

import numpy as np
import pytest

from tests.web.sites import STAFF, client_of, curated_archive
from wordspot.web import api, app, iiif, staff

SECRETS = ("zanzibar", "sealed", "informant", "kowalczyk", "01632", "telephone", "media.example", "1931")
QUERIES = ("harbour", "Zanzibar", "Zanzibra", "Kowalczyk", "Kovalchik", "kow*", "zan*", "01632")
IDS = ("open", "sealed", "partly", "far")

SEARCHES = [{"q": q, "explain": True, "context": 30} for q in QUERIES]
SEARCHES += [{"q": "harbour", "where": "telephone=01632 960001"}, {"q": "harbour", "speaker": "Informant"}]
EACH = [{"recording": it} for it in IDS]
# Every route, with the requests that could make it tell. None is for those that hold nothing of the archive.
ROUTES = {
    **dict.fromkeys(("/", "/docs", "/openapi.json", "/static", "/logo", "/api/health", "/api/site")),
    **dict.fromkeys(("/api/search", "/api/rank", "/api/tally"), SEARCHES),
    **dict.fromkeys(("/api/recording", "/api/transcript", "/api/media", "/api/playback"), EACH),
    **dict.fromkeys(("/iiif/{recording}/manifest", "/iiif/{recording}/transcript.vtt"), EACH),
    "/iiif/{recording}/search": [it | {"q": q} for it in EACH for q in ("harbour", "kow*")],
    "/api/export": [{"q": q, "format": it} for q in ("harbour", "zan*", "kow*") for it in ("csv", "edl")],
    "/api/suggest": [{"q": it} for it in ("za", "ko", "ha")],
    "/api/catalogue": [{}],
    "/api/recordings": [{}, {"where": "telephone=01632 960001"}, {"date_to": "1940"}],
    "/api/transcript-file": [it | {"format": name} for it in EACH for name in ("vtt", "srt", "text", "json")],
    "/api/citation": [it | {"start_s": 11} for it in EACH],
    "/api/clip": [it | {"start_s": 9, "end_s": 14} for it in EACH],
}
OF_STAFF = {
    "/staff": {},
    "/api/staff/decisions": {"recording": "partly"},
    "/api/staff/verdicts": {"q": "harbour"},
    "/api/staff/review": {"q": "harbour", "recording": "open", "at_s": 3, "right": False},
    "/api/staff/correct": {"recording": "open", "span": [3, 4], "text": "port"},
    "/api/staff/uncorrect": {"recording": "open", "span": [3, 4]},
    "/api/staff/restrict": {"recording": "open"},
    "/api/staff/lift": {"recording": "open"},
}
TELLING = [path for path, requests in ROUTES.items() if requests]


def restrict(archive):
    archive.restrict("sealed")
    archive.restrict("partly", span=(10, 13))
    archive.restrict("far", span=(10, 13))
    archive.restrict(column="telephone")


@pytest.fixture(scope="module")
def restricted(tmp_path_factory):
    with curated_archive(tmp_path_factory.mktemp("restricted")) as archive:
        restrict(archive)
        yield archive


@pytest.fixture(scope="module")
def client(restricted):
    with client_of(restricted, public=True, staff_password=STAFF[1].encode()) as made:
        yield made


def ask(client, path, asked, **options):
    in_query = {name: value for name, value in asked.items() if f"{{{name}}}" not in path}
    return client.get(path.format(**asked), params=in_query, **options)


def methods_by_path():
    """Whatever way a route was added, it is in the app's own list or in one of its routers'."""
    routers, found = [api.router, staff.router, iiif.router], {}
    listed = app.routes().routes
    assert sum(not hasattr(it, "path") for it in listed) in (0, len(routers)), "list the new router here"
    for route in (*listed, *(it for router in routers for it in router.routes)):
        if hasattr(route, "path"):
            found.setdefault(route.path.replace(":path", ""), set()).update(getattr(route, "methods", ()))
    return found


def test_every_route_is_tried_here_and_only_those_of_staff_change_anything():
    routes = methods_by_path()
    assert routes.keys() == ROUTES.keys() | OF_STAFF.keys()
    assert all(routes[path] <= {"GET", "HEAD"} for path in ROUTES)


@pytest.mark.parametrize("path", TELLING)
def test_a_visitor_is_told_no_secret(client, path):
    for asked in ROUTES[path]:
        answer = ask(client, path, asked)
        assert answer.status_code in (200, 404), answer.text
        told = f"{answer.headers}{answer.text}".lower()
        typed = str(asked.values()).lower()
        assert not [it for it in SECRETS if it in told and it not in typed], asked
        if asked.get("recording") == "sealed":
            unknown = ask(client, path, asked | {"recording": "never-was"})
            assert (answer.status_code, answer.content) == (404, unknown.content)


@pytest.fixture(scope="module")
def twin(tmp_path_factory):
    """The visitors' side of an archive that has the same restrictions, and other secrets under them."""
    with curated_archive(tmp_path_factory.mktemp("twin"), other_secrets=True) as archive:
        restrict(archive)
        with client_of(archive, public=True) as made:
            yield made


@pytest.mark.parametrize("path", TELLING)
def test_no_answer_to_a_visitor_depends_on_the_secrets_and_some_answer_to_staff_does(client, twin, path):
    differs = False
    for asked in ROUTES[path]:
        ours, theirs = ask(client, path, asked), ask(twin, path, asked)
        assert (ours.status_code, ours.content) == (theirs.status_code, theirs.content), asked
        differs = differs or ask(client, path, asked, auth=STAFF).content != ours.content
    assert differs


def test_no_route_names_a_speaker_once_they_are_hidden(tmp_path):
    def telling():
        answers = ((path, asked, ask(client, path, asked)) for path in TELLING for asked in ROUTES[path])
        return {path for path, asked, it in answers if "Informant" in it.text and "speaker" not in asked}

    with curated_archive(tmp_path) as archive, client_of(archive, public=True) as client:
        assert telling() >= {"/api/search", "/api/catalogue", "/api/citation"}
        archive.restrict(column="speakers")
        assert telling() == set()


def test_a_restricted_span_is_silent_and_its_file_is_withheld(client):
    def loudness(**options):
        answer = client.get("/api/clip?recording=partly&start_s=9&end_s=14", **options)
        with wave.open(io.BytesIO(answer.content)) as sound:
            samples = np.frombuffer(sound.readframes(sound.getnframes()), "<i2")
        return [bool(second.any()) for second in np.array_split(samples, 5)]

    assert loudness() == [True, False, False, False, True]
    assert loudness(auth=STAFF) == [True] * 5
    assert client.get("/api/media?recording=partly").status_code == 404
    assert client.head("/api/media?recording=partly").status_code == 404
    assert client.get("/api/media?recording=partly", auth=STAFF).status_code == 200


def test_a_restriction_holds_from_the_next_request_and_ends_on_its_day(tmp_path, monkeypatch):
    monkeypatch.setattr("wordspot.web.catalogue.KEPT_FOR", 1e9)
    with curated_archive(tmp_path) as archive, client_of(archive, public=True) as client:
        assert "Informant" in client.get("/api/catalogue").text
        restrict(archive)
        assert not [it for it in SECRETS if it in client.get("/api/catalogue").text.lower()]
        for days, status in ((1, 404), (0, 200)):
            archive.restrict("open", until=date.today() + timedelta(days))
            assert client.get("/api/recording?recording=open").status_code == status
            archive.lift("open")


@pytest.mark.parametrize(
    ("access", "options", "is_staff"),
    [
        ({}, {}, True),
        ({}, {"headers": {"X-Forwarded-For": "192.0.2.1"}}, False),
        ({}, {"headers": {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "audio"}}, False),
        ({}, {"headers": {"Origin": "http://127.0.0.1:9"}}, False),
        ({"public": True}, {}, False),
        ({"public": True}, {"auth": STAFF}, False),
        ({"public": True, "staff_password": b"staff only"}, {}, False),
        ({"public": True, "staff_password": b"staff only"}, {"auth": STAFF}, True),
        ({"password": b"guest"}, {"auth": ("", "guest")}, False),
        ({"password": b"guest", "staff_password": b"staff only"}, {"auth": ("", "guest")}, False),
        ({"password": b"guest", "staff_password": b"staff only"}, {"auth": STAFF}, True),
        ({"staff_password": b"staff only"}, {"auth": STAFF}, True),
    ],
)
def test_only_staff_see_everything_and_change_it(restricted, access, options, is_staff):
    with client_of(restricted, **access) as client:
        assert client.get("/api/site", **options).json()["is_staff"] == is_staff
        assert client.get("/api/recording?recording=sealed", **options).is_success == is_staff
        for path, methods in methods_by_path().items():
            if path in OF_STAFF:
                method, given = ("POST", "json") if "POST" in methods else ("GET", "params")
                answer = client.request(method, path, **{given: OF_STAFF[path]}, **options)
                assert answer.status_code in ((200, 204) if is_staff else (401, 403)), (path, answer.text)
    assert (len(restricted.restrictions()), restricted.corrections()) == (4, [])
    if is_staff:
        restricted.review("harbour", "open", 3, None)
    assert not restricted.verdicts()
