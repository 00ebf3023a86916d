"""From a notebook to the page that Quarto renders."""

import inspect
import json
import re
from pathlib import Path

import yaml

import msgp_nb
from book.contents import CHAPTERS, FIVE_PARTS, LOOKUP, page_of
from book.reference import MODULES, addresses

ADDRESSES = addresses()
# On the five parts' pages the code is read along, so the long docstrings are left to the reference.
DOCUMENTED = re.compile(
    r'^((?:def|class) [a-zA-Z]\w*(?:(?!\n\n).)*?"""[^\n]*)\n\n.*?"""', re.M | re.S
)
DOWNLOAD = (
    '::: {{.download}}\n[Download this notebook]({address}){{download="{name}.ipynb"}}. It runs '
    'after `pip install -e ".[notebooks]"` in a clone of the repository.\n:::'
)


def _names_for(page: str) -> dict[str, str]:
    """What a name in backticks means on this page. One that could mean two things gets no link."""
    names = {f"msgp.{name}": address for name, address in ADDRESSES.items()}
    for name, address in ADDRESSES.items():
        if "." in name:
            names[name] = names[name.replace("Fit.", "fit.")] = address
    module = (FIVE_PARTS | {f"reference/{name}": name for name in MODULES}).get(page)
    is_for_users = page in ("index", *CHAPTERS, *LOOKUP) or page.startswith("reference/")
    if not is_for_users:
        return names
    bare = [name.split(".")[-1] for name in ADDRESSES if not name.startswith("MSGPRegressor.")]
    options = inspect.signature(msgp_nb.fit).parameters
    for name, address in ADDRESSES.items():
        owner, _, last = name.rpartition(".")
        is_plain = bare.count(last) == 1 and last not in options and owner not in MODULES
        if owner == module or (is_plain and owner in ("", "Fit") and not (module and owner)):
            names[last] = address
    return names


def linked(text: str, page: str) -> str:
    names = _names_for(page)

    def link(found: re.Match) -> str:
        address = names.get(found[1])
        if address is None or address == f"{page}.qmd":
            return found[0]
        return f"[{found[0]}]({'../' * page.count('/')}{address})"

    text = re.sub(r"(?<=[(/])\d+_(\w+\.ipynb)", r"\1", text)
    text = re.sub(r"!\[(.*)\](\(.*\))", r'![]\2{fig-alt="\1"}', text)
    pattern = r"(?<![\[`*])(?<!package )`([\w.]+)(?:\([^`]*\))?`(?![^\[]*\]\()"
    lines = text.split("\n")
    return "\n".join(line if line[:1] == "#" else re.sub(pattern, link, line) for line in lines)


def front_matter(**fields: object) -> str:
    return f"---\n{yaml.safe_dump(fields)}---"


def _code_options(directives: dict[str, str], code: str, page: str) -> list[str] | None:
    """Quarto's options for a cell, or None to leave it out. Exported code is there to be read."""
    is_exported = "export" in directives
    if "default_exp" in directives or ("hide" in directives and not is_exported):
        return None
    options = [f"{name}: {directives[name]}" for name in ("echo", "fig-alt") if name in directives]
    is_imports = all(re.match(r"import |from | +\w+,$|\)$|$", line) for line in code.split("\n"))
    if is_imports and not page.startswith(("tutorials", "index")):
        title = "Imports of the module" if is_exported else "Imports of the examples"
        return ["code-fold: true", f"code-summary: {title}"]
    if is_exported and "hide" in directives:
        return ["code-fold: true", "code-summary: Details"]
    return options


def prepared(path: Path) -> dict:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    page = page_of(path)
    heading, *cells = notebook["cells"]
    title, subtitle = re.match(r"# (.*)\n\n> (.*)", "".join(heading["source"])).groups()
    kept = [heading | {"cell_type": "raw", "source": front_matter(title=title, subtitle=subtitle)}]
    if page in CHAPTERS:
        # Quarto would turn a link to a notebook into one to its page.
        address = f"{'../' * page.count('/')}notebooks/{page}.download"
        source = DOWNLOAD.format(address=address, name=page.split("/")[-1])
        kept.append(heading | {"id": "download", "source": source})
    for cell in cells:
        text = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            kept.append(cell | {"source": linked(text, page)})
            continue
        directives = dict(re.findall(r"^#\| *([\w-]+):? *(.*)$", text, re.MULTILINE))
        code = re.sub(r"^#\|.*\n", "", text, flags=re.MULTILINE)
        if page in FIVE_PARTS:
            code = DOCUMENTED.sub(r'\1"""', code)
        if (options := _code_options(directives, code, page)) is not None:
            kept.append(cell | {"source": "".join(f"#| {each}\n" for each in options) + code})
    kept = [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in kept]
    return notebook | {"cells": kept}
