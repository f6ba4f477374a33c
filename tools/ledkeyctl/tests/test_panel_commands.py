"""The commands for a bound panel, judged by the simulated chips' LEDs."""

import json
import re

import pytest

from lab import programs
from lab.guest import boot
from lab.rig import Rig
from ledkeyctl.tests.bound_panels import (
    BOX,
    BTN_0,
    DOTS,
    KEY_MENU,
    LAMPS,
    ODD_NAME,
    PAIR,
    PANELS,
    STEP,
    Job,
    ctl,
    refusal,
)


def test_list_gives_chip_bus_digits_icons_and_keys(box):
    assert box.guest.run("ledkeyctl list").count("  chip  ") == len(PANELS)
    assert f"""box
  chip        fd668
  bus         3wire (device box)
  health      ok
  brightness  8 of 8
  digits      4 ({box.text_node})
  icons       colon lan usb
  keys        KEY_MENU BTN_0 ({box.event_node})
  showing     nothing
""" in box.guest.run("su other -c 'ledkeyctl list'")


def test_list_as_json_holds_any_name(box):
    panels = {entry["name"]: entry for entry in json.loads(ctl(box, "list --json"))}
    assert set(panels) == {"box", "dots", "pair", "lamps", ODD_NAME}
    assert panels["box"] == {
        "name": "box", "chip": "fd668", "bus": "3wire", "device": "box", "health": "ok",
        "brightness": 8, "max_brightness": 8, "digits": 4, "text_node": box.text_node,
        "event_node": box.event_node, "icons": ["colon", "lan", "usb"],
        "layer": "none", "layer_pid": None,
        "keys": [{"code": KEY_MENU, "name": "KEY_MENU"}, {"code": BTN_0, "name": "BTN_0"}],
    }  # fmt: skip
    lamps = panels["lamps"]
    assert (lamps["bus"], lamps["digits"], lamps["text_node"]) == ("2wire", 0, None)


def test_list_says_who_has_the_digits(box):
    box.write("message", "1")
    assert "  showing     a lasting text\n" in ctl(box, "list")
    job = Job(box, "ledkeyctl show --for 100 2")
    pid = int(box.guest.read("/tmp/pid"))
    assert f"  showing     a temporary text of ledkeyctl (process {pid})\n" in ctl(box, "list")
    assert f'"layer": "temporary",\n    "layer_pid": {pid},' in ctl(box, "list --json")
    job.kill(9)


def test_among_several_panels_one_must_be_chosen(box):
    guest = box.guest
    assert f"--panel: {ODD_NAME}, box, dots, pair\n" in refusal(guest, "ledkeyctl show 1")
    assert "no panel is called 'bx'; choose from" in refusal(guest, "ledkeyctl show -p bx 1")
    assert "lamps has no digits" in refusal(guest, "ledkeyctl show -p lamps 1")
    assert box.lit() == set()

    pair = Rig(guest, PAIR)
    ctl(box, f"show --panel {pair.text_node} 5678")
    ctl(box, "show 1234")
    assert (box.lit(), pair.lit()) == (box.picture("1234"), pair.picture("5678"))


def test_the_only_panel_that_fits_needs_no_name(box):
    lamps = Rig(box.guest, LAMPS)
    lamps.unbind()
    box.guest.run("ledkeyctl icon usb on")
    lamps.bind()
    assert box.lit() == {(4, 1)}


@pytest.mark.parametrize(
    ("words", "characters", "icons"),
    [
        ("12:34", "1234", ["colon"]),
        ("45°C", "45°C", []),
        ("-5°C", "-5°C", []),
        ("1 2", "1 2 ", []),
        ("-- --E-", "--E-", []),
        ("1.23", "1.23", []),
        ("''", "    ", []),
    ],
)
def test_show(box, words, characters, icons):
    box.write("message", "8888")
    assert ctl(box, f"show {words}") == ""
    assert box.lit() == box.picture(characters, *icons)


def test_show_folds_points(guest):
    dots = Rig(guest, DOTS)
    ctl(dots, "show 1.2.3.4.5678")
    assert dots.lit() == dots.picture("12345678", points="....")


def test_show_takes_text_as_text_and_refuses_what_cannot_be_a_line(box):
    ctl(box, "show '%s%n$(x)'")
    assert "shorter than 4096" in refusal(box.guest, f"ledkeyctl show -p box {'8' * 4096}")
    assert "several lines" in refusal(box.guest, "ledkeyctl show -p box 'a\nb'")
    assert box.read("message") == "%s%n$(x)   ", "with the gap of a scrolling text"
    ctl(box, f"show {'8' * 4095}")
    ctl(box, "show --for 0.01 1")
    assert box.read("message") == "8" * 4095


def test_a_timed_text_holds_off_the_clock_and_returns_to_it(box):
    box.write("message", "1200")
    job = Job(box, "ledkeyctl show 45°C --for 1")
    box.write("message", "1201")
    box.icon("colon", 1)
    box.guest.sleep(0.7)
    assert (box.lit(), job.status()) == (box.picture("45°C"), None)
    box.guest.sleep(0.3)
    assert (box.lit(), job.status()) == (box.picture("1201", "colon"), 0)


@pytest.mark.parametrize(
    ("file", "content"), [("message", "9:05"), ("message", "\n"), ("segments", "01 02 40 08")]
)
def test_a_timed_text_restores_a_panel_that_nobody_else_writes(box, file, content):
    box.write(file, content)
    before = box.lit()
    ctl(box, "show --for 0.1 8888")
    assert box.lit() == before


@pytest.mark.parametrize(("signal", "user"), [(15, "root"), (9, "root"), (9, "member")])
def test_a_timed_text_restores_the_panel_when_killed(box, signal, user):
    box.write("message", "12:00")
    job = Job(box, f"su {user} -c 'exec ledkeyctl show --for 100 HELP'")
    assert box.lit() == box.picture("HELP")
    job.kill(signal)
    assert (box.lit(), job.status()) == (box.picture("1200", "colon"), 128 + signal)


def test_overlapping_timed_texts_return_to_the_first_text(box):
    box.write("message", "1200")
    job = Job(box, "ledkeyctl show --for 0.3 1111")
    ctl(box, "show --for 0.5 2222")
    assert (box.lit(), job.status()) == (box.picture("1200"), 0)


def test_show_follows_standard_input(box):
    feed = r"printf '\357\273\27711\r\n'; sleep 0.2; printf '22\n33\n4'; sleep 0.2; printf 4"
    box.guest.write("/tmp/feed", feed)
    job = Job(box, "sh -c 'sh /tmp/feed | ledkeyctl show -'")
    for characters in ("11  ", "33  ", "44  "):
        assert box.lit() == box.picture(characters)
        box.guest.sleep(STEP)
    assert job.status() == 0


def test_without_the_right_the_remedy_is_named(box):
    def as_other(arguments):
        return refusal(box.guest, f"su other -c 'ledkeyctl {arguments} -p box'")

    assert "join the group ledkey" in as_other("show 1")
    for arguments in ("brightness 1", "icon usb on", "icon usb timer", "font -r", "test", "keys"):
        assert "Permission denied; run this as root" in as_other(arguments)


def test_show_says_why_nothing_may_be_seen(box):
    box.write("brightness", 0)
    assert "box is at brightness 0" in ctl(box, "show 1")


@pytest.mark.parametrize(
    ("fault", "on", "off", "status", "words"),
    [("no_ack", 1, 0, 0, "does not answer"), ("stuck", "low", "none", 1, "nothing reaches")],
)
def test_a_bus_fault_is_not_passed_over(guest, fault, on, off, status, words):
    pair = Rig(guest, PAIR)
    pair.fault(fault, on)
    guest.sleep(2.5)
    result = guest.attempt("ledkeyctl show -p pair 1")
    pair.fault(fault, off)
    guest.sleep(2.5)
    pair.take_breaches()
    assert result.status == status
    assert words in result.output


def test_brightness(box):
    ctl(box, "show 8")
    steps = {"3": 3, "+2": 5, "-1": 4, "+9": 8, "1%": 1, "-5": 0, "50%": 4, "MAX": 8, "off": 0}
    for word, level in steps.items():
        ctl(box, f"brightness {word}")
        assert ctl(box, "brightness") == f"{level}\n"
        assert box.read("brightness") == str(level)
        assert box.lit() == (box.picture("8   ") if level else set())
    for word in ("9", "101%", "%", "''", "2.5", "99999999999999999999999"):
        assert "from 0 to 8" in refusal(box.guest, f"ledkeyctl brightness -p box {word}", 2)


def test_icons_switch_without_a_daemon_and_text_leaves_them(box):
    ctl(box, "icon usb on")
    ctl(box, "show 8888")
    assert box.lit() == box.picture("8888", "usb")
    assert ctl(box, "icon").split() == ["colon", "off", "lan", "off", "usb", "on"]
    ctl(box, "icon usb off")
    assert box.lit() == box.picture("8888")
    assert "colon, lan, usb" in refusal(box.guest, "ledkeyctl icon -p box sd on")


def test_an_icon_takes_a_trigger_and_on_ends_it(box):
    def seen():
        return {frozenset(box.guest.sleep(0.07) or box.lit()) for _ in range(6)}

    ctl(box, "icon colon timer delay_on=100 delay_off=100")
    assert ctl(box, "icon colon") == "timer\n"
    assert seen() == {frozenset(), frozenset({(4, 0)})}
    ctl(box, "icon colon on")
    assert seen() == {frozenset({(4, 0)})}


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("nonesuch", 1, "try 'modprobe ledtrig-nonesuch'"),
        ("timer delay=1", 1, "has no setting 'delay'"),
        ("timer delay_on=soon", 1, "refuses 'soon' for delay_on"),
        ("timer ../box/brightness=1", 2, "is not a trigger's NAME=VALUE"),
        ("on delay_on=1", 2, "is not a trigger's NAME=VALUE"),
    ],
)
def test_a_wrong_trigger_leaves_the_icon_as_it_was(box, words, status, cause):
    ctl(box, "icon usb timer delay_on=123 delay_off=456")
    assert cause in refusal(box.guest, f"ledkeyctl icon -p box usb {words}", status)
    assert box.guest.run(f"cd {box.led}::usb; cat delay_on delay_off") == "123\n456\n"


def test_keys_prints_each_press_and_release(box):
    def tap(key):
        # Ending, which closes the event node, takes the program several polls' time.
        for held in ([key], []):
            box.hold(*held)
            box.guest.sleep(STEP)

    job = Job(box, "ledkeyctl keys --count 2 --grab")
    tap((1, 9))
    assert len(job.output().splitlines()) == 2
    tap((0, 2))
    assert job.status() == 0
    assert job.output().splitlines() == [
        "press   row 1 column 9 code 139 KEY_MENU",
        "release row 1 column 9 code 139 KEY_MENU",
        "press   row 0 column 2 code 256 BTN_0",
    ]


def test_keys_lists_the_keymap_and_fails_without_the_presses(guest):
    dots = Rig(guest, DOTS)
    assert ctl(dots, "keys --list") == "row 2 column 5 code 256 BTN_0\n"
    assert ctl(dots, "keys --for 0.1") == ""
    assert "only 0 of 1 presses" in refusal(guest, "ledkeyctl keys -p dots -c 1 --for 0.1")
    assert "pair has no keys" in refusal(guest, "ledkeyctl keys -p pair")


@pytest.mark.parametrize("command", ["keys", "watch", "test --step 0.2"])
def test_a_panel_that_goes_away_ends_the_command(guest, command):
    dots = Rig(guest, DOTS)
    job = Job(dots, f"ledkeyctl {command}")
    dots.unbind()
    guest.sleep(STEP)
    dots.bind()
    assert job.status() == 1
    assert "if the panel has gone" in job.output()


def test_show_names_each_character_that_it_cannot_show_once(box):
    assert ctl(box, "show −5℃ 2>&1") == ""
    assert box.lit() == box.picture("-5°C")
    box.guest.write("/tmp/lines", "1€€\n\x1b\tü\n€1花2\n")
    warnings = ctl(box, "show - </tmp/lines 2>&1")
    assert re.findall("'(.+)'", warnings) == ["€", r"\x1b", "花"]
    assert box.lit() == box.picture(" 1 2")


def test_a_font_shows_at_once_and_a_wrong_one_changes_nothing(box):
    ctl(box, "show 17")
    box.guest.write("/tmp/good", "7 = abcf\n")
    box.guest.write("/tmp/bad", "1 = ef\n7 = z\n")
    ctl(box, "font /tmp/good")
    assert "/tmp/bad:2:" in refusal(box.guest, "ledkeyctl font -p box /tmp/bad")
    box.settle()
    assert box.lit() == box.cells([0x06, 0x27, 0, 0])
    assert "\n7 = abcf\n" in ctl(box, "font")
    ctl(box, "font --reset")
    assert box.lit() == box.picture("17  ")


def test_watch_draws_digits_colon_and_icons(box):
    ctl(box, "show 12:34")
    ctl(box, "icon usb on")
    assert ctl(box, "watch --once").splitlines() == [
        "box: brightness 8 of 8",
        "icons:  colon   lan  [usb]",
        "         _     _",
        "    |    _| o  _|   |_|",
        "    |   |_  o  _|     |",
    ]


def test_watch_leaves_out_a_colon_that_a_temporary_text_masks(box):
    box.icon("colon", 1)
    job = Job(box, "ledkeyctl show --for 100 1111")
    assert ctl(box, "watch --once").splitlines()[-1] == "    |     |     |     |"
    job.kill(9)


def test_watch_draws_points_and_each_change_once(guest):
    dots = Rig(guest, DOTS)
    dots.write("message", "1")
    job = Job(dots, "ledkeyctl watch --for 0.5")
    dots.write("message", "7.1:")
    guest.sleep(0.5)
    assert job.status() == 0
    assert job.output().count("dots: brightness") == 2
    assert job.output().endswith("\n    |     |    _\n    |.    |    _")


def test_with_no_panel_every_command_says_so_and_fails():
    with boot("", files=programs.guest_files("ledkeyctl")) as empty:
        for command in ("list", "show 1", "brightness", "icon", "keys", "font", "watch", "test"):
            assert refusal(empty, f"ledkeyctl {command}") == (
                "ledkeyctl: there is no panel; 'ledkeyctl doctor' tells why\n"
            )
        assert empty.attempt("ledkeyctl list --json 2>/dev/null") == (1, "[]\n")


def test_a_timed_text_outlasts_the_daemons_next_minute():
    with boot(BOX.nodes(), files=programs.guest_files()) as guest:
        box = Rig(guest, BOX)
        guest.run("date -s 12:00:57; ledkeyd >/dev/null 2>&1 &")
        guest.sleep(1)
        assert box.lit() - {(4, 0)} == box.picture("1200")
        job = Job(box, "ledkeyctl show 45°C --for 4")
        for _ in range(12):
            assert box.lit() == box.picture("45°C")
            guest.sleep(0.3)
        guest.sleep(0.5)
        assert (box.lit() - {(4, 0)}, job.status()) == (box.picture("1201"), 0)
        assert box.take_breaches() == ""
