"""`make messages`: brings each language's file into step with the messages in the source.

New messages come in untranslated, and unused ones go. To start a language, make an empty file
named for its code, such as `records/languages/fr.po`, and run this.
"""

import io
import re
from pathlib import Path

from babel.messages import Catalog, extract, pofile

from records import languages
from server.driver_app import IN_THE_APP

ROOT = Path(__file__).parent.parent
_PACKAGES = ("records", "server", "worker")
_READERS = [
    ("**.py", "python"),
    ("**/templates/**", "jinja2.ext:babel_extract"),
    ("templates/**", "jinja2.ext:babel_extract"),
    ("static/driver/**.js", "javascript"),
]
_OPTIONS = {"trimmed": "true", "silent": "false", "jsx": False, "parse_template_string": True}
_PLACEHOLDER = re.compile(r"%%|%\(\w+\)\w|%")
_HEADER = "# Model-made, and not reviewed by a translator. `make messages` keeps this file in step."


def in_source(root: Path = ROOT) -> Catalog:
    found = Catalog()
    options = {pattern: _OPTIONS for pattern, _ in _READERS}
    for package in _PACKAGES:
        for file, _, message, _, _ in extract.extract_from_dir(root / package, _READERS, options):
            found.add(message, auto_comments=[IN_THE_APP] if file.endswith(".js") else [])
    return found


def updated(language: str, source: Catalog) -> bytes:
    """Sorted, and without line numbers, so that the file changes only when a message does."""
    old = languages.catalogue(language)
    new = Catalog(
        language,
        header_comment=old.header_comment if old.project == "Fairstop" else _HEADER,
        project="Fairstop",
        version="1",
        msgid_bugs_address=" ",
        last_translator=" ",
        language_team=" ",
        creation_date=old.creation_date,
        revision_date=old.creation_date,
        fuzzy=False,
    )
    new.mime_headers = [("Plural-Forms", old.plural_forms)]
    for message in filter(lambda message: message.id, source):
        known = old.get(message.id)
        is_known = known is not None and known.id == message.id
        new.add(
            message.id,
            known.string if known and is_known else None,
            auto_comments=message.auto_comments,
            user_comments=known.user_comments if known else (),
        )
    file = io.BytesIO()
    pofile.write_po(file, new, width=0, no_location=True, sort_output=True)
    return file.getvalue().rstrip() + b"\n"


def faults(catalogue: Catalog, source: Catalog) -> list[str]:
    """Each message that is untranslated, unused, or translated with other placeholders."""
    wanted = {message.id: message for message in source if message.id}
    held = {message.id: message for message in catalogue if message.id}
    found = [f"unused: {text}" for text in held.keys() - wanted.keys()]
    for text, message in wanted.items():
        translated = held.get(text)
        if not translated or translated.fuzzy or not all(_forms(translated.string)):
            found.append(f"untranslated: {text}")
        elif translated.auto_comments != message.auto_comments:
            found.append(f"moved in or out of the driver app: {text}")
        elif not _fits(_forms(translated.string), _forms(text)):
            found.append(f"other placeholders: {text}")
    return sorted(found)


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return list(text) if isinstance(text, tuple | list) else [text or ""]


def _fits(translation: list[str], english: list[str]) -> bool:
    """A form may leave the count out, as "one stop" does."""

    def placeholders(forms: list[str]) -> set[str]:
        return {name for form in forms for name in _PLACEHOLDER.findall(form)} - {"%(num)s", "%%"}

    return all(placeholders([form]) == placeholders(english) for form in translation)


if __name__ == "__main__":
    messages = in_source()
    for path in sorted(languages.FOLDER.glob("*.po")):
        path.write_bytes(updated(path.stem, messages))
        for fault in faults(languages.catalogue(path.stem), messages):
            print(f"{path.name}: {fault}")
