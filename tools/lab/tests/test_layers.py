"""Who has the digits: the clock, the lasting text, holders and temporary texts."""

import errno
import os
import select
import struct
from contextlib import contextmanager

import pytest

from lab.panel import random_panel

pytestmark = pytest.mark.portable

PANELS = [random_panel("fd668", "display", 1, False, "refresh-interval-ms = <0>;")]

# As Documentation/ABI/testing/dev-ledkey has them
SET_TEMPORARY, SET_SEGMENTS = 0x4C70, 0x40204C71
EPOLL_CTL_ADD = 1
AGENT = 1


@pytest.fixture
def rig(box):
    rig = box["display"]
    rig.write("message", "\n")
    rig.write("clock", "1200")
    rig.icon("colon", 0)
    return rig


@contextmanager
def layer(rig, text=None, temporary=True):
    with rig.guest.opened(rig.text_node, os.O_WRONLY) as node:
        if temporary:
            rig.guest.syscall("ioctl", node, SET_TEMPORARY)
        if text is not None:
            rig.guest.send(node, f"{text}\n")
        yield node


def shows(rig, characters, *icons):
    rig.settle()
    assert rig.lit() == rig.picture(characters, *icons), rig.read("layers")


def kinds(rig):
    return [line.split()[0] for line in rig.read("layers").splitlines()]


def set_segments(rig, node, patterns, colons):
    rig.guest.syscall("ioctl", node, SET_SEGMENTS, struct.pack("=I28s", colons, bytes(patterns)))


def test_a_lasting_text_covers_the_clock_until_an_empty_line(rig):
    assert (rig.read("message"), kinds(rig)) == ("1200", ["clock"])
    rig.write("message", "HELP")
    rig.write("clock", "1201")
    shows(rig, "HELP")
    assert (rig.read("message"), rig.read("clock")) == ("HELP", "1201")
    rig.write("message", "\n")
    shows(rig, "1201")
    rig.write("clock", "\n")
    assert (rig.lit(), rig.read("message"), kinds(rig)) == (set(), "", [])


def test_the_list_is_top_first_with_each_opener_and_the_time_of_the_lasting_text(rig):
    before = rig.guest.now_ns() // 10**6
    rig.write("message", "HELP")
    with layer(rig, "1", temporary=False), layer(rig, "2"), layer(rig):
        *files, lasting, clock = rig.read("layers").splitlines()
        assert (files, clock) == ([f"temporary {AGENT}", f"holder {AGENT}"], "clock")
        assert 0 <= int(lasting.removeprefix("lasting ")) - before < 5


def test_an_older_file_does_not_write_through_a_temporary_text(rig):
    with layer(rig, "1111") as first, layer(rig, "2222", temporary=False) as second:
        with layer(rig, "3333"):
            rig.guest.send(first, "4444\n")
            rig.guest.send(second, "5555\n")
            shows(rig, "3333")
        shows(rig, "5555")
        rig.guest.sleep(1)
    shows(rig, "1200")


def test_a_temporary_text_never_lasts_and_a_write_beneath_it_does(rig):
    with layer(rig, "1111"):
        assert rig.read("message") == "1111"
        rig.write("message", "HELP")
        assert rig.read("message") == "HELP"
        shows(rig, "1111")
    shows(rig, "HELP")


def test_a_file_covers_nothing_until_it_writes_but_its_empty_line_does(rig):
    rig.icon("colon", 1)
    with layer(rig, temporary=False):
        rig.write("clock", "1201")
        shows(rig, "1201", "colon")
    with layer(rig) as node:
        rig.write("message", "HELP")
        shows(rig, "HELP", "colon")
        rig.guest.send(node, "\n")
        shows(rig, "    ")


@pytest.mark.parametrize(("seconds", "left"), [(0.99, "1111"), (1.0, "1200")])
def test_the_one_second_rule(rig, seconds, left):
    with layer(rig, "1111", temporary=False):
        rig.guest.sleep(seconds)
    shows(rig, left)


def test_among_holders_the_newest_write_wins_even_that_of_an_echo(rig):
    with layer(rig, "1111", temporary=False) as first:
        with layer(rig, "2222", temporary=False):
            rig.guest.send(first, "3333\n")
            shows(rig, "3333")
            rig.guest.sleep(1)
        rig.guest.run(f"echo HELP > {rig.text_node}")
        shows(rig, "HELP")
        rig.guest.send(first, "4444\n")
        shows(rig, "4444")
    shows(rig, "HELP")


def test_a_change_beneath_a_scrolling_text_does_not_restart_it(rig):
    with layer(rig, "0123456789"):
        rig.guest.sleep(0.7)
        rig.write("clock", "1201")
        rig.write("message", "HELP")
        shows(rig, "1234")


def test_segments_on_a_layer_with_the_colon_that_is_really_lit(rig):
    def lit():
        return rig.guest.read(f"{rig.led}::colon/lit")

    rig.icon("colon", 1)
    with layer(rig) as node:
        set_segments(rig, node, [0x06, 0x07, 0x40, 0x7F], 0)
        shows(rig, "17-8")
        assert lit() == "0"
        set_segments(rig, node, [0x07] * 28, 1 << 1)
        shows(rig, "7777", "colon")
        assert lit() == "1"
    shows(rig, "1200", "colon")


def test_wrong_requests_are_refused(rig):
    def error(node, request, *arguments):
        with pytest.raises(OSError) as refusal:
            rig.guest.syscall("ioctl", node, request, *arguments)
        return refusal.value.errno

    with layer(rig) as node, rig.guest.opened(rig.text_node) as reader:
        assert error(node, SET_SEGMENTS, struct.pack("=I28x", 1 << 2)) == errno.EINVAL
        assert error(node, SET_SEGMENTS, 0) == errno.EFAULT
        assert error(node, SET_TEMPORARY + 9) == errno.ENOTTY
        assert error(reader, SET_TEMPORARY) == errno.EBADF
        shows(rig, "1200")
        rig.unbind()
        rig.bind()
        assert error(node, SET_TEMPORARY) == errno.ENODEV
        assert error(node, SET_SEGMENTS, bytes(32)) == errno.ENODEV


def test_a_poll_wakes_when_the_list_changes_and_not_for_a_new_line(rig):
    guest = rig.guest

    def woken():
        ready = guest.syscall("epoll_pwait", poller, bytes(16), 1, 0)[0]
        guest.syscall("lseek", file, 0, os.SEEK_SET)
        guest.receive(file)
        return bool(ready)

    with guest.opened(f"{rig.led}/layers") as file:
        poller = guest.syscall("epoll_create1", os.O_CLOEXEC)[0]
        event = struct.pack("<I12x", select.POLLPRI)
        guest.syscall("epoll_ctl", poller, EPOLL_CTL_ADD, file, event)
        woken()
        rig.write("clock", "1201")
        assert not woken()
        with layer(rig, "1") as node:
            assert woken()
            guest.send(node, "2\n")
            assert not woken()
        assert woken()
        rig.write("message", "HELP")
        assert woken()
        guest.close(poller)
