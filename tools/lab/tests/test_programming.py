"""Each example of programming.md, as the page has it, run by a user who is not root."""

import pytest
from recipe_box import boot, press, shows

from lab import host, library, programs
from lab.datasheets import CHIPS
from lab.manual import examples
from lab.panel import Panel, plain_digits
from lab.rig import Rig

pytestmark = pytest.mark.system

KEY_F1 = 59
F1, F2, F3, F4, F5, F6, F7, F8 = BUTTONS = [(2, column) for column in range(8)]
KEYS = {button: KEY_F1 + i for i, button in enumerate(BUTTONS)}
PANEL = Panel("display", CHIPS["tm1638"], plain_digits(8, 8), keys=KEYS)
CLOCK = "--------"


def cross_compile(folder):
    """The page's command, with a cc and a libledkey.pc that are for the guest."""
    source, command, _ = examples("programming", "A number and a key in C", 3)
    (folder / source.path.removeprefix("~/")).write_text(source.text)
    (folder / "libledkey.so").symlink_to(programs.for_guest(library.SONAME))
    (folder / "libledkey.pc").write_text(
        "Name: libledkey\nDescription: for the guest\nVersion: 1\n"
        f"Cflags: -I{programs.TOOLS}/libledkey\nLibs: -L. -lledkey\n"
    )
    setup = 'cc() { aarch64-linux-gnu-gcc -Wall -Wextra -Werror "$@"; }; export PKG_CONFIG_PATH=.'
    host.run(["sh", "-ec", f"{setup}\n{command.text}"], folder)
    return folder / "key"


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    program = cross_compile(tmp_path_factory.mktemp("c"))
    with boot(PANEL.nodes(), {"home/cook/key": program}) as box:
        yield box


@pytest.fixture
def rig(box):
    rig = Rig(box, PANEL)
    rig.write("clock", CLOCK)
    rig.write("message", "\n")
    return rig


def test_the_thermometer_leaves_its_reading(rig, cook):
    rig.guest.run("""
        mount -t tmpfs none /sys/class/thermal; mkdir /sys/class/thermal/thermal_zone0
        echo 48372 >/sys/class/thermal/thermal_zone0/temp
    """)
    cook.follow(*examples("programming", "A thermometer", 2))
    assert shows(rig, 2, "   484°C", points="    .")


def test_the_menu_chooses_changes_prints_and_quits(rig, cook):
    program, run = examples("programming", "A menu on eight buttons", 2)
    cook.follow(program)
    cook.start(run.text)
    assert shows(rig, 2, "PRESS   ")
    for keys, shown in [
        ((F6, F6), "HEAT  22"), ((F2, F5), "FAN    1"), ((F3,), "HOUR   7"), ((F4,), "BELL   1"),
        ((F1,), "HEAT  22"), ((F7,), "DONE    "),
    ]:  # fmt: skip
        press(rig, *keys)
        assert shows(rig, 0.1, shown)
    assert shows(rig, 1, "HEAT  22")
    press(rig, F8)
    assert shows(rig, 0.5, CLOCK)
    assert rig.guest.read("/tmp/cook.log") == "{'HEAT': 22, 'FAN': 1, 'HOUR': 7, 'BELL': 1}"


def test_the_c_program_shows_a_number_and_reads_a_key(rig, cook):
    run = examples("programming", "A number and a key in C", 3)[-1]
    status, output = cook.attempt(f"LEDKEY_PANEL=absent {run.text}")
    assert status == 1 and "'absent'" in output
    cook.start(run.text)
    assert shows(rig, 1.5, "   216°C", points="    .")
    press(rig, F3)
    assert shows(rig, 0.1, CLOCK)
    assert rig.guest.read("/tmp/cook.log") == "KEY_F3"


def test_three_programs_share_the_display(rig, cook):
    cook.follow(*examples("programming", "Three programs on one display", 1))
    assert shows(rig, 2, "20195459", points="   . .")


def test_udev_links_both_nodes_by_name(rig, cook):
    cook.follow(*examples("programming", "Other languages", 1))
    assert shows(rig, 0.1, "HELLO   ")
    assert rig.guest.run("readlink -f /dev/input/ledkey/display").strip() == rig.event_node
