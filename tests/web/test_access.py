import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.web.sites import STAFF, client_of, serving
from wordspot import WordspotError
from wordspot.web.access import Access, as_origin, configured_password
from wordspot.web.branding import read_branding

GUARDED = [
    "",
    "docs",
    "openapi.json",
    "static/icon.svg",
    "api/search?q=Warsaw",
    "api/media?recording=lanterns",
]


@pytest.mark.parametrize(
    "exposed",
    [{"host": "0.0.0.0"}, {"host": "::"}, {"host": ""}, {"host": "tapes"}, {"url": "https://m.example"}],
)
def test_beyond_loopback_it_needs_a_password_or_to_be_public(exposed):
    with pytest.raises(WordspotError, match=r"WORDSPOT_PASSWORD.*--public"):
        Access(**exposed)
    assert Access(**exposed, public=True).admits_host("m.example")
    assert "sesame" not in repr(Access(**exposed, password=b"sesame"))


@pytest.mark.parametrize(
    "wrong",
    [
        {"public": True, "password": b"x"},
        {"password": b"x", "staff_password": b"x"},
        {"origins": ("*",)},
        {"public": True, "embedders": ("*",)},
        {"origins": ("m.example",)},
        {"embedders": ("https://m.example; script-src *",)},
        *(
            {"public": True, "url": url}
            for url in ("m.example", "https://u:p@m.example", "http://m.example/a?b")
        ),
        *({"public": True, "url": url} for url in ("javascript:1", "http://[:]", "http://m.example/..")),
    ],
)
def test_settings_that_make_no_sense_are_refused(wrong):
    with pytest.raises(WordspotError):
        Access(**wrong)


def test_the_password_comes_from_the_environment_or_a_file(monkeypatch, tmp_path):
    monkeypatch.setenv("WORDSPOT_PASSWORD", "")
    assert configured_password() is None
    monkeypatch.setenv("WORDSPOT_PASSWORD", "želva")
    assert configured_password() == "želva".encode()
    monkeypatch.setenv("WORDSPOT_PASSWORD_FILE", str(tmp_path / "password"))
    with pytest.raises(WordspotError, match="not both"):
        configured_password()
    monkeypatch.delenv("WORDSPOT_PASSWORD")
    (tmp_path / "password").write_bytes(b"\xef\xbb\xbfopen sesame\r\n")
    assert configured_password() == b"open sesame"
    (tmp_path / "password").write_text("\n")
    with pytest.raises(WordspotError, match="one line"):
        configured_password()


def test_a_password_guards_all_but_the_health_route(http, archive, monkeypatch):
    monkeypatch.setattr("wordspot.web.guessing.LONGEST_WAIT_S", 0)
    with serving(archive, password=b"open: sesame") as url:
        for path in GUARDED:
            for header in ("", "Basic !", "Basic", "Bearer open: sesame"):
                refused = http.get(url + path, headers={"Authorization": header})
                assert refused.status_code == 401
                assert refused.headers["www-authenticate"].startswith("Basic")
            assert http.get(url + path, auth=("open: sesame", "open")).status_code == 401
            assert http.get(url + path, auth=("anyone", "open: sesame")).status_code == 200
        assert http.get(url + "api/health").json() == {"status": "ok"}


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *((host, 200) for host in ("localhost", "LOCALHOST:80", "127.0.0.1:1", "[::1]:8000", "[::1]")),
        *((host, 400) for host in ("other.example", "localhost.other.example", "127.0.0.1.example:80", "")),
    ],
)
def test_on_loopback_a_foreign_host_header_is_refused(http, site, host, status):
    assert http.get(site + "api/recordings", headers={"Host": host}).status_code == status


def test_outside_the_routes_of_staff_it_is_read_only(http, site):
    for method in ("POST", "PUT", "DELETE", "OPTIONS"):
        assert http.request(method, site + "api/search?q=a").status_code == 405


@pytest.mark.parametrize("path", [*GUARDED, "nothing"])
def test_every_answer_has_the_policy_and_is_kept_from_other_sites(http, site, path):
    headers = http.get(site + path).headers
    assert headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["x-content-type-options"] == "nosniff"
    assert headers["cross-origin-resource-policy"] == "same-origin"
    assert "access-control-allow-origin" not in headers


def test_links_follow_the_public_address_whether_or_not_the_proxy_strips_it(http, archive):
    with serving(archive, public=True, url="https://museum.example/voices") as url:
        for base in (url, url + "voices/"):
            [hit] = http.get(base + "api/search?q=Warsaw&limit=1", headers={"Host": "museum.example"}).json()[
                "hits"
            ]
            assert hit["url"].startswith("/voices/api/media?")
            assert '"https://museum.example/voices/?recording=' in http.get(base + "api/export?q=Warsaw").text
        assert http.get(url + "voices?q=a").headers["location"] == "/voices/?q=a"


@pytest.mark.parametrize(
    ("header", "prefix"), [("/voices/", "/voices"), ("//other.example", ""), ("javascript:", "")]
)
def test_a_proxy_may_name_the_sub_path(http, site, header, prefix):
    answer = http.get(site + "api/recording?recording=lanterns", headers={"X-Forwarded-Prefix": header})
    assert answer.json()["media"] == prefix + "/api/media?recording=lanterns"


def test_wrong_passwords_are_slowed_down_even_when_tried_at_once(http, archive):
    def status(password, client="192.0.2.1"):
        return http.get(
            url + "api/site", auth=("", password), headers={"X-Forwarded-For": client}
        ).status_code

    with serving(archive, public=True, staff_password=STAFF[1].encode()) as url:
        started_s = time.monotonic()
        assert [status("one"), status(STAFF[1]), status("two")] == [401, 200, 401]
        assert time.monotonic() - started_s >= 0.25 + 0.5
        started_s = time.monotonic()
        with ThreadPoolExecutor(8) as guessers:
            statuses = list(guessers.map(status, "abcdefgh"))
        assert set(statuses) == {401, 429}
        assert time.monotonic() - started_s >= statuses.count(401)  # each of those took a second or more
        assert (status(STAFF[1]), status(STAFF[1], "192.0.2.2")) == (200, 200)


def test_only_allowed_sites_read_the_api_and_frame_the_page(archive):
    museum = as_origin("https://Museum.example:443/")
    with client_of(archive, origins=(museum,), embedders=("https://blog.example",)) as client:
        for origin, allowed in (("https://museum.example", museum), ("https://other.example", None)):
            for method in ("GET", "OPTIONS"):
                for path in ("/api/search?q=Warsaw", "/iiif/lanterns/manifest"):
                    answer = client.request(method, path, headers={"Origin": origin})
                    assert answer.headers.get("access-control-allow-origin") == allowed
                    assert answer.is_success or not allowed
        assert not client.get("/api/site", headers={"Origin": museum}).json()["is_staff"]
        assert client.post("/api/staff/lift", json={}, headers={"Origin": museum}).status_code == 403
        policy = client.get("/").headers["content-security-policy"]
        assert policy.endswith("frame-ancestors https://blog.example")
    with client_of(archive, public=True) as client:
        headers = client.get("/api/site", headers={"Origin": museum}).headers
        assert headers["content-security-policy"].endswith("frame-ancestors 'none'")
        assert "access-control-allow-origin" not in headers


def test_a_logo_is_an_image_that_is_there(tmp_path):
    for name, content in (("logo.PNG", b"png"), ("empty.png", b""), ("notes.txt", b"notes")):
        (tmp_path / name).write_bytes(content)
    assert read_branding(" ", tmp_path / "logo.PNG").logo_type == "image/png"
    for name in ("empty.png", "notes.txt", "gone.png"):
        with pytest.raises(WordspotError, match=name):
            read_branding(None, tmp_path / name)
