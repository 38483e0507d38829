"""A page in Chromium, as a reader uses it."""

import json
import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

AXE = Path(sys.prefix, "node_modules/axe-core/axe.min.js")
_QUIET = ("--headless", "--disable-background-networking", "--disable-component-update")


@contextmanager
def chromium():
    programs = [shutil.which(name) for name in ("chromium", "chromedriver")]
    if not all(programs):
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = programs[0]
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for argument in _QUIET + ("--no-sandbox",) * is_root:
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(programs[1])) as driver:
        yield driver


class Reader:
    def __init__(self, driver):
        self.driver, self.visited, self.run = driver, set(), driver.execute_script

    def open(self, path, place="", width=1280, height=800):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.visited.add(path.as_uri())
        self.driver.get("about:blank")
        self.driver.get(f"{path.as_uri()}#{place}")
        return self

    def all(self, selector):
        """Those that are shown."""
        script = (
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
        )
        return self.run(script, selector)

    def one(self, selector):
        return WebDriverWait(self.driver, 10, 0.02).until(lambda _: self.all(selector))[0]

    def texts(self, selector):
        return self.run("return arguments[0].map(e => e.textContent.trim())", self.all(selector))

    def follow(self, words):
        self.driver.find_element("link text", words).click()

    def type(self, selector, text):
        self.one(selector).send_keys(webdriver.Keys.CONTROL, "a", webdriver.Keys.NULL, text)

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def wait(self, holds):
        WebDriverWait(self.driver, 10, 0.02).until(lambda _: holds())

    def shows(self, section):
        shown = "return document.querySelector('.view:not([hidden]) article')?.dataset.about"
        self.wait(lambda: self.run(shown) == section)
        return self.one("article")

    def colours(self):
        """Of the map's items, by name."""
        script = "return arguments[0].map(e => [e.dataset.name, e.getAttribute('stroke')])"
        return dict(self.run(script, self.all(".items > path")))

    def serious_findings(self):
        """By axe-core, of what is shown."""
        if not AXE.exists():
            pytest.skip("axe-core is not installed; `make test` installs it with npm")
        self.run(f"if (!window.axe) {{ {AXE.read_text('utf-8')} }}")
        script = "axe.run({resultTypes: ['violations']}).then(own => arguments[0](own.violations))"
        return [
            (own["id"], [node["html"][:120] for node in own["nodes"][:3]])
            for own in self.driver.execute_async_script(script)
            if own["impact"] in ("serious", "critical")
        ]

    def check_quiet(self):
        """The page has logged no error, and asked for nothing but itself."""
        assert self.driver.get_log("browser") == []
        events = [
            json.loads(own["message"])["message"] for own in self.driver.get_log("performance")
        ]
        asked = {
            e["params"]["request"]["url"] for e in events if e["method"].endswith("WillBeSent")
        }
        assert {url for url in asked if not url.startswith("data:")} == self.visited
