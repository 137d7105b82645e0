"""Chromium and WebKit behind the few verbs that a day's driving needs."""

import os
import shutil
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import pytest

from tests.sample import eventually
from tests.servers import free_port


class Engine:
    """A subclass can `visit` a URL, `reload`, `run` a script and `click` what an XPath finds."""

    def says(self, words):
        text = "return document.body.textContent.replaceAll('\\u00a0', ' ')"
        eventually(lambda: words in self.run(text))

    def tap(self, words):
        """Tap the link or button that begins with these words, and wait for the next screen."""
        self.says(words)
        self.run("window.leaving = document.querySelector('.screen')")
        is_named = f"starts-with(., '{words}') or .//strong = '{words}'"
        self._press(f"//main//*[self::a or self::button][{is_named}]")
        eventually(lambda: self.run("return !window.leaving.isConnected"))

    def type(self, amount):
        for key in str(amount):
            self._press(f"//*[@class='keys']/button[. = '{key}']")

    def _press(self, path):
        self.run("document.querySelector('main').classList.remove('settling')")
        self.click(path)


class Chromium(Engine):
    def __init__(self, page):
        self.visit, self.reload, self._page = page.goto, page.reload, page

    def run(self, script):
        return self._page.evaluate(f"() => {{ {script} }}")

    def click(self, path):
        self._page.locator(f"xpath={path}").first.click()


class WebKit(Engine):
    """WebKitGTK's MiniBrowser, over plain WebDriver. It is Safari's engine, but not an iPhone."""

    def __init__(self, client, browser):
        self._client, self._session = client, ""
        options = {"webkitgtk:browserOptions": {"binary": str(browser), "args": ["--automation"]}}
        made = self._post("", capabilities={"alwaysMatch": options})
        self._session = f"/{made['sessionId']}"

    def visit(self, url):
        self._post("/url", url=url)

    def reload(self):
        self._post("/refresh")

    def run(self, script):
        return self._post("/execute/sync", script=script, args=[])

    def click(self, path):
        [element] = self._post("/element", using="xpath", value=path).values()
        self._post(f"/element/{element}/click")

    def close(self):
        self._client.delete(f"/session{self._session}")

    def _post(self, path, **body):
        response = self._client.post(f"/session{self._session}{path}", json=body)
        assert response.is_success, response.text
        return response.json()["value"]


@contextmanager
def webkit(home):
    browser = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None)
    programs = ["WebKitWebDriver", "xvfb-run", "xauth", "dbus-launch"]
    if not (browser and all(map(shutil.which, programs))):
        pytest.skip("WebKit needs Debian's webkit2gtk-driver, xvfb, xauth and dbus-x11.")
    port = free_port()
    command = ["xvfb-run", "-a", "dbus-run-session", "WebKitWebDriver", f"--port={port}"]
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8"}
    with (
        (home / "webkit.log").open("w") as log,
        subprocess.Popen(
            command, env=environment, stdout=log, stderr=log, start_new_session=True
        ) as driver,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=90, trust_env=False) as client,
    ):

        def is_ready():
            with suppress(httpx.TransportError):
                return client.get("/status").is_success

        try:
            eventually(is_ready)
            engine = WebKit(client, browser)
            yield engine
            engine.close()
        finally:
            os.killpg(driver.pid, signal.SIGTERM)
