"""The app speaks the phone's language, and reads numbers as its owner writes them."""

import pytest
from playwright.sync_api import expect


def test_a_spanish_phone_speaks_spanish_and_can_switch_without_signal(
    new_phone, link, north, network
):
    phone = new_phone(locale="es-ES")
    phone.page.goto(link)
    phone.shows("3 paradas")
    phone.wait_until_installed()
    network.fault = network.cut
    phone.page.reload()
    phone.open("3 paradas")
    phone.open("Cargar el camión")
    phone.enter("200,5")
    phone.shows("En el camión200,5 lb")
    phone.back()
    phone.tap("English")
    phone.page.reload()
    phone.open("0 of 3 stops done")
    phone.shows("On the truck200,5 lb")
    expect(phone.page.locator("html")).to_have_attribute("lang", "en")


@pytest.mark.parametrize(
    ("locale", "read", "refused"),
    [
        ("en-US", {"12,5": 12.5, "1.200": 1.2, ",5": 0.5, "1 200": 1200}, ["1,200"]),
        ("es-ES", {"12.5": 12.5, "12,5": 12.5, "1,200": 1.2, "0.125": 0.125}, ["1.200"]),
        ("es-US", {"12,5": 12.5, "12,50": 12.5, "1.200": 1.2}, ["1,200"]),
    ],
)
def test_an_amount_is_read_with_either_mark_and_never_guessed(
    new_phone, network, locale, read, refused
):
    page = new_phone(locale=locale).page
    page.goto(f"{network.url}/driver")
    refused = [*refused, "", "-5", "1e3", "1.2.3", "ten", "1000001"]
    amounts = page.evaluate(
        """async (texts) => {
            const { parseAmount } = await import("/driver/app/amounts.js");
            const read = (text) => { try { return parseAmount(text); } catch { return null; } };
            return texts.map(read);
        }""",
        [*read, *refused],
    )
    assert amounts == [*read.values(), *[None] * len(refused)]
