"""Every screen, in each language, at each size of phone and of text. One tour, resized in place."""

import itertools
import os
import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from records import languages
from tests.browser.driver.tour import NAMES, PLACE, tour

MISFITS = (Path(__file__).parent / "misfits.js").read_text()
# The last is the one in which the tour goes on.
LAYOUTS = list(itertools.product([200, 100], [(320, 568), (360, 640), (390, 844)]))
SCHEMES = {200: "dark", 100: "light"}
AXE = "axe.run({ resultTypes: ['violations'] }).then((it) => it.violations.map(({ id }) => id))"
SCREENSHOTS = os.environ.get("SCREENSHOTS")  # a folder, for looking at them all


def lay_out(page, text, size):
    page.emulate_media(color_scheme=SCHEMES[text])
    page.set_viewport_size(dict(zip(["width", "height"], size, strict=True)))
    page.evaluate(
        """async (size) => {
            document.documentElement.style.fontSize = `${size}%`;
            await new Promise(requestAnimationFrame);
            await new Promise(requestAnimationFrame);
            document.querySelector(".sheet").scrollTop = 0;
            (await import("/driver/app/dom.js")).fit();
        }""",
        text,
    )


def words(*texts):
    return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"%\(\w+\)s", " ", " ".join(texts)).lower()))


def vocabulary(page, language):
    """All that may stand on a translated screen: translations, dates, and what users typed."""
    strings = [message.string for message in languages.catalogue(language) if message.id]
    translations = [text if isinstance(text, str) else " ".join(text) for text in strings]
    dates = page.evaluate(
        """(language) => Array.from({ length: 366 }, (_, day) => [
            new Date(2026, 0, day).toLocaleDateString(language, { dateStyle: "full" }),
            new Date(2026, 0, day).toLocaleDateString(language, { weekday: "short" }),
            new Intl.RelativeTimeFormat(language, { style: "short" }).format(-day, "minute"),
        ]).flat()""",
        language,
    )
    others = ["Fairstop", *languages.names().values()]
    return words(*translations, *dates, *NAMES, *PLACE.values(), *others)


@pytest.mark.parametrize("language", languages.names())
def test_every_screen_fits_is_accessible_is_translated_and_needs_no_other_host(
    new_phone, network, api, language, pytestconfig
):
    # Between them, the first and last have both arrangements and both colour schemes.
    audited = LAYOUTS if pytestconfig.getoption("thorough") else [LAYOUTS[0], LAYOUTS[-1]]
    phone = new_phone(locale=f"{language}-US", user_agent="iPhone")
    phone.context.add_init_script(Axe().axe_script)
    page, requested, complaints, findings, seen = phone.page, [], [], {}, set()
    phone.context.on("request", lambda request: requested.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    for name in tour(phone, network.url, api, language):
        labels = page.evaluate(
            "[...document.querySelectorAll('*')].map((it) => it.ariaLabel ?? '')"
        )
        seen |= words(page.locator("body").inner_text(), *labels)
        for text, size in LAYOUTS:
            key = f"{name}-{language}-{size[0]}-{text}"
            lay_out(page, text, size)
            findings[key] = page.evaluate(MISFITS)
            if (text, size) in audited:
                findings[key] += page.evaluate(AXE)
            if SCREENSHOTS:
                page.screenshot(path=Path(SCREENSHOTS, f"{key}.png"))
    assert len(findings) > 25 * len(LAYOUTS)
    faults = [f"{key}: {found}" for key, found in findings.items() if found]
    assert not faults, "\n".join(faults)
    assert language == languages.ENGLISH or seen - vocabulary(page, language) == set()
    assert [url for url in requested if not url.startswith(f"{network.url}/")] == []
    assert [text for text in complaints if "Content Security Policy" in text] == []
