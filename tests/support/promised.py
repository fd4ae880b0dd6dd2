"""All that is public, as the lines of promises.txt: Python names, flags and output keys."""

import json
from contextlib import chdir, redirect_stdout
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cached_property
from inspect import Parameter, Signature, isclass, isroutine, signature
from io import StringIO
from pathlib import Path

import click
import numpy as np

import moveout
from moveout_app import contents
from moveout_app.cli import shared_flags as shared
from moveout_app.cli.entry import main
from moveout_app.cli.program import command_named

RUNS = (
    "info --json", "map",
    "spectrum", "spectrum --kind slowness", "spectrum --kind residual",
    "spectrum --kind mini-stacks", "spectrum --kind constant-stacks",
    "pick --cmp 20 -o x.csv", "pick --cmp 20 --eta -o x.csv",
    "convert -o x.csv", "stack", "gather",
    "gather --amplitude-spectrum", "kills -o x.csv", "demultiple",
    "velocities -o x.csv", "velocities --despike --constrained-dix -o x.csv",
    "compare --against picks", "compare --percentages",
    "statics --model model.npz", "statics -o x.csv",
    "horizons --dip H1=0 -o x.csv", "horizons --analysis H1",
    "invert", "invert --zero-offset --qc --checkerboard 0 --spike 800,150",
    "correct", "correct --analysis H1",
    "svd --fan H1=800", "svd --spike 800,150", "svd --cable 1600",
    "tomography", "model", "depth", "depth -o x.csv", "wells --well tops.csv -o x.csv",
    "migrate", "migrate --shot-at 600", "migrate --gather-at 600",
    "migrate --gather-at 600 --gather-by shot", "migrate --residuals",
    "migrate --residuals --gather-at 600",
    "amplitudes --known-velocity 2500", "amplitudes --known-velocity 2500 -o x.csv",
    "lmo --p0 1.5e-4 --iterate 1 --compare 2e-4", "lmo -o x.csv",
    "beam --velocity 2000", "beam --kind surface", "beam --kind section", "beam --kind peaks",
    "taup --dip-high 5e-4 --dip-method rho --water-velocity 1500 --p-velocity 2000",
    "converted --water-velocity 1500 --water-depth 200 --thickness 200 --p-velocity 2000",
    "score --against fold --velocity 2000 --json",
)  # fmt: skip
"""Between them these write every key. Each is given a project, and `-o x.npz` unless it says."""

_SHARED = {"[settings]": shared.SETTINGS, "[import]": shared.IMPORT}


def python_lines():
    for name in [*moveout.__all__, "open"]:
        thing = getattr(moveout, name)
        if not isclass(thing):
            yield f"python {name}{_signature(thing)}"
        elif issubclass(thing, Enum):
            yield from (f"python {name}.{one.name} = {one.value!r}" for one in thing)
        elif issubclass(thing, Exception):
            yield f"python {name} derives from {thing.__base__.__name__}"
        else:
            yield f"python {name}{_signature(thing)}"
        if isclass(thing):
            yield from (f"python {name}.{member}" for member in _members(thing))


def _members(kind):
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("moveout.")]
    members = {name: one for base in own for name, one in vars(base).items() if name[0] != "_"}
    stored = [one.name for one in fields(kind)] if is_dataclass(kind) else []
    for name in [*stored, *getattr(kind, "_fields", ())]:
        if name[0] != "_" and name not in signature(kind).parameters:
            yield name
    for name, member in members.items():
        if isinstance(member, property | cached_property):
            yield name
        elif isroutine(member) and callable(getattr(kind, name)):
            yield f"{name}{_signature(getattr(kind, name))}"


def _signature(function):
    """Without annotations, whose spelling is the libraries' and Python's."""
    parameters = [
        one.replace(annotation=Parameter.empty, default=_plain(one.default))
        for one in signature(function).parameters.values()
        if one.name != "self"
    ]
    return str(Signature(parameters)).replace("Ellipsis", "...")


def _plain(default):
    if isinstance(default, Enum):
        return default.value
    is_plain = default in (None, Parameter.empty) or isinstance(default, int | float | str | tuple)
    return default if is_plain else ...


def flag_lines():
    own = {"[settings]": [one for one in shared.SETTINGS if one not in shared.IMPORT]}
    for group, flags in (_SHARED | own).items():
        yield from (f"flag {group} {_spelt(flag)}" for flag in flags)
    yield "flag [settings] [import]"
    for name in contents.commands():
        command = command_named(name)
        group = next((one for one in _SHARED if set(_SHARED[one]) <= set(command.params)), "")
        yield f"flag {name} {group}".strip()
        for flag in command.params:
            if flag not in _SHARED.get(group, ()):
                yield f"flag {name} {_spelt(flag)}"


def _spelt(flag):
    if isinstance(flag, click.Argument):
        return flag.metavar or flag.name.upper()
    value = "|".join(flag.type.choices) if isinstance(flag.type, click.Choice) else flag.metavar
    notes = ["(repeatable)"] * flag.multiple + ["(required)"] * flag.required
    return " ".join(filter(None, [*flag.opts, *flag.secondary_opts, value, *notes]))


def output_lines(project, folder):
    """`project` is in metres, with picks and the horizon H1."""
    with chdir(folder):
        (folder / "tops.csv").write_text("top,depth_m,cmp\nH1,400,20")
        _run("invert -o model.npz", project)
        for run in RUNS:
            yield f"output {run}: {' '.join(_run(run, project))}"


def _run(run, project):
    name, *words = run.split()
    if "-o" not in words and "--json" not in words:
        words += ["-o", "x.npz"]
    files = [] if "--cable" in words or name == "score" else [str(project)]
    with redirect_stdout(StringIO()) as printed:
        assert main([name, *files, *words]) == 0, run
    if "--json" in words:
        return sorted(json.loads(printed.getvalue()))
    if words[-1].endswith(".csv"):
        return Path(words[-1]).read_text("utf-8").partition("\n")[0].split(",")
    with np.load(words[-1]) as arrays:
        return sorted(arrays)
