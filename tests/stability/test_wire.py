import pytest

from tests.stability import wire
from tests.stability.baselines import stored
from tests.stability.wire import breaks, describe, openapi, proto_files


def test_nothing_that_was_promised_is_broken():
    assert breaks(stored(wire), describe(proto_files(), openapi())) == []


class Planted:
    """Today's interfaces, for a test to tamper with."""

    def __init__(self):
        self.files, self.document = proto_files(), openapi()
        self.before = describe(self.files, self.document)
        self.nssf = self.files[0]
        self.select = next(each for each in self.nssf.message_type if each.name == "SelectRequest")
        self.paths = self.document["paths"]
        self.replica = self.document["components"]["schemas"]["ReplicaStatus"]
        self.query = self.paths["/api/v1/events"]["get"]["parameters"]
        self.limit = next(each for each in self.query if each["name"] == "limit")

    def breaks(self):
        return breaks(self.before, describe(self.files, self.document))


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (lambda it: it.select.field.pop(0), "SelectRequest: imsi is gone"),
        (lambda it: setattr(it.select.field[0], "number", 99), "imsi was `1 string` and is `99 string`"),
        (lambda it: setattr(it.select.field[0], "type", 12), "and is `1 bytes`"),
        (lambda it: it.nssf.service[0].method.pop(0), "Nssf: Select is gone"),
        (lambda it: setattr(it.nssf.enum_type[0].value[1], "number", 77), "CODE_OK was"),
        (lambda it: it.files[1].message_type[0].field.pop(0), "id is gone"),
        (lambda it: it.paths.pop("/api/v1/apply"), "POST /api/v1/apply is gone"),
        (lambda it: it.paths["/xosapi/v1/core/flavors"].pop("post"), "flavors: post is gone"),
        (lambda it: it.replica["properties"].pop("plane"), "replicas.*.plane is gone"),
        (lambda it: it.replica["properties"]["plane"].update(type=["string", "null"]), "plane was"),
        (lambda it: it.replica["required"].remove("plane"), "plane was"),
        (lambda it: it.limit.update(required=True), "limit was"),
        (lambda it: it.limit["schema"].update(maximum=10), "limit was"),
        (lambda it: it.query.append({"name": "new", "in": "query", "required": True}), "new, and required"),
    ],
)
def test_a_planted_break_is_found(plant, message):
    planted = Planted()
    plant(planted)
    assert message in "\n".join(planted.breaks())


def test_additions_pass():
    it = Planted()
    it.select.field.add(name="new", number=99, type=9)
    it.nssf.enum_type[0].value.add(name="CODE_NEW", number=99)
    it.paths["/api/v1/new"] = it.paths["/api/v1/status"]
    it.replica["properties"]["new"] = {"type": "string"}
    it.replica["required"].append("new")
    it.query.append({"name": "new", "in": "query"})
    it.limit["schema"]["maximum"] *= 2
    assert it.breaks() == []
