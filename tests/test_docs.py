"""The manual and the examples, held to the product."""

import os
import re
import subprocess
import sysconfig

import pytest
import typer.main
from pydantic import BaseModel

from slicewright.cli import app
from slicewright.settings import Settings
from tests.support.cli import EXAMPLES, ROOT, Slicewright
from tests.support.rates import assert_held_to
from tests.support.system import eventually, missing

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.S | re.M)


@pytest.mark.integration
def test_the_tutorial_runs_as_written(tmp_path):
    slicewright = Slicewright(tmp_path)
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    sell, attach, change, fill, move, stop = blocks
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])

    def run(block):
        environment = slicewright.environment | {"PATH": path}
        done = subprocess.run(
            ["sh", "-ec", block], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def rate_after(block):
        return {"down_bps": float(re.findall(r"([0-9.]+) Mb/s down", run(block))[-1]) * 1e6}

    try:
        if "signalling only" in run(sell):
            missing("the testbed has no user plane")
        assert_held_to(lambda: rate_after(attach), down_bps=4e6)
        assert_held_to(lambda: rate_after(change), down_bps=8e6)
        eventually(lambda: "hd gets a twin" in run(fill), 60)
        assert "basic is at edge." in run(move)
        run(stop)
    finally:
        slicewright.run("down")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!http)([^)]+)\)", prose(page))
    ):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []


def test_the_reference_names_every_command():
    def names(group, prefix=""):
        for name, command in group.commands.items():
            yield from names(command, f"{name} ") if hasattr(command, "commands") else [prefix + name]

    text = (ROOT / "docs/reference.md").read_text()
    assert [name for name in names(typer.main.get_command(app)) if f"`{name}" not in text] == []


def test_the_manual_names_every_setting():
    def keys(model):
        for name, field in model.model_fields.items():
            yield name
            for kind in (field.annotation, *getattr(field.annotation, "__args__", ())):
                if isinstance(kind, type) and issubclass(kind, BaseModel):
                    yield from keys(kind)

    manual = "".join(page.read_text() for page in PAGES)
    assert [key for key in keys(Settings) if not re.search(rf"[`.{{ ]{key}[`:.]", manual)] == []


def test_every_example_is_used_by_a_test():
    tests = "".join(file.read_text() for file in (ROOT / "tests").rglob("*.py"))
    files = [*EXAMPLES.glob("*"), *EXAMPLES.glob("planner/*")]
    assert [file.name for file in files if file.name not in tests] == []
