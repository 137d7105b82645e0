"""One catalogue holds every message. When a test here fails, run `make messages`."""

import re

import pytest
from babel.messages import Catalog
from flask import render_template_string

from records import languages
from server import driver_app, messages
from server.web.language import translated


@pytest.fixture(scope="module")
def source():
    return messages.in_source()


@pytest.mark.parametrize("language", [code for code in languages.names() if code != "en"])
def test_every_message_is_translated_and_every_translation_is_used(language, source):
    assert messages.faults(languages.catalogue(language), source) == []


def test_no_message_in_the_app_escapes_extraction(source):
    """Babel does not see a message that stands among the arguments of another."""
    scripts = "".join(path.read_text() for path in driver_app.FILES.rglob("*.js"))
    written = re.findall(r'\b(?:_|ngettext)\(\s*"([^"]+)"', scripts)
    assert written
    assert [text for text in written if text not in source] == []


def test_faults_are_found_in_scripts_python_and_templates(tmp_path):
    files = {
        "server/static/driver/a.js": '`${_("In a script")}`',
        "server/agency/templates/a.html": "{% trans %}In a\n  template{% endtrans %}",
        "worker/a.py": '_("Hello, %(name)s", name=name)',
        "records/a.py": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    spanish = Catalog("es")
    spanish.add("Hello, %(name)s", "Hola, %(nombre)s")
    spanish.add("Gone", "Ido")
    assert messages.faults(spanish, messages.in_source(tmp_path)) == [
        "other placeholders: Hello, %(name)s",
        "untranslated: In a script",
        "untranslated: In a template",
        "unused: Gone",
    ]


@pytest.mark.parametrize(
    ("browser", "query", "page"),
    [
        ("es-US,en;q=0.5", "", "Entregado 1,200.5"),
        ("en-US", "?lang=es", "Entregado 1.200,5"),
        ("en-US,es-MX;q=0.5", "?lang=es", "Entregado 1,200.5"),
        ("es", "?lang=en", "Handed over 1,200.5"),
        ("fr", "?lang=xx", "Handed over 1,200.5"),
    ],
)
def test_a_page_follows_the_switch_and_then_the_browser(app, browser, query, page):
    template = '{{ _("Handed over") }} {{ 1200.5 | local_number }}'
    with app.test_request_context(f"/{query}", headers={"Accept-Language": browser}):
        response = translated(lambda: render_template_string(template))()
        assert response.get_data(as_text=True) == page
        assert render_template_string(template) == "Handed over 1,200.5"
