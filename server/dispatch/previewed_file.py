"""An uploaded file rides in the preview's form, so any server can save what another previewed."""

import base64
import zlib

from records.errors import InvalidError
from records.limits import MAX_UPLOAD_BYTES

MAX_FORM_BYTES = MAX_UPLOAD_BYTES * 4 // 3 + MAX_UPLOAD_BYTES + 2**20
"""Room for the previewed file, a corrected one beside it, and the other fields."""


def pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, level=1)).decode()


def unpack(text: str) -> bytes:
    try:
        # One byte past the limit is enough for the import to refuse it.
        return zlib.decompressobj().decompress(base64.b64decode(text), MAX_UPLOAD_BYTES + 1)
    except (ValueError, zlib.error):
        raise InvalidError.at("file", "The file was damaged on its way. Choose it again.") from None
