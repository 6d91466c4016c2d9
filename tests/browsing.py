"""A server of our own on loopback, and a headless browser to look at it with."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

_FLAGS = """headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update
disable-sync disable-dev-shm-usage no-proxy-server"""


@contextmanager
def serving(*options):
    command = [sys.executable, "-m", "sed", "serve", "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


class Page(webdriver.Chrome):
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or ""
        # Chromium will not start as root with its sandbox.
        for flag in _FLAGS.split() + ["no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(f"--{flag}")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        super().__init__(options, webdriver.ChromeService(shutil.which("chromedriver")))

    def sized(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def one(self, selector):
        return self.find_element("css selector", selector)

    def texts(self, selector):
        return self.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
        )

    def until(self, condition):
        WebDriverWait(self, 30, 0.02).until(lambda _: condition())

    def settled(self):
        self.until(lambda: self.texts("body[aria-busy=false] #picture > *"))

    def visit(self, address):
        self.get(address)
        self.settled()

    def press(self, selector):
        self.one(selector).click()
        self.settled()

    def say(self, text):
        self.one("#text").send_keys(text + "\n")
        self.settled()
