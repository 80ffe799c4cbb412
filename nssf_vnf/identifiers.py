"""IMSIs, S-NSSAIs and PLMNs, read the same way wherever they enter.

Every reader raises ValueError with a message meant for the user.
"""

import re
from dataclasses import dataclass

IMSI_LENGTHS = (14, 15)
LONGEST_APN = 100  # TS 23.003, 9.1
_LONGEST_IMSI = max(IMSI_LENGTHS)
_NO_SD = "ffffff"  # TS 23.003, 28.4.2
_OPERATOR_IDENTIFIER = re.compile(r"\.mnc[0-9]{3}\.mcc[0-9]{3}\.gprs$")


def quoted(value: object) -> str:
    """Show a user's value in a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 50 else f"{text[:47]}..."


def _is_digits(text: object) -> bool:
    return isinstance(text, str) and text.isascii() and text.isdigit()


def _stripped(text: object, what: str) -> str:
    if not isinstance(text, str):
        raise ValueError(f"{what} {quoted(text)} must be quoted text, as a number loses its leading zeros")
    return text.strip()


def parse_imsi(text: str) -> str:
    """Return the digits of an IMSI, which may be written as a SUPI (`imsi-...`)."""
    if type(text) is str and len(text) == _LONGEST_IMSI and text.isascii() and text.isdigit():
        return text
    digits = _stripped(text, "IMSI").removeprefix("imsi-")
    if _is_digits(digits):
        if len(digits) in IMSI_LENGTHS:
            return digits
        hint = "; were its leading zeros dropped?" if len(digits) == _LONGEST_IMSI - 2 else ""
        raise ValueError(f"IMSI {quoted(text)} has {len(digits)} digits, not 15 (or 14){hint}")
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[eE]\+?[0-9]+", digits):
        raise ValueError(
            f"IMSI {quoted(text)} is in scientific notation: a spreadsheet took it for a number and "
            "lost digits; format the column as text and enter it again"
        )
    raise ValueError(f"IMSI {quoted(text)} must be 15 (or 14) digits, such as 001010000000001")


@dataclass(frozen=True, slots=True, order=True)
class ImsiPattern:
    """One IMSI, a range or a prefix. A prefix's `first` and `last` have 15 digits."""

    first: str
    last: str
    prefix: str = ""

    @classmethod
    def parse(cls, text: str) -> "ImsiPattern":
        """Read `IMSI`, `FIRST-LAST` or `PREFIX*`."""
        bare = _stripped(text, "IMSI").replace("imsi-", "")
        if bare.endswith("*"):
            prefix = bare[:-1]
            if not _is_digits(prefix) or len(prefix) > _LONGEST_IMSI:
                raise ValueError(f"IMSI prefix {quoted(text)} must be 1 to 15 digits and a *, such as 00101*")
            if len(prefix) == _LONGEST_IMSI:
                return cls(prefix, prefix)
            return cls(prefix.ljust(_LONGEST_IMSI, "0"), prefix.ljust(_LONGEST_IMSI, "9"), prefix)
        start, dash, end = bare.partition("-")
        if not (dash and start and end):
            imsi = parse_imsi(text)
            return cls(imsi, imsi)
        first, last = parse_imsi(start), parse_imsi(end)
        if len(first) != len(last):
            raise ValueError(f"the ends of IMSI range {quoted(text)} differ in length")
        if first > last:
            raise ValueError(f"IMSI range {quoted(text)} ends before it starts")
        return cls(first, last)

    def __contains__(self, imsi: str) -> bool:
        if self.prefix:
            return imsi.startswith(self.prefix)
        return len(imsi) == len(self.first) and self.first <= imsi <= self.last

    def __str__(self) -> str:
        if self.prefix:
            return f"{self.prefix}*"
        return self.first if self.first == self.last else f"{self.first}-{self.last}"


def _parse_sd(sd: str) -> str | None:
    text = _stripped(sd, "SD").lower()
    if re.fullmatch(r"0x[0-9a-f]{1,6}", text):
        text = text[2:].zfill(6)
    if re.fullmatch(r"[0-9a-f]{6}", text):
        return None if text == _NO_SD else text
    if _is_digits(text) and len(text) < 6:
        forms = f'"{text.zfill(6)}"'
        if int(text) > 9:
            forms = f'decimal or hex? Write {forms} for hex or "{int(text):06x}" for decimal'
        else:
            forms = f"write {forms}"
        raise ValueError(f"SD {text} must be six hex digits in quotes: {forms}")
    raise ValueError(f'SD {quoted(sd)} must be six hex digits in quotes, such as "00ab1f"')


@dataclass(frozen=True, slots=True)
class Snssai:
    """A slice identifier. `sd` is six lower-case hex digits, or None (also for ffffff)."""

    sst: int
    sd: str | None = None

    def __post_init__(self) -> None:
        if type(self.sst) is not int or not 0 <= self.sst <= 255:
            raise ValueError(f"SST {quoted(self.sst)} must be a whole number from 0 to 255")
        if self.sd is not None:
            object.__setattr__(self, "sd", _parse_sd(self.sd))

    @classmethod
    def parse(cls, sst: int | str, sd: str | None = None) -> "Snssai":
        """Read an SST, as a number or as text, and an SD as it was typed."""
        if isinstance(sst, str):
            if not re.fullmatch(r"[0-9]{1,3}", sst.strip()):
                raise ValueError(f"SST {quoted(sst)} must be a whole number from 0 to 255")
            sst = int(sst)
        return cls(sst, None if sd == "" else sd)

    def __str__(self) -> str:
        """The form of TS 29.571: `1` or `1-00ab1f`."""
        return str(self.sst) if self.sd is None else f"{self.sst}-{self.sd}"


@dataclass(frozen=True, slots=True)
class Plmn:
    """A network's codes, kept as typed: MNC 08 and MNC 008 are different networks."""

    mcc: str
    mnc: str

    def __post_init__(self) -> None:
        if not _is_digits(self.mcc) or len(self.mcc) != 3:
            raise ValueError(f'MCC {quoted(self.mcc)} must be three digits in quotes, such as "001"')
        if not _is_digits(self.mnc) or len(self.mnc) not in (2, 3):
            raise ValueError(f'MNC {quoted(self.mnc)} must be two or three digits in quotes, such as "01"')

    def __str__(self) -> str:
        return f"{self.mcc}-{self.mnc}"


def apn_key(apn: str) -> str:
    """APNs ignore case, and an MME may append the operator identifier (TS 23.003, 9.1)."""
    key = apn.strip().lower()
    return _OPERATOR_IDENTIFIER.sub("", key) if key.endswith(".gprs") else key
