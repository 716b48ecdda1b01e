import os
import shutil
from functools import cache

import httpx
import pytest

from tests.web.sites import fill, serving, serving_files, write_collection
from wordspot import Archive
from wordspot.cli.demo import SAMPLE

CHROMIUM_FLAGS = [
    *("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"),
    *("--disable-sync", "--autoplay-policy=no-user-gesture-required"),
    *(
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ),  # no test leaves this machine
]
PATIENCE_MS = 30_000


@pytest.fixture(scope="session")
def other_site():
    """A second server, that holds media for the catalogue to link to."""
    with serving_files(SAMPLE) as url:
        yield url


@pytest.fixture(scope="session")
def location_in(make_location, tmp_path_factory, other_site):
    """`location_in("sqlite")` is the test archive in that store. Tests must not change it."""
    folder = tmp_path_factory.mktemp("web") / "collection"
    write_collection(folder, other_site + "science-hour.opus")

    @cache
    def made(kind):
        location = make_location(kind)
        with Archive(location) as archive:
            fill(archive, folder)
        return location

    return made


@pytest.fixture(scope="session")
def archive(location_in):
    with Archive(location_in("sqlite")) as opened:
        yield opened


@pytest.fixture(scope="session")
def site(archive):
    """The page's address, for what cannot depend on the store."""
    with serving(archive) as url:
        yield url


@pytest.fixture(scope="session", params=["sqlite", "elasticsearch"])
def each_site(request, location_in):
    """The page's address, once for each store."""
    with Archive(location_in(request.param)) as opened, serving(opened) as url:
        yield url


@pytest.fixture(scope="session")
def http():
    with httpx.Client(trust_env=False, timeout=60) as client:
        yield client


def _without_a_browser(reason):
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"CI must run the browser tests, but {reason}", pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="module")  # Playwright holds the thread's event loop, which other tests may need
def browser():
    names = [os.environ.get("WORDSPOT_TEST_CHROMIUM") or "chromium", "chromium-browser", "google-chrome"]
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        _without_a_browser("there is no chromium on PATH; WORDSPOT_TEST_CHROMIUM can name one")
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        _without_a_browser("the playwright package is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def open_page(browser):
    """`open_page(url, **context)` is a `Visitor`. A script error or a breach of the policy fails the test."""
    from tests.web.visitor import Visitor

    visitors = []

    def open_(url, **options):
        context = browser.new_context(**{"locale": "en-GB", **options})
        context.set_default_timeout(PATIENCE_MS)
        visitors.append(Visitor(context.new_page()))
        visitors[-1].page.goto(url)
        return visitors[-1]

    yield open_
    for visitor in visitors:
        visitor.page.context.close()
    assert not [fault for visitor in visitors for fault in visitor.faults]
