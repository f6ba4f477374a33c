"""Each recipe of recipes.md, as the page has it, with the real programs on Debian's kernel."""

import os

import pytest
from recipe_box import RECIPES, Cook, boot, press, shows

from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits
from lab.rig import Rig

pytestmark = pytest.mark.system

MENU, ENTER, POWER = (0, 0), (0, 1), (2, 3)
KEY_ENTER, KEY_POWER, KEY_MENU, KEY_PROG1, KEY_PROG2 = 28, 116, 139, 148, 149
PANEL = Panel(
    "display",
    CHIPS["tm1638"],
    plain_digits(4),
    {"colon": [(4, 0)]},
    {MENU: KEY_MENU, ENTER: KEY_ENTER, POWER: KEY_POWER},
    extra="refresh-interval-ms = <0>;",
)
CLOCK = "8888"
END = [0x79, 0x54, 0x5E, 0]


@pytest.fixture(scope="module")
def box():
    with boot(PANEL) as box:
        box.run("""
            dbus-daemon --system --fork --nopidfile
            SYSTEMD_LOG_TARGET=console /lib/systemd/systemd-logind >/tmp/logind.log 2>&1 &
        """)
        box.sleep(1)
        yield box


@pytest.fixture
def rig(box):
    rig = Rig(box, PANEL)
    rig.write("clock", CLOCK)
    return rig


@pytest.fixture
def cook(box):
    cook = Cook(box)
    yield cook
    cook.stop_all()


@pytest.fixture
def own_udev_files(box, rig):
    """Afterwards the keys are as the device tree has them."""
    yield
    box.run("rm -f /etc/udev/hwdb.bin /etc/udev/*.d/*; udevadm control --reload")
    reappear(rig)


def reappear(rig):
    rig.unbind()
    rig.bind()
    rig.guest.run("udevadm settle")
    rig.settle()


def who_hears(rig):
    """Press Enter and Power: the codes that a program reads, the console's text, logind's count."""
    box = rig.guest
    before = box.read("/tmp/logind.log").count("Power key pressed")
    with rig.listening() as keys, box.opened("/dev/tty1", os.O_RDONLY | os.O_NONBLOCK) as console:
        press(rig, ENTER, POWER)
        codes = [code for code, value in rig.events(keys) if value]
        typed = box.receive(console)
    return codes, typed, box.read("/tmp/logind.log").count("Power key pressed") - before


def test_the_page_has_no_recipe_that_is_not_run():
    assert len(RECIPES) == 7


def test_the_group_lets_a_user_show_text(rig, cook):
    join, show = RECIPES["Use the panel without root"]
    rig.guest.run("usermod -G '' cook")
    assert cook.attempt(show.text).status
    cook.follow(join)
    cook.start(show.text)
    assert shows(rig, 1, "HELP")
    assert shows(rig, 1.5, CLOCK)


def test_a_button_runs_a_command_through_triggerhappy(rig, cook):
    cook.follow(*RECIPES["A button that runs a command"])
    assert shows(rig, 0.3, CLOCK)
    press(rig, MENU)
    assert shows(rig, 0.3, "1403")
    holder = rig.read("layers").split()[1]
    assert rig.guest.run(f"stat -c %U /proc/{holder}") == "nobody\n"
    assert shows(rig, 3, CLOCK)


def test_remapped_keys_reach_neither_the_console_nor_logind(rig, cook, own_udev_files):
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 1)
    cook.follow(*RECIPES["Remap a key"])
    assert who_hears(rig) == ([KEY_PROG1, KEY_PROG2], b"", 0)
    reappear(rig)
    assert who_hears(rig) == ([KEY_PROG1, KEY_PROG2], b"", 0)


def test_a_rule_keeps_the_power_key_from_logind_alone(rig, cook, own_udev_files):
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 1)
    cook.follow(*RECIPES["Keep the power key from logind"])
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 0)
    reappear(rig)
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 0)


def test_a_shell_loop_tells_short_presses_from_long_ones(rig, cook):
    script, run = RECIPES["Short and long presses"]
    cook.follow(script)
    cook.start(run.text)
    assert shows(rig, 0.5, CLOCK)
    press(rig, MENU)
    assert shows(rig, 0.3, "1403")
    assert shows(rig, 3, CLOCK)
    rig.hold(MENU)
    assert shows(rig, 1.2, "    ")
    rig.hold()
    press(rig, ENTER)
    assert shows(rig, 0.3, CLOCK)


def test_the_mqtt_service_logs_in_and_shows_a_text_and_a_popup(rig, cook):
    *service, publish = RECIPES["MQTT and Home Assistant"]
    rig.guest.run("""
        mosquitto_passwd -c -b /tmp/passwords panel 'your password'; chmod a+r /tmp/passwords
        printf '%s\\n' 'listener 1883 127.0.0.1' 'password_file /tmp/passwords' \\
            'allow_anonymous true' >/tmp/broker.conf
    """)
    cook.start("mosquitto -c /tmp/broker.conf")
    cook.follow(*service)
    assert cook.attempt("mosquitto_sub -t ledkey/kitchen/status -C 1 -W 20") == (0, "online\n")
    assert "u'panel'" in rig.guest.read("/tmp/cook.log")
    assert cook.attempt("cat /etc/ledkey-mqtt.env").status
    cook.follow(publish)
    assert shows(rig, 0.5, "BELL")
    assert shows(rig, 11, "21°C")


def test_a_kitchen_timer_counts_down_blinks_and_leaves_the_clock(rig, cook):
    *setup, run = RECIPES["A kitchen timer in shell"]
    cook.follow(*setup)
    cook.start(run.text)
    assert shows(rig, 0.7, " 300", "colon")
    cook.stop_all()
    assert shows(rig, 0, CLOCK)

    cook.start(run.text.replace("180", "2"))
    assert shows(rig, 0.7, " 002", "colon")
    assert shows(rig, 1, " 001", "colon")
    rig.guest.sleep(1)
    seen = set()
    for _ in range(5):
        rig.guest.sleep(0.2)
        rig.wait_until_quiet()
        seen.add(frozenset(rig.lit()))
    assert seen == {frozenset(rig.cells(END)), frozenset()}
    assert shows(rig, 9, CLOCK)
