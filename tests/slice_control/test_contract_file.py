import json
import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nssf_vnf.identifiers import Plmn, Snssai
from nssf_vnf.table import Subscriber
from slice_control.contract_file import (
    ContractFile,
    ContractSpec,
    PlaneSpec,
    Replicas,
    read_contracts,
    write_contracts,
)
from user_files import InputError, decode

RATES = "uprate: 1 Mbps, downrate: 2 Mbps"
PLANES = f"planes: {{p: {{{RATES}}}}}"
MANUAL = (Path(__file__).parents[2] / "docs" / "contracts.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)


def read(text):
    return read_contracts(text, "f")


def contract(keys):
    return f"contracts:\n  a:\n    {PLANES}\n    {keys}\n"


def plane(keys):
    return f"contracts:\n  a:\n    planes:\n      p: {{{keys}}}\n"


def pair(first, second):
    return f"contracts:\n  a: {{{first}, {PLANES}}}\n\n  b: {{{second}, {PLANES}}}\n"


def test_the_manuals_examples_are_sound():
    files = [read(text) for text in EXAMPLES]
    for file in files:
        file.check_references({})
    assert files[0].to_json()["contracts"]["video"]["planes"]["video2"] == {
        "uprate_bps": 15_000_000,
        "downrate_bps": 30_000_000,
        "capacity_bps": 100_000_000,
        "selectable": True,
        "replicas": {"min": 2, "max": 6, "spare": 0},
        "scaling": "reactive",
    }


def test_yaml_turns_nothing_into_something_else():
    file = read(
        f"default: no\ncontracts:\n  no: {{plmns: [{{mcc: 001, mnc: 08}}, 310-000], tacs: 001A, {PLANES}}}\n"
        "subscribers: [{imsi: 001010000000001, service: no}]"
    )
    assert (file.default, file.subscribers) == ("no", [Subscriber("001010000000001", ("no",))])
    assert file.contracts["no"].plmns == (Plmn("001", "08"), Plmn("310", "000"))
    assert file.contracts["no"].tacs == ("001a",)


@pytest.mark.parametrize(
    ("typed", "sd"),
    [
        ("{sst: 1, sd: 000080}", "000080"),
        ("{sst: 1, sd: 0x000080}", "000080"),
        ("1-00AB1F", "00ab1f"),
        ("1", None),
    ],
)
def test_spellings_of_an_snssai(typed, sd):
    assert read(contract(f"snssai: {typed}")).contracts["a"].snssai == Snssai(1, sd)


def test_defaults():
    spec = read(plane("uprate: 1 Mbps, downrate: 10 Gbps, replicas: {min: 6}")).contracts["a"].planes["p"]
    assert (spec.downrate_bps, spec.capacity_bps, spec.number) == (10**10, None, None)
    assert spec.replicas == Replicas(min=6, max=6, spare=0)


def test_an_absent_key_is_not_a_null_one():
    assert write_contracts(read("contracts: {}")) == "contracts: {}\n"
    assert read("default:\nsubscribers: []").to_json() == {
        "default": None,
        "contracts": {},
        "subscribers": [],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "f:1: the file is empty"),
        ("contracts:\n", "f:1: the file is empty"),
        ("- a", "f:1: the file must be keys"),
        ("imsi_digits: 3", "f:1: imsi_digits must be 1 or 2"),
        ("contracts: {a: {planes: {}}}", "f:1: planes must have at least 1"),
        (contract("snssai: {sst: 1, sd: 10}"), 'f:4: .*decimal or hex.*"000010"'),
        (contract("snssai: {sst: 1, ssd: 000001}"), "f:4: unknown key 'ssd'; did you mean 'sd'"),
        (contract("snssai: {sst: 256}"), "f:4: sst must be at most 255"),
        (contract("apn: my apn"), "f:4: APN"),
        (contract("nrf: nrf.example"), "f:4: nrf: must be an http"),
        (contract("nrf: http://me:secret@nrf.example"), "f:4: nrf: must hold no user name"),
        (contract("tacs: [1]"), "f:4: TAC '1'"),
        (contract("plmns: [1-1]"), "f:4: PLMN"),
        (plane("uprate: 20, downrate: 1 Mbps"), "f:4: uprate: '20' has no unit"),
        (plane("uprate: 1 Mbps"), "f:4: p needs the key 'downrate'"),
        (plane("uprate:1 Mbps"), "space after the colon"),
        (plane(f"{RATES}, uprate_bps: 5"), "f:4: .*keep one"),
        (plane(f"{RATES}, capacity: 1 Mbps"), "f:4: capacity: 1 Mbps is below"),
        (plane(f"{RATES}, replicas: {{min: 0}}"), "f:4: min must be at least 1"),
        (plane(f"{RATES}, replicas: {{min: 3, max: 2}}"), "f:4: replicas: max 2 is below min 3"),
        (plane(f"{RATES}, replicas: 3"), "f:4: replicas: write {min: 3}"),
        (plane(f"{RATES}, scaling: auto"), "f:4: scaling must be 'reactive'"),
        (plane(RATES) + f"      P: {{{RATES}}}", "f:5: .*letter case.* line 4"),
        (plane(RATES) + f"  A: {{{PLANES}}}", "f:5: .*letter case.* line 2"),
        (
            plane(f"{RATES}, number: 1") + f"  b: {{planes: {{p: {{{RATES}, number: 1}}}}}}",
            "f:5: plane number 1",
        ),
        (pair("number: 1", "number: 01"), "f:4: contract number 1 is already used on line 2"),
        (pair("apn: ims", "apn: IMS"), "f:4: APN 'IMS' is already used"),
        (pair("snssai: {sst: 1, sd: 00AB1F}", "snssai: {sst: 1, sd: 00ab1f}"), "f:4: S-NSSAI 1-00ab1f"),
        (pair("snssai: {sst: 1}", "snssai: {sst: 1, sd: ffffff}"), "f:4: S-NSSAI 1 is"),
        ("subscribers:\n- {imsi: 2.0893E+14, service: a}", "f:2: .*spreadsheet"),
        ("subscribers:\n- {imsi: 001*, service: []}", "f:2: .*at least one service"),
        (
            "subscribers:\n- {imsi: 001*, service: a}\n- {imsi: 001*, service: b}",
            "f:3: .*contradicts.* line 2",
        ),
    ],
)
def test_a_fault_gets_its_line_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("name", ["", "a/b", "{{ x }}", "a\nb", " a", "..", "a" * 64])
def test_bad_names(name):
    with pytest.raises(InputError, match="f:1: the name"):
        read(f"contracts: {{{json.dumps(name)}: {{{PLANES}}}}}")


def test_references_may_point_to_what_is_stored():
    file = read(
        contract("") + "default: web\nsubscribers:\n- imsi: 001*\n  service: [a, web]\n  plane: web1\n"
    )
    file.check_references({"web": ["web1"]})
    with pytest.raises(InputError, match=r"f:5: default: unknown service 'web'.*\nf:8: unknown service"):
        file.check_references({})
    with pytest.raises(InputError, match=r"f:2: .*only in case.*\nf:9: there is no plane 'web1'"):
        file.check_references({"web": ["web2"], "A": []})


NAMES = st.sampled_from(["no", "null", "007", "1e3", "Vidéo HD", "वीडियो", "-x", "a.b_c"])
BPS = st.integers(1, 10**11)
PLANE_SPECS = st.builds(
    lambda down, **keys: PlaneSpec(downrate_bps=down, capacity_bps=down * 3 if down % 2 else None, **keys),
    BPS,
    uprate_bps=BPS,
    description=st.none() | st.text(),
    selectable=st.booleans(),
    replicas=st.sampled_from([Replicas(), Replicas(min=6), Replicas(max=1), Replicas(spare=2)]),
    scaling=st.sampled_from(["reactive", "predictive", "fixed"]),
)


@st.composite
def contract_files(draw):
    contracts = {}
    for number, name in enumerate(draw(st.lists(NAMES, unique=True, min_size=1, max_size=3))):
        optional = {
            "number": st.just(number),
            "apn": st.just(f"{number}.example"),
            "snssai": st.builds(Snssai, st.just(number), st.sampled_from([None, "000000", "001e10"])),
            "nrf": st.just("http://[::1]:8000/a#b"),
            "nsi_id": st.text(min_size=1),
            "plmns": st.just([Plmn("001", "01"), Plmn("001", "001")]),
            "tacs": st.just(["0010", "00000a"]),
            "max_sessions": st.integers(0, 9),
            "vendor": NAMES,
        }
        planes = st.dictionaries(NAMES, PLANE_SPECS, min_size=1, max_size=2)
        contracts[name] = ContractSpec(**draw(st.fixed_dictionaries({"planes": planes}, optional=optional)))
    entries = [Subscriber("001010000000001", tuple(contracts)), Subscriber("001*", (name,), draw(NAMES))]
    optional = {
        "default": st.none() | NAMES,
        "imsi_digits": st.sampled_from([None, 1, 2]),
        "subscribers": st.just(entries),
    }
    return ContractFile(contracts=contracts, **draw(st.fixed_dictionaries({}, optional=optional)))


@given(contract_files())
def test_what_is_written_reads_back(file):
    for text in (write_contracts(file), json.dumps(file.to_json())):
        again = read(decode(text.encode(), "f"))
        assert (again, again.model_fields_set) == (file, file.model_fields_set)


WORDS = re.findall(r"[\w*.-]+|.", "".join(EXAMPLES[:1]), re.DOTALL)
SLIPS = st.sampled_from(["", "~", "[]", "{}", "[[a]]", "{a: b}", "-1", "9" * 5000, *WORDS]) | st.text(
    max_size=4
)


@settings(max_examples=500)
@given(
    st.dictionaries(st.sampled_from([n for n, word in enumerate(WORDS) if word.strip()]), SLIPS, max_size=2)
)
def test_only_our_error_escapes_and_it_has_a_line(slips):
    try:
        file = read("".join(slips.get(index, word) for index, word in enumerate(WORDS)))
    except InputError as error:
        assert all(problem.line for problem in error.problems)
        return
    with suppress(InputError):
        file.check_references({})
    assert read(write_contracts(file)) == file
