"""Usage: browser.py REPORT [FRAGMENT]

Opens an HTML report in headless Chromium and prints what it shows: a line for each row, paragraph or line of
source, a mark as {VERDICT TEXT}, and a link as <FRAGMENT>. CHROMIUM names another browser.
"""

import os
import subprocess
import sys
import tempfile
from html.parser import HTMLParser
from pathlib import Path

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--dump-dom"]
BLOCKS = {"h1", "h2", "h3", "p", "li", "tr", "div", "label", "article", "nav", "button"}


class Outline(HTMLParser):
    def __init__(self):
        super().__init__()
        self.text = ""
        self.is_shown = True

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        self.is_shown = tag not in ("script", "style", "title", "noscript", "option")
        if tag in BLOCKS:
            self.text += "\n> " if attributes.get("class") == "line selected" else "\n"
        elif tag in ("td", "th", "code"):
            self.text += " | "
        elif tag == "mark":
            self.text += "{" + attributes["class"] + " "
        elif tag == "a":
            self.text += "<" + attributes["href"] + ">"

    def handle_endtag(self, tag):
        self.is_shown = True
        if tag == "mark":
            self.text += "}"

    def handle_data(self, data):
        if self.is_shown:
            self.text += data


def main(report, fragment=""):
    # Chromium refuses to start its sandbox as root.
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory() as profile:
        command = [os.environ.get("CHROMIUM", "chromium"), *FLAGS, *as_root, f"--user-data-dir={profile}",
                   f"{Path(report).resolve().as_uri()}#{fragment}"]
        browser = subprocess.run(command, capture_output=True, env={**os.environ, "HOME": profile})
    if browser.returncode:
        sys.exit(browser.stderr.decode(errors="replace"))
    outline = Outline()
    outline.feed(browser.stdout.decode())
    lines = [line for line in outline.text.split("\n") if line.strip()]
    sys.stdout.buffer.write("\n".join(lines + [""]).encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
