"""The page, in Chromium."""

import csv
import re
import zipfile
from dataclasses import replace
from urllib.parse import quote, urlsplit

import pytest

from tests.web.sites import MARKUP, N_LANTERNS, ODD_ID, serving
from wordspot import Archive
from wordspot.store import open_store

PHONE = {"width": 360, "height": 740}


class Doubting:
    """An archive in which all hits but the first few are doubtful, whatever the model thinks of them."""

    def __init__(self, archive, n_likely):
        self._archive, self._n_likely = archive, n_likely

    def __getattr__(self, name):
        return getattr(self._archive, name)

    def search(self, query, offset, **options):
        results = self._archive.search(query, offset=offset, **options)
        hits = [replace(hit, weak=place >= self._n_likely) for place, hit in enumerate(results, offset)]
        return replace(results, hits=tuple(hits), total=self._n_likely)


def test_search_filter_play_export_and_follow_a_link(open_page, each_site, archive, expect):
    visitor = open_page(each_site, permissions=["clipboard-read", "clipboard-write"])
    page = visitor.page
    visitor.sees("11 recordings")
    visitor.search("Warsaw")
    expect(visitor.hits).to_have_count(3)
    page.get_by_label("Collection").select_option("Meetings")
    expect(visitor.hits).to_have_count(1)
    assert page.url == each_site + "?q=Warsaw&where=collection%3DMeetings"

    hit = archive.search("Warsaw", where={"collection": "Meetings"})[0]
    for shown in (hit.title, hit.speaker, f"0:{int(hit.start_s):02}", hit.before):
        expect(visitor.hits).to_contain_text(shown)
    visitor.hits.locator(".play").click()
    visitor.hears(hit.start_s - 3, hit.recording)
    visitor.hits.locator(".word").nth(1).click()
    visitor.hears(hit.words[1].start_s - 0.1)

    visitor.button("Export").click()
    with page.expect_download() as download:
        visitor.link("Download").click()
    assert download.value.suggested_filename == "Warsaw.csv"
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        [row] = csv.DictReader(file)
    assert (row["recording"], float(row["start_s"])) == (hit.recording, hit.start_s)

    visitor.button("Copy link").click()
    visitor.sees("Copied")
    for link in (row["url"], page.evaluate("navigator.clipboard.readText()")):
        page.goto(link)
        expect(visitor.heading).to_have_text(hit.title)
        visitor.hears(hit.start_s - 3, hit.recording)
    expect(page.locator(".word.found")).to_contain_text("Warsaw")
    assert {urlsplit(url).netloc for url in visitor.requested} == {urlsplit(each_site).netloc}


def test_recordings_are_ranked_with_their_best_hits(open_page, each_site, archive, expect):
    visitor = open_page(each_site + "?q=Warsaw")
    visitor.link("Recordings").click()
    ranking = archive.rank("Warsaw")
    expect(visitor.page.locator(".about h2")).to_have_text([it.recording.title for it in ranking])
    visitor.press("j")
    visitor.hears(ranking[0].hits[0].start_s - 3, ranking[0].recording.id)
    visitor.search("exhibition synthetic")
    visitor.sees("Named in its title or description")


def test_each_filter_and_switch_narrows_the_search_and_back_undoes_it(open_page, site, expect):
    visitor = open_page(site + "?q=Warsaw")
    page = visitor.page
    page.get_by_label("From the date").fill("2022")
    visitor.press("Enter")
    expect(visitor.hits).to_have_count(2)
    page.get_by_label("To the date").fill("2023-11")
    visitor.press("Enter")
    expect(visitor.hits).to_have_count(1)
    page.go_back()
    expect(visitor.hits).to_have_count(2)
    expect(page.get_by_label("To the date")).to_have_value("")
    visitor.link("Clear the filters").click()
    expect(visitor.hits).to_have_count(3)

    page.goto(site + "?q=Shackleton&doubtful=1")
    visitor.sees("“Shackelton”")
    page.get_by_label("Sound-alikes").uncheck()
    expect(visitor.hits).to_have_count(1)
    visitor.search("neighbours")
    visitor.sees("Another form: “neighbour”")
    page.get_by_label("Other forms").uncheck()
    visitor.sees("Nothing was found for “neighbours”")
    visitor.link("Search again with other forms").click()
    expect(visitor.hits).to_have_count(30)
    page.get_by_label("Speaker").select_option("Synthetic voice (john)")
    expect(visitor.link("Search again without the filters")).to_be_visible()


def test_the_keyboard_alone_suggests_steps_pages_and_picks_words(open_page, site, archive, expect):
    visitor = open_page(site)
    page = visitor.page
    expect(page.locator("#q")).to_be_focused()
    page.keyboard.type("lante")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["lantern"])
    visitor.press("ArrowDown", "Enter")
    expect(visitor.heading).to_be_focused()
    expect(visitor.heading).to_have_text(f"{N_LANTERNS} likely hits")

    hits = archive.search("lantern", limit=N_LANTERNS)
    for key, place in (("j", 0), ("j", 1), ("ArrowDown", 2), ("k", 1)):
        visitor.press(key)
        visitor.hears(hits[place].start_s - 3)
    visitor.press("ArrowRight", "ArrowRight", "Enter")
    visitor.hears(hits[1].words[1].start_s - 0.1)
    visitor.press("r")
    visitor.hears(hits[1].start_s - 3)
    visitor.press("Space")
    expect(page.locator("#toggle")).to_have_accessible_name("Play")

    visitor.hits.nth(29).locator(".play").click()
    visitor.press("j")
    visitor.hears(hits[30].start_s - 3)
    visitor.button("Show more").press("Enter")
    expect(visitor.heading).to_have_text(f"{N_LANTERNS} likely hits")
    expect(visitor.hits.nth(60).locator(".play")).to_be_focused()

    visitor.hits.nth(60).get_by_role("link").press("Enter")
    visitor.link("Back to the results").press("Enter")
    expect(visitor.hits.nth(60).get_by_role("link")).to_be_focused()
    expect(visitor.hits.nth(60)).to_be_in_viewport()
    visitor.press("/")
    expect(page.locator("#q")).to_be_focused()


def test_a_slip_gets_a_suggestion_and_hits_are_counted_and_sorted(open_page, site, archive, expect):
    visitor = open_page(site + "?q=Wrasaw")
    visitor.page.locator(".suggestion").get_by_role("link", name="Warsaw").click()
    expect(visitor.heading).to_have_text("3 likely hits")
    visitor.sees("in 3 recordings")
    for sort in ("date", "time"):
        visitor.page.get_by_label("Order").focus()
        visitor.page.get_by_label("Order").select_option(sort)
        titles = [re.compile(re.escape(hit.title)) for hit in archive.search("Warsaw", sort=sort, weak=False)]
        expect(visitor.hits).to_have_text(titles)
        expect(visitor.page.get_by_label("Order")).to_be_focused()


def test_doubtful_hits_wait_behind_a_button(open_page, archive, expect):
    with serving(Doubting(archive, n_likely=2)) as url:
        visitor = open_page(url + "?q=lantern&sounds=false")
        expect(visitor.heading).to_have_text("2 likely hits")
        expect(visitor.hits).to_have_count(2)
        expect(visitor.button("Show more")).to_be_hidden()
        visitor.button("Show doubtful hits").click()
        expect(visitor.hits.nth(2)).to_contain_text("Doubtful")
        visitor.button("Show more").click()
        expect(visitor.hits).to_have_count(60)
        visitor.page.reload()
        expect(visitor.hits).to_have_count(60)


def test_an_export_of_doubtful_hits_alone_says_so(open_page, archive, expect):
    with serving(Doubting(archive, n_likely=0)) as url:
        visitor = open_page(url + "?q=Warsaw")
        visitor.button("Export").click()
        visitor.sees("only doubtful hits")
        expect(visitor.link("Download")).to_have_attribute("href", re.compile("weak=true"))
        visitor.page.get_by_label("Include doubtful hits").uncheck()
        expect(visitor.link("Download")).to_be_hidden()


def test_back_and_reload_keep_the_place(open_page, site, expect):
    visitor = open_page(site + "?q=lantern")
    page, hit = visitor.page, visitor.hits.nth(50)
    visitor.button("Show more").click()
    hit.locator(".play").click()
    page.reload()
    expect(hit).to_have_attribute("aria-current", "true")
    expect(hit).to_be_in_viewport()
    hit.get_by_role("link").click()
    page.get_by_label("Timeline").fill("100")
    page.locator("#toggle").click()
    page.reload()
    expect(page.locator("#elapsed")).to_have_text(re.compile("1:4"))
    page.go_back()
    expect(hit).to_be_in_viewport()


def test_a_recording_has_a_timeline_and_a_transcript_that_follows(open_page, site, archive, expect):
    visitor = open_page(site + "?recording=lanterns&t=250")
    page = visitor.page
    visitor.hears(250)
    expect(page.locator(".turn", has_text="neighbour 60.")).to_be_in_viewport()
    page.locator("#toggle").click()
    page.get_by_label("Timeline").fill("10")
    expect(page.locator(".word.now")).to_be_in_viewport()
    expect(page.locator(".turn", has=page.locator(".now"))).to_contain_text("neighbour 0.")

    page.get_by_label("Find in this recording").fill("lantern")
    visitor.press("Enter")
    expect(page.locator(".pin")).to_have_count(N_LANTERNS)
    expect(page.locator(".word.found")).to_have_count(N_LANTERNS)
    page.locator(".pin").last.click()
    visitor.hears(max(hit.start_s for hit in archive.search_all("lantern", exact=True)) - 3)

    page.goto(f"{site}?recording={quote(ODD_ID, safe='')}&t=5")
    visitor.hears(5, ODD_ID)


def test_a_video_is_shown(open_page, tmp_path, expect):
    av = pytest.importorskip("av")
    with av.open(tmp_path / "film.webm", "w") as film:
        stream = film.add_stream("libvpx", rate=2, width=64, height=48)
        for number in range(40):
            frame = av.VideoFrame(64, 48, "yuv420p")
            frame.pts = number
            film.mux(stream.encode(frame))
        film.mux(stream.encode())
    (tmp_path / "film.ctm").write_text("film 1 8.0 0.5 marmalade\n")
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(tmp_path / "film.ctm", tmp_path / "film.webm")
        with serving(archive) as url:
            visitor = open_page(url + "?q=marmalade")
            visitor.hits.locator(".play").click()
            visitor.hears(5)
            expect(visitor.page.locator("video")).to_be_visible()
            visitor.sees("no sound that this browser can play")
            for width in (1280, 800, 360):
                visitor.page.set_viewport_size({"width": width, "height": 720})
                visitor.page.evaluate("scrollTo(0, 9999)")
                hit, video = visitor.hits.bounding_box(), visitor.page.locator("video").bounding_box()
                assert hit["x"] + hit["width"] <= video["x"] or hit["y"] + hit["height"] <= video["y"]


def test_the_other_exports_download(open_page, site):
    visitor = open_page(site + "?q=Warsaw")

    def download(choice, rate=None):
        visitor.button("Export").click()
        visitor.page.get_by_label(choice).check()
        if rate:
            visitor.page.get_by_label("Frames a second").select_option(rate)
        with visitor.page.expect_download() as started:
            visitor.link("Download").click()
        return started.value

    assert len(zipfile.ZipFile(download("Audacity labels").path()).namelist()) == 3
    edl = download("Edit decision list", "24")
    assert "frame_rate=24" in edl.url
    assert edl.path().read_text().count("FROM CLIP NAME") == 3


def test_text_stays_text(open_page, site, expect):
    visitor = open_page(site + "?q=marmalade")
    page = visitor.page
    visitor.link(MARKUP).click()
    expect(visitor.heading).to_have_text(MARKUP)
    expect(page.locator(".transcript")).to_contain_text("for <b>")
    page.goto(f"{site}?recording={quote(ODD_ID)}")
    visitor.sees("javascript:alert(1)")
    expect(page.locator("a[href^=javascript]")).to_have_count(0)
    page.goto(f"{site}?q={quote('<i>zzz</i>')}&sounds=false&speaker={quote(MARKUP)}")
    visitor.sees("Nothing was found for “<i>zzz</i>”")
    expect(page.locator("main img")).to_have_count(0)


def test_media_that_will_not_play_are_explained(open_page, site, other_site, expect):
    visitor = open_page(site + "?q=marmalade")
    problem = visitor.page.locator("#player-problem")
    for title, explanation in (
        ("Moved", "missing from the server"),
        ("Disguised", "cannot play the recording’s format"),
        (MARKUP, "only the transcript"),
    ):
        visitor.hits.filter(has_text=title).locator(".play").click()
        expect(problem).to_contain_text(explanation)
    visitor.hits.filter(has_text="Remote").locator(".play").click()
    visitor.hears(2)
    expect(problem).to_be_empty()
    visitor.page.route(other_site + "*", lambda route: route.abort())
    visitor.page.reload()
    visitor.hits.filter(has_text="Remote").locator(".play").click()
    expect(visitor.link("Open it there")).to_have_attribute("href", other_site + "science-hour.opus")


def test_an_empty_index_and_an_unknown_recording_are_explained(open_page, tmp_path):
    open_store(tmp_path / "empty.db", write=True).close()
    with Archive(tmp_path / "empty.db") as archive, serving(archive) as url:
        visitor = open_page(url)
        visitor.sees("The archive is empty")
        visitor.page.goto(url + "?q=Warsaw")
        visitor.sees("The archive is empty")
        visitor.page.goto(url + "?recording=gone&t=4")
        visitor.sees("no such recording")


def test_a_lost_server_is_explained_and_tried_again(open_page, archive, expect):
    with serving(archive) as url:
        visitor = open_page(url)
        visitor.sees("11 recordings")
    visitor.search("Warsaw")
    visitor.sees("The server is not answering")
    with serving(archive, urlsplit(url).port):
        visitor.button("Try again").click()
        expect(visitor.hits).to_have_count(3)


def test_a_czech_browser_gets_czech_and_may_change_it(open_page, site, expect):
    visitor = open_page(site + "?q=Warsaw", locale="cs-CZ")
    page = visitor.page
    expect(visitor.heading).to_have_text("3 pravděpodobné výskyty")
    expect(page.locator("html")).to_have_attribute("lang", "cs")
    visitor.button("Exportovat").click()
    expect(visitor.link("Stáhnout")).to_have_attribute("href", re.compile("semicolons=true"))
    visitor.press("Escape")
    visitor.search("Praha AND")
    visitor.sees("AND musí mít slovo na obou stranách.")
    visitor.search('Praha "vlak')
    expect(page.locator(".failure mark")).to_have_text('"')
    visitor.link("English").click()
    visitor.sees("This quotation mark is never closed.")
    page.goto(site)
    visitor.sees("Find the moment")


def test_it_works_under_a_sub_path_with_a_password(open_page, archive, expect):
    with serving(archive, password="žluťoučký".encode(), url="https://museum.example/voices") as url:
        visitor = open_page(
            url + "voices?q=Warsaw", http_credentials={"username": "", "password": "žluťoučký"}
        )
        visitor.hits.first.locator(".play").click()
        visitor.hears(archive.search("Warsaw")[0].start_s - 3)
        visitor.page.goto(url + "voices/docs")
        visitor.page.get_by_text("GET /api/search").click()
        visitor.page.get_by_label("q", exact=True).first.fill("Warsaw")
        visitor.press("Enter")
        expect(visitor.page.locator("pre")).to_contain_text('"url": "/voices/api/media?recording=')
        assert all(request.startswith(url + "voices") for request in visitor.requested)


@pytest.mark.parametrize(
    "context",
    [{"color_scheme": "light"}, {"color_scheme": "dark", "viewport": PHONE, "locale": "cs-CZ"}],
    ids=["desktop-light", "phone-dark-czech"],
)
def test_axe_finds_no_violation_and_nothing_overflows(open_page, archive, context):
    with serving(Doubting(archive, n_likely=1)) as url:
        visitor = open_page(url, **context)
        page, check = visitor.page, visitor.passes_axe
        page.locator("#q").fill("war")
        check("#suggestions li")
        page.goto(url + "?q=Warsaw&doubtful=1&sounds=false")
        page.locator(".play").first.click()
        check(".playing #player")
        page.locator(".tools button").click()
        check("#export")
        page.keyboard.press("Escape")
        page.locator("#help-open").click()
        check("#help")
        page.keyboard.press("Escape")
        page.locator(".tabs a").last.click()
        check(".ranking")
        page.locator(".about a").first.click()
        check(".turn")
        page.goto(url + "?q=%28")
        check(".failure")
        page.goto(url + "docs")
        page.locator("summary").first.click()
        check("form")
