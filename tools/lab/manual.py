"""The examples of the users' pages, for the tests that run them."""

import re
from typing import NamedTuple

from . import host

PAGES = (
    "README", "install", "packaging", "boxes", "modules", "using", "clock", "programming",
    "recipes", "troubleshooting", "other-drivers", "node", "changelog",
)  # fmt: skip
DRAWING = "text"
MORE_OUTPUT = "...\n"
HEADING_OR_BLOCK = re.compile(
    r"^#+ (?P<heading>[^\n]*)"
    r"|(?:as `(?P<path>[~/]\S+)`:\n\n)?^ *```(?P<language>\w*)\n(?P<text>.*?)^ *```$",
    re.M | re.S,
)


class Block(NamedTuple):
    """A file if "as `PATH`:" comes before it, and otherwise commands."""

    path: str
    text: str
    # What a `console` block shows below its command
    output: str | None = None

    @property
    def lines(self) -> list[str]:
        return self.text.replace("\\\n", "").splitlines()

    def check(self, status: int, printed: str) -> None:
        """Fail unless the commands have succeeded, and have printed what the page shows."""
        wanted = printed if self.output is None else self.output
        if wanted.endswith(f"\n{MORE_OUTPUT}"):
            printed = printed[: len(wanted) - len(MORE_OUTPUT)] + MORE_OUTPUT
        if status or printed != wanted:
            raise host.LabError(f"status {status} and this output from: {self.text}\n{printed}")


def read(page: str) -> str:
    return (host.ROOT / ("" if page == "README" else "Documentation") / f"{page}.md").read_text()


def sections(text: str) -> dict[str, list[Block]]:
    """The examples under each heading that has any."""
    found: dict[str, list[Block]] = {}
    heading = ""
    for match in HEADING_OR_BLOCK.finditer(text):
        if match["heading"]:
            heading = match["heading"]
        elif match["language"] == "console":
            command, _, output = match["text"].removeprefix("$ ").partition("\n")
            found.setdefault(heading, []).append(Block("", command, output))
        elif match["language"] != DRAWING:
            found.setdefault(heading, []).append(Block(match["path"] or "", match["text"]))
    return found


def examples(page: str, heading: str, count: int) -> list[Block]:
    """The examples under a heading. A test that calls this, with literals, runs all of them."""
    blocks = sections(read(page)).get(heading, [])
    if len(blocks) != count:
        raise host.LabError(f"{page}.md has {len(blocks)} examples under {heading!r}, not {count}")
    return blocks


def table(page: str, heading: str) -> list[list[str]]:
    """The cells of the first table after a heading, without its head."""
    section = read(page).partition(f"# {heading}\n")[2]
    rows = section.partition("---|\n")[2].partition("\n\n")[0].splitlines()
    return [[cell.strip(" `") for cell in row.strip("|").split("|")] for row in rows]
