"""The driver app as a driver uses it: by what the screen says, and by taps."""

import re
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

PATIENCE_MS = 60_000
DEVICE = {
    "viewport": {"width": 375, "height": 667},
    "is_mobile": True,
    "has_touch": True,
    "locale": "en-US",
}

expect.set_options(timeout=PATIENCE_MS)


class Phone:
    """`Phone(browser.new_context(**DEVICE)).set_up(link).drive("North", 130, [80, 60])`"""

    def __init__(self, context):
        context.set_default_timeout(PATIENCE_MS)
        self.context = context
        self.page = context.pages[0] if context.pages else context.new_page()
        self.screen = self.page.get_by_role("main")
        self.status = self.page.get_by_role("banner")
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(error))

    def set_up(self, link):
        """Open a set-up link, and wait until the phone has its first table."""
        self.page.goto(link)
        expect(self.status).to_contain_text("Updated")
        return self

    def wait_until_installed(self):
        self.page.evaluate(
            """() => navigator.serviceWorker.controller || new Promise((resolve) =>
                navigator.serviceWorker.addEventListener("controllerchange", () => resolve()))"""
        )

    def drive(self, route_name, load, requests):
        """Follow the advice to the finish, and return it. `load` and each request are an amount,
        or a dict of amounts by category."""
        self.open(route_name)
        self.pick_up(load)
        self.go_on()
        given = [self.serve(request) for request in requests]
        self.finish()
        self.wait_until_sent()
        return given

    def open(self, name):
        """Follow a link: to a route, or to another screen."""
        self._leave(self.screen.get_by_role("link", name=name).first)

    def open_stop(self, name):
        self._leave(self.screen.locator(".stops").get_by_text(name, exact=True))

    def back(self):
        self._leave(self.status.locator(".back"))

    def open_status(self):
        self._leave(self.status.locator(".status"))

    def go_on(self):
        self.open(re.compile("^Next: "))

    def tap(self, name):
        """Tap a button that leads to another screen, or that redraws this one."""
        self._leave(self.screen.get_by_role("button", name=name).first)

    def press(self, name):
        """Tap a button that leaves the screen in place."""
        self._press(self.screen.get_by_role("button", name=name, exact=True))

    def type(self, amount):
        self.screen.get_by_role("textbox").fill(str(amount))

    def pick_up(self, load):
        """Add a pickup on a route without donors."""
        self.open("Add pickup")
        self.enter(load)

    def enter(self, amounts):
        """Type an amount, or one for each category, vouching for it if the app asks."""
        for category, amount in sorted(_by_category(amounts).items()):
            if category:
                expect(self.screen.locator(".field")).to_contain_text(category)
            self.type(amount)
            self.proceed()
            if self.screen.locator(".doubt").is_visible():
                self._leave(self.screen.locator(".dock button").first)

    def proceed(self):
        """Tap the main button, whatever it says and in whatever language."""
        self._leave(self.screen.locator(".dock .primary"))

    def skip(self, reason="Another reason"):
        self.tap("Skip")
        self.tap(reason)

    def sync(self):
        """Have the app send and download, as it does when it comes back into view."""
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def sync_to_the_end(self):
        """Rounds take turns, so the first is over when the second begins."""
        for _ in range(2):
            with self.page.expect_request("**/phone"):
                self.sync()

    def ask(self, request):
        """Type a request, and return the advice."""
        requests = _by_category(request)
        self.enter(request)
        figures = self.screen.locator(".verdict .amount b").all_inner_texts()
        advice = [float(figure.replace(",", "")) for figure in figures]
        return advice[0] if None in requests else dict(zip(sorted(requests), advice, strict=True))

    def serve(self, request, *, give=None):
        """Serve the stop on the screen, with the advice or with `give`. Returns the advice."""
        advice = self.ask(request)
        if give is not None:
            self.tap("Change")
            self.type(give)
            self.tap("Use this amount")
        self.tap("Handed over")
        return advice

    def finish(self):
        self._press(self.screen.get_by_role("button", name="Finish the run"))
        self.is_at("Run finished")

    def wait_until_sent(self):
        expect(self.status.locator("strong")).to_have_text("All sent")

    def stop_the_clock(self):
        """No timer runs out from here on, however slow the machine."""
        # The stopped clock cannot cancel a timer that the real one holds, so let that one end.
        expect(self.screen).not_to_contain_class("settling")
        self.page.clock.pause_at(datetime.now(UTC) + timedelta(minutes=1))

    def is_at(self, heading):
        expect(self.screen.get_by_role("heading", level=1)).to_have_text(heading)

    def shows(self, text):
        expect(self.screen).to_contain_text(text)

    def _press(self, control):
        # Lift the guard against double taps, which would otherwise be waited out at every step.
        self.page.evaluate("document.querySelector('main').classList.remove('settling')")
        control.tap()

    def _leave(self, control):
        control.wait_for()
        self.page.evaluate("window.leaving = document.querySelector('.screen')")
        self._press(control)
        self.page.wait_for_function("() => !window.leaving.isConnected")


def _by_category(amounts):
    return amounts if isinstance(amounts, dict) else {None: amounts}
