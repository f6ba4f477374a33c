"""Every entry against its sources, on the kernel's trees and on the simulator."""

import functools
import re
import shutil

import pytest

from catalogue.tests.printed_overlays import (
    LINES,
    board,
    card,
    entries,
    ledkeyctl,
    nodes,
    numbers,
    overlay,
    own_pins,
    stored_node,
)
from catalogue.tests.source_wirings import WIRINGS
from lab import host, kernel, trees
from lab.datasheets import CHIPS
from lab.guest import boot
from lab.panel import Panel
from lab.rig import POWER_ON_SECONDS, Rig

PULL_UP, ACTIVE_LOW = 16, 1
SAME_CHIP = {"fd628": "tm1628", "ht1628": "tm1628", "aip1628": "tm1628", "fd650": "tm1650"}
WITHOUT_COLON = ("h9-x3", "vontar-dq08")
HEADERS = {"gxbb": "gxbb", "gxl": "gxl", "g12": "g12a", "s4": "s4"}

# The newest kernel's tree for a box, or else for its SoC
TREES = {
    "a95x-f3-air": "arm64/amlogic/meson-sm1-a95xf3-air",
    "beelink-a1": "arm64/rockchip/rk3328-a1",
    "h96-max-x3": "arm64/amlogic/meson-sm1-h96-max",
    "tanix-tx3-mini": "arm64/amlogic/meson-gxl-s905w-tx3-mini",
    "tanix-tx9-pro-1": "arm64/amlogic/meson-gxm-tx9-pro",
    "Meson8": "arm/amlogic/meson8m2-mxiii-plus",
    "S905": "arm64/amlogic/meson-gxbb-p200",
    "S905D": "arm64/amlogic/meson-gxl-s905d-p231",
    "S905W": "arm64/amlogic/meson-gxl-s905w-p281",
    "S905X": "arm64/amlogic/meson-gxl-s905x-p212",
    "GXL": "arm64/amlogic/meson-gxl-s905x-p212",
    "S912": "arm64/amlogic/meson-gxm-q201",
    "S905X2": "arm64/amlogic/meson-g12a-x96-max",
    "S905X3": "arm64/amlogic/meson-sm1-x96-air",
    "S922X": "arm64/amlogic/meson-g12b-gtking",
    "S905W2": "arm64/amlogic/meson-s4-s805x2-aq222",
    "S905X5M": "arm64/amlogic/amlogic-s7d-s905x5m-bm202",
    "RK3229": "arm/rockchip/rk3229-xms6",
    "RK3318": "arm64/rockchip/rk3318-a95x-z2",
    "RK3528": "arm64/rockchip/rk3528-rock-2f",
    "RK3566": "arm64/rockchip/rk3566-box-demo",
    "RK3588": "arm64/rockchip/rk3588-h96-max-v58",
    "H6": "arm64/allwinner/sun50i-h6-tanix-tx6",
    "H313": "arm64/allwinner/sun50i-h313-x96q",
    "H616": "arm64/allwinner/sun50i-h616-x96-mate",
    "H618": "arm64/allwinner/sun50i-h618-transpeed-8k618-t",
    "H728": "arm64/allwinner/sun55i-h728-x96qpro+",
    # An entry without a SoC has the numbers of some Amlogic.
    "unknown": "arm64/amlogic/meson-gxl-s905x-p212",
}
# These trees, which are other boxes', give one of the entry's pads to something else.
REFUSED = {
    "andowl-q96x", "eachlink-x3-mini", "elebao-x3-pro-s905x3", "h9-x3", "hk1-rbox-k8s", "mxv-plus",
    "t10-pro", "t10max", "t95x2-s905x2", "trident-t527", "vontar-dq08", "x88-king-x99-max",
    "x88-pro-13", "z69-pro", "h96-max-m1",
}  # fmt: skip


@functools.cache
def boxes():
    return {name: entry for name, entry in entries().items() if "module" not in entry}


def test_entries_are_sorted_and_name_their_evidence():
    written = re.findall(r"(?m)^\[(.*)\]", (host.ROOT / "tools/data/boxes.conf").read_text())
    assert written == sorted(written) == list(entries())
    assert len({name.replace("-", "") for name in written}) == len(written)
    assert all(entry["source"] for entry in entries().values())
    for entry in boxes().values():
        assert re.match("(reported to work|not confirmed by an owner).*not tested", entry["trust"])


def test_the_built_in_entries_pass_the_checks_of_a_users_own(tmp_path):
    """The program does not check them as it runs."""
    (tmp_path / "etc/ledkey").mkdir(parents=True)
    shutil.copy(host.ROOT / "tools/data/boxes.conf", tmp_path / "etc/ledkey")
    done = ledkeyctl("boards", f"--root={tmp_path}")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("your own") == len(boxes())


def test_every_entry_has_an_expected_wiring():
    assert set(WIRINGS) - set(boxes()) == {"t95m-s905x-2"}
    assert not set(boxes()) - set(WIRINGS)


def test_every_overlay_of_a_module_is_listed():
    overlays = {path.stem for path in (host.ROOT / "dt-bindings/overlays").glob("*.dts")}
    assert set(entries()) - set(boxes()) == overlays | {"lkm1638", "qyf-swapped"}


def test_at_least_90_entries_ask_nothing():
    """The next test passes no option for these."""
    assert sum(not WIRINGS[name].options for name in boxes()) >= 90


@pytest.mark.parametrize("name", WIRINGS)
def test_an_entry_has_the_wiring_of_its_source(name):
    wiring = WIRINGS[name]
    panel = overlay(board(name, *wiring.options))
    assert panel.soc == (wiring.family or "gxbb")
    assert panel.lines == wiring.lines
    flags = [pin[-1] for pin in panel.pins]
    assert flags == ([0, 0, ACTIVE_LOW] if wiring.conf.controller < 3 else [0, PULL_UP])
    assert SAME_CHIP.get(panel.chip, panel.chip) == SAME_CHIP.get(
        wiring.conf.chip, wiring.conf.chip
    )
    assert panel.hz == (20000 if wiring.conf.flags & 0x40 else None)
    assert [digit[:7] for digit in panel.digits] == wiring.conf.digits()
    assert ("colon" in panel.icons) == (name not in WITHOUT_COLON)
    for icon, cells in panel.icons.items():
        assert set(cells) <= set(wiring.icons[icon]), icon


def test_a_rockchip_gets_its_pull_up_from_a_pinctrl_group():
    """Its GPIO driver ignores the flag in a specifier. GPIO2_C5 is line 21 of bank 2."""
    tree = nodes(overlay(board("hk1-max")).blob)
    by_phandle = {numbers(n["phandle"])[0]: n for n in tree.values() if "phandle" in n}
    display = next(node for node in tree.values() if "data-gpios" in node)
    group = by_phandle[numbers(display["pinctrl-0"])[0]]
    *pin, setting = numbers(group["rockchip,pins"])
    assert pin == [2, 21, 0]
    assert "bias-pull-up" in by_phandle[setting]


@pytest.mark.system
@pytest.mark.parametrize("family", HEADERS)
def test_amlogic_pads_are_those_of_the_kernels_headers(family):
    header = kernel.source("newest") / f"include/dt-bindings/gpio/meson-{HEADERS[family]}-gpio.h"
    pads = re.findall(r"#define\s+(\w+)\s+(\d+)", header.read_text())
    # Every offset between a bank's ends follows from them.
    banks = {}
    for pad, offset in pads:
        banks.setdefault(pad.rpartition("_")[0], []).append((pad, int(offset)))
    assert len(banks) > 6
    for bank in banks.values():
        ends = dict([bank[0], bank[-1]])
        own = [f"--{line}={pad}" for line, pad in zip(LINES, [*ends, "other:0"], strict=False)]
        panel = overlay(board("h9-x3", "--soc", family, *own[:2]))
        assert [offset for _, offset in panel.lines[: len(ends)]] == list(ends.values())


@pytest.mark.system
def test_every_entry_whose_soc_has_a_tree_installs_or_names_who_has_its_pad(tmp_path):
    installed, refused = set(), set()
    for name, entry in boxes().items():
        soc = re.match(r"\w+", entry["SoC"])[0]
        if "vendor kernels only" in entry["SoC"]:
            continue
        root = card(
            tmp_path / name, trees.base(TREES.get(name) or TREES[soc], series="newest")
        )
        done = ledkeyctl("install", "--root", root, "--dtb", root / "box.dtb", "--replace", name)
        if done.returncode:
            assert "belongs to" in done.stderr, done.stderr
            refused.add(name)
            continue

        for line, expected in zip(LINES, WIRINGS[name].lines, strict=False):
            _, *cells = numbers(stored_node(root)[f"{line}-gpios"])
            assert len(cells) == (3 if "allwinner" in (TREES.get(name) or TREES[soc]) else 2), name
            assert WIRINGS[name].options or tuple(cells[:-1]) == expected[1:], name
        installed.add(name)

    with_soc = sum(bool(WIRINGS[name].family) for name in installed)
    print(f"{len(installed)} of {len(boxes())} entries install, {with_soc} of them with a SoC")
    assert refused == REFUSED


@pytest.mark.system
def test_every_entry_shows_the_time_on_the_simulator(linux, tmp_path):
    """The simulated glass is wired as the entry's source says."""
    panels, blobs = {}, []
    for number, (name, entry) in enumerate(boxes().items()):
        node, wiring = f"box{number}", WIRINGS[name]
        done = board(name, *own_pins(entry, f"sim_{node}"))
        icons = {
            icon: [cell for cell in wiring.icons[icon] if cell in cells]
            for icon, cells in overlay(done).icons.items()
        }
        chip = CHIPS[SAME_CHIP.get(wiring.conf.chip, wiring.conf.chip)]
        panels[name] = Panel(node, chip, wiring.conf.digits(), icons)
        blobs.append(tmp_path / f"{node}.dtbo")
        source = done.stdout.replace("\tdisplay {", f"\t{node} {{")
        host.run(["dtc", "-@", "-o", blobs[-1]], stdin=source)

    with boot(
        "".join(panel.sim_node() for panel in panels.values()), linux, overlays=blobs
    ) as guest:
        guest.sleep(POWER_ON_SECONDS)
        for name, panel in panels.items():
            rig = Rig(guest, panel)
            colon = ["colon"] if name not in WITHOUT_COLON else []
            rig.write("message", "12:34" if colon else "1234")
            assert rig.lit() == rig.picture("1234", *colon), name
            for icon in panel.icons:
                guest.write(f"{rig.led}::{icon}/brightness", "1")
            rig.settle()
            assert rig.lit() == rig.picture("1234", *panel.icons), name
            assert rig.take_breaches() == "", name
            rig.unbind()
