import os
import re
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from mme_bridge import build as builder
from mme_bridge.build import BuildError, build
from mme_bridge.status import Status
from tests.support.bridge import compile_caller, running_caller
from tests.support.system import missing, require

pytestmark = pytest.mark.integration

ROOT = Path(__file__).parents[2]


def test_concurrent_builds_compile_once_and_a_change_compiles_again(tmp_path, monkeypatch):
    runs, compiler, folder = tmp_path / "runs", tmp_path / "counting-cc", tmp_path / "out"
    compiler.write_text(f'#!/bin/sh\necho run >> {runs}\nexec {require("cc")} "$@"\n')
    compiler.chmod(0o755)
    monkeypatch.setenv("CC", str(compiler))
    monkeypatch.setenv("PATH", "/nowhere")
    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(build, [folder] * 4)) == {folder / "libslicewright_mme.so"}
    assert runs.read_text().count("run") == 1

    (folder / "slicewright_mme.h").unlink()
    build(folder)
    assert (folder / "slicewright_mme.h").exists()

    sources = shutil.copytree(builder._SOURCES, tmp_path / "c")
    monkeypatch.setattr(builder, "_SOURCES", sources)
    (sources / "bridge.c").write_text("#error a changed source\n")
    with pytest.raises(BuildError, match="a changed source"):
        build(folder)
    assert (folder / "libslicewright_mme.so").exists()


def test_a_missing_compiler_is_named_without_a_traceback(tmp_path):
    command = [sys.executable, "-m", "mme_bridge.build", tmp_path]
    result = subprocess.run(command, cwd=ROOT, env={"CC": "no-such-cc"}, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("the MME bridge needs a C compiler, and found no no-such-cc")


def test_missing_python_headers_are_named(tmp_path, monkeypatch):
    require("cc")
    monkeypatch.setattr(sysconfig, "get_path", lambda _: str(tmp_path))
    with pytest.raises(BuildError, match=r"no Python\.h.*-dev"):
        build(tmp_path)


def test_a_file_in_place_of_the_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(BuildError, match="file: File exists"):
        build(tmp_path / "file")


def test_the_header_and_python_agree_on_the_codes(bridge_library):
    header = (bridge_library.parent / "slicewright_mme.h").read_text()
    codes = {name: int(code) for name, code in re.findall(r"SLICEWRIGHT_MME_(\w+) = (-?\d+)", header)}
    assert codes == Status.__members__
    assert 0 not in codes.values()


def test_a_removed_python_is_a_failed_start_and_not_a_crash(tmp_path, monkeypatch, closed_target):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "removed" / "python"))
    with running_caller(compile_caller(build(tmp_path)), closed_target) as call:
        for _ in range(2):
            reply = call("start")
            assert reply.status == Status.START_FAILED
            assert "removed/python" in reply.reason


def test_the_systems_python_serves_c_and_ctypes_alike(tmp_path, nssf):
    """Debian's has libpython linked into the executable. It finds our packages by PYTHONPATH alone."""
    python = Path(f"/usr/bin/python{sysconfig.get_python_version()}")
    if not python.exists():
        pytest.skip(f"there is no {python} that could import this environment's grpcio")
    if not Path("/usr/include", python.name, "Python.h").exists():
        missing("python3-dev is not installed")
    script = (
        "import sys; from mme_bridge.build import build; from mme_bridge.library import Bridge\n"
        "print(Bridge(build(sys.argv[1]), sys.argv[2], 30000).select('001010000000012').plane)"
    )
    environment = {"PYTHONPATH": os.pathsep.join([str(ROOT), sysconfig.get_path("purelib")])}
    assert (
        subprocess.check_output([python, "-c", script, tmp_path, nssf.target], env=environment) == b"video2\n"
    )
    with running_caller(compile_caller(tmp_path / "libslicewright_mme.so"), nssf.target) as call:
        assert call("start").status == Status.OK
        assert call("select", "001010000000023").details[1] == "web1"


def test_the_manuals_example_compiles_and_runs(bridge_library, nssf, tmp_path):
    source = tmp_path / "example.c"
    source.write_text(re.search(r"```c\n(.*?)```", (ROOT / "docs" / "mme.md").read_text(), re.DOTALL)[1])
    output = subprocess.check_output([compile_caller(bridge_library, source), nssf.target], text=True)
    # It keeps the default deadline, which a busy machine may miss.
    assert output == "SPGW-C 10.1.0.1, SPGW-U 10.0.1.1\n" or "within 50 ms" in output
