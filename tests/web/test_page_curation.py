"""Reviewing, correcting, restricting and citing in Chromium, and media that a browser cannot play as it is."""

import re
import wave

import pytest

from tests.web.sites import STAFF, curated_archive, serving, serving_files, write_silence, write_tone
from wordspot import Archive
from wordspot.web.branding import Branding

PHONE = {"width": 360, "height": 740}
LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><path d="M0 0h2v1z"/></svg>'


@pytest.fixture
def curated(tmp_path):
    with curated_archive(tmp_path) as archive:
        yield archive


def test_staff_review_and_correct_by_keyboard_and_undo_it(open_page, curated, expect):
    with serving(curated) as url:
        visitor = open_page(url + "?q=harbour&sort=time&where=collection%3DTalks")
        page = visitor.page
        expect(visitor.hits).to_have_count(2)
        visitor.press("j", "n", "y")
        expect(visitor.hits.nth(1)).to_contain_text("Confirmed by the archive")
        assert [(it.recording, it.right) for it in curated.verdicts()] == [("open", False), ("partly", True)]
        visitor.press("u")
        visitor.sees("Undone")
        assert [it.recording for it in curated.verdicts()] == ["open"]

        visitor.press("e")
        page.keyboard.type("Port Said\n")
        expect(visitor.hits.nth(1)).to_contain_text("the Port Said")
        assert [(it.was, it.text) for it in curated.corrections("partly")] == [("harbour", "Port Said")]
        visitor.press("u")
        expect(visitor.hits.nth(1)).to_contain_text("the harbour")
        assert not curated.corrections()

        page.reload()
        expect(visitor.hits).to_have_count(1)
        page.get_by_text("1 hit was marked wrong").click()
        visitor.button("Restore").click()
        expect(visitor.hits).to_have_count(2)

        visitor.link("Open day").click()
        page.get_by_label("Correct the words").check()
        the, harbour = (page.locator(".word").nth(n).bounding_box() for n in (1, 2))
        page.mouse.move(the["x"] + 1, the["y"] + 10)
        page.mouse.down()
        page.mouse.move(harbour["x"] + harbour["width"] / 2, the["y"] + 10, steps=3)
        page.mouse.up()
        expect(page.locator(".correction")).to_have_value("the harbour")
        page.keyboard.type("Theobald\n")
        page.get_by_text("1 correction").click()
        assert [word.text for word in curated.transcript("open")][:3] == ["at", "Theobald", "then"]
        visitor.button("Restore").click()
        expect(page.locator(".turn").first).to_contain_text("the harbour")

        page.get_by_text("Restrictions").click()
        page.get_by_label("Span").fill("0:03-0:04")
        visitor.press("Enter")
        visitor.sees("Hidden from visitors: 0:03–0:04")
        expect(page.locator(".word.sealed")).to_have_text("harbour")
        visitor.button("Lift").click()
        expect(page.locator(".word.sealed")).to_have_count(0)
        assert not curated.restrictions()


def test_no_hit_is_skipped_after_some_were_marked_wrong(open_page, tmp_path, expect):
    (tmp_path / "a.ctm").write_text("".join(f"a 1 {20 * n} 0.5 lantern\n" for n in range(35)))
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(tmp_path / "a.ctm")
        with serving(archive) as url:
            visitor = open_page(url + "?q=lantern")
            expect(visitor.hits).to_have_count(30)
            visitor.press("j", "n", "n")
            expect(visitor.page.locator("[data-verdict=wrong]")).to_have_count(2)
            visitor.button("Show more").click()
            expect(visitor.hits).to_have_count(35)


def test_a_visitor_hears_round_a_restricted_span_cites_it_and_filters_by_the_chart(
    open_page, curated, expect
):
    curated.restrict("partly", span=(10, 13))
    branding = Branding("Harbour Museum", LOGO, "image/svg+xml")
    with serving(curated, branding=branding, public=True, staff_password=STAFF[1].encode()) as url:
        visitor = open_page(url + "?q=harbour", http_credentials={"username": "", "password": STAFF[1]})
        page = visitor.page
        expect(page).to_have_title("harbour – Harbour Museum")
        expect(page.locator("#logo")).to_have_js_property("width", 80)
        visitor.link("1968 3").click()
        visitor.link("Talks 2").click()
        expect(visitor.hits).to_have_count(2)
        expect(visitor.button("Mark as right")).to_have_count(0)

        hit = visitor.hits.filter(has_text="Withdrawn")
        hit.locator(".play").click()
        visitor.sees("Restricted, and so silent: 0:10–0:13")
        expect(page.locator("#elapsed")).to_have_text("0:01")
        hit.get_by_role("button", name="Cite").click()
        expect(page.get_by_label("Link", exact=True)).to_have_value(url + "?recording=partly&lead=3&t=3.00")
        assert "“Withdrawn in part”" in page.get_by_label("Citation").input_value()
        page.get_by_label("Format").last.select_option("wav")
        with page.expect_download() as download:
            visitor.button("Save the clip").click()
        with wave.open(str(download.value.path())) as clip:
            assert clip.getnframes() == 7 * clip.getframerate()
        visitor.press("Escape")

        visitor.search("Withdrawn")
        expect(visitor.heading).to_have_text("Found in titles or descriptions")
        visitor.link("Withdrawn in part").first.click()
        with page.expect_download() as download:
            visitor.link("VTT").click()
        assert "Kowalczyk" not in download.value.path().read_text()
        visitor.link("Staff sign-in").click()
        expect(page.locator(".word.sealed").first).to_have_text("Kowalczyk")


def test_media_that_a_browser_would_get_wrong_play_at_the_right_moment(open_page, tmp_path, expect):
    write_tone(tmp_path / "dolby.mkv", "ac3", 70)
    write_tone(tmp_path / "late.webm", "libopus", 70, start_s=100)
    (tmp_path / "catalogue.csv").write_text("recording,media\ntube,https://youtu.be/abcDEF_12-3\n")
    for name in ("dolby", "late", "tube"):
        (tmp_path / f"{name}.ctm").write_text(f"{name} 1 23.0 0.5 marmalade\n{name} 1 65.0 0.5 end\n")
    with Archive(tmp_path / "index.db") as archive:
        assert not archive.ingest(tmp_path).errors
        with serving(archive) as url:
            visitor = open_page(url + "?q=marmalade")
            page = visitor.page
            page.context.route(
                re.compile("^https:"), lambda it: it.fulfill(body="A video", content_type="text/html")
            )
            for name in ("dolby", "late"):
                visitor.hits.filter(has_text=name).locator(".play").click()
                expect(page.locator("#elapsed")).to_have_text("0:21")
                assert f"{url}api/clip?recording={name}&format=mp3&start_s=20&end_s=50" in visitor.requested
                expect(page.locator("#player-problem")).to_be_empty()
            page.locator("#seek").fill("49")
            expect(page.locator("#elapsed")).to_have_text("0:51")  # in the next clip

            visitor.hits.filter(has_text="tube").locator(".play").click()
            player = "https://www.youtube-nocookie.com/embed/abcDEF_12-3?autoplay=1&start=20"
            expect(page.frame_locator(f'[src="{player}"]').get_by_text("A video")).to_be_visible()
            watch = "https://www.youtube.com/watch?v=abcDEF_12-3&t=20s"
            expect(visitor.link("Open on YouTube at 0:20")).to_have_attribute("href", watch)


def test_media_on_other_servers_play_at_the_right_moment_or_say_why_not(open_page, tmp_path):
    write_silence(tmp_path / "plain.wav", 30)
    write_tone(tmp_path / "source.webm", "libopus", 30, start_s=10)
    (tmp_path / "source.ctm").write_text("source 1 1.0 0.5 nothing\n")
    with Archive(tmp_path / "index.db") as archive, serving_files(tmp_path) as plain:
        archive.ingest(tmp_path / "source.ctm", tmp_path / "source.webm")
        with serving(archive) as url:
            media = f"plain,{plain}plain.wav\nlate,{url}api/media?recording=source\n"
            (tmp_path / "list.csv").write_text("recording,media\n" + media)
            (tmp_path / "far.ctm").write_text("plain 1 23.0 0.5 marmalade\nlate 1 23.0 0.5 marmalade\n")
            archive.ingest(tmp_path / "far.ctm", metadata=tmp_path / "list.csv")
            visitor = open_page(url + "?q=marmalade")
            visitor.hits.filter(has_text="late").locator(".play").click()
            visitor.hears(10 + 23 - 3)
            visitor.hits.filter(has_text="plain").locator(".play").click()
            visitor.sees("cannot jump to 0:20")


def test_text_has_its_language_and_its_direction(open_page, tmp_path, expect):
    (tmp_path / "a.vtt").write_text("WEBVTT\n\n00:01.000 --> 00:04.000\nBBC שידר מן העיר ירושלים\n", "utf-8")
    with Archive(tmp_path / "index.db") as archive:
        archive.ingest(tmp_path / "a.vtt", language="he")
        with serving(archive) as url:
            visitor = open_page(url + "?q=ירושלים")
            for ready in (".hit", ".turn"):
                line = visitor.page.locator(f"{ready} .words")
                expect(line).to_have_attribute("lang", "he")
                first, second = (line.locator(".word").nth(n).bounding_box()["x"] for n in (0, 1))
                assert first > second
                visitor.page.goto(url + "?recording=a")


@pytest.mark.parametrize(
    "context",
    [{"color_scheme": "dark"}, {"viewport": PHONE, "locale": "cs-CZ"}],
    ids=["desktop-dark", "phone-light-czech"],
)
def test_axe_finds_no_violation_in_the_tools_of_staff(open_page, curated, context):
    curated.restrict("open", span=(3, 4), until="2999-01-01")
    curated.correct("open", (2, 2.5), "in")
    curated.review("harbour", "far", 3, False)
    with serving(curated) as url:
        visitor = open_page(url + "?q=harbour", **context)
        page = visitor.page
        page.locator(".play").first.click()
        visitor.press("y", "n")
        page.locator("#chart a").first.wait_for(state="attached")
        page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
        visitor.passes_axe("[data-verdict=wrong]")
        page.locator(".actions [aria-haspopup]").first.click()
        visitor.passes_axe("#clip-form")
        page.goto(url + "?recording=open&q=harbour")
        page.locator(".transcript [role=switch]").first.check()
        page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
        page.locator(".word").first.click()
        visitor.passes_axe(".correction")
