"""Reads text that is not Unicode. Nothing in such a file names its code page, so the words must."""

import re
import unicodedata

from user_files.problems import InputError, Problem

# Each code page with the alphabets written in it. Of two that fit, the earlier is the more common.
_WESTERN = ("àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúüç", "áàâãçéêíóôõúü", "àèéìòù", "åäöæøéü", "áðéíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALL_WESTERN = ("".join(_WESTERN),)
_CODE_PAGES = (
    ("cp1252", _WESTERN),
    ("cp1250", _CENTRAL),
    ("cp1254", ("çğıİöşüâî",)),  # noqa: RUF001
    ("cp1252", _ALL_WESTERN),
    ("mac_roman", _ALL_WESTERN),
    ("cp850", _ALL_WESTERN),
)
_SIGNS = "\xa0€£¥§©®™°±µ²³·«»¿¡ºª…•\u2013\u2014\u2018\u2019\u201c\u201d\u201e\xd7½¼¾"
_IN_WORDS = "\xa0·…\u2013\u2014\u2019"
_SAMPLE_BYTES = 20_000


def decode_legacy(data: bytes, name: str) -> str:
    """Refuses the file when no code page gives likely words."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(dict.fromkeys(lines))[:_SAMPLE_BYTES]
    if not _has_utf8(sample):
        for encoding, alphabets in _CODE_PAGES:
            if _is_latin(sample.decode(encoding, "replace"), alphabets):
                try:
                    return data.decode(encoding)
                except UnicodeDecodeError:
                    continue
    start = len(data.decode("utf-8", "replace").partition("\ufffd")[0].encode())
    message = "this line is not UTF-8, and its code page is unclear; save the file as UTF-8"
    raise InputError([Problem(message, name, len(data[: start + 1].splitlines()))])


def _has_utf8(sample: bytes) -> bool:
    """A file edited in two encodings would be misread in either."""
    return re.search(rb"\xc3[\xa0-\xbc]|\xe2\x80[\x90-\xa6]", sample) is not None


def _is_latin(text: str, alphabets: tuple[str, ...]) -> bool:
    letters = {char for char in text if not char.isascii() and char not in _SIGNS}
    if not any(letters <= {*alphabet, *alphabet.upper()} for alphabet in alphabets):
        return False
    # A wrong code page shows as a run of accents, a capital or a sign within a word.
    shape = "".join(map(_shape, text))
    return not re.search("[éÉ]{4}|[aé]É|éA[Aa]*É|[aAéÉ][$][aé]|(?<![aAéÉ])[éÉ]{3}(?![aAéÉ])", shape)


def _shape(char: str) -> str:
    if char in _SIGNS:
        return " " if char in _IN_WORDS else "$"
    pair = "aA" if char.isascii() else "éÉ"
    return {"Ll": pair[0], "Lu": pair[1]}.get(unicodedata.category(char), " ")
