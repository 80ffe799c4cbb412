"""What programs may rely on in Python, the C header and the command line, and whether a change breaks it.

Each promise is `{subject: {part: facts}}`. A fact that ends in `!` is something that a caller must give.
"""

import enum
import importlib
import inspect
import re
import tomllib
from functools import cached_property
from pathlib import Path

import typer.main

from slicewright.cli import app

ROOT = Path(__file__).parents[2]
HEADER = ROOT / "mme_bridge/c/slicewright_mme.h"


def describe(imported=False):
    """With `imported`, a module also has the names that it takes from others, so one may move."""
    found = c_header(HEADER.read_text()) | commands(typer.main.get_command(app))
    for name in _module_names():
        if parts := python(importlib.import_module(name), imported):
            found[f"python {name}"] = parts
    return found


def breaks(old, new):
    found = []
    for subject, parts in old.items():
        for part, facts in parts.items():
            if (now := new.get(subject, {}).get(part)) is None:
                found.append(f"{subject}: {part} is gone")
                continue
            before, after = set(facts.split()), set(now.split())
            lost = {fact for fact in before if {fact, fact.removesuffix("!")}.isdisjoint(after)}
            if lost or any(fact.endswith("!") for fact in after - before):
                found.append(f"{subject}: {part} was `{facts}` and is `{now}`")
    return found


def python(module, imported=False):
    parts = {}
    for name, value in vars(module).items():
        if name.startswith("_") or not (inspect.isclass(value) or inspect.isroutine(inspect.unwrap(value))):
            continue
        if imported or value.__module__ == module.__name__ or name in getattr(module, "__all__", ()):
            parts[name] = _parameters(value)
            for owner in reversed(getattr(value, "__mro__", ())) if imported else [value]:
                parts |= _members(name, owner) if inspect.isclass(owner) else {}
    return parts


def c_header(text):
    text = " ".join(re.sub(r"/\*.*?\*/", "", text, flags=re.S).split())
    functions = re.findall(r"(\w[\w ]*[ *])(slicewright_mme_\w+)\((.*?)\);", text)
    found = {
        "c functions": {
            name: re.sub(r"\w+(?=[,)])|\s", "", f"{result}({arguments})")
            for result, name, arguments in functions
        },
        "c codes": dict(re.findall(r"(SLICEWRIGHT_MME_\w+) = (-?\d+)", text)),
    }
    for name, body in re.findall(r"struct (\w+) \{(.*?)\}", text):
        members = ("_".join(each.split()) for each in body.split(";") if each.strip())
        found[f"c struct {name}"] = {f"member {place}": each for place, each in enumerate(members)}
    return found


def commands(command, path="slicewright"):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    facts = [str(place) + "!" * each.required for place, each in enumerate(arguments)]
    for option in (each for each in command.params if each not in arguments):
        facts += [flag + "!" * option.required for flag in (*option.opts, *option.secondary_opts)]
    found = {f"command {path}": {"usage": " ".join(facts)}}
    for name, each in getattr(command, "commands", {}).items():
        found |= commands(each, f"{path} {name}")
    return found


def _module_names():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    for package in settings["tool"]["importlinter"]["root_packages"]:
        for file in (ROOT / package).rglob("*.py"):
            words = file.relative_to(ROOT).with_suffix("").parts
            # Generated code has the guard of its .proto file, and the others run when imported.
            if {"generated", "migrations", "__main__"}.isdisjoint(words):
                yield ".".join(words).removesuffix(".__init__")


def _members(name, owner):
    return {
        f"{name}.{member}": _parameters(getattr(owner, member)) if _is_method(value) else ""
        for member, value in vars(owner).items()
        if not member.startswith("_")
        and (_is_method(value) or isinstance(value, property | cached_property | enum.Enum))
    }


def _is_method(value):
    return inspect.isfunction(value) or isinstance(value, classmethod | staticmethod)


def _parameters(function):
    if inspect.isclass(function) and issubclass(function, enum.Enum):
        return ""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (ValueError, TypeError):  # One that is built in, such as a plain exception's.
        return ""
    facts = []
    for place, each in enumerate(each for each in parameters if each.name != "self"):
        forms = {
            each.POSITIONAL_ONLY: str(place),
            each.POSITIONAL_OR_KEYWORD: f"{place}{each.name}",
            each.KEYWORD_ONLY: each.name,
        }
        rest = "*" if each.kind is each.VAR_POSITIONAL else "**"
        facts.append(forms[each.kind] + "!" * (each.default is each.empty) if each.kind in forms else rest)
    return " ".join(facts)
