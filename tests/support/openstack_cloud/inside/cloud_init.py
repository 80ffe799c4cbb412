"""The part of cloud-init that the tests need, in cloud-init's order. A failed step does not stop the next."""

import base64
import shlex
import subprocess
import traceback
from contextlib import contextmanager
from pathlib import Path

import yaml

FOLDER = Path("/var/lib/cloud")
INSTANCE = FOLDER / "instance"
KNOWN = {"bootcmd", "write_files", "ssh_keys", "ssh_authorized_keys", "runcmd"}


def is_first_boot():
    return not (INSTANCE / "user-data.txt").exists()


def boot(user_data, public_key):
    first = is_first_boot()
    write(INSTANCE / "user-data.txt", user_data, 0o600)
    (INSTANCE / "boot-finished").unlink(missing_ok=True)
    config = {}
    with _step("user data"):
        if user_data.startswith("#cloud-config"):
            config = dict(yaml.safe_load(user_data) or {})
    for key in config.keys() - KNOWN:
        print(f"cloud-init: {key} is ignored", flush=True)
    with _step("bootcmd"):
        _run_commands("bootcmd", config)
    if first:
        with _step("write_files"):
            for file in config.get("write_files", ()):
                _write_file(file)
        with _step("ssh"):
            _install_keys(config, public_key)
    with _step("sshd"):
        Path("/run/sshd").mkdir(exist_ok=True)
        subprocess.run(["/usr/sbin/sshd", "-E", "/var/log/sshd.log"], check=True)
    for script in sorted(FOLDER.glob("scripts/per-boot/*")):
        with _step(script):
            subprocess.run([script], check=True)
    if first:
        with _step("runcmd"):
            _run_commands("runcmd", config)
            if user_data.startswith("#!"):
                subprocess.run([write(INSTANCE / "scripts/part-001", user_data, 0o700)], check=True)
    write(INSTANCE / "boot-finished", "")
    print("cloud-init: finished", flush=True)


def write(path, content, mode=0o644, append=False):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab" if append else "wb") as file:
        path.chmod(mode)
        file.write(content.encode() if isinstance(content, str) else content)
    return path


@contextmanager
def _step(name):
    try:
        yield
    except Exception:
        print(f"cloud-init: {name} failed\n{traceback.format_exc()}", flush=True)


def _run_commands(key, config):
    lines = [line if isinstance(line, str) else shlex.join(map(str, line)) for line in config.get(key, ())]
    if lines:
        script = write(INSTANCE / "scripts" / key, "\n".join(lines) + "\n", 0o700)
        subprocess.run(["sh", script], check=True)


def _write_file(file):
    content, encoding = file.get("content", ""), file.get("encoding", "text/plain")
    if encoding in ("b64", "base64"):
        content = base64.b64decode(content)
    elif encoding != "text/plain":
        raise ValueError(f"{file['path']}: the encoding {encoding} is not supported")
    mode = file.get("permissions", 0o644)
    write(file["path"], content, int(mode, 8) if isinstance(mode, str) else mode, file.get("append", False))


def _install_keys(config, public_key):
    for name, key in config.get("ssh_keys", {}).items():
        kind, _, half = name.partition("_")
        suffix, mode = {"private": ("", 0o600), "public": (".pub", 0o644)}[half]
        write(f"/etc/ssh/ssh_host_{kind}_key{suffix}", key, mode)
    if not config.get("ssh_keys"):
        generate = ["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "/etc/ssh/ssh_host_ed25519_key"]
        subprocess.run(generate, check=True)
    keys = filter(None, [public_key, *config.get("ssh_authorized_keys", ())])
    write("/root/.ssh/authorized_keys", "".join(f"{key.strip()}\n" for key in keys), 0o600, append=True)
