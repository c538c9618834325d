"""A headless Chromium that reaches no network, for the tests and the manual's pictures."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

DRIVER = shutil.which("chromedriver")
BROWSER = shutil.which("google-chrome") or shutil.which("chromium")
_FLAGS = (
    "--headless",
    "--no-sandbox",  # which root cannot have; it opens only pages of our own
    "--disable-dev-shm-usage",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--disable-background-networking",
    "--disable-component-update",
    "--hide-scrollbars",
    "--window-size=1366,1000",
)


@contextmanager
def chromium() -> Iterator[Any]:
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in _FLAGS:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as browser:
        yield browser


def errors_of(browser: Any) -> list[str]:
    """In its console, since the last call."""
    return [own["message"] for own in browser.get_log("browser") if own["level"] == "SEVERE"]


def show(browser: Any, page: Path) -> None:
    """Returns when the page is drawn."""
    from selenium.webdriver.support.wait import WebDriverWait

    def is_drawn(_: Any) -> bool:
        if errors := errors_of(browser):
            raise RuntimeError("\n".join(errors))
        return bool(browser.find_elements("css selector", "body.drawn"))

    browser.get(page.resolve().as_uri())
    WebDriverWait(browser, 120, 0.1).until(is_drawn)
