"""Render the notebooks' saved outputs into the website in _docs, and fail on a broken internal link.

It uses Quarto where that is installed, and otherwise smalldocs, which reads the same _quarto.yml.
"""

import inspect
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from operator import attrgetter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import yaml
from execnb.nbio import AttrDict, write_nb
from nbdev.frontmatter import FrontmatterProc
from nbdev.process import NBProcessor
from nbdev.processors import clean_show_doc, hide_, strip_ansi

import msgp_nb

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS, SOURCE, SITE = ROOT / "nbs", ROOT / "_proc", ROOT / "_docs"
SECTIONS = {"tutorials": "Tutorials", "reference": "Reference", "theory": "Theory", "api": "The source"}


def page_of(notebook: Path) -> Path:
    """Addresses leave out the numbers, so that they outlast a change of order."""
    return notebook.relative_to(NOTEBOOKS).with_name(re.sub(r"^\d+_", "", notebook.name))


def documented_names(notebooks: list[Path]) -> dict[str, str]:
    """The address of each name that a notebook shows with `show_doc`."""
    found = {}
    for path in notebooks:
        for name in re.findall(r'"show_doc\(([\w.]+)\)"', path.read_text(encoding="utf-8")):
            found[name] = found[name.removeprefix("Fit.")] = f"{page_of(path).as_posix()}#{name.lower()}"
    return found


def linked(text: str, depth: int, names: dict[str, str]) -> str:
    def link(found: re.Match) -> str:
        return f"[{found[0]}]({'../' * depth}{names[found[1]]})" if found[1] in names else found[0]

    text = re.sub(r"(?<=[(/])\d+_(\w+\.ipynb)", r"\1", text)
    lines = text.split("\n")
    pattern = r"(?<![\[`])`(?:msgp\.)?([\w.]+)(?:\(\))?`(?![^\[]*\]\()"
    return "\n".join(line if line.startswith(("#", ">")) else re.sub(pattern, link, line) for line in lines)


def prepare(path: Path, names: dict[str, str]) -> None:
    """Unlike nbdev's own pages, these keep the exported cells: the source is there to be read."""
    processor = NBProcessor(path, [FrontmatterProc, strip_ansi, clean_show_doc, hide_])
    processor.process()
    notebook, page = processor.nb, page_of(path)
    notebook.cells = [cell for cell in notebook.cells if cell.get("source") and "default_exp" not in cell.directives_]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = linked(cell.source, len(page.parts) - 1, names)
        elif cell.cell_type == "raw":
            cell.source = re.sub(r"output-file: .*\n", "", cell.source)
        elif name := re.search(r"^show_doc\(([\w.]+)\)", cell.source, re.MULTILINE):
            tidy_signature(cell, name[1])
        elif cell.directives_.get("echo:") == ["false"]:
            cell.source = f"#| echo: false\n{cell.source}"
        elif page.parent.name == "api" and cell.source.startswith(("import ", "from ")):
            cell.source = f"#| code-fold: true\n#| code-summary: Imports\n{cell.source}"
        elif "export" in cell.directives_ and any(address.startswith(page.as_posix()) for address in names.values()):
            # Readers come to these pages for the arguments and the examples.
            cell.source = f"#| code-fold: true\n#| code-summary: Source\n{cell.source}"
    (SOURCE / page).parent.mkdir(parents=True, exist_ok=True)
    write_nb(notebook, SOURCE / page)


def tidy_signature(cell: AttrDict, name: str) -> None:
    shown = attrgetter(name)(msgp_nb)
    parameters = inspect.signature(shown).parameters.values()
    keywords = [parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY]
    for output in cell.outputs:
        text = "".join(output["data"]["text/markdown"])
        if keywords:
            # nbdev leaves out the star before the arguments that must be given by name.
            text = re.sub(rf" +(?={keywords[0]}:)", "\n    *,\n    ", text, count=1).replace("\n\n    *,", "\n    *,")
        text = re.sub(r"(\w+)(:\w+=)<factory>", lambda found: f"{found[1]}{found[2]}{getattr(shown(), found[1])}", text)
        text = re.sub(r"\b(collections\.abc|typing|xarray\.core\.\w+|msgp_nb\.\w+)\.", "", text)
        text = re.sub(r"^(#+ .*)$", rf"\1 {{#{name.lower()}}}", text, count=1, flags=re.MULTILINE)
        output["data"] = {"text/markdown": text}


def write_config(notebooks: list[Path]) -> None:
    config, pages = yaml.safe_load((ROOT / "_quarto.yml").read_text()), [page_of(path) for path in notebooks]
    config["website"]["sidebar"]["contents"] = ["index.ipynb", "benchmarks.ipynb"] + [
        {"section": title, "contents": [page.as_posix() for page in pages if page.parent.name == folder]}
        for folder, title in SECTIONS.items()
    ]
    (SOURCE / "_quarto.yml").write_text(yaml.safe_dump(config, sort_keys=False))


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
    pages, broken = {path.resolve(): Page(path) for path in site.rglob("*.html")}, []
    for path, page in pages.items():
        for link in (parts for parts in map(urlsplit, page.links) if not parts.scheme and not parts.netloc):
            folder = site if link.path.startswith("/") else path.parent
            target = (folder / unquote(link.path).lstrip("/")).resolve() if link.path else path
            if not target.exists() or (target in pages and unquote(link.fragment) not in pages[target].anchors):
                broken.append(f"{path.relative_to(site.resolve())}: {link.geturl()}")
    return broken


def missing_files(paths: list[Path]) -> list[str]:
    """Links must also work between the files themselves, where the numbers count."""
    return [
        f"{path.relative_to(ROOT)}: {link}"
        for path in paths
        for link in re.findall(r"\]\(([\w./]+\.(?:ipynb|md|png))[#)]", path.read_text(encoding="utf-8"))
        if not (path.parent / link).exists()
    ]


def main() -> None:
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    notebooks = sorted(path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
    names = documented_names(notebooks)
    for path in notebooks:
        prepare(path, names)
    write_config(notebooks)
    shutil.copy(NOTEBOOKS / "styles.css", SOURCE)
    renderer = shutil.which("quarto") or shutil.which("smalldocs", path=Path(sys.executable).parent) or "smalldocs"
    subprocess.run([renderer, "render", SOURCE], check=True)
    shutil.move(SOURCE / SITE.name, SITE)
    if broken := broken_links(SITE) + missing_files([*notebooks, *ROOT.glob("*.md")]):
        sys.exit("Broken links:\n" + "\n".join(broken))
    print(f"Wrote {len(notebooks)} pages to {SITE.name}")


if __name__ == "__main__":
    main()
