"""What the keys do, and the pages that differ with the number of digits."""

import pytest

from lab.costs import STILL
from lab.daemon import front_panel
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits
from lab.rig import Rig

TM1638 = CHIPS["tm1638"]
MENU, UP, DOWN, POWER = TM1638.keys[:4]
# KEY_MENU, KEY_UP, KEY_DOWN and BTN_0. The console opens a device that has the first three.
CODES = {MENU: 139, UP: 103, DOWN: 108, POWER: 0x100}
BUTTON = {MENU: 0x2C0}
KEYS = "key-menu = next-page\nkey-up = brighter\nkey-down = dimmer\nkey-btn-0 = dark-or-lit\n"


@pytest.fixture(scope="module")
def panels():
    front = front_panel(f"{STILL} autorepeat;")
    front.keys = CODES
    return [
        front,
        Panel("eight", TM1638, plain_digits(8, 8), keys=BUTTON, extra=STILL),
        Panel("four", TM1638, plain_digits(4, 8), extra=STILL),
        Panel("six", TM1638, plain_digits(6, 8), extra=STILL),
    ]


def press(rig, *keys):
    """Returns the brightness after each key."""
    levels = []
    for key in keys:
        rig.hold(key)
        rig.hold()
        levels.append(int(rig.read("brightness")))
    return levels


def level_at(box, time):
    box.set_time(f"2027-03-14 {time}:00")
    return int(box.rig.read("brightness"))


def open_keys(box):
    return box.guest.run(f"ls -l /proc/{box.pid}/fd").count("/dev/input/")


def test_a_key_turns_one_page_however_long_it_is_held(box):
    box.shell("echo 45400 > /tmp/sensor")
    box.start(f"{KEYS}pages = time, date, temperature\ntemperature-file = /tmp/sensor")
    for page in ("1403", "45°C", "1234"):
        box.rig.hold(MENU)
        box.shows(page)
        box.guest.sleep(0.6)
        box.rig.hold()
        box.shows(page)


def test_brighter_and_dimmer_step_repeat_and_stop_at_the_ends(box):
    box.start(KEYS)
    assert press(box.rig, UP, DOWN, DOWN, UP) == [8, 7, 6, 7]
    box.rig.hold(DOWN)
    box.guest.sleep(1)
    box.rig.hold()
    assert box.rig.read("brightness") == "1"


@pytest.mark.parametrize(("day", "morning"), [("keep", 7), ("8", 8)])
def test_dark_outlasts_the_dim_hours_and_lit_takes_the_level_of_the_hour(box, day, morning):
    box.start(f"{KEYS}dim = 13:00-14:00\ndim-brightness = 2\nbrightness = {day}")
    assert press(box.rig, DOWN, POWER, DOWN, POWER, POWER) == [7, 0, 0, 7, 0]
    assert level_at(box, "13:30") == 0
    assert press(box.rig, POWER, UP, POWER) == [2, 3, 0]
    assert level_at(box, "14:30") == 0
    assert press(box.rig, UP) == [morning]


def test_a_look_at_the_clock_in_dark_hours_leaves_the_morning_lit(box):
    box.start(f"{KEYS}dim = 12:00-13:00\ndim-brightness = 0")
    assert press(box.rig, POWER, POWER) == [1, 0]
    assert level_at(box, "13:00") == 8


def test_dark_ends_with_its_setting_with_another_programs_level_and_with_the_daemon(box):
    box.start(KEYS)
    assert press(box.rig, DOWN, POWER) == [7, 0]
    box.reload(KEYS)
    assert box.rig.read("brightness") == "0"
    box.reload("")
    assert box.rig.read("brightness") == "7"
    box.reload(KEYS)
    press(box.rig, POWER)
    box.rig.write("brightness", 4)
    assert press(box.rig, POWER) == [0]
    box.stop()
    assert box.rig.read("brightness") == "4"


def test_keys_are_open_only_while_one_has_an_action_and_cost_no_wakeup(box):
    box.start(KEYS)
    assert (open_keys(box), box.wakeups_in(3)) == (1, 0)
    for config in ("", "key-menu = none", "key-ok = dimmer", f"{KEYS}panel = off"):
        box.reload(config)
        assert open_keys(box) == 0, config


def test_keys_work_after_a_rebind(box):
    box.start(KEYS)
    box.rig.unbind()
    box.guest.sleep(0.2)
    assert (open_keys(box), box.wakeups_in(1)) == (0, 0)
    box.rig.bind(wait=0.5)
    assert press(box.rig, DOWN) == [7]


def test_a_section_has_its_own_keys_and_a_missing_key_is_named_with_its_line(box, panels):
    box.start("key-up = brighter\nkey-ok = dimmer\n"
              "[eight]\nkey-BTN_TRIGGER_HAPPY1 = dimmer\nkey-down = dimmer")  # fmt: skip
    assert press(Rig(box.guest, panels[1]), MENU) == [7]
    assert press(box.rig, DOWN) == [8]
    first, second = (line for line in box.log() if "ledkey.conf:" in line)
    assert ":2:" in first and "KEY_OK" in first
    assert ":5:" in second and "KEY_DOWN" in second


@pytest.mark.parametrize(("page", "pictures"), [
    ("time", [("  1234  ", "   ."), ("1234", " ."), (" 1234 ", "  .")]),
    ("date", [("d 14-03 ", ""), ("1403", " . ."), ("d14-03", "")]),
    ("temperature", [("   216°C", "    ."), ("22°C", ""), (" 216°C", "  .")]),
])  # fmt: skip
def test_pages_on_eight_four_and_six_digits_with_points(box, panels, page, pictures):
    box.shell("echo 21560 > /tmp/sensor")
    box.start(f"pages = {page}\ntemperature-file = /tmp/sensor\n[eight]\n[four]\n[six]")
    box.guest.sleep(0.2)
    for panel, (characters, points) in zip(panels[1:], pictures, strict=True):
        rig = Rig(box.guest, panel)
        assert rig.lit() == rig.picture(characters, points=points), rig.read("clock")
