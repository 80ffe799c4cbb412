"""Reads text that is not Unicode. Unless its first line names the code page, the words must show it."""

import re
import unicodedata

from user_files.problems import InputError, Problem

# Each code page with the alphabets written in it. Of two that fit, the earlier is the more common.
_WESTERN = ("àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúüç", "áàâãçéêíóôõúü", "àèéìòù", "åäöæøéü")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALL_WESTERN = ("".join(_WESTERN) + "ðýþ",)  # Icelandic comes late, as Turkish has the same bytes.
_CODE_PAGES = (
    ("cp1252", _WESTERN),
    ("cp1250", _CENTRAL),
    ("cp1254", ("çğıİöşüâî",)),
    ("cp1252", _ALL_WESTERN),
    ("mac_roman", _ALL_WESTERN),
    ("cp850", _ALL_WESTERN),
)
_SIGNS = "\xa0€£¥§©®™°±µ²³·«»¿¡ºª…•\u2013\u2014\u2018\u2019\u201c\u201d\u201e\xd7½¼¾"
_IN_WORDS = "\xa0·…\u2013\u2014\u2019"
_SAMPLE_BYTES = 20_000
_DECLARATION = re.compile(rb"#[^\r\n]{0,40}?coding[:=] *([-\w]{1,20})")


def decode_legacy(data: bytes, name: str) -> str:
    """Refuses the file when no code page gives likely words."""
    if declared := _DECLARATION.match(data):
        return _decode_declared(data, declared[1].decode(), name)
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(dict.fromkeys(lines))[:_SAMPLE_BYTES]
    if not _has_utf8(sample):
        for encoding, alphabets in _CODE_PAGES:
            if _is_latin(sample.decode(encoding, "replace"), alphabets):
                try:
                    return data.decode(encoding)
                except UnicodeDecodeError:
                    continue
    if _only_in_comments(lines, data):
        return data.decode("utf-8", "replace")
    start = len(data.decode("utf-8", "replace").partition("\ufffd")[0].encode())
    message = (
        "this line is not UTF-8, and its code page is unclear; save the file as UTF-8, "
        "or name the code page in a first line such as '# coding: cp1251'"
    )
    raise InputError([Problem(message, name, len(data[: start + 1].splitlines()))])


def _decode_declared(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except (LookupError, UnicodeError) as error:
        raise InputError([Problem(f"the file cannot be read as {encoding}: {error}", name, 1)]) from error


def _only_in_comments(lines: list[bytes], data: bytes) -> bool:
    """Then the code page makes no difference. In a block of YAML text, an indented # starts no comment."""
    has_blocks = re.search(rb"[:-] +[|>][-+0-9]* *(#|\r?$)", data, re.MULTILINE)
    return all((line if has_blocks else line.lstrip()).startswith((b"#", b"//")) for line in lines)


def _has_utf8(sample: bytes) -> bool:
    """A file edited in two encodings would be misread in either."""
    return re.search(rb"\xc3[\xa0-\xbc]|\xe2\x80[\x90-\xa6]", sample) is not None


def _is_latin(text: str, alphabets: tuple[str, ...]) -> bool:
    if re.search(r"[^\x00-\x7f\xa0]{4}", text):  # Two Chinese characters, or a word in another script.
        return False
    letters = {char for char in text if not char.isascii() and char not in _SIGNS}
    if not any(letters <= {*alphabet, *alphabet.upper()} for alphabet in alphabets):
        return False
    # A wrong code page shows as a capital or a sign within a word, or a word of nothing but accents.
    shape = "".join(map(_shape, text))
    return not re.search("[aé]É|éA[Aa]*É|[aAéÉ][$][aé]|(?<![aAéÉ])[éÉ]{2,}(?![aAéÉ])", shape)


def _shape(char: str) -> str:
    if char in _SIGNS:
        return " " if char in _IN_WORDS else "$"
    pair = "aA" if char.isascii() else "éÉ"
    return {"Ll": pair[0], "Lu": pair[1]}.get(unicodedata.category(char), " ")
