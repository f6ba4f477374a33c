"""The manual's generated files and links, and the pages that go into a kernel tree."""

import re
import shutil
import textwrap

import pytest

from lab import attached, host, kernel, pages
from lab.guest import boot
from lab.panel import plain_panel
from lab.rig import POWER_ON_SECONDS, Rig

PAGES = [host.ROOT / "README.md", *sorted(pages.FOLDER.glob("*.md"))]
ABI = pages.FOLDER / "ABI"
GUIDE = pages.FOLDER / "admin-guide/auxdisplay/ledkey.rst"
RASPBERRY_PI = 'label = "pinctrl-bcm2711"; ngpios = <58>; ledkey,lines = <23 24 25>;'


def test_the_list_of_boxes_is_fresh():
    assert (pages.FOLDER / "box-list.md").read_text() == pages.box_list(), "run 'make pages'"


def test_the_pictures_are_fresh():
    for name, text in pages.pictures().items():
        assert (pages.FOLDER / name).read_text() == text, "run 'make pages'"


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text())


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)]+)\)", prose(page))
    assert [link for link in links if not resolves(page, link)] == []


def get_abi(*arguments):
    script = kernel.source(kernel.DEFAULT) / "scripts/get_abi.pl"
    return host.run(["perl", script, *arguments, "--dir", ABI])


def test_the_kernels_script_parses_the_abi():
    assert get_abi("validate") == ""
    assert "testing/dev-ledkey" in get_abi("search", "ledkeyN")


@pytest.fixture(scope="module")
def guides_panel(linux):
    """The panel that the example in the kernel's guide makes."""
    panel = plain_panel("tm1637", "display")
    panel.sim_extra = RASPBERRY_PI
    (example,) = re.findall(r"code-block:: sh\n\n((?:   .*\n)+)", GUIDE.read_text())
    with boot(panel.sim_node(), linux) as guest:
        guest.run(f"{attached.LOAD}\nrmmod ledkey-attach")
        guest.run(textwrap.dedent(example))
        guest.sleep(POWER_ON_SECONDS)
        yield Rig(guest, panel)


def test_the_guides_example_lights_a_panel(guides_panel):
    assert guides_panel.lit() == guides_panel.picture("PLAY")
    assert guides_panel.take_breaches() == ""


def test_the_abi_names_each_file_and_counter_of_the_simulator(guides_panel):
    listing = f"cd {guides_panel.sim}; ls . board faults readings | grep -v :"
    of_any_device = {"driver", "driver_override", "modalias", "of_node", "power", "subsystem"}
    names = {
        name
        for name in guides_panel.guest.run(listing).split()
        if name not in {*of_any_device, "uevent"} and not name.startswith("gpio")
    }
    described = set(re.findall(r"\w+", (ABI / "testing/sysfs-platform-ledkey-sim").read_text()))
    assert "tau_ns" in names
    assert {*names, *guides_panel.counters()} - described == set()


@pytest.mark.lengthy
def test_the_kernels_sphinx_builds_the_guide_and_the_abi(tmp_path):
    # The kernel's configuration warns if it finds no dot or no converter of SVG.
    host.require("python3-sphinx", "python3-yaml", "graphviz", "librsvg2-bin")
    tree = kernel.source(kernel.DEFAULT)
    shutil.copy(GUIDE, tmp_path)
    (tmp_path / "abi.rst").write_text("===\nABI\n===\n\n" + get_abi("rest", "--rst-source"))
    (tmp_path / "index.rst").write_text("Index\n=====\n\n.. toctree::\n\n   ledkey\n   abi\n")
    sphinx = ["env", f"srctree={tree}", "/usr/bin/python3", "-B", "-m", "sphinx"]
    host.run([*sphinx, "-W", "--keep-going", "-c", tree / "Documentation", ".", "html"], tmp_path)
    assert "pinctrl-bcm2711" in (tmp_path / "html/ledkey.html").read_text()
    assert "LEDKEY_SET_SPAN" in (tmp_path / "html/abi.html").read_text()
