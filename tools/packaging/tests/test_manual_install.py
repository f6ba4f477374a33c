"""The manual is installed whole, in the folder that messages name."""

import re

from test_destdir import files
from test_library_install import make

from lab import host, programs

MANUAL = host.ROOT / "Documentation"


def assert_has_the_manual(root, program):
    """The folder is the one that is built into the program."""
    (folder,) = set(re.findall(rb"/([\w/-]+)/formats\.md", (root / program).read_bytes()))
    pages = {page for page in files(MANUAL) if not page.startswith("admin-guide/")}
    assert files(root / folder.decode()) >= pages > {"formats.md", "letters.svg"}


def test_the_manual_comes_and_goes(tmp_path):
    root = tmp_path / "a card"
    host.run(["make", "-C", programs.TOOLS, f"DESTDIR={root}", "install-manual"])
    assert_has_the_manual(root, programs.on_host())

    make(root, "uninstall", "PREFIX=/usr/local")
    assert files(root) == set()
    assert not (root / "usr/local/share/doc/ledkey").exists()


def test_no_message_names_a_page_by_its_place_in_the_sources():
    sources = host.run(["git", "ls-files", ":!lab", ":!*/tests/*"], programs.TOOLS).splitlines()
    in_quotes = re.compile(r'"[^"\n]*Documentation/[^"\n]*\.md')
    assert [name for name in sources if in_quotes.search((programs.TOOLS / name).read_text())] == []
