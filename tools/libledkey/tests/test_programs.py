"""Programs in C, Python and shell that drive a panel, judged by the simulated chip."""

import json
from pathlib import Path

import pytest

from lab import library, programs
from lab.box import boot_box
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits

KEY_MENU, KEY_OK = 139, 352
MENU, OK = (0, 0), (1, 2)
PANELS = [
    Panel("wide", CHIPS["fw1638"], plain_digits(8, 8), {"usb": [(0, 8)], "wlan": [(1, 8)]},
          {MENU: KEY_MENU, OK: KEY_OK}),
    Panel("clock", CHIPS["fd668"], plain_digits(4), {"colon": [(4, 0)]}),
]  # fmt: skip

# One interpreter serves all tests, since a start takes a while under emulation.
SERVER = """
import json, ledkey, os
names = {"ledkey": ledkey, "os": os}
while True:
    with open("/tmp/code") as fifo:
        code = fifo.read()
    names["result"] = None
    try:
        exec(code, names)
    except Exception as error:
        names["result"] = f"{type(error).__name__}: {error}"
    with open("/tmp/result", "w") as fifo:
        json.dump(names["result"], fifo)
"""


@pytest.fixture(scope="module")
def box():
    files = library.python_files() | library.c_files(Path(__file__).with_name("buttons.c"))
    files |= programs.guest_files("ledkeyctl") | {"server.py": SERVER}
    with boot_box(PANELS, files=files) as box:
        box.guest.run("mkfifo /tmp/code /tmp/result; python3 /server.py >/tmp/log 2>&1 &")
        yield box


def python(rig, code):
    rig.guest.write("/tmp/next", code)
    printed = rig.guest.attempt("timeout 9 sh -c 'cat /tmp/next >/tmp/code; cat /tmp/result'")
    assert printed.status == 0, rig.guest.read("/tmp/log")
    rig.settle()
    return json.loads(printed.output)


@pytest.fixture
def rig(box):
    rig = box["wide"]
    rig.write("clock", "--------")
    rig.write("message", "\n")
    assert python(rig, "panel = ledkey.open('wide')") is None
    yield rig
    python(rig, "panel.close()")
    rig.hold()
    box.check()


def shows(rig, characters, *icons, points=""):
    rig.settle()
    assert rig.lit() == rig.picture(characters, *icons, points=points), rig.read("message")


def test_python_knows_the_panels_and_their_parts(rig):
    facts = "panel.name, panel.digits, panel.segments_per_digit, panel.icon_names, panel.key_names"
    assert python(rig, f"result = ledkey.panels(), {facts}") == [
        ["clock", "wide"], "wide", 8, 7, ["usb", "wlan"], ["KEY_MENU", "KEY_OK"],
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("call", "characters", "points"),
    [
        ("show('HELP')", "HELP    ", ""),
        ("show('HELP\\r\\n', right=True)", "    HELP", ""),
        ("show('HE', at=6)", "------HE", ""),
        ("show('1', at=1, width=3, right=True)", "-  1----", ""),
        ("number(21.56, unit='C')", "   2156C", "    ."),
        ("number(21.549, decimals=1)", "     215", "      ."),
        ("number(22, decimals=1, zeros=True)", "00000220", "      ."),
        ("number(21.549, 'C', decimals=2, at=2, width=4)", "--215C--", "   ."),
        ("number('4:59', width=3)", "459-----", "."),
        ("segments([0x06, 0xC0], at=1, width=3)", "-1- ----", "  ."),
    ],
)
def test_python_shows(rig, call, characters, points):
    assert python(rig, f"panel.{call}") is None
    shows(rig, characters, points=points)


def test_a_number_uses_the_points_that_its_own_digits_have(box):
    clock = box["clock"]
    python(clock, "with ledkey.open('clock') as p: p.number(1.6, width=2); p.number(-2.4, at=2)")
    shows(clock, " 2-2")


def test_a_number_tells_whether_it_fits(rig):
    assert python(rig, "result = panel.number(99, width=2), panel.number(-10, at=6)") == [1, 0]
    assert rig.read("segments").split()[6] == "38"


def test_a_short_program_leaves_its_text_and_a_long_one_does_not(rig):
    python(rig, "panel.show('HELP'); panel.close(); panel = ledkey.open('wide'); panel.show('12')")
    rig.guest.sleep(1.1)
    shows(rig, "12      ")
    python(rig, "panel.close()")
    shows(rig, "HELP    ")


def test_a_temporary_text_covers_the_rest_and_goes(rig):
    python(rig, "panel.show('1'); popup = panel.temporary(); popup.show('2'); panel.show('3')")
    shows(rig, "2       ")
    python(rig, "popup.close()")
    shows(rig, "3       ")
    python(rig, "panel.clear()")
    shows(rig, "--------")


def test_python_sets_icons_and_brightness(rig):
    code = "panel.icon('usb'); panel.brightness = 2\n"
    code += "result = panel.icon_is_lit('usb'), panel.icon_is_lit('wlan'), panel.brightness"
    assert python(rig, code) == [True, False, 2]
    shows(rig, "--------", "usb")
    assert rig.read("brightness") == "2"
    python(rig, "panel.icon('usb', False)")
    shows(rig, "--------")


def test_python_reads_keys_and_how_long_they_were_held(rig):
    assert python(rig, "result = list(panel.keys(0.1))") == []
    rig.hold(OK)
    rig.guest.sleep(1)
    rig.hold()
    code = "result = [(key.name, key.action.name, round(key.held)) for key in panel.events(0)]"
    assert python(rig, code) == [["KEY_OK", "PRESS", 0], ["KEY_OK", "RELEASE", 1]]
    rig.hold(MENU)
    rig.hold()
    assert python(rig, "result = [key.code for key in panel.keys(0)]") == [KEY_MENU]


@pytest.mark.parametrize(
    ("code", "kind", "named"),
    [
        ("ledkey.open('nope')", "FileNotFoundError", "'nope'; choose from: clock, wide"),
        ("ledkey.open()", "ValueError", "clock, wide"),
        ("next(ledkey.open('clock').keys())", "OSError", "clock has no keys"),
        ("panel.show('a\\nb')", "ValueError", "several lines"),
        ("panel.show('a\\0b')", "ValueError", "NUL"),
        ("panel.show('a' * 4096)", "ValueError", "4096"),
        ("panel.show(12)", "TypeError", "int"),
        ("panel.show('HELP', width=3)", "ValueError", "'HELP' does not fit on 3"),
        ("panel.show('', at=8)", "ValueError", "0 to 7"),
        ("panel.show('', at=-1)", "ValueError", "-1"),
        ("panel.show('', at=2**32)", "ValueError", "4294967296"),
        ("panel.show('', at=6, width=3)", "ValueError", "2 digits"),
        ("panel.number('warm')", "ValueError", "'warm'"),
        ("panel.number(float('nan'))", "ValueError", "'nan'"),
        ("panel.number(1, decimals=-2)", "ValueError", "-2"),
        ("panel.segments([0] * 9)", "ValueError", "9 patterns"),
        ("panel.segments([0x100])", "ValueError", "0x100"),
        ("panel.segments([-1])", "ValueError", "-1"),
        ("panel.segments([], colons=2)", "ValueError", "no colon after position 1"),
        ("panel.icon('tv')", "ValueError", "'tv'; choose from: usb, wlan"),
        ("panel.brightness = 9", "ValueError", "0 to 8"),
        ("panel.close(); panel.show('')", "ValueError", "closed"),
    ],
)
def test_a_mistake_is_an_exception_that_names_it(rig, code, kind, named):
    error = python(rig, code)
    assert error.startswith(f"{kind}: ") and named in error
    shows(rig, "--------")


@pytest.mark.parametrize("call", ["show('1')", "icon('usb')", "fileno()"])
def test_a_missing_right_names_the_group(rig, call):
    code = f"os.seteuid(1000)\ntry: panel.{call}\nfinally: os.seteuid(0)"
    error = python(rig, code)
    assert error.startswith("PermissionError") and "group ledkey" in error


@pytest.mark.parametrize("call", ["show('1')", "fileno()", "icon('usb')", "icon_is_lit('usb')",
                                  "brightness", "brightness = 1"])  # fmt: skip
def test_a_handle_does_not_reach_the_panel_that_took_its_nodes(rig, call):
    rig.unbind()
    rig.bind()
    assert "[Errno 19]" in python(rig, f"panel.{call}")


@pytest.mark.parametrize(
    ("value", "decimals", "shown"),
    [("21.56", -1, "  21.56°C"), ("22", 1, "   22.0°C"), ("0.25", 1, "    0.3°C"),
     ("1e-05", -1, "0.00001°C"), ("1e20", 0, "      HI")],
)  # fmt: skip
def test_c_shows_a_number(rig, value, decimals, shown):
    assert rig.guest.run(f"buttons wide {value} {decimals} 0") == ""
    assert rig.read("message") == shown


def test_c_waits_for_a_key(rig):
    start = rig.guest.now_ns()
    assert rig.guest.run("buttons wide 1 0 300") == ""
    assert 0.29 < (rig.guest.now_ns() - start) / 1e9 < 0.35
    script = f"(sleep 0.5; echo 0.0 >{rig.sim}/keys) & buttons wide 1 0 -1"
    assert rig.guest.run(script) == "KEY_MENU 1\n"


def test_three_commands_share_the_digits(rig):
    rig.guest.run("""
        export LEDKEY_PANEL=wide
        ledkeyctl number 20 --width 2
        (echo 19.46; sleep 2) | ledkeyctl number - --at 2 --width 3 >/dev/null 2>&1 &
        ledkeyctl show E --right --at 5 --for 1 >/dev/null 2>&1 &
    """)
    rig.guest.sleep(0.5)
    shows(rig, "20195  E", points="   .")
    rig.guest.sleep(2)
    shows(rig, "20------")


@pytest.mark.parametrize(
    ("arguments", "status", "named"),
    [
        ("show HELP --at 6", 1, "'HELP'"),
        ("show - --at 8", 1, "0 to 7"),
        ("number 1 --at left", 2, "'left'"),
        ("number 1 --width 0", 2, "--width"),
    ],
)
def test_a_command_refuses_digits_that_are_not_there(rig, arguments, status, named):
    result = rig.guest.attempt(f"ledkeyctl {arguments} --panel wide </dev/null")
    assert result.status == status and named in result.output


def test_keys_tells_a_long_press_while_it_is_held(rig):
    rig.guest.run("ledkeyctl keys --long 0.8 --count 3 >/tmp/keys 2>&1 &")
    rig.guest.sleep(0.2)
    rig.hold(OK)
    rig.hold(OK, MENU)
    rig.hold(OK)
    rig.guest.sleep(0.7)
    assert rig.guest.read("/tmp/keys") == "short KEY_MENU\nlong KEY_OK"
    rig.hold()
    rig.hold(OK)
    rig.hold()
    assert rig.guest.read("/tmp/keys") == "short KEY_MENU\nlong KEY_OK\nshort KEY_OK"
    assert rig.guest.attempt("pidof ledkeyctl").status == 1
