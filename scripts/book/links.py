"""Find broken links, and pictures without alt text."""

import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from book.contents import ROOT


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.links: list[str] = []
        self.anchors = {"", "top"}
        self.lacks_alt_text = False
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.links += [value for name, value in attrs if name in ("href", "src") and value]
        self.anchors |= {value for name, value in attrs if name == "id" and value}
        self.lacks_alt_text |= tag == "img" and not dict(attrs).get("alt")


def faults_of(site: Path) -> list[str]:
    pages = {path.resolve(): Page(path) for path in site.rglob("*.html")}
    broken = []
    for path, page in pages.items():
        if page.lacks_alt_text:
            broken.append(f"{path.relative_to(site.resolve())}: a picture lacks #| fig-alt")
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
