"""The wizard adds icons and keys to a bound panel whose digits are right."""

import re
from dataclasses import replace

import pytest
from scripted_user import BTN_TRIGGER_HAPPY1, User
from terminal import Terminal, held_lines, pin_options

from lab import attached, programs
from lab.datasheets import CHIPS
from lab.guest import boot
from lab.panel import Panel, plain_digits, wide_digits

LEDS = """label = "hall"; default-brightness = <3>; autorepeat; leds {
    #address-cells = <2>; #size-cells = <0>;
    led@4,0 { reg = <4 0>; function = "colon"; };
    led@4,1 { reg = <4 1>; function = "usb"; linux,default-trigger = "default-on"; };
    led@4,2 { reg = <4 2>; function = "bar"; function-enumerator = <1>; };
    led@4,3 { reg = <4 3>; function = "bar"; function-enumerator = <2>; };
};"""
OLD_KEY, NEW_KEY = (0, 1), (1, 1)
# Its key has the code that Enter would otherwise give to a second key.
FRONT = Panel("front", CHIPS["fd668"], plain_digits(4)[::-1], {},
              {OLD_KEY: BTN_TRIGGER_HAPPY1 + 1}, LEDS)  # fmt: skip
OLD_ICONS = {"colon": [(4, 0)], "usb": [(4, 1)], "bar1": [(4, 2)], "bar2": [(4, 3)]}
WIDE = Panel("wide", CHIPS["tm1638"], wide_digits(CHIPS["tm1638"].most_cells, 14))


class Adder(User):
    task = "icons"

    def count(self, _):
        return self.task

    def name(self, text):
        super().name(text)
        return ""

    QUESTIONS = (
        ("How many digits", count), ("Which key", name), ("has already is now dark", User.lights),
        *User.QUESTIONS,
    )  # fmt: skip


@pytest.fixture(scope="module")
def booted():
    files = programs.guest_files() | attached.tool_files()
    with boot(FRONT.nodes() + WIDE.nodes(), files=files) as guest:
        guest.run(f"coldplug; {attached.LOAD}")
        yield guest


@pytest.fixture
def guest(booted):
    yield booted
    booted.run("ledkeyctl uninstall; ledkeyctl detach; sleep 0.5")
    assert held_lines(booted) == 0


def adder(guest, task, icons=None, keys=()):
    user = Adder(guest, replace(FRONT, icons=OLD_ICONS | (icons or {}), keys=dict.fromkeys(keys)))
    user.task = task
    user.rig.led = "/sys/class/leds/hall"
    return user


def finish(user, folder=None, name="hall"):
    terminal = Terminal(user.rig.guest, f"ledkeyctl wizard -p {name}", folder)
    user.go(terminal)
    assert terminal.status == 0, terminal.transcript
    user.rig.guest.run("ledkeyctl detach; ledkeyctl attach --start; ledkeyctl attach --started")
    user.rig.guest.sleep(0.5)
    return terminal.output


def icons_of(guest):
    return set(re.findall("hall::(.*)", guest.run("ls /sys/class/leds")))


def assert_has_all_that_it_had(user, *more):
    rig = user.rig
    rig.write("message", "43:21")
    assert rig.lit() == rig.picture("4321", "colon", "usb")
    assert rig.read("brightness") == "3"
    assert icons_of(rig.guest) == {"colon", "usb", "bar-1", "bar-2", *more}
    assert "HAPPY2" in rig.guest.run("ledkeyctl keys -p hall --list")


def test_a_key_takes_five_answers(guest):
    user = adder(guest, "keys", keys=[NEW_KEY])
    source = finish(user)
    assert user.answers.total() == 5
    assert_has_all_that_it_had(user)
    assert re.findall(r"<0x(\w{8})>", source) == ["000102c1", "010102c2"]
    assert "autorepeat;" in source


def test_an_icon_and_later_a_point_and_more_of_an_icon(guest):
    user = adder(guest, "icons", {"wlan": [(4, 6)]})
    finish(user)
    assert user.answers.total() <= 9
    assert_has_all_that_it_had(user, "wlan")

    icons = {"wlan": [(4, 6)], "usb": [(4, 1), (4, 5)], "colon": [(4, 0), (4, 4)], "4p": [(0, 7)]}
    user = adder(guest, "icons", icons)
    finish(user)
    assert_has_all_that_it_had(user, "wlan")
    user.rig.write("message", "4321.")
    user.rig.icon("wlan", 1)
    assert user.rig.lit() == user.rig.picture("4321", "usb", "wlan", "4p")


def test_quitting_changes_nothing_and_the_same_command_goes_on(guest):
    user = adder(guest, "icons", {"wlan": [(4, 6)]}, [NEW_KEY])
    terminal = Terminal(guest, "ledkeyctl wizard -p hall")
    user.go(terminal, until="Press a button")
    terminal.answer("quit")
    guest.sleep(0.5)
    assert terminal.status == 1
    assert_has_all_that_it_had(user)

    user.answers.clear()
    finish(user, terminal.folder)
    assert set(user.answers) == {"button", "name", "agree"}
    assert_has_all_that_it_had(user, "wlan")


def test_back_leads_to_mapping_anew(guest):
    user = User(guest, replace(FRONT, icons={"sd": [(4, 1)]}, keys={}))
    terminal = Terminal(guest, "ledkeyctl wizard -p hall")
    assert "'icons' or 'keys'" in terminal.read()
    terminal.answer("icons")
    assert "Several icons" in terminal.answer("bar")
    user.go(terminal, terminal.answer("back"))
    assert terminal.status == 0 and icons_of(guest) == {"sd"}


def test_digits_of_14_segments_are_kept(guest):
    spare = CHIPS["tm1638"].most_cells[-2:]
    narrow = [digit[:7] for digit in WIDE.digits]
    user = Adder(guest, replace(WIDE, digits=narrow, icons={"usb": spare[:1], "4p": spare[1:]}))
    source = finish(user, name="wide")
    digits = [re.findall(r"<(\d+) (\d+)>", line) for line in re.findall("segments = .*", source)]
    expected = [*WIDE.digits[:3], WIDE.digits[3] + spare[1:]]
    assert [[(int(g), int(s)) for g, s in digit] for digit in digits] == expected
    assert guest.exists("/sys/class/leds/wide::usb")


@pytest.mark.parametrize("options", ["-p hall -c tm1638", f"-c fd668 {pin_options(FRONT)}"])
def test_nothing_is_added_with_another_chip_or_named_pins(guest, options):
    terminal = Terminal(guest, f"ledkeyctl wizard {options}")
    assert "'keys'" not in terminal.read()
    assert "bound panel" in terminal.answer("keys")
    terminal.answer("quit")


def test_the_answers_of_an_earlier_release_still_map_anew(guest):
    heading = "ledkeyctl wizard: fd668, clk /sim_front:0, data /sim_front:1, stb /sim_front:2"
    guest.run(f"printf '{heading}\ndigits: 4\nshape: 1\n' >/tmp/released")
    terminal = Terminal(guest, "ledkeyctl wizard -p hall --answers /tmp/released")
    user = User(guest, replace(FRONT, icons={"sd": [(4, 1)]}, keys={}))
    user.go(terminal)
    assert terminal.status == 0 and icons_of(guest) == {"sd"}
    assert "count" not in user.answers and "shape" not in user.answers
