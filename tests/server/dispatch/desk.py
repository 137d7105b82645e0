"""The pages as a dispatcher uses them, through Flask's client: read the text, fill in, press."""

from dataclasses import dataclass, field
from html.parser import HTMLParser
from urllib.parse import urljoin

from tests.sample import ADMIN_TOKEN


@dataclass
class _Form:
    method: str
    action: str
    fields: dict = field(default_factory=dict)
    buttons: list = field(default_factory=list)


class Page(HTMLParser):
    def __init__(self, client, response):
        super().__init__()
        self.client, self.response, self.status = client, response, response.status_code
        self.url, self.html = response.request.full_path.rstrip("?"), response.text
        for each in (*response.history, response):
            each.request.input_stream.close()  # a large upload is a temporary file
        self.is_html = response.mimetype == "text/html"
        self.links, self.images, self.faults = [], [], {}
        self._words, self._forms, self._open, self._inert = [], [], [], False
        self._menu = self._chosen = None
        self.feed(self.html)
        self.text = " ".join(" ".join(self._words).split())

    def __contains__(self, words):
        return words in self.text

    def fields(self, button):
        return self._find(button)[0].fields

    def press(self, button, fields=None, /, **more):
        """Send the first form with this button, as a browser would. None unticks a field."""
        form, pressed = self._find(button)
        data = form.fields | pressed | (fields or {}) | more
        data = {name: value for name, value in data.items() if value is not None}
        url = urljoin(self.url, form.action)
        if form.method == "post":
            return Page(self.client, self.client.post(url, data=data, follow_redirects=True))
        return visit(self.client, url.partition("?")[0], query_string=data)

    def follow(self, words):
        href = next(href for href, label in self.links if words in " ".join(label))
        return visit(self.client, urljoin(self.url, href))

    def _find(self, button):
        for form in self._forms:
            for label, pressed in form.buttons:
                if " ".join("".join(label).split()) == button:
                    return form, pressed
        raise AssertionError(f"No button {button!r} in: {self.text}")

    def handle_starttag(self, tag, attributes):
        given, words = dict(attributes), []
        self._inert |= tag == "template"
        if tag in ("a", "button", "textarea", "span"):
            self._open.append((tag, given, words))
        if tag == "a":
            self.links.append((given["href"], words))
        elif tag == "img":
            self.images.append(given["src"])
        elif tag == "form":
            self._forms.append(_Form(given.get("method", "get"), given.get("action", "")))
        elif tag == "button":
            pressed = {given["name"]: given["value"]} if "name" in given else {}
            self._forms[-1].buttons.append((words, pressed))
        elif not self._inert:
            self._note_field(tag, given)

    def _note_field(self, tag, given):
        if tag == "input" and "name" in given and given["type"] != "file":
            if given["type"] not in ("checkbox", "radio") or "checked" in given:
                self._add(given["name"], given.get("value", ""))
        elif tag == "select":
            self._menu, self._chosen = given["name"], None
        elif tag == "option" and (self._chosen is None or "selected" in given):
            self._chosen = given["value"]

    def _add(self, name, value):
        self._forms[-1].fields.setdefault(name, []).append(value)

    def handle_endtag(self, tag):
        self._inert &= tag != "template"
        if tag == "select":
            self._add(self._menu, self._chosen)
        elif self._open and self._open[-1][0] == tag:
            _, given, words = self._open.pop()
            if tag == "textarea":
                self._add(given["name"], "".join(words))
            elif given.get("class") == "fault":
                self.faults[given["id"].removesuffix("-fault")] = "".join(words)

    def handle_data(self, data):
        self._words.append(data)
        for _, _, words in self._open:
            words.append(data)


def visit(client, url, **options):
    return Page(client, client.get(url, follow_redirects=True, **options))


class Desk:
    """One dispatcher's browser."""

    def __init__(self, app):
        self.client = app.test_client()

    def open(self, path=""):
        return visit(self.client, f"/dispatch{path}")

    def sign_in(self, token=ADMIN_TOKEN):
        return self.open("/sign-in").press("Sign in", token=token)
