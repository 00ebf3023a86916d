"""Read the website in _docs in a browser: its search, its way through the paper, and its width.

    python scripts/check_site.py

It uses each of Chromium and Firefox whose driver is installed.
"""

import os
import shutil
import sys
import threading
from collections.abc import Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webdriver import WebDriver
from selenium.webdriver.support.wait import WebDriverWait

from book.contents import CHAPTERS, FIVE_PARTS, ROOT

SEARCHES = {
    "Fit.predict": "Fit-predict",
    "predict": "Fit-predict",
    "cross_validate": "cross_validate",
    "average": "Fit-average",
}
PHONE = 375


class Server(ThreadingHTTPServer):
    request_queue_size = 128  # A page asks for more files at once than the default allows


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments: object) -> None:
        pass


def browsers() -> Iterator[WebDriver]:
    if driver := shutil.which("chromedriver"):
        chrome = webdriver.ChromeOptions()
        for flag in ("--headless", "--disable-background-networking"):
            chrome.add_argument(flag)
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            chrome.add_argument("--no-sandbox")  # As root it does not start otherwise
        yield webdriver.Chrome(chrome, webdriver.ChromeService(driver))
    if (driver := shutil.which("geckodriver")) and (program := shutil.which("firefox")):
        firefox = webdriver.FirefoxOptions()
        firefox.add_argument("--headless")
        # In conda-forge's package, that is only a script which starts the real one.
        real = Path(program).parent / "FirefoxApp" / "firefox"
        firefox.binary_location = str(real) if real.exists() else program
        yield webdriver.Firefox(firefox, webdriver.FirefoxService(driver))


def first_result(browser: WebDriver, query: str) -> str:
    wait = WebDriverWait(browser, 30)
    wait.until(lambda each: each.find_element(By.CLASS_NAME, "aa-DetachedSearchButton")).click()
    wait.until(lambda each: each.find_element(By.CLASS_NAME, "aa-Input")).send_keys(query)
    # The results change with each letter, and their links carry the query so far.
    script = """
        const address = document.querySelector(".aa-Item a")?.href;
        return address && new URL(address).searchParams.get("q") == arguments[0] && address;
    """
    return wait.until(lambda each: each.execute_script(script, query))


def check_search(browser: WebDriver, site: str) -> None:
    for query, page in SEARCHES.items():
        browser.get(f"{site}/index.html")
        first = first_result(browser, query)
        assert f"/reference/{page}.html" in first, f"searching for {query} finds {first} first"


def check_paper(browser: WebDriver, site: str) -> None:
    browser.get(f"{site}/index.html")
    for page in FIVE_PARTS:
        link = browser.find_element(By.CSS_SELECTOR, ".nav-page-next a").get_attribute("href")
        assert link == f"{site}/{page}.html", f"{browser.current_url} leads to {link}"
        browser.get(link)
        formulas, drawn, failed = (
            len(browser.find_elements(By.CLASS_NAME, name))
            for name in ("math", "katex", "katex-error")
        )
        assert formulas == drawn > 0 == failed, f"{page} has formulas that are not drawn"


def check_width(browser: WebDriver, site: str) -> None:
    """In a frame, since a window cannot be as narrow as a phone."""
    browser.get(f"{site}/index.html")
    script = """
        const [address, width, done] = arguments;
        const frame = document.createElement("iframe");
        frame.style.width = `${width}px`;
        frame.onload = () => {
            const page = frame.contentDocument.documentElement;
            done(page.scrollWidth - page.clientWidth);
            frame.remove();
        };
        frame.src = address;
        document.body.append(frame);
    """
    for page in ["index", "benchmarks", "reference/fit", "reference/command_line", *CHAPTERS]:
        excess = browser.execute_async_script(script, f"{site}/{page}.html", PHONE)
        assert excess <= 1, f"{page} is {excess} pixels wider than a phone"


def main() -> None:
    handler = partial(QuietHandler, directory=ROOT / "_docs")
    server = Server(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    names = []
    for browser in browsers():
        with browser:
            browser.set_window_size(1400, 900)
            for check in (check_search, check_paper, check_width):
                check(browser, f"http://127.0.0.1:{server.server_port}")
            names.append(browser.name)
    if not names:
        sys.exit("This needs chromedriver, or firefox with geckodriver.")
    print(f"The site works in {' and '.join(names)}")


if __name__ == "__main__":
    main()
