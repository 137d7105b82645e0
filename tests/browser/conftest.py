import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def launch_options():
    """How to start the system's Chromium. Without one, the browser tests are skipped."""
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if found is None:
        pytest.skip("Chromium is not installed. Install it, or set CHROMIUM to its path.")
    return {"executable_path": found, "args": ["--disable-gpu", "--disable-quic"]}


@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="package")
def browser(launch_options, playwright):
    with playwright.chromium.launch(**launch_options) as browser:
        yield browser
