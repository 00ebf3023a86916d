"""The reference: a page for each public name, and one for the command line."""

import argparse
import doctest
import inspect
import re
import textwrap
from collections.abc import Iterator
from operator import attrgetter
from typing import Any, Literal, get_args, get_origin

import msgp_nb
from book.contents import FIVE_PARTS
from msgp_nb._cli.parser import make_parser

MODULES = list(FIVE_PARTS.values())
COMMAND_LINE = "reference/command_line"


def member(name: str) -> Any:
    return attrgetter(name)(msgp_nb)


def _methods(owner: str) -> list[str]:
    own = vars(member(owner)).items()
    public = [name for name, each in own if inspect.isfunction(each) and name[0] != "_"]
    return [f"{owner}.{name}" for name in public if not name.startswith("set_")]


def _groups() -> dict[str, list[str]]:
    names = [name for name in msgp_nb.__all__ if name not in MODULES]
    classes = [name for name in names if inspect.isclass(member(name))]
    return {
        "Functions": [name for name in names if name not in classes],
        "The fit": ["Fit", *_methods("Fit")],
        "Kernels": [name for name in classes if issubclass(member(name), msgp_nb.Kernel)],
        "Other classes and modules": ["MSGPRegressor", *MODULES],
    }


def _names_on(page: str) -> list[str]:
    if page in MODULES:
        return [f"{page}.{name}" for name in member(page).__all__]
    return _methods(page) if page == "MSGPRegressor" else []


def _address(name: str) -> str:
    # Some file systems could not tell `fit` from `Fit`.
    return f"reference/{'class-' * inspect.isclass(member(name))}{name.replace('.', '-')}"


def addresses() -> dict[str, str]:
    found = {}
    for names in _groups().values():
        for name in names:
            found[name] = f"{_address(name)}.qmd"
            found |= {each: f"{found[name]}#{each.split('.')[1]}" for each in _names_on(name)}
    return found


def contents() -> list:
    sections = [
        {"section": title, "contents": [f"{_address(name)}.qmd" for name in names]}
        for title, names in _groups().items()
    ]
    return [*sections, f"{COMMAND_LINE}.qmd"]


def example_of(name: str) -> str:
    """The docstring's example as a script, with what it prints in comments."""
    lines = []
    for example in doctest.DocTestParser().get_examples(inspect.getdoc(member(name)) or ""):
        lines.append(example.source.replace("  # doctest: +SKIP", "").rstrip())
        lines += [f"# {line}" for line in example.want.splitlines()]
    code = "\n".join(lines)
    imports = {"np": "import numpy as np", "msgp": "import msgp_nb as msgp"}
    imports |= {module: f"from msgp_nb import {module}" for module in MODULES}
    needed = [line for used, line in imports.items() if re.search(rf"(?<![.\w]){used}\.", code)]
    return "\n".join([*needed, "", code]).strip()


def _literals(annotation: Any) -> Iterator[str]:
    if get_origin(annotation) is Literal:
        yield from (f'`"{each}"`' for each in get_args(annotation))
    else:
        for each in get_args(annotation):
            yield from _literals(each)


def _table(header: list[str], widths: list[int], rows: list[list[str]]) -> str:
    rule = "|".join("-" * width for width in widths)
    header_line, *lines = (
        " | ".join(cell.replace("|", r"\|") for cell in row) for row in [header, *rows]
    )
    return "\n".join([f"| {header_line} |", f"|{rule}|", *(f"| {line} |" for line in lines)])


def _parameter_row(term: str, meaning: str, signature: inspect.Signature) -> list[str]:
    parameters = [signature.parameters.get(name) for name in term.split(", ")]
    choices = [choice for each in parameters if each for choice in _literals(each.annotation)]
    missing = [choice for choice in choices if choice not in meaning]
    if missing:
        meaning += f" It may be {' or '.join(choices)}."
    return [", ".join(f"`{name}`" for name in term.split(", ")), meaning]


def entry_for(name: str) -> str:
    """A public name's signature and NumPy-style docstring, as Markdown."""
    signature = inspect.signature(member(name))
    plain = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    call = f"{name}{inspect.Signature(plain)}".replace("<factory>", "...")
    call = textwrap.fill(call, 90, subsequent_indent="    ")
    summary, *sections = re.split(r"\n(\w+)\n-+\n", inspect.getdoc(member(name)) or "")
    parts = [summary] if name == "Fit" else [f"```python\n{call}\n```", summary]
    for title, body in zip(sections[::2], sections[1::2]):
        if title == "Examples":
            parts.append(f"**Example**\n\n```python\n{example_of(name)}\n```")
            continue
        entries = re.findall(r"^(\S.*)\n((?: +.*\n?)*)", body, re.MULTILINE)
        rows = [
            _parameter_row(term.replace("`", ""), " ".join(meaning.split()), signature)
            for term, meaning in entries
        ]
        parts.append(_table([title, ""], [2, 8], rows))
    return "\n\n".join(parts)


def _page_for(name: str) -> str:
    if name in MODULES:
        chapter = next(page for page, module in FIVE_PARTS.items() if module == name)
        parts = [f"[Its part of the paper](../{chapter}.ipynb) explains this module."]
    else:
        parts = [entry_for(name)]
    if name == "Fit":
        rows = [
            [f"`{each}`", (inspect.getdoc(member(each)) or "").split("\n")[0]]
            for each in _methods(name)
        ]
        parts.append(_table(["method", "what it does"], [3, 7], rows))
    for each in _names_on(name):
        parts += [f"## {each} {{#{each.split('.')[1]}}}", entry_for(each)]
    return "\n\n".join(parts)


def _option_row(action: argparse.Action) -> list[str]:
    value = "" if action.nargs == 0 else action.metavar or action.dest.upper()
    flags = ", ".join(f"`{each}`" for each in action.option_strings) or "the input"
    choices = ", ".join(str(value).split("|")) if action.option_strings else "FILE"
    meaning = (action.help or "") % {"default": action.default}
    return [flags, choices, re.sub(r"--[\w-]+", r"`\g<0>`", meaning)]


def _command_line() -> str:
    """Each option is explained under the first command that takes it."""
    commands = next(each for each in make_parser()._actions if each.dest == "command")
    parts = ["[Files and the command line](../tutorials/files.ipynb) is the tutorial."]
    seen = []
    for name, parser in commands.choices.items():
        rows = [_option_row(each) for each in parser._actions if each.dest != "help"]
        parts += [f"## msgp {name}", f"{parser.description[0].upper()}{parser.description[1:]}."]
        parts.append(
            _table(["option", "value", "meaning"], [3, 3, 6], [r for r in rows if r not in seen])
        )
        if known := [row[0] for row in rows if row in seen]:
            parts.append(f"As above: {', '.join(known)}.")
        seen += rows
    return "\n\n".join(parts)


def pages() -> Iterator[tuple[str, str, str]]:
    """Each one's address, title and text."""
    for names in _groups().values():
        for name in names:
            yield _address(name), name, _page_for(name)
    yield COMMAND_LINE, "Commands and options", _command_line()
