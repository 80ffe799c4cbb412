"""The contract file, read, checked and written. docs/contracts.md describes it."""

from collections.abc import Callable, Hashable, Iterator
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PrivateAttr

from nssf_vnf.identifiers import apn_key
from nssf_vnf.table import Subscriber
from slice_control.contract_specs import (
    FIXED_GATEWAYS_REFUSAL,
    ContractSpec,
    PlaneSpec,
    Replicas,
    contract_data,
    fixed_gateway_keys,
    plane_for_people,
    plane_for_programs,
)
from slice_control.contract_values import Entry, Keys, Name, check_name, whole_number
from slice_control.subscriber_rules import Known, conflicts, reference_fault
from user_files.documents import Document, KeyPath, dump_yaml, load_document
from user_files.problems import InputError, Problem, Problems, shown, suggestion

__all__ = [
    "ContractFile",
    "ContractSpec",
    "PlaneSpec",
    "Replicas",
    "contracts_in",
    "read_contracts",
    "write_contracts",
]


class ContractFile(Keys):
    """`model_fields_set` tells a key that was left out from one that was set to null."""

    default: Name | None = None
    imsi_digits: Annotated[Literal[1, 2] | None, BeforeValidator(whole_number)] = None
    contracts: Annotated[
        dict[Name, ContractSpec], BeforeValidator(lambda value: {} if value is None else value)
    ] = Field(default_factory=dict)
    subscribers: list[Entry] | None = None

    _document: Document = PrivateAttr(default_factory=Document)

    def __eq__(self, other: object) -> bool:
        """Where a file came from makes no difference."""
        return isinstance(other, ContractFile) and dict(self) == dict(other)

    def problem(self, path: KeyPath, message: str) -> Problem:
        """A fault at a key of this file, such as ("contracts", "video", "apn")."""
        return self._document.problem(path, message)

    def refuse_fixed_gateways(self) -> None:
        if fixed := next(fixed_gateway_keys(self.contracts), None):
            raise InputError([self.problem(fixed, FIXED_GATEWAYS_REFUSAL)])

    def check_references(self, known: Known) -> None:
        """Raise InputError unless every service and plane named is in this file or in `known`."""
        problems = Problems()
        others = {name.casefold(): name for name in known if name not in self.contracts}
        for name in self.contracts:
            if other := others.get(name.casefold()):
                message = f"{shown(name)} differs only in case from the existing contract {shown(other)}"
                problems.add(self.problem(("contracts", name), message))
        planes = {**known, **{name: contract.planes.keys() for name, contract in self.contracts.items()}}
        if self.default is not None and self.default not in planes:
            message = f"default: unknown service {shown(self.default)}{suggestion(self.default, planes)}"
            problems.add(self.problem(("default",), message))
        sound = set()
        for index, entry in enumerate(self.subscribers or ()):
            if entry[1:] in sound:
                continue
            if fault := reference_fault(entry.services, entry.plane, planes):
                problems.add(self.problem(("subscribers", index, fault[0]), fault[1]))
            else:
                sound.add(entry[1:])
        problems.raise_any()

    def to_json(self) -> dict[str, Any]:
        """Data for `json.dumps`, with rates as integers. `read_contracts` reads that JSON back."""
        return _file_data(self, plane_for_programs)


def read_contracts(text: str, name: str) -> ContractFile:
    """Read YAML or JSON. References are left to `check_references`, as they may point to what is stored."""
    return contracts_in(load_document(text, name))


def contracts_in(document: Document) -> ContractFile:
    # With pruning, a file that was cut short would delete every slice.
    if document.data in (None, {}, {"contracts": None}):
        message = "the file is empty: it has no contracts; if none are meant, write contracts: {}"
        raise InputError([Problem(message, document.name, document.line(()) or 1)])
    file = document.validate(ContractFile)
    file._document = document
    problems = Problems()
    holders: dict[Hashable, KeyPath] = {}
    for path, claim, what in _claims(document.data.get("contracts") or {}, file):
        if (holder := holders.setdefault(claim, path)) != path:
            problems.add(file.problem(path, f"{what} is already used on line {document.line(holder)}"))
    entries = file.subscribers or []
    for conflict in conflicts(entries):
        message = conflict.describe(entries, f"on line {document.line(('subscribers', conflict.earlier))}")
        problems.add(file.problem(("subscribers", conflict.later, "imsi"), message))
    problems.raise_any()
    return file


def write_contracts(file: ContractFile) -> str:
    if not file.subscribers:
        return dump_yaml(_file_data(file, plane_for_people))

    @cache
    def around_imsi(services: tuple[str, ...], plane: str | None) -> list[str]:
        """The YAML writer is slow, so it sees each profile only once."""
        return dump_yaml([_entry_data(Subscriber("*", services, plane))]).split("*", 1)

    head = dump_yaml(_file_data(file.model_copy(update={"subscribers": None}), plane_for_people))
    entries = (imsi.join(around_imsi(services, plane)) for imsi, services, plane in file.subscribers)
    return f"{head}subscribers:\n{''.join(entries)}"


def _claims(typed: dict[str, Any], file: ContractFile) -> Iterator[tuple[KeyPath, Hashable, str]]:
    """All that must be unique: where it stands, what it is compared by, and what to call it."""
    for name, keys in typed.items():
        path = ("contracts", name)
        yield path, ("name", check_name(name).casefold()), f"the name {shown(name)}, in another letter case,"
        for plane_name in keys["planes"]:
            what = f"the name {shown(plane_name)}, in another letter case,"
            yield (*path, "planes", plane_name), ("plane", name, check_name(plane_name).casefold()), what
    for name, contract in file.contracts.items():
        path = ("contracts", name)
        if contract.number is not None:
            yield (*path, "number"), ("number", contract.number), f"contract number {contract.number}"
        if contract.apn:
            yield (*path, "apn"), ("apn", apn_key(contract.apn)), f"APN {shown(contract.apn)}"
        if contract.snssai:
            yield (*path, "snssai"), contract.snssai, f"S-NSSAI {contract.snssai}"
        for plane_name, plane in contract.planes.items():
            if plane.number is not None:
                what = f"plane number {plane.number} (planes are counted across all contracts)"
                yield (*path, "planes", plane_name, "number"), ("plane number", plane.number), what


def _file_data(file: ContractFile, plane_data: Callable[[PlaneSpec], dict[str, Any]]) -> dict[str, Any]:
    data = file.model_dump(include={"default", "imsi_digits"}, exclude_unset=True)
    data["contracts"] = {name: contract_data(spec, plane_data) for name, spec in file.contracts.items()}
    if file.subscribers is not None:
        data["subscribers"] = [_entry_data(entry) for entry in file.subscribers]
    return data


def _entry_data(entry: Subscriber) -> dict[str, Any]:
    service = entry.services[0] if len(entry.services) == 1 else list(entry.services)
    return {"imsi": entry.imsi, "service": service} | ({"plane": entry.plane} if entry.plane else {})
