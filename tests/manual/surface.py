"""What scripts may rely on. `python -m tests.manual.surface` adds what is new to the list that is kept of it."""

import inspect
from functools import cache
from importlib import import_module

import typer.main

from interlock_ui.cli.main import app
from tests.helpers import SAMPLES

KEPT = SAMPLES / "public-names.txt"
MODULES = (
    "interlock",
    "scenarios",
    "scenarios.campaign",
    "scenarios.inspection",
    "scenarios.proof",
    "scenarios.reliability",
    "scenarios.sweep",
    "interlock_ui.report.run",
)


@cache
def commands():
    """Each with its options."""
    return {
        name: [
            word
            for each in command.params
            if not getattr(each, "hidden", False)
            for word in (*each.opts, *each.secondary_opts)
            if word.startswith("--")
        ]
        for name, command in typer.main.get_command(app).commands.items()
    }


def python_names():
    modules = {name: import_module(name) for name in MODULES}
    return {f"{name}.{each}": getattr(module, each) for name, module in modules.items() for each in module.__all__}


def surface():
    """A line for each thing, so that adding an optional argument takes no line away."""
    for command, options in commands().items():
        yield from (f"interlock {command} {option}".strip() for option in ("", *options))
    for name, thing in python_names().items():
        yield name
        parameters = inspect.signature(thing).parameters.values() if inspect.isfunction(thing) else ()
        for place, each in enumerate(parameters, 1):
            how = "by name" if each.kind is each.KEYWORD_ONLY else f"argument {place}"
            yield f"{name}: {each.name}, {how}, {'required' if each.default is each.empty else 'optional'}"


def kept():
    return set(KEPT.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    KEPT.write_text("".join(f"{line}\n" for line in sorted(kept() | set(surface()))), encoding="utf-8")
