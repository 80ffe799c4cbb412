import subprocess
import sys

from nssf_vnf.generated import nssf_pb2
from nssf_vnf.refusals import Code
from tests.support.nssf import ROOT


def test_the_generated_code_is_fresh(tmp_path):
    outputs = [f"--{kind}_out={tmp_path}" for kind in ("python", "pyi", "grpc_python")]
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "--proto_path=nssf_vnf/generated=nssf_vnf"]
    subprocess.run([*protoc, *outputs, "nssf_vnf/generated/nssf.proto"], cwd=ROOT, check=True)
    for name in ("nssf_pb2.py", "nssf_pb2.pyi", "nssf_pb2_grpc.py"):
        path = f"nssf_vnf/generated/{name}"
        assert (ROOT / path).read_text() == (tmp_path / path).read_text(), "regenerate it: see docs/nssf.md"


def test_the_codes_are_those_of_the_proto():
    assert {f"CODE_{code.name}": code.value for code in Code} == dict(nssf_pb2.Code.items())
    assert Code(99) is Code.UNSPECIFIED
