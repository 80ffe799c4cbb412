import pytest

from nssf_vnf.identifiers import ImsiPattern, Plmn, Snssai, parse_imsi


@pytest.mark.parametrize("text", ["001010000000001", " 001010000000001\n", "imsi-001010000000001"])
def test_an_imsi_keeps_its_digits(text):
    assert parse_imsi(text) == "001010000000001"


@pytest.mark.parametrize("parse", [parse_imsi, ImsiPattern.parse])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2.0893E+14", "spreadsheet"),
        ("2,0893E+14", "spreadsheet"),
        ("1010000000001", "leading zeros"),
        (208930100001111, "quoted"),
        ("2089301000011112", "16 digits"),
        ("", "digits"),
        ("20893010000111x", "digits"),
        ("\N{ARABIC-INDIC DIGIT ONE}" * 15, "digits"),
        pytest.param("9" * 100_000, "100000 digits", id="huge"),
    ],
)
def test_a_bad_imsi_is_refused_briefly_with_its_cause(parse, text, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        parse(text)
    assert len(str(refusal.value)) < 250


@pytest.mark.parametrize(
    ("text", "canonical", "first", "last"),
    [
        ("001010000000001-001010000000001", "001010000000001", "001010000000001", "001010000000001"),
        ("001010000000001*", "001010000000001", "001010000000001", "001010000000001"),
        (
            "00101000000001 - 00101000000009",
            "00101000000001-00101000000009",
            "00101000000001",
            "00101000000009",
        ),
        ("00102*", "00102*", "001020000000000", "001029999999999"),
    ],
)
def test_a_pattern_has_one_canonical_text(text, canonical, first, last):
    pattern = ImsiPattern.parse(text)
    assert (str(pattern), pattern.first, pattern.last) == (canonical, first, last)
    assert {pattern} == {ImsiPattern.parse(canonical)}


def test_patterns_with_the_same_ends_can_be_sorted():
    patterns = map(ImsiPattern.parse, ["00102*", "001020000000000-001029999999999", "00101*"])
    assert str(sorted(patterns)[0]) == "00101*"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("*", "1 to 15 digits"),
        ("00*1*", "1 to 15 digits"),
        ("001010000000009-001010000000001", "ends before it starts"),
        ("00101000000001-001010000000009", "differ in length"),
        ("001010000000001-", "digits"),
    ],
)
def test_a_bad_pattern_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        ImsiPattern.parse(text)


def test_an_sd_has_one_form():
    assert Snssai.parse(1, "00AB1F") == Snssai.parse("1", "00ab1f") == Snssai(1, "00AB1F")
    assert Snssai.parse(1, "000080").sd == Snssai.parse(1, "0x000080").sd == "000080"


def test_sd_ffffff_is_no_sd_but_000000_is_one():
    assert Snssai.parse(1, "FFFFFF") == Snssai.parse(1, None) != Snssai.parse(1, "000000")
    assert Snssai.parse(1, "ffffff").sd is None


def test_a_short_sd_is_refused_with_both_readings():
    with pytest.raises(ValueError, match=r'decimal or hex.*"000010".*"00000a"'):
        Snssai.parse(1, "10")


@pytest.mark.parametrize(
    ("sst", "sd"), [(256, None), (-1, None), (True, None), ("x", None), (1, "1234567"), (1, 16)]
)
def test_a_bad_snssai_is_refused(sst, sd):
    with pytest.raises(ValueError, match=r"SST|SD"):
        Snssai.parse(sst, sd)


def test_an_mnc_is_kept_as_typed():
    assert [Plmn("001", mnc).mnc for mnc in ("08", "008", "000", "123")] == ["08", "008", "000", "123"]
    assert Plmn("001", "08") != Plmn("001", "008")


@pytest.mark.parametrize(("mcc", "mnc"), [("01", "01"), ("001", "1"), ("001", 8), ("001", "0a")])
def test_a_bad_plmn_is_refused(mcc, mnc):
    with pytest.raises(ValueError, match="digits in quotes"):
        Plmn(mcc, mnc)
