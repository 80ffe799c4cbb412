"""Compiles the C library for the Python that runs this, which it will later load by absolute path."""

import argparse
import fcntl
import hashlib
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

__all__ = ["BuildError", "build"]

_SOURCES = Path(__file__).parent / "c"
_HEADER = "slicewright_mme.h"
_PKG_CONFIG = "slicewright-mme.pc"
_LIBRARY = "libslicewright_mme.so"
_SONAME = f"{_LIBRARY}.1"
_PRODUCTS = (_HEADER, _PKG_CONFIG, _SONAME, _LIBRARY)
_INTERFACE_VERSION = "1.0"  # of the header; the minor number grows with each addition
_IMPORTED = ("mme_bridge", "nssf_vnf", "grpc", "google.protobuf", "typing_extensions")
_FLAGS = (
    *("-std=gnu11", "-O2", "-Wall", "-Wextra", "-fPIC", "-fvisibility=hidden", "-pthread", "-shared"),
    # nodelete: a started interpreter cannot be unloaded, so neither can the code that knows of it.
    f"-Wl,-soname,{_SONAME},-z,defs,-z,nodelete",
)


class BuildError(Exception):
    """The library cannot be built. The message says what is missing."""


def build(folder: Path) -> Path:
    """Put the library, its header and its pkg-config file in `folder`, and return the library's path.

    Does nothing if they are up to date. Processes that have loaded an older library are not disturbed.
    """
    folder = Path(folder).resolve()
    inputs = {path.name: path.read_bytes() for path in sorted(_SOURCES.glob("*.[ch]"))}
    inputs["installation.h"] = _installation_header().encode()
    inputs[_PKG_CONFIG] = os.fsencode(_pkg_config(folder))
    digest = hashlib.sha256(repr((inputs, _FLAGS, sys.version)).encode()).digest()
    stamp = folder / ".slicewright_mme.stamp"

    def is_fresh() -> bool:
        present = all((folder / name).exists() for name in (*_PRODUCTS, stamp.name))
        return present and stamp.read_bytes() == digest

    try:
        if not is_fresh():
            folder.mkdir(parents=True, exist_ok=True)
            with stamp.open("ab", buffering=0) as locked:
                fcntl.flock(locked, fcntl.LOCK_EX)
                if not is_fresh():
                    locked.truncate(0)
                    _compile(inputs, folder)
                    locked.write(digest)
    except OSError as error:
        raise BuildError(f"cannot build the MME bridge in {folder}: {error.strerror}") from error
    return folder / _LIBRARY


def _compile(inputs: dict[str, bytes], folder: Path) -> None:
    # The compiler looks for the assembler and the linker on PATH.
    search_path = os.pathsep.join(filter(None, [os.environ.get("PATH"), os.defpath]))
    sources = [name for name in inputs if name.endswith(".c")]
    command = [*_compiler(search_path), *_FLAGS, *_python_includes(), *sources, "-ldl", "-o", _SONAME]
    with tempfile.TemporaryDirectory(dir=folder, prefix=".build-") as name:
        scratch = Path(name)
        for file, content in inputs.items():
            (scratch / file).write_bytes(content)
        environment = os.environ | {"PATH": search_path}
        result = subprocess.run(command, cwd=scratch, env=environment, capture_output=True, check=False)
        if result.returncode:
            output = result.stderr.decode(errors="replace").strip()
            raise BuildError(f"{command[0]} could not compile the MME bridge:\n{output}")
        (scratch / _LIBRARY).symlink_to(_SONAME)
        for product in _PRODUCTS:
            (scratch / product).replace(folder / product)


def _compiler(search_path: str) -> list[str]:
    chosen = shlex.split(os.environ.get("CC", ""))
    candidates = chosen[:1] or ["cc", "gcc", "clang"]
    for candidate in candidates:
        if found := shutil.which(candidate, path=search_path):
            return [str(Path(found).absolute()), *chosen[1:]]
    raise BuildError(
        f"the MME bridge needs a C compiler, and found no {' or '.join(candidates)}: "
        "install one (Debian: gcc and libc6-dev) or name it in CC"
    )


def _python_includes() -> list[str]:
    folders = [sysconfig.get_path("include"), sysconfig.get_path("platinclude")]
    if not Path(folders[0], "Python.h").exists():
        raise BuildError(
            f"the MME bridge needs the Python headers, and {folders[0]} has no Python.h: "
            f"install them (Debian: python{sysconfig.get_python_version()}-dev)"
        )
    return [f"-I{folder}" for folder in folders]


def _shared_python() -> Path:
    """Where libpython is, or would be. A moved installation still reports its first LIBDIR."""
    name = f"libpython{sysconfig.get_config_var('LDVERSION')}.so.1.0"
    places = [Path(sys.base_prefix, "lib", name), Path(sysconfig.get_config_var("LIBDIR"), name)]
    return places[0] if places[0].exists() else places[1]


def _import_roots() -> list[str]:
    """The embedded Python ignores PYTHONPATH and the user's site folder, so it is told these."""
    specs = filter(None, map(importlib.util.find_spec, _IMPORTED))
    roots = (
        Path(spec.origin).absolute().parents[spec.name.count(".") + bool(spec.submodule_search_locations)]
        for spec in specs
        if spec.origin
    )
    return list(dict.fromkeys(map(str, roots)))


def _installation_header() -> str:
    bootstrap = f"import sys\nsys.path[:0] = [p for p in {_import_roots()!a} if p not in sys.path]\n"
    values = {"EXECUTABLE": sys.executable, "LIBRARY": str(_shared_python()), "BOOTSTRAP": bootstrap}
    return "".join(f'#define PYTHON_{name} "{_octal(value)}"\n' for name, value in values.items())


def _octal(text: str) -> str:
    return "".join(f"\\{byte:03o}" for byte in os.fsencode(text))


def _pkg_config(folder: Path) -> str:
    escaped = re.sub(r"""([\s\\"'#])""", r"\\\1", str(folder))
    return (
        f"prefix={escaped}\n\n"
        "Name: slicewright-mme\n"
        "Description: Asks Slicewright's NSSF which gateways serve a subscriber\n"
        f"Version: {_INTERFACE_VERSION}\n"
        "Cflags: -I${prefix}\n"
        "Libs: -L${prefix} -Wl,-rpath,${prefix} -lslicewright_mme\n"
    )


def _main() -> None:
    parser = argparse.ArgumentParser(prog="python -m mme_bridge.build", description=__doc__)
    parser.add_argument("folder", type=Path, help="receives the library, the header and the pkg-config file")
    try:
        print(build(parser.parse_args().folder))
    except BuildError as error:
        sys.exit(str(error))
    if not _shared_python().exists():
        warning = f"{_shared_python()} is missing, so only Python programs can use the library"
        print(f"warning: {warning}; use a Python built with --enable-shared", file=sys.stderr)


if __name__ == "__main__":
    _main()
