"""`make demo`, with its shell on a pipe."""

import re
import shlex
import subprocess

import pytest

from lab import drawing, host, manual
from lab.panel import random_panel

TWELVE_THIRTY_FOUR = """\
           ━━━━       ━━━━
       ┃       ┃  ●       ┃  ┃    ┃
           ━━━━       ━━━━    ━━━━
       ┃  ┃       ●       ┃       ┃
           ━━━━       ━━━━
"""


def demo(*arguments):
    (block,) = manual.examples("README", "Run it", 1)
    # A demo that never shows what is awaited is ended, which fails the test.
    command = ["timeout", "1800", *shlex.split(block.lines[0], comments=True), *arguments]
    return subprocess.Popen(
        command,
        cwd=host.ROOT,
        env=host.environment(),
        text=True,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )


def read_until(process, wanted):
    seen = ""
    while wanted not in seen:
        line = process.stdout.readline()
        assert line, seen
        seen += line.rstrip() + "\n"


def type_in(process, line):
    print(line, file=process.stdin, flush=True)


def test_the_demo_starts_on_the_clock_shows_text_and_takes_a_key():
    with demo("CHIP=FD612") as process:
        read_until(process, "Leave with exit")
        type_in(process, "date -s 21:43; sleep 1; echo is $(cat /sys/class/leds/*/message)")
        read_until(process, "is 2143")
        type_in(process, "ledkeyctl list --json")
        read_until(process, '"fd612"')
        type_in(process, "echo 12:34 > /sys/class/leds/display/message")
        read_until(process, TWELVE_THIRTY_FOUR)
        type_in(process, "press menu")
        read_until(process, "last key: menu released")
        process.communicate("exit\n")
        assert process.returncode == 0


def test_a_text_that_is_typed_at_once_is_not_replaced_by_the_clock():
    with demo() as process:
        message = "/sys/class/leds/display/message"
        output, _ = process.communicate(f"echo HELP > {message}; sleep 2; echo is $(cat {message})")
        assert "is HELP" in output


def test_the_demo_draws_14_segments(linux):
    if linux.name == "5.10":
        pytest.skip("this kernel has no map_to_14segment.h")
    with demo("SEGMENTS=14") as process:
        read_until(process, "Leave with exit")
        type_in(process, "ledkeyctl show MX")
        read_until(process, "  ┃╲   ╱┃   ╲   ╱\n\n  ┃     ┃   ╱   ╲\n")
        process.communicate("exit\n")


def test_an_unknown_chip_is_named():
    with demo("CHIP=tm9999") as process:
        assert "no chip is called 'tm9999': choose from fd658" in process.communicate()[0]
        assert process.returncode != 0


def test_the_picture_can_be_read_without_its_colours():
    panel = random_panel("fd668", "display", 1, points=True)
    lit = {*panel.digits[0], *panel.digits[2][1:3], *panel.icons["usb"]}
    coloured = "\n".join(drawing.draw(panel, lit, colour=True))
    shapes = re.sub("\x1b[^m]*m", "", coloured)
    assert "·" in shapes
    assert shapes.replace("·", " ") == "\n".join(drawing.draw(panel, lit, colour=False))
