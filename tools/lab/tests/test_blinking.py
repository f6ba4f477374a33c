"""Icons that the kernel's timer trigger blinks, judged by the simulated LEDs."""

import pytest

from lab.box import boot_box
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits

pytestmark = pytest.mark.portable

ICONS = {"usb": [(4, 0)], "lan": [(4, 1)], "colon": [(4, 2)]}
PANEL = Panel("display", CHIPS["fd668"], plain_digits(4), ICONS)


@pytest.fixture(scope="module")
def box():
    with boot_box([PANEL]) as box:
        yield box


@pytest.fixture
def rig(box):
    rig = box["display"]
    rig.write("message", "\n")
    yield rig
    for icon in ICONS:
        rig.icon(icon, 0)
    assert watch(rig) == {""}


def blink(rig, icon, on=500, off=500):
    rig.guest.run(f"cd {rig.led}::{icon}; echo timer >trigger")
    rig.guest.run(f"cd {rig.led}::{icon}; echo {on} >delay_on; echo {off} >delay_off")


def glance(rig):
    lit = rig.lit()
    return " ".join(icon for icon, cells in ICONS.items() if cells[0] in lit)


def watch(rig, seconds=2.2):
    seen = set()
    for _ in range(40):
        rig.guest.sleep(seconds / 40)
        seen.add(glance(rig))
    return seen


@pytest.mark.parametrize("first, second", [("usb", "lan"), ("lan", "usb")])
@pytest.mark.parametrize("times", [(500, 500), (130, 870)], ids=str)
def test_icons_that_are_started_apart_blink_in_step(rig, first, second, times):
    blink(rig, first, *times)
    rig.guest.sleep(0.3)
    blink(rig, second, *times)
    assert watch(rig) == {"", "usb lan"}


@pytest.mark.lengthy
def test_they_are_in_step_an_hour_later(rig):
    for icon in ICONS:
        blink(rig, icon)
        rig.guest.sleep(0.3)
    for _ in range(12):
        rig.guest.sleep(300)
        assert watch(rig) == {"", "usb lan colon"}


def test_the_colon_keeps_its_own_beat(rig):
    blink(rig, "colon")
    rig.guest.sleep(0.7)
    blink(rig, "usb")
    own = []
    for _ in range(40):
        rig.guest.sleep(0.055)
        before = rig.guest.read(f"{rig.led}::colon/brightness")
        rig.settle()
        if before == rig.guest.read(f"{rig.led}::colon/brightness"):
            own.append((before, glance(rig)))
    assert sum(pair in {("0", ""), ("1", "usb colon")} for pair in own) >= 0.9 * len(own) > 0


def test_other_times_are_left_alone(rig):
    blink(rig, "usb")
    blink(rig, "lan", 200, 200)
    assert watch(rig) == {"", "usb", "lan", "usb lan"}


@pytest.mark.parametrize("stopped, other", [("usb", "lan"), ("lan", "usb")])
def test_one_that_is_stopped_stays_dark_and_the_other_goes_on(rig, stopped, other):
    blink(rig, "usb")
    blink(rig, "lan")
    rig.icon(stopped, 0)
    assert watch(rig) == {"", other}
