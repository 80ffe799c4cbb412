"""Bit rates as people write them."""

import re
from decimal import Decimal
from fractions import Fraction

from user_files.problems import shown

MAX_BPS = 4 * 10**12  # The most that 5G signalling carries (TS 38.413, 9.3.1.4).

_PREFIXES = {"T": 10**12, "G": 10**9, "M": 10**6, "k": 10**3, "": 1}
_FACTORS = {prefix.lower(): factor for prefix, factor in _PREFIXES.items()}
_RATE = re.compile(r"(?P<number>[0-9.,][0-9.,_ ]{0,30})(?P<unit>[A-Za-z/ ]{0,20})")
_BITS = re.compile(r"([kKmMgGtT]?)(?:b(?i:ps|/s|/sec)|(?i:bits?(?:ps|/s|/sec)?))")
_BYTES = re.compile(r"[kKmMgGtT]?i?(?:B|(?i:bytes?|o))(?i:ps|/s|/sec)?")


def parse_rate(text: str) -> int:
    """Bits per second. Raises ValueError with a message for the user."""
    match = _RATE.fullmatch(" ".join(text.split()))
    if not match:
        raise ValueError(f"{shown(text)} is not a rate; write a positive number and a unit, such as 20 Mbps")
    number, unit = match["number"].strip(), match["unit"].replace(" ", "")
    if not unit:
        raise ValueError(f"{shown(text)} has no unit; write {number} Mbps, or use bps, kbps or Gbps")
    bits = _BITS.fullmatch(unit)
    if not bits:
        if _BYTES.fullmatch(unit):
            raise ValueError(f"{shown(text)} reads as bytes; write bits per second, such as {number} Mbps")
        raise ValueError(f"{shown(text)} has an unknown unit; write {number} Mbps, or use bps, kbps or Gbps")
    bps = _amount(number, text) * _FACTORS[bits[1].lower()]
    if not 1 <= bps <= MAX_BPS:
        raise ValueError(f"{shown(text)} must be from 1 bps to {format_rate(MAX_BPS)}")
    if bps.denominator != 1:
        raise ValueError(f"{shown(text)} is not a whole number of bits per second")
    return int(bps)


def format_rate(bps: int) -> str:
    """In the largest unit that fits, with every digit, so that `parse_rate` gives `bps` back."""
    prefix = next((prefix for prefix, factor in _PREFIXES.items() if bps >= factor), "")
    return f"{(Decimal(bps) / _PREFIXES[prefix]).normalize():f} {prefix}bps"


def _amount(number: str, text: str) -> Fraction:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", number):
        whole, decimal = number.replace(",", ""), number.replace(",", ".").rstrip("0").rstrip(".")
        raise ValueError(f"the comma in {shown(text)} can be read two ways; write {whole} or {decimal}")
    if re.fullmatch(r"[1-9][0-9]{0,2}([ _,][0-9]{3})+(\.[0-9]+)?", number):
        return Fraction(re.sub("[ _,]", "", number))
    if re.fullmatch(r"[0-9]*[.,]?[0-9]+", number):
        return Fraction(number.replace(",", "."))
    raise ValueError(f"{shown(text)} does not start with a number such as 20 or 1.5")
