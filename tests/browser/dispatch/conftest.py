import pytest

from tests.browser.driver.phone import PATIENCE_MS


@pytest.fixture
def page(browser):
    """A dispatcher's browser. A script error, or anything that the CSP blocks, fails the test."""
    complaints = []
    with browser.new_context(viewport={"width": 1200, "height": 800}, locale="en-US") as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: complaints.append(f"Script: {error}"))
        page.on("console", lambda message: complaints.append(message.text))
        yield page
    assert [each for each in complaints if "Script:" in each or "Security Policy" in each] == []
