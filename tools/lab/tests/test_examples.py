"""The examples for a panel of four digits, as the pages have them, on Debian's kernel."""

import os
import re
from pathlib import Path

import pytest
from recipe_box import boot, press, shows

from lab import attached
from lab.datasheets import CHIPS
from lab.manual import examples, table
from lab.panel import Panel, plain_digits
from lab.rig import Rig
from lab.scripted_players import ScriptedMpd, Stage

pytestmark = pytest.mark.system

MENU, ENTER, POWER = (0, 0), (0, 1), (2, 3)
KEY_ENTER, KEY_POWER, KEY_MENU, KEY_PROG1, KEY_PROG2 = 28, 116, 139, 148, 149
ICONS = ("colon", "usb", "play", "pause", "alarm")
PANEL = Panel(
    "display",
    CHIPS["tm1638"],
    plain_digits(4),
    {name: [(4, segment)] for segment, name in enumerate(ICONS)},
    {MENU: KEY_MENU, ENTER: KEY_ENTER, POWER: KEY_POWER},
    extra="refresh-interval-ms = <0>;",
)
WITH_POINTS = Panel("points", CHIPS["tm1638"], plain_digits(4, 8))
CLOCK = "8888"
END = [0x79, 0x54, 0x5E, 0]


@pytest.fixture(scope="module")
def box():
    with boot(PANEL.nodes() + WITH_POINTS.sim_node()) as box:
        box.run("""
            dbus-daemon --system --fork --nopidfile
            SYSTEMD_LOG_TARGET=console /lib/systemd/systemd-logind >/tmp/logind.log 2>&1 &
        """)
        box.sleep(1)
        yield box


@pytest.fixture
def rig(box):
    rig = Rig(box, PANEL)
    box.run(f"for icon in {rig.led}::*; do echo 0 >$icon/brightness; done")
    rig.write("brightness", rig.read("max_brightness"))
    rig.write("message", "\n")
    rig.write("clock", CLOCK)
    return rig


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


def pictures(rig, cook, block):
    """Run each line of a block, and give what is lit half a second after its start."""
    for line in block.lines:
        cook.start(f"{line}\necho done")
        rig.guest.sleep(0.5)
        yield rig.lit()
        rig.guest.sleep(5)
    assert rig.guest.read("/tmp/cook.log").splitlines() == ["done"] * len(block.lines)


def test_the_group_lets_a_user_show_a_text_for_three_seconds(rig, cook):
    (show,) = examples("README", "ledkey", 1)
    rig.guest.run("usermod -G '' cook")
    assert cook.attempt(show.text).status
    cook.follow(*examples("using", "Without root", 1))
    cook.start(show.text)
    assert shows(rig, 2.9, "PLAY")
    assert shows(rig, 0.5, CLOCK)


def test_the_first_commands_and_their_files(rig, cook):
    commands, files = examples("using", "Using a panel", 2)
    assert list(pictures(rig, cook, commands)) == [
        rig.picture("HELP"), rig.picture("48°C"), *[rig.picture(CLOCK, "usb")] * 2
    ]  # fmt: skip
    assert rig.read("brightness") == "4"
    cook.stop_all()
    rig.icon("usb", 0)
    shown = ["HELP", "01- ", "01- ", CLOCK]
    assert list(pictures(rig, cook, files)) == [rig.picture(text) for text in shown]
    assert rig.read("brightness") == "2"


def test_a_font_gives_the_seven_a_hook_until_the_next_bind(rig, cook):
    cook.follow(*examples("using", "Letters", 1))
    rig.write("message", "7")
    assert rig.lit() == rig.cells([0x27, 0, 0, 0])
    reappear(rig)
    rig.write("message", "7")
    assert shows(rig, 0, "7   ")


def test_the_table_of_numbers(rig, cook):
    def picture(rig, text):
        digits = re.findall(r"([^.:])(\.?)", text)
        characters, points = ("".join(c or " " for c in row) for row in zip(*digits, strict=True))
        colon = ["colon"] * (":" in text)
        return rig.picture(characters.rjust(4), *colon, points=points.rjust(4))

    rows = table("using", "Numbers")
    assert rows
    rig.guest.run(attached.LOAD)
    second = attached.AttachedRig(rig.guest, WITH_POINTS)
    second.describe()
    second.bind()
    try:
        rig.guest.run("udevadm settle")
        for value, *shown in rows:
            for each, text in zip((rig, second), shown, strict=True):
                command = f"export LEDKEY_PANEL={each.panel.name}; ledkeyctl number {value}"
                status, warning = cook.attempt(f"{command}; sleep 0.1")
                assert status == 0 and bool(warning) == (text == "HI")
                assert each.lit() == picture(each, text), value
    finally:
        second.unbind()
        second.remove()


def test_a_held_text_covers_the_lasting_one_and_that_the_clock(rig, cook):
    seen = pictures(rig, cook, *examples("using", "Layers", 1))
    assert [next(seen), next(seen)] == [rig.picture("45°C"), rig.picture("HELP")]
    assert shows(rig, 4.4, "HELP")
    assert shows(rig, 0.4, "45°C")
    assert list(seen) == [rig.picture(CLOCK)]


def test_a_part_leaves_the_other_digits(rig, cook):
    seen = pictures(rig, cook, *examples("using", "Part of a display", 1))
    assert list(seen) == [rig.picture("8821")]
    assert shows(rig, 0, CLOCK)


def test_icons_are_switched_blink_and_form_a_bar(rig, cook):
    # The clock's unit asks systemd for this module.
    rig.guest.run("modprobe ledtrig-timer")
    rig.icon("pause", 1)
    seen = pictures(rig, cook, *examples("using", "Icons", 1))
    assert [next(seen), next(seen)] == [rig.picture(CLOCK, "play")] * 2
    lit = [shows(rig, 0.05, CLOCK, "play", "usb") for _ in range(20)]
    assert 1 <= sum(lit) <= 3
    assert list(seen) == [rig.picture(CLOCK, "play", "pause")]


def test_keys_are_listed_and_then_printed_for_five_seconds(rig, cook):
    (block,) = examples("using", "Keys", 1)
    cook.start(f"{block.text}echo done")
    rig.guest.sleep(1)
    press(rig, MENU)
    rig.guest.sleep(4.5)
    *keymap, pressed, released, end = rig.guest.read("/tmp/cook.log").splitlines()
    assert [line.split()[-1] for line in keymap] == ["KEY_MENU", "KEY_ENTER", "KEY_POWER"]
    assert "KEY_MENU" in pressed and "press" in pressed
    assert "KEY_MENU" in released and "release" in released and end == "done"


def test_the_clock_takes_its_settings_at_a_reload(rig, cook):
    def seen_in_half_a_minute():
        blinking = set(PANEL.icons["colon"])
        for _ in range(30):
            rig.guest.sleep(1)
            rig.wait_until_quiet()
            yield frozenset(rig.lit() - blinking)

    rig.guest.run("""
        mount -t tmpfs none /sys/class/thermal; cd /sys/class/thermal; mkdir thermal_zone0
        echo 45000 >thermal_zone0/temp; echo cpu-thermal >thermal_zone0/type
        date -s '2027-03-14 22:34'; systemctl restart ledkeyd
    """)
    assert set(seen_in_half_a_minute()) == {frozenset(rig.picture("2234"))}
    rig.guest.run("date -s '2027-03-14 22:34'")
    assert "hours = 12" in cook.follow(*examples("clock", "Settings", 2))
    pages = {frozenset(rig.picture(page, "alarm")) for page in ("1034", "1403", "45°C")}
    assert set(seen_in_half_a_minute()) == pages
    assert rig.read("brightness") == "1"


def test_the_player_service_shows_a_track_and_then_the_clock(rig, cook):
    stage = Stage(rig.guest)
    mpd = ScriptedMpd(stage)
    mpd.start()
    mpd.change("pause", 299)
    cook.follow(*examples("clock", "Kodi and mpd", 1))
    stage.run(1)
    assert shows(rig, 0, " 459", "colon", "pause")
    mpd.quit()
    assert shows(rig, 1, CLOCK)


def test_the_changelogs_font_gives_the_kernels_letters(rig, cook):
    header = Path("/usr/include/linux/map_to_7segment.h").read_text()
    letters = re.findall(r"_SEG7\('([0-9A-Za-z])',([01,]+)\)", header)
    assert len(letters) == 62
    cook.follow(*examples("changelog", "From 1.0 or 1.1", 1))
    rig.guest.write("/etc/ledkey.conf", "font = /etc/ledkey.font\n")
    rig.guest.run("systemctl restart ledkeyd; sleep 1")
    cook.stop_all()
    for letter, bits in letters:
        rig.write("message", letter)
        assert rig.lit() == rig.cells([int(bits.replace(",", "")[::-1], 2), 0, 0, 0]), letter
    reappear(rig)


def test_a_button_runs_a_command_through_triggerhappy(rig, cook):
    cook.follow(*examples("recipes", "A button that runs a command", 4))
    assert shows(rig, 0.3, CLOCK)
    press(rig, MENU)
    assert shows(rig, 0.3, "1403")
    holder = rig.read("layers").split()[1]
    assert rig.guest.run(f"stat -c %U /proc/{holder}") == "nobody\n"
    assert shows(rig, 3, CLOCK)


def test_remapped_keys_reach_neither_the_console_nor_logind(rig, cook, own_udev_files):
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 1)
    cook.follow(*examples("recipes", "Remap a key", 2))
    assert who_hears(rig) == ([KEY_PROG1, KEY_PROG2], b"", 0)
    reappear(rig)
    assert who_hears(rig) == ([KEY_PROG1, KEY_PROG2], b"", 0)


def test_a_rule_keeps_the_power_key_from_logind_alone(rig, cook, own_udev_files):
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 1)
    cook.follow(*examples("recipes", "Keep the power key from logind", 2))
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 0)
    reappear(rig)
    assert who_hears(rig) == ([KEY_ENTER, KEY_POWER], b"\n", 0)


def test_a_shell_loop_tells_short_presses_from_long_ones(rig, cook):
    script, run = examples("recipes", "Short and long presses", 2)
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
    *service, publish = examples("recipes", "MQTT and Home Assistant", 4)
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
    *setup, run = examples("recipes", "A kitchen timer in shell", 2)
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
