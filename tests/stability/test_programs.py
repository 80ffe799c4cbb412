from types import ModuleType

import pytest
import typer.main

from slicewright.cli import app
from tests.stability import programs
from tests.stability.baselines import stored


def test_nothing_that_was_promised_is_broken():
    assert programs.breaks(stored(programs), programs.describe(imported=True)) == []


def python(source):
    module = ModuleType("planted")
    exec(source, vars(module))
    return {"python planted": programs.python(module)}


@pytest.mark.parametrize(
    ("parameters", "is_broken"),
    [
        ("a, b=1, c=2, *, d=3", False),
        ("a=0, b=1", False),
        ("a", True),
        ("a, b", True),
        ("renamed, b=1", True),
        ("a, c=2, b=1", True),
        ("a, *, b=1", True),
        ("a, b=1, *, c", True),
    ],
)
def test_a_change_of_parameters(parameters, is_broken):
    source = "class Client:\n def select(self, {}): pass"
    found = programs.breaks(python(source.format("a, b=1")), python(source.format(parameters)))
    assert bool(found) == is_broken


def test_a_lost_name():
    found = programs.breaks(python("def one(): pass\ndef _two(): pass"), python(""))
    assert found == ["python planted: one is gone"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("TIMEOUT = -5", "TIMEOUT = -55", "SLICEWRIGHT_MME_TIMEOUT was `-5`"),
        ("spgwc[64]", "spgwc[46]", "member 2 was `char_spgwc[64]`"),
        ("uint32_t connect_ms;", "int first; uint32_t connect_ms;", "member 2 was"),
        ("size_t gateways_size", "int gateways_size", "slicewright_mme_select was"),
        ("void slicewright_mme_close", "void slicewright_mme_end", "slicewright_mme_close is gone"),
        ("char replica[256];", "char replica[256]; int last;", ""),
        ("size_t gateways_size", "size_t size", ""),
    ],
)
def test_a_change_of_the_header(old, new, message):
    text = programs.HEADER.read_text()
    assert old in text
    found = "".join(programs.breaks(programs.c_header(text), programs.c_header(text.replace(old, new))))
    assert message in found if message else not found


def test_a_lost_option():
    command = typer.main.get_command(app)
    before = programs.commands(command)
    apply = command.commands["apply"]
    apply.params = [each for each in apply.params if "--prune" not in each.opts]
    [found] = programs.breaks(before, programs.commands(command))
    assert found.startswith("command slicewright apply: usage was")
