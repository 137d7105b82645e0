"""Text from bytes: a byte-order mark decides, then UTF-8, then Western Windows (cp1252).

A short file holds too little to tell other code pages apart, so they are refused, not guessed.
"""

import codecs
import re

from records.errors import Fault, InvalidError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CURE = 'Save it as "CSV UTF-8" or as an Excel workbook.'

# `surrogateescape` keeps a byte that is not UTF-8 as the code point 0xDC00 + byte.
_WESTERN = {
    0xDC00 + byte: character
    for byte in range(0x80, 0x100)
    if (character := bytes([byte]).decode("cp1252", "ignore")) not in "ƒ„†‡ˆ‰‹›‚˜Ž¤¦¨¬¯¸þÞðÐ"
}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Western words have an accent or two in a row. Other scripts have nothing else.
_FOREIGN_WORD = re.compile("(?=.{0,2}[\udc80-\udcff])[^\x00-\x7f\udc85\udc91-\udc97\udca0]{3}")


def decode(data: bytes) -> str:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError:
            raise InvalidError.at("", f"The file's text is damaged. {_CURE}") from None
    text = data.decode("utf-8-sig", "surrogateescape")
    return _as_western(text) if _STRAY_BYTE.search(text) else text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", data):
        return "utf-16-le"
    if re.match(rb"(\0[^\0]){4}", data):
        return "utf-16-be"
    return None


def _as_western(text: str) -> str:
    western = text.translate(_WESTERN)
    if foreign := _STRAY_BYTE.search(western) or _FOREIGN_WORD.search(text):
        row = text.count("\n", 0, foreign.start()) + 1
        detail = f"The file is not a spreadsheet, or its text is in an unknown encoding. {_CURE}"
        raise InvalidError([Fault("", detail, row)])
    return western
