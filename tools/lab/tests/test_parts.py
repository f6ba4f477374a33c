"""Writes to some of the digits, through the character node."""

import errno
import os
import random
import struct
from contextlib import ExitStack, contextmanager

import pytest

from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits, random_panel

pytestmark = pytest.mark.portable

PANELS = [
    random_panel("fd668", "clock", 1, False),
    Panel("wide", CHIPS["fw1638"], plain_digits(8, 8)),
]

# As the ABI has them
SET_TEMPORARY, SET_SEGMENTS, SET_SPAN = 0x4C70, 0x40204C71, 0x40084C73


def fresh(rig, clock):
    rig.write("message", "\n")
    rig.write("clock", clock)
    return rig


@pytest.fixture
def wide(box):
    return fresh(box["wide"], "--------")


@pytest.fixture
def clock(box):
    return fresh(box["clock"], "1200")


def write(rig, node, first, count, text):
    rig.guest.syscall("ioctl", node, SET_SPAN, struct.pack("=2I", first, count))
    rig.guest.send(node, f"{text}\n")


@contextmanager
def part(rig, first, count, text, temporary=False):
    with rig.guest.opened(rig.text_node, os.O_WRONLY) as node:
        if temporary:
            rig.guest.syscall("ioctl", node, SET_TEMPORARY)
        write(rig, node, first, count, text)
        yield node


def echo(rig, first, count, text):
    with part(rig, first, count, text):
        pass


def shows(rig, characters, *icons, points=""):
    rig.settle()
    assert rig.lit() == rig.picture(characters, *icons, points=points), rig.read("layers")


def test_three_files_each_have_their_digits_and_give_them_back(wide):
    with part(wide, 0, 2, "20"), part(wide, 5, 3, "4.59") as timer:
        with part(wide, 2, 3, "19.5"):
            shows(wide, "20195459", points="   . .")
            wide.guest.send(timer, "4.58\n")
            wide.guest.sleep(1.1)
            shows(wide, "20195458", points="   . .")
        shows(wide, "20---458", points="     .")
    shows(wide, "--------")


def test_a_short_write_lasts_until_an_empty_line_or_a_whole_text(wide):
    echo(wide, 0, 2, "12")
    echo(wide, 6, 2, "7")
    shows(wide, "12----7 ")
    assert wide.read("layers").split()[0] == "lasting"
    echo(wide, 0, 2, "")
    shows(wide, "------7 ")
    wide.write("message", "HELP")
    shows(wide, "HELP    ")


def test_a_text_scrolls_on_behind_a_part(wide):
    wide.write("scroll_step_ms", 200)
    wide.write("message", "0123456789")
    wide.guest.sleep(0.3)
    with part(wide, 0, 2, "HE", temporary=True):
        shows(wide, "HE345678")
        wide.guest.sleep(0.2)
        shows(wide, "HE456789")


def test_a_temporary_text_covers_parts_that_are_written_meanwhile(wide):
    with part(wide, 0, 2, "20") as reading:
        with part(wide, 0, 8, "HELP", temporary=True):
            wide.guest.send(reading, "21\n")
            shows(wide, "HELP    ")
        shows(wide, "21------")


def test_a_colon_goes_with_the_digit_before_it(clock):
    clock.icon("colon", 1)
    with part(clock, 2, 2, "--", temporary=True):
        shows(clock, "12--", "colon")
    with part(clock, 0, 2, "--", temporary=True):
        shows(clock, "--00")
    clock.icon("colon", 0)
    with part(clock, 1, 3, "9:05", temporary=True):
        shows(clock, "1905", "colon")


def test_segments_start_at_the_part(clock):
    with part(clock, 1, 2, "", temporary=True) as node:
        clock.guest.syscall("ioctl", node, SET_SEGMENTS, struct.pack("=I28s", 1, b"\x40\x06\xff"))
        shows(clock, "1-10", "colon")
        with pytest.raises(OSError) as refusal:
            clock.guest.syscall("ioctl", node, SET_SEGMENTS, struct.pack("=I28s", 2, b""))
        assert refusal.value.errno == errno.EINVAL


def test_a_new_font_shows_on_a_part(clock):
    font = clock.guest.read_bytes(f"{clock.led}/map_seg7")
    with part(clock, 3, 1, "7", temporary=True):
        clock.write("map_seg7", font[: ord("7")] + b"\x40" + font[ord("7") + 1 :])
        shows(clock, "120-")
    clock.write("map_seg7", font)


@pytest.mark.parametrize(
    ("first", "count", "text", "error"),
    [
        (0, 0, "", errno.EINVAL),
        (8, 1, "", errno.EINVAL),
        (7, 2, "", errno.EINVAL),
        (1, 2**32 - 1, "", errno.EINVAL),
        (0, 2, "123", errno.ERANGE),
    ],
)
def test_what_does_not_fit_is_refused_and_changes_nothing(wide, first, count, text, error):
    with pytest.raises(OSError) as refusal:
        echo(wide, first, count, text)
    assert refusal.value.errno == error
    shows(wide, "--------")


def test_each_digit_shows_its_newest_write_among_holders_and_echoes(wide):
    chance = random.Random(1)
    spans = [(0, 2), (2, 3), (5, 3)]
    newest = list("--------")
    with ExitStack() as files:
        nodes = [files.enter_context(wide.guest.opened(wide.text_node, os.O_WRONLY)) for _ in spans]
        for _ in range(80):
            holder = chance.randrange(len(spans) + 2)
            first = chance.choice([0, chance.randrange(8)])
            count = chance.choice([8 - first, chance.randint(1, 8 - first)])
            first, count = spans[holder] if holder < len(spans) else (first, count)
            text = "".join(chance.choices("0123456789", k=count))
            if holder < len(spans):
                write(wide, nodes[holder], first, count, text)
            else:
                echo(wide, first, count, text)
            newest[first : first + count] = text
            shows(wide, "".join(newest))
