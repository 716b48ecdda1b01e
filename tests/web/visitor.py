"""Somebody at the page."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

# Notes each place that the player lands on. By the time a test looks, playback has moved on.
_WATCH_SEEKS = """
window.landings = [];
document.addEventListener("seeking", (event) => landings.push(event.target.currentTime), true);
"""
_LANDED = """([wanted, recording]) => {
  const media = document.getElementById("media");
  return Math.abs(landings.at(-1) - wanted) < 0.06 && !media.paused && media.currentTime > landings.at(-1)
    && (!recording || new URL(media.src).searchParams.get("recording") === recording);
}"""


class Visitor:
    def __init__(self, page):
        self.page, self.faults, self.requested = page, [], []
        self.hits = page.locator(".hit:visible")
        self.heading = page.locator("#view h1")
        page.add_init_script(_WATCH_SEEKS)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("dialog", lambda dialog: (self.faults.append("a script ran"), dialog.dismiss()))
        page.on("console", self._logged)
        page.on("request", lambda request: self.requested.append(request.url))

    def _logged(self, message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            self.faults.append(message.text)

    def search(self, query):
        box = self.page.locator("#q")
        expect(box).to_be_visible()
        box.fill(query)
        box.press("Enter")

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def hears(self, seconds, recording=None):
        """Wait until the player has gone to this position and is playing on from it."""
        for _ in range(600):
            if self.page.evaluate(_LANDED, [max(0, seconds), recording]):
                return
            self.page.wait_for_timeout(50)
        raise AssertionError(f"wanted {seconds}, and the player went to {self.page.evaluate('landings')}")

    def passes_axe(self, ready):
        """Once an element is there, the page breaks no rule of accessibility and is no wider than the window."""
        expect(self.page.locator(ready).first).to_be_visible()
        results = Axe().run(self.page, options={"resultTypes": ["violations"], "preload": False})
        assert not results.violations_count, results.generate_report()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def button(self, name):
        return self.page.get_by_role("button", name=name)

    def link(self, name):
        return self.page.get_by_role("link", name=name)
