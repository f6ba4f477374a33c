"""Each board's own panel, from the README's command to its removal."""

import pytest
from board_panels import KEY_F1, SOLD, TURNED, UPRIGHT, digits_lit, display, on_grids, start_clock

from lab.panel import plain_digits

pytestmark = pytest.mark.boards

KEY_PLAYPAUSE = 164
I2C_BUS_DRIVER = "/sys/bus/platform/devices/i2c/driver"


@pytest.fixture
def sold(board):
    return SOLD[board.name]


@pytest.fixture
def rig(board, sold):
    rig = sold.fit(board)
    board.guest.run(f"ledkeyctl {sold.command}; sleep 0.2")
    return rig


def test_the_clock_shows_and_the_doctor_finds_nothing_wrong(board, sold, rig):
    start_clock(board.guest)
    assert digits_lit(rig) == rig.picture("1234".center(len(rig.panel.digits)))

    status, report = board.guest.attempt("ledkeyctl doctor")
    assert status == 0 and "WARN" not in report, report
    for pad in (sold.pads or board.pads)[: rig.chip.wires]:
        assert pad in report


def test_text_and_an_icon_light_their_cells(board, sold, rig):
    text = "HELP 905"[: len(rig.panel.digits)]
    board.guest.run(f"ledkeyctl show '{text}'; ledkeyctl icon {sold.icon} on")
    rig.settle()
    assert rig.lit() == rig.picture(text, sold.icon)


def test_an_installed_panel_returns_at_a_start_until_it_is_uninstalled(board, rig):
    start = "ledkeyctl attach --start; ledkeyctl attach --started; sleep 0.2"
    board.guest.run(f"ledkeyctl detach; {start}")
    text = "87654321"[-len(rig.panel.digits) :]
    rig.write("message", text)
    assert rig.lit() == rig.picture(text)

    board.guest.run(f"ledkeyctl uninstall; {start}")
    assert not rig.lit() and not board.guest.exists(rig.led)


def test_a_detached_panel_is_dark_and_its_lines_are_free(board, sold):
    def lines_in_use():
        listing = board.guest.read("/sys/kernel/debug/gpio").splitlines()
        return [line.partition(")")[0] for line in listing if "|" in line]

    rig, before = sold.fit(board), lines_in_use()
    board.guest.run(f"ledkeyctl {sold.command}; sleep 0.2; ledkeyctl show 8888; sleep 0.1")
    assert rig.lit() and lines_in_use() != before
    board.guest.run("ledkeyctl detach")
    assert not rig.lit() and lines_in_use() == before


@pytest.mark.boards("pi-4")
def test_the_modules_first_key_is_f1(rig):
    with rig.listening() as events:
        rig.hold(*rig.panel.keys)
        rig.hold()
        assert rig.events(events) == [(KEY_F1, 1), (KEY_F1, 0)]


@pytest.mark.boards("pi-4")
def test_an_overlays_parameters_choose_the_pins(board):
    panel = display("tm1637", on_grids(range(4), UPRIGHT), colon=(1, 7))
    rig = board.fit(panel, ("GPIO5", "GPIO17"), resistor=False)
    board.guest.run("ledkeyctl install ledkey-tm1637-clock,clk=5,dio=17; sleep 0.2")
    rig.write("message", "9:05")
    assert rig.lit() == rig.picture(" 905", "colon") and rig.statistic("missing_acks") == 0


@pytest.mark.boards("pi-4")
def test_a_module_can_be_upside_down_and_have_a_name(board):
    rig = board.fit(display("tm1637", on_grids((3, 2, 1, 0), TURNED)))
    board.guest.run("ledkeyctl install ledkey-tm1637-clock,upside_down,speed=10000,panel=turned")
    board.guest.run("echo 1234 > /sys/class/leds/turned/message; sleep 0.2")
    assert rig.lit() == rig.picture("1234")
    assert board.guest.read("/sys/kernel/config/ledkey/turned/clock-frequency") == "10000"


@pytest.mark.boards("tanix-tx6", "rk3318", "x96-max")
def test_a_module_needs_its_pins_on_a_board_that_is_no_pi(board):
    panel = display("tm1637", on_grids(range(4), UPRIGHT), colon=(1, 7))
    guest, rig, (clk, data, _) = board.guest, board.fit(panel), board.pads
    status, output = guest.attempt("ledkeyctl install ledkey-tm1637-clock")
    assert status == 1 and "Raspberry Pi" in output and "--clk PIN --data PIN" in output, output

    guest.run(f"ledkeyctl install ledkey-tm1637-clock --clk {clk} --data {data}")
    guest.run("ledkeyctl detach; ledkeyctl attach --start; sleep 0.2")
    rig.write("message", "9:05")
    assert rig.lit() == rig.picture(" 905", "colon") and rig.statistic("missing_acks") == 0
    listed = guest.run("ledkeyctl install --list")
    assert listed == f"display: ledkey-tm1637-clock, tm1637 on {clk}, {data}; attached\n"


@pytest.mark.boards("tanix-tx6", "rk3318", "x96-max")
def test_an_lkm1638_has_two_colours_and_a_named_key_that_repeats(board):
    leds = {"indicator-3": (2, 8), "status-3": (2, 9)}
    rig = board.fit(display("tm1638", plain_digits(8, 8), {(2, 0): KEY_PLAYPAUSE}, **leds))
    parameters = "clk={},dio={},stb={},two_colours,s1=KEY_PLAYPAUSE,autorepeat".format(*board.pads)
    board.guest.run(f"ledkeyctl attach ledkey-tm1638-led-key,{parameters}; sleep 0.2")
    rig.write("message", "12345678")
    for led in leds:
        rig.icon(led, 1)
        assert rig.lit() == rig.picture("12345678", led)
        rig.icon(led, 0)

    with rig.listening() as events:
        rig.hold(*rig.panel.keys)
        board.guest.sleep(0.4)
        rig.hold()
        assert set(rig.events(events)) == {(KEY_PLAYPAUSE, value) for value in (1, 2, 0)}


@pytest.mark.boards("tanix-tx6")
def test_mainlines_empty_bus_yields_to_replace_alone_and_comes_back(board, sold):
    guest, rig = board.guest, sold.fit(board)
    status, output = guest.attempt(f"ledkeyctl {sold.command.replace('--replace', '')}")
    assert status == 1 and "PH5" in output and "--replace" in output, output
    assert guest.exists(I2C_BUS_DRIVER) and rig.counters()["clocks"] == 0

    guest.run(f"ledkeyctl {sold.command}")
    assert not guest.exists(I2C_BUS_DRIVER)
    guest.run("ledkeyctl uninstall")
    assert guest.exists(I2C_BUS_DRIVER)


@pytest.mark.boards("x96-max")
@pytest.mark.parametrize("pad, holder", [("GPIOH_8", "regulator-vcc"), ("GPIOC_4", "ffe05000")])
def test_a_pad_that_the_board_needs_is_refused(board, sold, pad, holder):
    """The first switches the 5 V supply. The second clocks the SD card, whose driver is absent."""
    status, output = board.guest.attempt(f"ledkeyctl {sold.command} --replace --clk {pad}")
    assert status == 1 and pad in output and holder in output, output
    assert not board.guest.exists("/sys/class/leds/display")


@pytest.mark.boards("x96-max")
def test_the_boot_tree_counts_only_until_an_overlay_is_applied(board):
    """Debian's kernel applies no overlays, so two mounts stand in for what one changes."""
    report = board.guest.attempt("""modprobe configfs
        printf 'Changed Box\\0' >/tmp/model
        unshare -m sh -c 'mount --bind /tmp/model /sys/firmware/devicetree/base/model
            ledkeyctl doctor | head -n 1
            mount -t tmpfs none /sys/kernel/config
            mkdir -p /sys/kernel/config/device-tree/overlays/0_panel
            ledkeyctl doctor | head -n 1'""").output
    booted, changed = report.splitlines()[-2:]
    assert "X96 Max" in booted and "Changed Box" in changed
