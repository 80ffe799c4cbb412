"""Rewrites xproto/generated/ from xproto/models/. Run `python -m xproto.generate` after editing a model."""

import json
import subprocess
import sys
from pathlib import Path

from user_files import InputError, read_text
from xproto.compiler import GENERATED, refuse_duplicates, unknown_peers
from xproto.parser import parse
from xproto.protobuf import proto_text
from xproto.resolver import Resolver


def generate(root: Path) -> None:
    """Writes the files under `root`/xproto/generated."""
    messages = [
        message
        for path in sorted((GENERATED.parent / "models").glob("*.xproto"))
        for message in parse(read_text(path), f"xproto/models/{path.name}")["messages"]
    ]
    refuse_duplicates(messages)
    resolver = Resolver(messages)
    models = [resolver.model(name) for name in resolver.messages]
    if problems := [*resolver.warnings, *unknown_peers(resolver, messages)]:
        raise InputError(problems)

    folder = root / "xproto" / "generated"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "models.jsonl").write_text("".join(json.dumps(each) + "\n" for each in messages), "utf-8")
    (folder / "models.proto").write_text(proto_text(models), "utf-8")
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "-I.", "--python_out=.", "--pyi_out=."]
    subprocess.run([*protoc, "xproto/generated/models.proto"], cwd=root, check=True)


if __name__ == "__main__":
    try:
        generate(GENERATED.parent.parent)
    except InputError as error:
        sys.exit(str(error))
