"""From a path or bytes to text, however the file was saved."""

import codecs
import os
import re
import sys
import unicodedata

from user_files.problems import InputError, Problem

MAX_BYTES = 128 * 2**20  # A million subscribers in UTF-16 fit.

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # It begins like UTF-16's, so it comes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "this is a workbook (.xlsx, .ods) or a zip archive; save it as CSV UTF-8, or unpack it",
    b"\xd0\xcf\x11\xe0": "this is an Office file (.xls, .doc); save it as CSV UTF-8 or as plain text",
    b"\x1f\x8b": "this file is compressed with gzip; unpack it first",
    b"%PDF-": "this is a PDF file, not text",
    b"{\\rtf": "this is rich text (RTF); save it as plain text",
}
_BINARY = re.compile("[\x00-\x08\x0e-\x1a]")


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file, or of standard input if `path` is `-`."""
    name = os.fspath(path)
    try:
        if name == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(name, "rb") as file:  # noqa: PTH123
                _check_size(os.fstat(file.fileno()).st_size, name)
                data = file.read(MAX_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError([Problem("there is no such file", name)]) from error
    except IsADirectoryError as error:
        raise InputError([Problem("this is a directory, not a file", name)]) from error
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError([Problem(f"cannot be read: {cause}", name)]) from error
    return decode(data, name)


def decode(data: bytes, name: str) -> str:
    """Text with `\\n` line ends, composed accents and no byte-order mark."""
    _check_size(len(data), name)
    for signature, message in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError([Problem(message, name)])
    encoding = _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            message = f"the file is damaged or cut short: this is not valid {encoding.upper()}"
            raise InputError([Problem(message, name, line)]) from error
        _check_not_binary(data.decode("latin-1"), name)
        from user_files.code_pages import decode_legacy

        text = decode_legacy(data, name)
    text = tidy(text)
    _check_not_binary(text, name)
    return text


def tidy(text: str) -> str:
    """Drop what editors and systems add, also from text that never was a file."""
    text = text.removesuffix("\x1a")  # DOS's end-of-file mark
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    # Files that were joined have a mark at the start of each part.
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").replace("\n\ufeff", "\n"))


def _check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError([Problem(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB", name)])


def _check_not_binary(text: str, name: str) -> None:
    if found := _BINARY.search(text.removesuffix("\x1a")):
        message = f"this is not a text file: it holds the control character {ord(found[0]):#04x}"
        raise InputError([Problem(message, name, text.count("\n", 0, found.start()) + 1)])


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0) * 4:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0) * 4:
        return "utf-16-be"
    return None
