"""Which objects need which, by id, in both directions."""

from collections import defaultdict


class Needs:
    def __init__(self) -> None:
        self._needs: dict[int, set[int]] = {}
        self._needed_by: dict[int, set[int]] = defaultdict(set)

    def of(self, object_id: int) -> set[int]:
        return self._needs.get(object_id, set())

    def dependants(self, object_id: int) -> set[int]:
        return self._needed_by.get(object_id, set())

    def replace(self, object_id: int, needs: set[int]) -> None:
        for need in self._needs.pop(object_id, set()) - needs:
            self._needed_by[need].discard(object_id)
            if not self._needed_by[need]:
                del self._needed_by[need]
        for need in needs:
            self._needed_by[need].add(object_id)
        if needs:
            self._needs[object_id] = needs
