"""number, the options of show, and several icons at once, judged by the simulated LEDs."""

from itertools import groupby

import pytest

from lab import programs
from lab.box import boot_box
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits

BAR = [f"indicator-{number}" for number in range(1, 9)]
CLOCK = Panel("clock", CHIPS["fd668"], plain_digits(4),
              {"colon": [(4, 0)], "usb": [(4, 1)], "lan": [(4, 2)]})  # fmt: skip
DOTS = Panel("dots", CHIPS["tm1638"], plain_digits(4, 8),
             {name: [(grid, 8)] for grid, name in enumerate(BAR)})  # fmt: skip


@pytest.fixture(scope="module")
def box():
    with boot_box([CLOCK, DOTS], files=programs.guest_files("ledkeyctl")) as box:
        yield box


def fresh(rig):
    rig.guest.run(f"cd {rig.led}; echo >message; echo 100 >scroll_step_ms")
    for icon in rig.panel.icons:
        rig.icon(icon, 0)
    return rig


@pytest.fixture
def clock(box):
    return fresh(box["clock"])


@pytest.fixture
def dots(box):
    return fresh(box["dots"])


def ctl(rig, arguments, before=""):
    script = f"export LEDKEY_PANEL={rig.panel.name}; {before} ledkeyctl {arguments}"
    result = rig.guest.attempt(script)
    rig.settle()
    return result


def pictures(rig, seconds):
    """Each picture in turn, for a while."""
    seen = []
    for _ in range(round(seconds / 0.025)):
        rig.guest.sleep(0.025)
        rig.wait_until_quiet()
        seen.append(rig.lit())
    return [picture for picture, _ in groupby(seen)]


def start(rig, arguments, before=""):
    rig.write("message", "0000")
    ctl(rig, f"{arguments} >/dev/null 2>&1 & sleep 0.02", before)


def test_a_reading_is_rounded_to_this_panel(clock, dots):
    for rig in (clock, dots):
        assert ctl(rig, "number 48.3 --unit °C") == (0, "")
        assert rig.lit() == rig.picture("48°C")
    ctl(dots, "number -3.25")
    assert dots.lit() == dots.picture("-325", points=" .")
    ctl(clock, "number -3.25")
    assert clock.lit() == clock.picture("  -3")
    ctl(clock, "number --zeros 42")
    assert clock.lit() == clock.picture("0042")


def test_a_time_takes_the_colon_or_a_point(clock, dots):
    for rig in (clock, dots):
        ctl(rig, "number 4:59")
    assert clock.lit() == clock.picture(" 459", "colon")
    assert dots.lit() == dots.picture(" 459", points=" .")


def test_overflow_is_shown_and_said(clock):
    assert ctl(clock, "number 12345") == (0, "ledkeyctl: warning: 12345 does not fit on 4 digits\n")
    assert clock.read("message") == "  HI"


def test_what_is_no_number_is_refused_and_changes_nothing(clock):
    clock.write("message", "1234")
    status, output = ctl(clock, "number 48,3")
    assert (status, clock.lit()) == (1, clock.picture("1234"))
    assert "'48,3' is neither a number" in output


def test_numbers_follow_standard_input(dots):
    start(dots, "number -", r"(printf '1.26\r\n'; sleep 0.6; echo ' 99.999'; sleep 0.6) |")
    assert pictures(dots, 1.4) == [
        dots.picture(" 126", points=" ."),
        dots.picture("1000", points="  ."),
        dots.picture("0000"),
    ]


def test_right_alignment(clock, dots):
    ctl(clock, "show --right 7")
    assert clock.lit() == clock.picture("   7")
    ctl(clock, "show --right 1:2")
    assert clock.lit() == clock.picture(" 12 ", "colon")
    ctl(dots, "show --right 1.5")
    assert dots.lit() == dots.picture("  15", points="  .")


@pytest.mark.parametrize(("option", "rounds"), [("--once", 1), ("--times 2", 2)])
def test_a_text_scrolls_past_and_then_the_old_one_returns(clock, option, rounds):
    start(clock, f"show {option} 123456")
    windows = [clock.picture("123456    "[i : i + 4]) for i in range(7)]
    assert pictures(clock, rounds) == [*windows * rounds, clock.picture("0000")]


def test_a_lasting_text_has_a_gap_before_it_comes_round(clock):
    ctl(clock, "show 12345")
    windows = [clock.picture("12345   1234"[i : i + 4]) for i in range(9)]
    assert pictures(clock, 1.0)[:9] == windows


def test_scrolling_a_number_of_times_needs_a_pace(clock):
    clock.write("scroll_step_ms", 0)
    assert "scroll_step_ms is 0" in ctl(clock, "show --once 123456").output
    assert ctl(clock, "show --times 0 123456").status == 2


def test_blinking_hides_what_lies_beneath(clock):
    start(clock, "show --blink --for 1.3 12:34")
    lit = clock.picture("1234", "colon")
    assert pictures(clock, 1.5) == [lit, set(), lit, clock.picture("0000")]


def test_blinking_goes_on_until_a_signal(clock):
    start(clock, "number --blink 5")
    assert len(pictures(clock, 2.2)) == 5
    clock.guest.run("killall ledkeyctl; sleep 0.05")
    assert clock.lit() == clock.picture("0000")


def test_several_icons_at_once(clock):
    ctl(clock, "icon usb,lan on")
    assert clock.lit() == clock.picture("    ", "usb", "lan")
    ctl(clock, "icon usb=off colon=on")
    assert clock.lit() == clock.picture("    ", "colon", "lan")
    assert ctl(clock, "icon usb,lan").output.split() == ["usb", "off", "lan", "on"]


def test_of_two_states_for_one_icon_the_later_holds(clock):
    ctl(clock, "icon usb,lan=on usb=off")
    assert clock.lit() == clock.picture("    ", "lan")


@pytest.mark.parametrize("arguments", ["usb,wifi on", "usb=on wifi=on", "usb=on lan=maybe"])
def test_one_wrong_icon_or_state_changes_none(clock, arguments):
    assert ctl(clock, f"icon {arguments}").status != 0
    assert clock.lit() == set()


@pytest.mark.parametrize(
    ("level", "count"),
    [("3", 3), ("50%", 4), ("0", 0), ("99", 8), ("20%", 2), ("37.5%", 3), ("'37,5 %'", 3),
     ("6.24%", 0), ("6.25%", 1), ("1e-05%", 0), ("1e999", 8), ("2.600000", 3), ("-0.0", 0)],
)  # fmt: skip
def test_a_level_bar(dots, level, count):
    ctl(dots, "icon indicator on")
    assert ctl(dots, f"icon indicator --level {level}") == (0, "")
    assert dots.lit() == dots.picture("    ", *BAR[:count])


def test_a_level_bar_in_the_order_given(clock):
    ctl(clock, "icon usb,lan,colon --level 2")
    assert clock.lit() == clock.picture("    ", "usb", "lan")


@pytest.mark.parametrize("level", ["much", "''", "%", "-3", "nan", "inf", "0x2", "5%%", "1,2,3"])
def test_a_wrong_level_changes_nothing(clock, level):
    clock.icon("lan", 1)
    assert ctl(clock, f"icon usb,lan --level {level}").status == 2
    assert clock.lit() == clock.picture("    ", "lan")


def test_a_level_bar_follows_its_input_line_by_line(dots):
    lines = [r"\357\273\2772\r\n", r"\t 62.5 %% \n\n", r"+1\n", "100%%"]
    producer = "".join(f"printf '{line}'; sleep 1; " for line in lines)
    dots.guest.run(f"({producer}) | ledkeyctl icon -p dots indicator --level - &")
    dots.guest.sleep(0.5)
    # The last line has no newline, and so counts when the input ends.
    for count in (2, 5, 1, 1, 8):
        assert dots.lit() == dots.picture("    ", *BAR[:count])
        dots.guest.sleep(1)


def test_a_wrong_line_is_named_and_ends_the_levels(dots):
    status, output = ctl(dots, "icon indicator -l -", before=r"printf '2\nN/A\n7\n' |")
    assert status == 1 and "N/A" in output
    assert dots.lit() == dots.picture("    ", *BAR[:2])


@pytest.mark.parametrize("command", ["show -", "number -"])
def test_the_line_of_a_slow_producer_stays(clock, command):
    assert ctl(clock, command, before="(sleep 2; echo 4567) |").status == 0
    clock.guest.sleep(2)
    assert clock.lit() == clock.picture("4567")
