"""A file as a reply that the browser saves."""

from flask import Response

from records.sheets.writer import File

BINARY = {"type": "string", "format": "binary"}


def download(file: File) -> Response:
    attachment = {"Content-Disposition": f"attachment; filename={file.name}"}
    return Response(file.content, mimetype=file.content_type, headers=attachment)
