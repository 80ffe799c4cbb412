"""A contract file with fixed gateway addresses, as the NSSF's slice table."""

import itertools
import logging
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from nssf_vnf.database import DatabaseError, write_table
from nssf_vnf.table import Plane, Replica, Service, SliceTable, Subscriber
from slice_control.contract_file import ContractFile, ContractSpec, PlaneSpec, read_contracts
from user_files import InputError, Problem, read_text
from user_files.problems import Problems

log = logging.getLogger(__name__)


class FollowedFile:
    """Reads the file at once, and raises InputError if it is bad."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._read_stamp = self._seen_stamp = self._stamp()
        self._unstored: tuple[SliceTable, list[Subscriber]] | None = read_slices(name)
        self._has_complained = False

    def store(self, database: str) -> None:
        """Raises DatabaseError."""
        if self._unstored:
            write_table(database, *self._unstored)
            self._unstored, self._has_complained = None, False

    def reload(self, database: str, forced: bool) -> None:
        """A change is read once the file has stood still between two calls, as an editor may be writing."""
        stamp, earlier = self._stamp(), self._seen_stamp
        self._seen_stamp = stamp
        if self._name != "-" and (forced or stamp == earlier != self._read_stamp):
            self._read_stamp = stamp
            try:
                self._unstored = read_slices(self._name)
                log.info("read %s again", self._name)
            except InputError as error:
                log.error("the last good slice table stays in force:\n%s", error)
        try:
            self.store(database)
        except DatabaseError as error:
            if not self._has_complained:
                log.error("cannot store the new slice table yet: %s", error)
            self._has_complained = True

    def _stamp(self) -> tuple[int, ...] | None:
        with suppress(OSError):
            found = Path(self._name).stat()
            return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns
        return None


def read_slices(name: str) -> tuple[SliceTable, list[Subscriber]]:
    file = read_contracts(read_text(name), name)
    file.check_references({})
    problems = Problems()
    for problem in _lacking_addresses(file):
        problems.add(problem)
    problems.raise_any()
    contracts = file.contracts
    service_numbers = _free_numbers(contracts.values())
    plane_numbers = _free_numbers(plane for each in contracts.values() for plane in each.planes.values())
    services = (_service(*named, service_numbers, plane_numbers) for named in contracts.items())
    return SliceTable(tuple(services), file.default, file.imsi_digits), file.subscribers or []


def _lacking_addresses(file: ContractFile) -> Iterator[Problem]:
    for name, contract in file.contracts.items():
        path = ("contracts", name)
        if contract.spgwc:
            for plane_name, plane in contract.planes.items():
                if not plane.spgwu:
                    message = f"plane {plane_name} needs spgwu, the address of its SPGW-U or a list of them"
                    yield file.problem((*path, "planes", plane_name), message)
        elif any(plane.spgwu for plane in contract.planes.values()):
            yield file.problem(path, f"contract {name} needs spgwc, the address of its SPGW-C")
        elif not contract.snssai:
            needs = "spgwc and spgwu addresses to serve an MME, or an snssai to serve a 5G core"
            yield file.problem(path, f"contract {name} needs {needs}")


def _free_numbers(specs: Iterable[ContractSpec | PlaneSpec]) -> Iterator[int]:
    taken = {spec.number for spec in specs}
    return (number for number in itertools.count(1) if number not in taken)


def _service(name: str, spec: ContractSpec, numbers: Iterator[int], plane_numbers: Iterator[int]) -> Service:
    return Service(
        name,
        next(numbers) if spec.number is None else spec.number,
        spec.spgwc or "",
        tuple(_plane(name, *named, plane_numbers) for named in spec.planes.items()),
        apn=spec.apn,
        snssai=spec.snssai,
        nrf=spec.nrf,
        nsi_id=spec.nsi_id,
        plmns=spec.plmns,
        tacs=spec.tacs,
        max_sessions=spec.max_sessions,
    )


def _plane(service: str, name: str, spec: PlaneSpec, numbers: Iterator[int]) -> Plane:
    # Named by address, so that UEs stay where they are when the list is edited.
    replicas = tuple(
        Replica(f"{service}/{name}/{each}", each, spec.selectable) for each in spec.spgwu or [""]
    )
    number = next(numbers) if spec.number is None else spec.number
    capacity = spec.capacity_bps or 2 * spec.downrate_bps
    return Plane(name, number, spec.uprate_bps, spec.downrate_bps, capacity, replicas)
