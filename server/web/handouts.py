"""A handout as a page of its own, to print or keep. Dispatchers' pages show the same sheets."""

from flask import Response, render_template


def page(kind: str, handout: object) -> Response:
    html = render_template("handouts/page.html", kind=kind, handout=handout)
    return Response(html, headers={"Cache-Control": "private, no-cache"})
