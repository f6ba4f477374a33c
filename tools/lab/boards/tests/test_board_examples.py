"""The manual's examples that name a box or its pads, as the pages have them."""

import re

import pytest
from board_panels import KEY_F1, SOLD, UPRIGHT, digits_lit, display, on_grids, start_clock
from scripted_user import User
from terminal import Terminal

from attach.tests.cards import STORE, Card
from lab import host
from lab.manual import examples
from lab.panel import plain_digits

pytestmark = pytest.mark.boards("x96-max")

KEY_MENU, KEY_PLAYPAUSE = 139, 164
VFD_CONF = """
vfd_gpio_clk='0,64,0'
vfd_gpio_dat='0,63,0'
vfd_gpio_stb='1,10,0'
vfd_chars='4,0,1,2,3'
vfd_dot_bits='0,1,2,3,4,5,6'
vfd_display_type='0x02,0x00,0x01,0x00'
"""


def follow(board, block):
    """Run a block's commands, and give what they print."""
    result = board.guest.attempt(f"set -e; cd /tmp\n{block.text}\nsleep 0.2")
    block.check(*result)
    return result.output


def shows_a_time(rig):
    rig.write("message", "9:05")
    return rig.lit() == rig.picture(" 905", "colon")


def lights_everything(rig, command):
    rig.guest.run(f"{command} >/dev/null & sleep 0.5")
    lit = rig.lit()
    rig.guest.run("while pidof ledkeyctl; do sleep 5; done")
    return lit >= rig.picture("8888", *rig.panel.icons) and not rig.lit()


@pytest.fixture
def rig(board):
    return SOLD[board.name].fit(board)


@pytest.fixture
def installed(board, rig):
    """Both ways to install ledkey end with this command. A chroot runs their other lines."""
    ways = examples("README", "Install it", 1) + examples("install", "As Debian packages", 1)
    (command,) = {block.lines[-1] for block in ways}
    board.guest.run(f"{command}; sleep 0.2")
    return rig


def test_the_readmes_box_shows_the_time_and_passes_both_checks(board, installed):
    (test,) = examples("troubleshooting", "If the doctor finds nothing", 1)
    assert lights_everything(installed, test.text.strip())
    start_clock(board.guest)
    assert digits_lit(installed) == installed.picture("1234")
    (doctor,) = examples("troubleshooting", "Troubleshooting", 1)
    report = follow(board, doctor)
    assert all(pad in report for pad in board.pads) and "WARN" not in report


def test_a_box_is_found_installed_and_listed(board, rig):
    search, install = examples("boxes", "By name", 2)
    follow(board, search)
    assert re.search("^display: fd628 on .*; attached$", follow(board, install), re.M)
    assert shows_a_time(rig)


@pytest.mark.parametrize(
    "block", [*examples("boxes", "By import", 1), *examples("other-drivers", "openvfd", 1)]
)
def test_a_vfd_conf_is_imported_and_installed(board, rig, block):
    board.guest.write("/tmp/vfd.conf", VFD_CONF)
    follow(board, block)
    assert shows_a_time(rig)


def test_the_wizard_finds_and_keeps_a_known_wiring(board, rig):
    (block,) = examples("boxes", "By the wizard", 1)
    user, terminal = User(rig.guest, rig.panel), Terminal(rig.guest, block.text.strip())
    user.rig = rig
    user.go(terminal)
    assert terminal.status == 0, terminal.transcript
    # The search sends the chip other families' commands.
    rig.take_breaches()
    board.guest.run("ledkeyctl detach; ledkeyctl attach --start; sleep 0.2")
    assert shows_a_time(rig)


def test_probe_names_the_family(board):
    rig = board.fit(display("fed1650", plain_digits(4)))
    (block,) = examples("boxes", "Finding the chip", 1)
    output = follow(board, block)
    assert "answers: yes" in output and re.search(r"^family: .*\bfed1650\b", output, re.M), output
    assert not rig.lit()


def test_a_report_installs_by_name(board, installed):
    (block,) = examples("boxes", "Keeping and sharing an entry", 1)
    entry = board.guest.run(f"{block.text.strip()} 2>/dev/null")
    assert "names = X96 Max\n" in entry and "works = " in entry
    name = re.search(r"^\[(.*)\]$", entry, re.M)[1]
    board.guest.run("ledkeyctl uninstall; mkdir -p /etc/ledkey")
    board.guest.write("/etc/ledkey/boxes.conf", entry.replace(f"[{name}]", "[mine]"))
    board.guest.run("ledkeyctl install mine; sleep 0.2")
    assert shows_a_time(installed)


def test_the_whole_overlay_has_two_digits_a_colon_and_a_key(board, tmp_path):
    """The board has no cpp, so the host installs the source, and the board starts with that."""
    rig = board.fit(display("fd668", plain_digits(2), {(0, 0): KEY_MENU}, colon=(4, 4)))
    overlay, install = examples("node", "The node", 2)
    (tmp_path / overlay.path.removeprefix("~/")).write_text(overlay.text)
    card = Card(tmp_path)
    sudo, program, *words = install.text.split()
    assert (sudo, program) == ("sudo", "ledkeyctl")
    host.run(card.command(*words), tmp_path)
    board.guest.run(f"mkdir -p /{STORE}")
    board.guest.write(f"/{STORE}/display.dtbo", (card.path / STORE / "display.dtbo").read_bytes())
    board.guest.run("ledkeyctl attach --start; sleep 0.2")
    rig.write("message", "4:2")
    assert rig.lit() == rig.picture("42", "colon")
    with rig.listening() as events:
        rig.hold((0, 0))
        rig.hold()
        assert rig.events(events) == [(KEY_MENU, 1), (KEY_MENU, 0)]


@pytest.mark.boards("tanix-tx6")
def test_a_module_on_allwinners_pads(board):
    block, _ = examples("modules", "Installing", 2)
    rig = board.fit(display("tm1637", on_grids(range(4), UPRIGHT), colon=(1, 7)))
    assert lights_everything(rig, block.text.strip())
    assert shows_a_time(rig)


@pytest.mark.boards("pi-4")
def test_a_module_on_a_pis_default_pins_has_a_key_that_repeats(board):
    _, block = examples("modules", "Installing", 2)
    rig = board.fit(display("tm1638", plain_digits(8, 8)))
    follow(board, block)
    with rig.listening() as events:
        for key, code in (((2, 0), KEY_PLAYPAUSE), ((2, 2), KEY_F1 + 1)):
            rig.hold(key)
            board.guest.sleep(0.4)
            rig.hold()
            assert set(rig.events(events)) == {(code, value) for value in (1, 2, 0)}


@pytest.mark.boards("pi-4")
@pytest.mark.parametrize("strobe, text", [("GPIO26", "11111111"), ("GPIO27", "22222222")])
def test_each_module_of_a_chain_shows_its_own_text(board, strobe, text):
    """A board has one simulated chip, which takes each place in turn."""
    rig = board.fit(display("tm1638", plain_digits(8, 8)), ("GPIO13", "GPIO19", strobe))
    follow(board, *examples("modules", "Several modules", 1))
    board.guest.run("ledkeyctl show --panel left 11111111; ledkeyctl show --panel right 22222222")
    board.guest.sleep(0.1)
    assert rig.lit() == rig.picture(text)
