"""Render the notebooks' saved outputs into the website in _docs, and fail on a broken link."""

import inspect
import json
import re
import shutil
import subprocess
import sys
import textwrap
from html.parser import HTMLParser
from operator import attrgetter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import yaml

import msgp_nb

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "nbs"
SOURCE = ROOT / "_proc"
SITE = ROOT / "_docs"
GUIDES = {"tutorials": "Tutorials", "reference": "Reference", "theory": "Theory"}
# Quarto fetches these from the web for any HTML output, in case it is a widget. Ours are tables.
WIDGETS = re.compile(
    r"<script[^>]*(?:/(?:jquery|require)\.min\.js[^>]*>|>define\('jquery'.*?)</script>"
)
# On these pages the code is read along, so the long docstrings are folded away beneath it.
PAPER = {f"{name}.ipynb": name for name in msgp_nb.__all__} | {"gibbs/steps.ipynb": "gibbs"}
DOCUMENTED = re.compile(
    r'^((?:def|class) ([a-zA-Z]\w*)(?:(?!\n\n).)*?"""[^\n]*)\n\n.*?"""', re.M | re.S
)
NO_QUARTO = "The site needs Quarto: install it from https://quarto.org/docs/get-started/"


def page_of(notebook: Path) -> str:
    """Addresses leave out the numbers, so that they outlast a change of order."""
    return re.sub(r"(^|/)\d+_", r"\1", notebook.relative_to(NOTEBOOKS).as_posix())


def documented_names(notebooks: list[Path]) -> dict[str, str]:
    """The address of each name that a notebook shows with `show_doc`."""
    found = {}
    for path in notebooks:
        for name in re.findall(r'"show_doc\(([\w.]+)\)', path.read_text(encoding="utf-8")):
            address = f"{page_of(path)}#{anchor_of(name)}"
            found[name] = found[name.removeprefix("Fit.")] = address
    return found


def anchor_of(name: str) -> str:
    # The prefix keeps it apart from a heading of the same name.
    return f"api-{name.replace('.', '-')}"


def linked(text: str, depth: int, names: dict[str, str]) -> str:
    def link(found: re.Match) -> str:
        return f"[{found[0]}]({'../' * depth}{names[found[1]]})" if found[1] in names else found[0]

    text = re.sub(r"(?<=[(/])\d+_(\w+\.ipynb)", r"\1", text)
    pattern = r"(?<![\[`*])`(?:msgp\.)?([\w.]+)(?:\(\))?`(?![^\[]*\]\()"
    lines = text.split("\n")
    return "\n".join(line if line[:1] == "#" else re.sub(pattern, link, line) for line in lines)


def reference_for(name: str) -> str:
    """A public name's signature and NumPy-style docstring, as Markdown."""
    shown = attrgetter(name)(msgp_nb)
    signature = inspect.signature(shown)
    plain = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    call = f"{name}{inspect.Signature(plain)}".replace("<factory>", "...")
    call = textwrap.fill(call, 90, subsequent_indent="    ")
    summary, *sections = re.split(r"\n(\w+)\n-+\n", inspect.getdoc(shown) or "")
    parts = [f"### {name} {{#{anchor_of(name)}}}", f"```python\n{call}\n```", summary]
    for title, body in zip(sections[::2], sections[1::2]):
        if title == "Examples":
            parts.append(f"```python\n{body.strip().replace('  # doctest: +SKIP', '')}\n```")
            continue
        entries = re.findall(r"^(\S.*)\n((?: +.*\n?)*)", body, re.MULTILINE)
        rows = [
            f"| `{term.replace('`', '')}` | {' '.join(meaning.split())} |"
            for term, meaning in entries
        ]
        parts.append("\n".join([f"| {title} | |", "|--|--------|", *rows]))
    return "\n\n".join(parts)


def code_options(directives: dict[str, str], code: str, has_reference: bool) -> list[str] | None:
    """Quarto's options for a cell, or None to leave it out. Exported code is there to be read."""
    is_exported = "export" in directives
    if "default_exp" in directives or ("hide" in directives and not is_exported):
        return None
    if directives.get("echo") == "false":
        return ["echo: false"]
    if all(re.match(r"import |from | +\w+,$|\)$|$", line) for line in code.split("\n")):
        title = "Imports of the module" if is_exported else "Imports of the examples"
        return ["code-fold: true", f"code-summary: {title}"]
    if is_exported and "hide" in directives:
        return ["code-fold: true", "code-summary: Details"]
    if is_exported and has_reference:
        return ["code-fold: true", "code-summary: Source"]
    return []


def prepare(path: Path, names: dict[str, str]) -> None:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    page = page_of(path)
    has_reference = any(address.startswith(f"{page}#") for address in names.values())
    heading, *cells = notebook["cells"]
    title, subtitle = re.match(r"# (.*)\n\n> (.*)", "".join(heading["source"])).groups()
    front_matter = yaml.safe_dump({"title": title, "subtitle": subtitle})
    kept = [heading | {"cell_type": "raw", "source": f"---\n{front_matter}---"}]
    for cell in cells:
        text = "".join(cell["source"])
        if shown := re.match(r"show_doc\(([\w.]+)\)", text):
            cell = {"cell_type": "markdown", "id": cell["id"], "metadata": {}}
            kept.append(cell | {"source": reference_for(shown[1])})
        elif cell["cell_type"] == "markdown":
            kept.append(cell | {"source": linked(text, page.count("/"), names)})
        else:
            directives = dict(re.findall(r"^#\| *(\w+):? *(.*)$", text, re.MULTILINE))
            code = re.sub(r"^#\|.*\n", "", text, flags=re.MULTILINE)
            if (options := code_options(directives, code, has_reference)) is None:
                continue
            if code.startswith(("import ", "from ")) and page.startswith(("tutorials", "index")):
                options = []
            module = PAPER.get(page)
            documented = DOCUMENTED.findall(code) if module else []
            code = DOCUMENTED.sub(r'\1"""', code) if module else code
            kept.append(cell | {"source": "".join(f"#| {each}\n" for each in options) + code})
            for _, name in documented:
                text = reference_for(f"{module}.{name}").split("\n", 1)[1]
                text = f"<details><summary>How to call {name}</summary>\n{text}\n\n</details>"
                kept.append({"cell_type": "markdown", "id": name, "metadata": {}, "source": text})
    kept = [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in kept]
    (SOURCE / page).parent.mkdir(parents=True, exist_ok=True)
    (SOURCE / page).write_text(json.dumps(notebook | {"cells": kept}), encoding="utf-8")


def sidebar(notebooks: list[Path]) -> list:
    """The source is listed in the order of the table on the architecture page."""

    def pages_in(folder: str) -> list[str]:
        inside = [path for path in notebooks if path.parent.name == folder]
        return [page_of(path) for path in inside if path.stem != "index"]

    (architecture,) = NOTEBOOKS.glob("reference/*architecture.ipynb")
    source: list = []
    for layer in re.findall(r'"\| \[\**`_?(\w+)`', architecture.read_text(encoding="utf-8")):
        if (NOTEBOOKS / layer).is_dir():
            source.append({"section": f"{layer}/index.ipynb", "contents": pages_in(layer)})
        else:
            source.append(f"{layer}.ipynb")
    guides = [{"section": title, "contents": pages_in(folder)} for folder, title in GUIDES.items()]
    code = {"section": "The source", "contents": [*source, "main.ipynb"]}
    return ["index.ipynb", "benchmarks.ipynb", *guides, code]


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.links: list[str] = []
        self.anchors = {"", "top"}
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.links += [value for name, value in attrs if name in ("href", "src") and value]
        self.anchors |= {value for name, value in attrs if name == "id" and value}


def broken_links(site: Path) -> list[str]:
    pages = {path.resolve(): Page(path) for path in site.rglob("*.html")}
    broken = []
    for path, page in pages.items():
        for link in map(urlsplit, page.links):
            if link.scheme or link.netloc:
                # A page must be whole without a connection.
                is_broken = link.path.endswith((".js", ".css"))
            else:
                folder = site if link.path.startswith("/") else path.parent
                target = (folder / unquote(link.path).lstrip("/")).resolve() if link.path else path
                anchors = pages[target].anchors if target in pages else {unquote(link.fragment)}
                is_broken = not target.exists() or unquote(link.fragment) not in anchors
            if is_broken:
                broken.append(f"{path.relative_to(site.resolve())}: {link.geturl()}")
    return broken


def missing_files(paths: list[Path]) -> list[str]:
    """Links must also work between the files themselves, where the numbers count."""
    pattern = r"\]\(([\w./]+\.(?:ipynb|md|png))[#)]"
    return [
        f"{path.relative_to(ROOT)}: {link}"
        for path in paths
        for link in re.findall(pattern, path.read_text(encoding="utf-8"))
        if not (path.parent / link).exists()
    ]


def main() -> None:
    if not (quarto := shutil.which("quarto")):
        sys.exit(NO_QUARTO)
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    notebooks = sorted(NOTEBOOKS.glob("*.ipynb")) + sorted(NOTEBOOKS.glob("[!.]*/*.ipynb"))
    names = documented_names(notebooks)
    for path in notebooks:
        prepare(path, names)
    config = yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))
    config["website"]["sidebar"]["contents"] = sidebar(notebooks)
    (SOURCE / "_quarto.yml").write_text(yaml.safe_dump(config, sort_keys=False), encoding="utf-8")
    shutil.copy(NOTEBOOKS / "styles.scss", SOURCE)
    subprocess.run([quarto, "render", SOURCE, "--log-level", "warning"], check=True)
    shutil.move(SOURCE / SITE.name, SITE)
    for page in SITE.rglob("*.html"):
        page.write_text(WIDGETS.sub("", page.read_text(encoding="utf-8")), encoding="utf-8")
    if broken := broken_links(SITE) + missing_files([*notebooks, *ROOT.glob("*.md")]):
        sys.exit("Broken links:\n" + "\n".join(broken))
    print(f"Wrote {len(notebooks)} pages to {SITE.name}")


if __name__ == "__main__":
    main()
