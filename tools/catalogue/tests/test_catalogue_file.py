"""The user's own entries, and entries that the program writes."""

import random
import re
import subprocess

import pytest

from catalogue.tests.printed_overlays import (
    board,
    dtc,
    entries,
    ledkeyctl,
    nodes,
    numbers,
    overlay,
    refusal,
)
from lab import programs
from lab.datasheets import CHIPS
from lab.panel import Panel

ENTRY = """[my-box]
names = My Box, Other Name
soc = S905X3
chip = fd628
pins = GPIOA_15 GPIOA_14 GPIOAO_10
digits = grids 1 0
order = 6 5 4 3 2 1 0
icons = usb=4.1 wlan=4.5+4.6 colon@1=4.4
keys = KEY_MENU=1.2
"""
DISPLAY = "/fragment@0/__overlay__/display"


@pytest.fixture
def own(tmp_path):
    def write(text):
        path = tmp_path / "etc/ledkey/boxes.conf"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return f"--root={tmp_path}"

    return write


@pytest.mark.parametrize(
    "text",
    [
        ENTRY,
        "\ufeff" + ENTRY.replace("\n", "\r\n"),
        ENTRY.replace("\n", "  # a comment = [not] a line\n"),
        ENTRY.replace("\n", "\t; a comment\n\n  "),
        ENTRY.replace(" ", "\u00a0").rstrip(),
        ENTRY.replace(" = ", '="').replace("\n", '"\n').replace(']"', "]"),
        "\n".join([ENTRY.split("\n")[0], *reversed(ENTRY.split("\n")[1:])]),
    ],
    ids=["plain", "windows", "comments", "indented", "web", "quoted", "reversed"],
)
def test_an_entry_reads_the_same_however_it_is_saved(own, text):
    panel = overlay(board(own(text), "other name"))
    assert panel.pins == [("gpio", 64, 0), ("gpio", 63, 0), ("gpio_ao", 10, 1)]
    assert panel.digits == [[(grid, line) for line in range(6, -1, -1)] for grid in (1, 0)]
    assert panel.icons == {"usb": [(4, 1)], "wlan": [(4, 5), (4, 6)], "colon": [(4, 4)]}
    assert numbers(nodes(panel.blob)[DISPLAY]["linux,keymap"]) == [0x0102008B]
    assert numbers(nodes(panel.blob)[f"{DISPLAY}/leds/led@4,4"]["after-digit"]) == [1]
    assert "your own, from" in panel.notes and "boxes.conf:1" in panel.notes


def test_an_own_entry_replaces_the_built_in_one_and_keeps_its_old_ids(own):
    root = own(ENTRY.replace("my-box", "t95m-s905x"))
    assert list(entries(root)) == list(entries())
    assert overlay(board(root, "t95m-s905x-2")).pads[0] == "GPIOA_15"


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ("[my-box]", "[My Box]", 1, "not an id"),
        ("[my-box]", "[my-box", 1, "not a heading"),
        ("[my-box]\n", "", 1, "starts with its id"),
        ("chip = fd628\n", "", 1, 'has no "chip"'),
        ("pins = ", "# ", 1, 'has no "pins"'),
        ("names = ", "names = '", 2, "closing quote"),
        ("S905X3", "Pentium", 3, "not a known SoC"),
        ("S905X3", "S905X3, S912", 3, "different pads"),
        ("fd628", "fd629", 4, "not a chip"),
        ("chip =", "chip:", 4, "key = value"),
        ("chip", "controller", 4, "not a key; these are: names"),
        (" GPIOAO_10", "", 5, "has 3 lines"),
        ("GPIOAO_10", "GPIOQ_1", 5, "GPIOQ_1"),
        ("GPIOAO_10", "gpioa_14", 5, "twice"),
        ("grids 1 0", "1 0", 6, '"grids" or "segments"'),
        ("grids 1 0", "grids 1 256", 6, "0 to 255"),
        ("grids 1 0", "grids 1 9", 6, "9"),
        ("grids 1 0", "grids" + " 1" * 19, 6, "too many"),
        ("2 1 0\n", "2 1\n", 7, "here are 6"),
        ("2 1 0\n", "2 1 1\n", 7, "1 is there twice"),
        ("usb=4.1", "usb", 8, "not an icon"),
        ("usb=4.1", "usb=4:1", 8, "two numbers"),
        ("usb=4.1", "usb=15.15", 8, "15"),
        ("usb=4.1", 'u"sb=4.1', 8, "not an icon"),
        ("colon@1", "colon@2", 8, "digit"),
        ("KEY_MENU", "KEY_SOUP", 9, "not the name of a key"),
        ("=1.2", "=7.2", 9, "outside the tm1628's 2 x 10 matrix"),
        ("keys = KEY_MENU=1.2", "speed = 20", 9, "clock-frequency"),
        ("keys = KEY_MENU=1.2", "speed = 50000000", 9, "clock-frequency"),
        ("keys =", "soc =", 9, "also set on line 3"),
        ("keys = KEY_MENU=1.2", "works = maybe", 9, '"reported" or "unknown"'),
        ("keys = KEY_MENU=1.2", ENTRY, 9, "is also at"),
    ],
)
def test_a_wrong_line_is_named_with_its_cause(own, right, wrong, line, cause):
    assert right in ENTRY
    root = own(ENTRY.replace(right, wrong) + ENTRY.replace("my-box", "next-box"))
    done = ledkeyctl("boards", root)
    assert cause in done.stderr.partition(f"/etc/ledkey/boxes.conf:{line}: ")[2], done.stderr
    assert done.returncode == 0 and "\nx96-max: " in done.stdout and "\nnext-box: " in done.stdout
    assert "my-box" not in done.stdout


def test_a_wrong_entry_blocks_only_its_own_id(own):
    root = own(ENTRY.replace("my-box", "x96-max").replace("fd628", "fd629"))
    assert "[x96-max]" in refusal(board(root, "x96-max"))
    assert overlay(board(root, "hk1-max")).pads == ["GPIO2_C6", "GPIO2_C5"]


def test_an_id_that_comes_again_still_blocks_the_old_ids(own):
    root = own(ENTRY.replace("my-box", "t95m-s905x") * 3)
    said = refusal(board(root, "t95m-s905x-2"))
    assert ":10: its id is also at line 1." in said and ":19: its id is also at line 10." in said
    assert "t95m-s905x cannot be used" in said


@pytest.mark.parametrize("seed", range(3))
def test_a_search_lists_equal_wirings_together_in_the_order_of_their_ids(own, seed):
    changes = [("", ""), ("1.2", "1.3"), ("A_15", "A_13"), ("1 0\n", "0 1\n"), ("usb", "tv")]
    rng = random.Random(seed)
    wirings = {f"own-{n}": rng.choice(changes) for n in rng.sample(range(100, 1000), 30)}
    text = "".join(ENTRY.replace(*change).replace("my-box", id) for id, change in wirings.items())
    groups = {}
    for id in sorted(wirings):
        groups.setdefault(wirings[id], []).append(id)

    listed = ledkeyctl("boards", own(text), "other name").stdout.split("\n\n")[:-1]
    assert [re.findall(r"own-\d+", part) for part in listed] == list(groups.values())


def test_a_key_without_a_name_is_listed_by_its_code(own):
    done = ledkeyctl("boards", own(ENTRY.replace("KEY_MENU", "code-766")), "my-box")
    assert "code-766" in done.stdout


@pytest.mark.parametrize(
    ("content", "cause"),
    [(ENTRY.encode("utf-16"), "UTF-16"), (b"\0", "not text"), (b"#" * 300_000, "256 KiB")],
    ids=["utf-16", "binary", "large"],
)
def test_a_file_that_is_no_catalogue_is_refused(own, content, cause):
    assert cause in refusal(ledkeyctl("boards", own(content)))


def test_an_entrys_text_stays_text(own):
    root = own(ENTRY.replace("My Box", "\x1b[2J */ %n") + "note = */ /include/ \x9b\n")
    listing = ledkeyctl("boards", root, "my-box").stdout
    assert "%n" in listing and "\x1b" not in listing and "\x9b" not in listing
    assert overlay(board(root, "my-box")).chip == "fd628"


def any_panel(chance):
    """Digits in no order or in a regular one, icons of several cells, and keys."""
    chip = CHIPS[chance.choice(["tm1628", "tm1637", "tm1638", "tm1650"])]
    size, count = chance.choice([7, 8]), chance.randint(1, 3)
    order = chance.sample(range(8), size)
    digits = [[(grid, line) for line in order] for grid in chance.sample(range(3), count)]
    if chance.random() < 0.5:
        cells = chance.sample([(grid, line) for grid in range(3) for line in range(8)], 8 * count)
        digits = [cells[8 * i : 8 * i + chance.choice([7, 8])] for i in range(count)]
    spare = chance.sample([(3, line) for line in range(8)], 5)
    icons = {"colon": spare[:1], "my_icon-2": spare[1:4], "usb": spare[4:]}
    keys = {
        (0, column): chance.choice([139, 0x100, 0x2FE]) for column in range(chance.randint(0, 3))
    }
    return Panel("display", chip, digits, icons, keys, extra="clock-frequency = <50000>;")


@pytest.mark.parametrize("seed", range(12))
def test_the_entry_of_any_panel_reads_back_as_that_panel(own, seed):
    panel = any_panel(random.Random(seed))
    before = dtc(f"/dts-v1/; /plugin/; &{{/}} {{ {panel.display_node()} }};", "-@", "-q")
    name = ['"Box+ #2"; ', "\n[x]", ""][seed % 3]
    command = [programs.on_host("catalogue/tests/print_entry.c"), name]
    text = subprocess.run(command, input=before, stdout=subprocess.PIPE, check=True).stdout

    after = overlay(board(own(text), ["box-plus-2", "x", "my-box"][seed % 3]))
    assert (after.digits, after.icons, after.hz) == (panel.digits, panel.icons, 50000)
    assert after.lines == [("sim_display", line) for line in range(len(after.lines))]
    for fact in ("compatible", "linux,keymap", "stb-gpios"):
        assert nodes(after.blob)[DISPLAY].get(fact) == nodes(before)[DISPLAY].get(fact)
    open_drain = [numbers(nodes(b)[DISPLAY]["data-gpios"])[-1] & 6 for b in (before, after.blob)]
    assert open_drain[0] == open_drain[1]
