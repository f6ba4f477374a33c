"""What ledkey.conf chooses, as the panel shows it."""

import re

import pytest

from lab.costs import STILL
from lab.daemon import front_panel
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits
from lab.rig import Rig


class ShiftedColon(Panel):
    def nodes(self):
        return super().nodes().replace('"colon";', '"colon"; after-digit = <1>;')


class DisabledColon(Panel):
    def nodes(self):
        spare = """led@7,1 {
            reg = <7 1>; function = "colon"; after-digit = <1>; status = "disabled";
        };"""
        return super().nodes().replace("led@7,0", f"{spare} led@7,0")


class GreenColon(Panel):
    def nodes(self):
        return super().nodes().replace('"colon";', '"colon"; color = <2>;')


@pytest.fixture(scope="module")
def panels():
    chip, quiet = CHIPS["tm1638"], STILL
    return [
        front_panel(quiet),
        Panel("points", chip, plain_digits(8, 8), extra=quiet),
        Panel("plain", chip, plain_digits(6), extra=quiet),
        Panel("middle", chip, plain_digits(6), {"colon": [(7, 0)]}, extra=quiet),
        ShiftedColon("shifted", chip, plain_digits(6), {"colon": [(7, 0)]}, extra=quiet),
        Panel("bare", chip, icons={"power": [(0, 0)]}, extra=quiet),
        DisabledColon("spare", chip, plain_digits(6), {"colon": [(7, 0)]}, extra=quiet),
        GreenColon("tinted", chip, plain_digits(6), {"colon": [(7, 0)]}, extra=quiet),
    ]


@pytest.mark.parametrize(("hour", "shown"), [(0, "1205"), (9, " 905"), (12, "1205"), (21, " 905")])
def test_twelve_hours(box, hour, shown):
    box.set_time(f"2027-03-14 {hour:02}:05:00")
    box.start("hours = 12")
    box.shows(shown)


@pytest.mark.parametrize("style", ["steady", "off"])
def test_colon(box, style):
    box.start(f"colon = {style}")
    assert box.colon() == style


@pytest.mark.parametrize(("index", "characters", "points"), [
    (1, "  1234  ", "   ."), (2, "12-34 ", ""), (3, " 1234 ", ""), (4, "1234  ", ""),
    (6, " 1234 ", ""),
])  # fmt: skip
def test_the_time_suits_the_panel(box, panels, index, characters, points):
    box.start(f"device = {panels[index].name}")
    rig = Rig(box.guest, panels[index])
    assert rig.lit() - {(7, 0)} == rig.picture(characters, points=points)
    box.shows("    ")


def test_an_led_with_a_colour_keeps_its_function(box, panels):
    box.start("device = tinted\ncolon = steady")
    rig = Rig(box.guest, panels[7])
    assert box.guest.exists(f"{rig.led}:green:colon")
    assert rig.lit() == rig.picture(" 1234 ", "colon")


def test_a_panel_without_digits_gets_its_icons(box, panels):
    box.start("device = bare\nicon-power = on")
    assert Rig(box.guest, panels[5]).lit() == {(0, 0)}
    assert len(box.log()) == 2


def test_a_named_panel_that_is_absent_is_waited_for(box):
    box.start("device = Display")
    (line,) = box.log()[1:]
    assert line.startswith("/etc/ledkey.conf:1: ") and '"Display"' in line
    box.shows("    ")


@pytest.mark.parametrize(("config", "lines"), [
    ("icon-usb = on\nicon-usbb = on", ["2"]),
    ("[General]\nhours = 12", ["1"]),
    ("hours = 12\nbrightness = 50", ["2"]),
    ("icon-usb = on\n[plain]\nicon-sd = on", ["3"]),
    ("device = plain\nicon-power = on\n[bare]", []),
])  # fmt: skip
def test_the_log_and_a_check_name_a_line_that_suits_no_panel(box, config, lines):
    box.start(config)
    box.shell("echo change > /sys/devices/platform/sim_display/uevent")
    for text in ("\n".join(box.log()), box.guest.run("ledkeyd --check --quiet 2>&1")):
        assert re.findall(r"ledkey\.conf:(\d+): ", text) == lines


def test_the_clock_comes_back_to_the_first_panel_after_a_rebind(box, panels):
    second = Rig(box.guest, panels[3])
    box.start()
    box.rig.unbind()
    box.guest.sleep(0.2)
    assert second.read("clock").strip() == "1234"
    box.rig.bind(wait=0.3)
    box.shows("1234")
    assert second.lit() == set()


@pytest.mark.parametrize("never_set", ["1970-01-01 00:01:00", "2013-01-18 08:50:00"])
def test_a_time_that_was_never_set_shows_dashes_and_does_not_dim(box, panels, never_set):
    box.set_time(never_set)
    box.start("hours = 12\ndim = 22:00-09:00\n[points]\npages = date\n[plain]\npages = seconds")
    box.shows("----")
    assert (box.colon(), box.rig.read("brightness")) == ("blink", "8")
    others = [Rig(box.guest, panels[index]).read("clock").strip() for index in (1, 2)]
    assert others == ["d -----", "------"]
    box.set_time("2027-03-14 12:34:00")
    box.shows("1234")


def test_the_clock_moves_to_another_panel_at_a_reload(box, panels):
    box.start()
    box.reload("device = plain")
    assert Rig(box.guest, panels[2]).read("message") == "12-34"
    assert box.rig.lit() == set()


def test_each_section_has_a_panel_and_starts_from_the_lines_above(box, panels):
    def clocks():
        return [Rig(box.guest, panels[index]).read("clock").strip() for index in range(4)]

    box.set_time("2027-03-14 15:04:00")
    box.start("hours = 12\n[plain]\n[points]\nhours = 24\n[absent]")
    assert clocks() == ["304", "15.04", "3-04", ""]
    assert [line for line in box.log() if ":5: " in line and '"absent"' in line]
    box.reload("[points]\npages = date\n[display]")
    assert clocks() == ["1504", "d 14-03", "", "1504"]
    box.stop()
    assert clocks() == [""] * 4


def test_a_section_put_above_another_does_not_give_it_its_brightness(box, panels):
    box.start("[display]")
    box.reload("[plain]\nbrightness = 1\n[display]")
    assert [Rig(box.guest, panels[index]).read("brightness") for index in (0, 2)] == ["8", "1"]
    box.reload("[display]")
    assert Rig(box.guest, panels[2]).read("brightness") == "8"


def test_seconds_suit_each_panel_and_turn_on_the_second(box, panels):
    box.start("pages = seconds\ncolon = steady\n[points]\n[plain]\n[shifted]")
    box.set_time("2027-03-14 12:34:56")
    box.guest.sleep(0.8)
    box.shows("3456")
    box.guest.sleep(0.15)
    for index, characters, icons in (
        (0, "3457", ["colon"]), (1, "12-34-57", []), (2, "123457", []), (4, "123457", ["colon"]),
    ):  # fmt: skip
        rig = Rig(box.guest, panels[index])
        assert rig.lit() == rig.picture(characters, *icons)


def test_a_mac_address_counts_seventeen_cells(box):
    box.shell("echo 02:00:5E:10:47:89 > /tmp/text")
    box.start("pages = file 1, time\nfile = /tmp/text")
    box.guest.sleep(6.7)
    box.shows("7:89")
    box.guest.sleep(1.4)
    box.shows("1234")


def test_pages_rotate_each_for_its_time(box):
    box.shell("echo 45400 > /tmp/sensor; printf 'HELP\\r\\nsecond' > /tmp/text")
    box.shell("echo 0.42 9 9 > /tmp/load; mount -o bind /tmp/load /proc/loadavg",
              undo="umount /proc/loadavg")  # fmt: skip
    box.start("pages = time 4, date, temperature, load, file\npage-seconds = 2\n"
              "temperature-file = /tmp/sensor\nfile = /tmp/text")  # fmt: skip
    assert box.colon() == "blink"
    box.shows("1234")
    box.guest.sleep(2)
    for page in ("1403", "45°C", "L0.4", "HELP"):
        box.shows(page)
        assert box.rig.panel.icons["colon"][0] not in box.rig.lit()
        box.guest.sleep(2)
    box.shows("1234")


def test_a_step_does_not_stretch_a_page(box):
    box.start("pages = time, date\npage-seconds = 2\ndate-order = month-day")
    box.set_time("2023-07-04 10:00:00")
    box.guest.sleep(2)
    box.shows("0704")


@pytest.mark.parametrize(("milli", "unit", "text"), [
    (45500, "C", "46°C"), (5000, "C", " 5°C"), (-400, "C", " 0°C"), (-12600, "C", "-13°"),
    (37000, "F", "99°F"), (100000, "F", "212°"),
])  # fmt: skip
def test_temperature(box, milli, unit, text):
    box.shell(f"echo {milli} > /tmp/sensor")
    box.start(f"pages = temperature\ntemperature-file = /tmp/sensor\ntemperature-unit = {unit}")
    assert box.rig.read("message") == text


def test_a_lone_file_page_follows_its_file_and_stays_text(box):
    box.start("pages = file\nfile = /tmp/late\npage-seconds = 1")
    box.shows("----")
    box.shell("echo '%s%n' > /tmp/late; sleep 1", undo="rm /tmp/late")
    assert box.rig.read("message") == "%s%n"


def test_a_page_without_data_is_skipped_and_reported_once(box):
    box.shell("mkfifo /tmp/pipe", undo="rm /tmp/pipe")
    box.start("pages = temperature, file, time\nfile = /tmp/pipe\npage-seconds = 1")
    for _ in range(3):
        box.shows("1234")
        box.guest.sleep(1)
    assert [line.split('"')[1] for line in box.log()[2:]] == ["temperature", "file"]


def test_a_long_text_scrolls_to_its_end_before_the_next_page(box):
    box.shell("echo 0123456789 > /tmp/text")
    box.start("pages = file 1, time\nfile = /tmp/text")
    box.guest.sleep(3.15)
    box.shows("6789")
    box.guest.sleep(1.5)
    box.shows("1234")


def test_a_slow_scroll_step_holds_a_page_only_while_it_is_set(box):
    usual = box.rig.read("scroll_step_ms")
    box.shell("echo 0123456789 > /tmp/text")
    box.rig.write("scroll_step_ms", 1_000_000_000)
    box.start("pages = file 1, time 60\nfile = /tmp/text")
    box.guest.sleep(10)
    held = box.rig.read("clock").strip()
    box.rig.write("scroll_step_ms", usual)
    box.guest.sleep(1.1)
    assert held == "0123456789"
    box.shows("1234")


def test_dims_over_midnight_and_returns_to_the_users_level(box):
    box.start("dim = 22:00-07:00\ndim-brightness = 2")
    box.rig.write("brightness", 5)
    day_light = int(box.rig.sim_read("light"))
    for time, before, after in (("21:59:59", "5", "2"), ("06:59:59", "2", "5")):
        box.set_time(f"2027-03-15 {time}")
        assert box.rig.read("brightness") == before
        box.guest.sleep(1)
        assert box.rig.read("brightness") == after
        assert (int(box.rig.sim_read("light")) < day_light) == (after == "2")


def test_dimming_does_not_light_a_panel_that_its_user_turned_off(box):
    box.start("dim = 13:00-14:00")
    box.rig.write("brightness", 0)
    box.set_time("2027-03-14 13:30:00")
    assert box.rig.lit() == set()


def test_a_daemon_killed_while_dim_is_bright_again_by_day(box):
    box.start("dim = 12:00-13:00")
    box.stop("KILL")
    box.start()
    assert box.rig.read("brightness") == "1"
    box.set_time("2027-03-14 13:00:00")
    assert box.rig.read("brightness") == "8"


@pytest.mark.parametrize(("setting", "level"), [("3", 3), ("99", 8), ("50%", 4), ("1%", 1)])
def test_brightness(box, setting, level):
    box.start(f"brightness = {setting}")
    assert box.rig.read("brightness") == str(level)


def test_boot_and_shutdown_words(box):
    box.start("boot-word = HELP\nboot-seconds = 3\nshutdown-word = 'E  E'")
    assert box.colon() == "off"
    box.shows("HELP")
    box.guest.sleep(1)
    box.shows("1234")
    box.stop()
    box.shows("E  E")
    assert box.colon() == "off"


def test_words_that_scroll_have_a_gap(box):
    box.start("boot-word = HELLO\nshutdown-word = 12345")
    assert box.rig.read("clock") == "HELLO   "
    box.stop()
    assert box.rig.read("message") == "12345   "


def test_a_stopped_daemon_leaves_no_frozen_clock(box):
    box.start()
    box.stop()
    assert (box.rig.lit(), box.colon()) == (set(), "off")


def test_off_darkens_the_bootloaders_text_and_lasts_until_it_is_undone(box):
    box.rig.write("message", "8888")
    box.start("panel = off")
    assert box.rig.sim_read("light") == "0"
    box.stop()
    assert box.rig.sim_read("light") == "0"
    box.start("")
    box.shows("8888")
    box.rig.write("message", "\n")
    box.shows("1234")


def test_a_reload_takes_a_right_file_and_survives_a_wrong_one(box):
    box.set_time("2027-03-14 15:00:00")
    box.start("")
    box.reload("hours = 12")
    box.shows(" 300")
    box.reload("hours = 24\ncolon = wink\n")
    box.set_time("2027-03-14 16:00:00")
    box.shows(" 400")
    assert box.log()[2:] == [
        "loaded /etc/ledkey.conf",
        '/etc/ledkey.conf:2: colon is "wink", but must be blink, steady or off',
        "keeping the old settings",
    ]


def test_a_user_without_rights_is_told_once(box):
    box.shell("echo nobody:x:99:99::/:/bin/sh > /etc/passwd", undo="rm /etc/passwd")
    box.program = "/usr/bin/ledkeyd"
    box.start(prefix="start-stop-daemon -S -c nobody -x")
    box.set_time("2027-03-14 12:40:00")
    (error,) = box.log()[2:]
    assert error.endswith("Permission denied; run ledkeyd as root")
