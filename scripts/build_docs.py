"""Render the notebooks' saved outputs into the website in _docs, and fail on a broken link."""

import json
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import yaml

from book import reference
from book.contents import CHAPTERS, NOTEBOOKS, ROOT, notebooks, page_of, sidebar
from book.links import faults_of, missing_files
from book.pages import front_matter, linked, prepared

SOURCE = ROOT / "_proc"
SITE = ROOT / "_docs"
KATEX = "katex@0.16.11"
# Quarto fetches these from the web for any HTML output, in case it is a widget. Ours are tables.
WIDGETS = re.compile(
    r"<script[^>]*(?:/(?:jquery|require)\.min\.js[^>]*>|>define\('jquery'.*?|polyfill[^>]*>)</script>"
)


def program(name: str, address: str) -> str:
    return shutil.which(name) or sys.exit(f"The site needs {name}: install it from {address}")


def write(name: str, text: str) -> None:
    (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
    (SOURCE / name).write_text(text, encoding="utf-8")


def write_source() -> None:
    for path in notebooks():
        write(f"{page_of(path)}.ipynb", json.dumps(prepared(path)))
    for page, title, text in reference.pages():
        write(f"{page}.qmd", f"{front_matter(title=title)}\n\n{linked(text, page)}\n")
    config = yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))
    config["website"]["sidebar"]["contents"] = sidebar(reference.contents())
    write("_quarto.yml", yaml.safe_dump(config, sort_keys=False))
    for path in [NOTEBOOKS / "styles.scss", *NOTEBOOKS.glob("*.png")]:
        shutil.copy(path, SOURCE)


def add_katex() -> None:
    """The site serves it itself, so that formulas need no connection."""
    command = [program("npm", "https://nodejs.org"), "pack", "--silent", KATEX]
    subprocess.run(command, cwd=SOURCE, check=True, stdout=subprocess.DEVNULL)
    wanted = r"package/(?:dist/)?(katex\.min\.(?:js|css)|fonts/[\w-]+\.woff2|LICENSE)"
    (SITE / "katex" / "fonts").mkdir(parents=True)
    with tarfile.open(next(SOURCE.glob("katex-*.tgz"))) as archive:
        for name in archive.getnames():
            if found := re.fullmatch(wanted, name):
                (SITE / "katex" / found[1]).write_bytes(archive.extractfile(name).read())


def finish(page: Path) -> None:
    to_root = "../" * (len(page.relative_to(SITE).parts) - 1)
    text = WIDGETS.sub("", page.read_text(encoding="utf-8"))
    text = text.replace("https://katex.invalid/", f"{to_root}katex/")
    page.write_text(text.replace('.download"', '.ipynb"'), encoding="utf-8")


def rank_search() -> None:
    """The search favours a field that equals the query, and the earlier of two entries alike."""
    entries = json.loads((SITE / "search.json").read_text(encoding="utf-8"))
    pages = {address.replace(".qmd", ".html") for address in reference.addresses().values()}
    for entry in entries:
        if entry["href"] in pages and "#" not in entry["href"]:
            entry["section"] = entry["title"].split(".")[-1]
    entries.sort(key=lambda entry: entry["href"] not in pages)
    (SITE / "search.json").write_text(json.dumps(entries), encoding="utf-8")


def main() -> None:
    quarto = program("quarto", "https://quarto.org/docs/get-started/")
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    write_source()
    subprocess.run([quarto, "render", SOURCE, "--log-level", "warning"], check=True)
    shutil.move(SOURCE / SITE.name, SITE)
    add_katex()
    for path in notebooks():
        if page_of(path) in CHAPTERS:
            copy = SITE / "notebooks" / f"{page_of(path)}.ipynb"
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
    pages = list(SITE.rglob("*.html"))
    for page in pages:
        finish(page)
    rank_search()
    if faults := faults_of(SITE) + missing_files([*notebooks(), *ROOT.glob("*.md")]):
        sys.exit("The site has faults:\n" + "\n".join(faults))
    print(f"Wrote {len(pages)} pages to {SITE.name}")


if __name__ == "__main__":
    main()
