"""Published XOS models, against what XOS's own parser makes of them."""

import json
import os
from pathlib import Path

import pytest
from grpc_tools import protoc

from user_files import InputError
from xproto import compile_proto, describe


@pytest.fixture
def corpus():
    if not os.environ.get("SLICEWRIGHT_CORPUS"):
        pytest.skip("SLICEWRIGHT_CORPUS does not name a corpus folder")
    return Path(os.environ["SLICEWRIGHT_CORPUS"])


def test_every_file_parses_as_xos_parses_it(corpus):
    expected = json.loads((corpus / "expected.json").read_text())
    assert expected
    for name, description in expected.items():
        found = describe(corpus / "xproto" / name)
        if "error" in description:  # XOS does not know `#` comments.
            assert found["messages"], name
        else:
            assert found == description, name


def test_every_file_with_known_bases_gives_a_proto_that_protoc_accepts(corpus, tmp_path):
    files = sorted((corpus / "xproto").iterdir())
    accepted = 0
    for file in files:
        try:
            (tmp_path / "out.proto").write_text(compile_proto([file]).proto)
        except InputError as error:
            assert error.problems[0].message.startswith("the base "), error
            continue
        assert protoc.main(["protoc", f"-I{tmp_path}", f"-o{tmp_path / 'out.bin'}", "out.proto"]) == 0, file
        accepted += 1
    assert accepted > 0.9 * len(files)
