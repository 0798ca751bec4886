"""Bytes to text: byte-order marks, UTF-16, code pages and line ends."""

import codecs
import re

from ..faults import Fault, InputError
from .wording import printable, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Python's other codecs unescape, decompress or take quadratic time.
_CHARACTER_SETS = re.compile(r"utf-(8|16|32)|ascii|cp\d|iso|mac-|koi8|shift_jis|euc|gb|big5|tis")
_JAPANESE = "[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]"
_NOT_TEXT = {
    b"%PDF": "a PDF file",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file, or one with a password",
    b"\x1f\x8b": "a compressed file, such as R's .rds",
    b"PK\x03\x04": "a zip archive, such as a Word file",
    b"{\\rtf": "a rich-text file",
    b"MATLAB 5.0 MAT": "a MATLAB data file",
}


def decode_claims(data: bytes, file: str) -> str:
    """Symbols in formulas differ between code pages, so none is guessed."""
    mend = "Save the file as plain text in UTF-8."
    return _decode(data, _marked_encoding(data) or "utf-8", file, mend)


def decode_table(data: bytes, file: str, encoding: str | None) -> str:
    """Digits and separators are alike in all code pages, so a wrong guess spoils only labels."""
    if encoding is not None:
        try:
            known = _CHARACTER_SETS.match(codecs.lookup(encoding).name)
        except (LookupError, ValueError):
            known = None
        if not known:
            mend = "Use one such as utf-8, utf-16, cp1252, cp932 or euc-jp."
            raise InputError([Fault(file, 0, f"unknown encoding {quoted(encoding)}", mend)])
    mend = 'Save the table as CSV in UTF-8 or as .xlsx, or name its encoding: encoding = "cp932".'
    return _decode(data, encoding or _marked_encoding(data) or _likely_encoding(data), file, mend)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likely_encoding(data: bytes) -> str:
    for encoding in ("utf-8", "euc-jp", "cp932", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding in ("utf-8", "cp1252") or _reads_as_japanese(text):
            return encoding
    return "latin-1"


def _reads_as_japanese(text: str) -> bool:
    # An accented letter misread as Japanese is a lone character inside a Latin word.
    lone = len(re.findall(f"[A-Za-z]{_JAPANESE}(?!{_JAPANESE})|{_JAPANESE}[a-z]", text))
    return len(re.findall(_JAPANESE, text)) > 2 * lone and not re.search("[\uff61-\uff9f]", text)


def _decode(data: bytes, encoding: str, file: str, mend: str) -> str:
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError([Fault(file, 0, f"this is {kind}, not plain text", mend)])
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = _unix_lines(data[: error.start].decode(encoding, "replace")).split("\n")
        line = _unix_lines(data.decode(encoding, "replace")).split("\n")[len(before) - 1]
        cause = f"this character is not valid {encoding.upper()}"
        fault = Fault(file, len(before), cause, mend, printable(line), len(before[-1]))
        raise InputError([fault]) from None
    except UnicodeError:
        raise InputError([Fault(file, 0, f"this is not valid {encoding.upper()}", mend)]) from None
    text = _unix_lines(text).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError([Fault(file, line, "this is not plain text: it holds a NUL byte", mend)])
    return text


def _unix_lines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
