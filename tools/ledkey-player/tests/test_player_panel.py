"""The follower on the driver's LEDs, over ledkeyd's clock, beside scripted players."""

import socket

import pytest

from lab import daemon, player
from lab.guest import boot
from lab.panel import plain_panel
from lab.player import PANEL, Follower
from lab.rig import Rig
from lab.scripted_players import ScriptedKodi, ScriptedMpd, Stage

BOTH = pytest.mark.parametrize("kind", [ScriptedKodi, ScriptedMpd])
KIB = 1024


class Box:
    def __init__(self, stage):
        self.stage, self.guest, self.run = stage, stage.guest, stage.run
        self.rig = Rig(stage.guest, PANEL)
        self.follower = None

    def start(self, kind, options=""):
        scripted = kind(self.stage)
        scripted.start()
        self.follower = Follower(self.stage, options)
        return scripted

    def text(self):
        return self.rig.read("message")

    def shows(self, characters, *icons):
        assert self.rig.lit() == self.rig.picture(characters, *icons), (
            self.text(),
            self.follower.log(),
        )

    def shows_the_clock(self, *icons):
        self.guest.run("date -s 12:34:00; sleep 0.1")
        lit = self.rig.lit() - set(PANEL.icons["colon"])
        assert lit == self.rig.picture("1234", *icons), (self.text(), self.follower.log())

    def wakeups_in_minutes(self, minutes):
        """A minute at a time, since the lab takes a much longer wait for a hang."""
        return sum(self.follower.wakeups_in(60) for _ in range(minutes))

    def error(self, scripted):
        minutes, seconds = self.text().split(":")
        return abs(60 * int(minutes) + int(seconds) - int(scripted.position()))


@pytest.fixture(scope="module")
def stage():
    files = {"usr/bin/ledkeyd": daemon.build(), **player.guest_files()}
    with boot(PANEL.nodes(), files=files) as guest:
        daemon.Daemon(guest).start()
        yield Stage(guest)


@pytest.fixture
def box(stage):
    box = Box(stage)
    yield box
    box.follower.stop()
    for scripted in set(stage.owners.values()):
        scripted.quit()
    assert box.rig.take_breaches() == ""


@BOTH
def test_play_seek_pause_volume_and_stop(box, kind):
    scripted = box.start(kind)
    assert box.follower.status("Uid") == 99
    box.shows_the_clock()
    scripted.change("play", 0.4)
    box.run(3)
    box.shows(" 003", "colon", "play")
    scripted.change("play", 754.2)
    box.shows("1234", "colon", "play")

    scripted.set_volume(45)
    box.run(1.8)
    assert box.text() == "v 45"
    assert box.rig.picture("  45", "play") < box.rig.lit()
    box.run(0.3)
    box.shows("1236", "colon", "play")

    scripted.change("pause")
    box.run(100)
    box.shows("1236", "colon", "pause")
    scripted.change("stop")
    box.shows_the_clock()


def test_a_popup_covers_a_later_text_and_then_gives_way(box):
    kodi = box.start(ScriptedKodi)
    kodi.set_volume(7)
    assert box.text() == "v  7"
    box.guest.run("(echo HELP; sleep 4) >/dev/ledkey0 2>&1 &")
    box.run(0.2)
    box.shows("HELP")
    kodi.muted = True
    kodi.set_volume(7)
    assert box.text() == "vOFF"
    box.run(2)
    box.shows("HELP")
    box.run(2)
    box.shows_the_clock()


@pytest.mark.parametrize(
    ("options", "duration", "position", "text"),
    [
        ("", 9000, 3599.2, "59:59"),
        ("", 9000, 3899.2, "1h04"),
        ("", 99000, 36300, " 10h"),
        ("--remaining", 600, 301.2, "-4:59"),
        ("--remaining", 900.6, 100, "13:21"),
        ("--remaining", 9000, 100, "2h28"),
        ("--remaining", 600, 700, "-0:00"),
        ("--remaining", 0, 61, " 1:01"),
    ],
)
def test_a_time_fits_four_digits(box, options, duration, position, text):
    mpd = box.start(ScriptedMpd, options)
    mpd.duration = duration
    mpd.change("pause", position)
    assert box.text() == text


def test_live_television_keeps_the_clock(box):
    kodi = box.start(ScriptedKodi)
    kodi.live = True
    kodi.change("play")
    box.shows_the_clock("play")


def test_a_player_that_plays_comes_before_one_that_is_paused(box):
    mpd = ScriptedMpd(box.stage)
    mpd.start()
    kodi = box.start(ScriptedKodi)
    kodi.change("pause", 10)
    mpd.change("play", 20)
    box.shows(" 020", "colon", "play")
    mpd.change("stop")
    box.shows(" 010", "colon", "pause")


@BOTH
@pytest.mark.parametrize("rate", [1, 0.9, 1.1, 0])
def test_it_keeps_to_a_time_that_drifts_or_stalls_on_one_wakeup_a_second(box, kind, rate):
    scripted = box.start(kind)
    scripted.change("play", 0)
    box.run(2.5)
    scripted.run_at(rate)
    box.run(4)
    wakeups = 0
    for _ in range(40):
        wakeups += box.follower.wakeups_in(0.75)
        assert box.error(scripted) <= 1
    assert 20 <= wakeups <= 31


@BOTH
def test_it_sleeps_while_nothing_plays(box, kind):
    scripted = box.start(kind, f"--{kind.name.lower()}")
    for state in ("pause", "stop"):
        scripted.change("play")
        box.run(3)
        scripted.change(state)
        assert box.wakeups_in_minutes(10) == 0


@BOTH
def test_it_finds_a_late_player_and_one_that_restarts(box, kind):
    box.follower = Follower(box.stage)
    box.run(62)
    assert box.wakeups_in_minutes(5) == 10
    assert len(box.follower.log()) == 2
    scripted = kind(box.stage)
    for wait in (30, 1):
        scripted.start()
        box.run(wait)
        scripted.change("play", 0)
        box.run(40)
        box.shows(" 040", "colon", "play")
        scripted.quit()
        box.run(0.1)
        box.shows_the_clock()


@BOTH
def test_the_clock_returns_while_a_player_hangs(box, kind):
    scripted = box.start(kind)
    scripted.change("play", 0)
    box.run(3)
    scripted.hangs = True
    box.run(7)
    box.shows_the_clock()
    assert "it has not answered for 5 s" in box.follower.log()[-1]
    scripted.hangs = False
    box.run(10)
    assert box.error(scripted) <= 1


@pytest.mark.parametrize(
    ("kind", "nonsense", "reason"),
    [
        (ScriptedKodi, b"HTTP/1.1 400 Bad Request\r\n", "not JSON"),
        (ScriptedKodi, b"\0\xff", "not JSON"),
        (ScriptedKodi, b"[" * 100, "not JSON"),
        (ScriptedKodi, b"null {}", "not JSON-RPC"),
        (ScriptedKodi, b"[]", "not one of Kodi's"),
        (ScriptedKodi, b'{"a":"' + b"x" * 16 * KIB, "more than 16 KiB"),
        (ScriptedMpd, b"hello\n", "does not speak mpd's protocol"),
        (ScriptedMpd, b"ACK [5@0] {} \x1b[2J%n\n", r"\x1b[2J%n"),
        (ScriptedMpd, b"x" * 4 * KIB, "too large"),
        (ScriptedMpd, b"a: b\n" * 4 * KIB, "more than 16 KiB"),
    ],
    ids=range(10),
)
def test_nonsense_is_named_and_outlived(box, kind, nonsense, reason):
    scripted = box.start(kind)
    scripted.change("play", 0)
    scripted.send(scripted.clients[0], nonsense)
    box.run(0.2)
    box.shows_the_clock()
    assert reason in box.follower.log()[-1]
    box.run(2)
    assert box.error(scripted) <= 1


def test_a_message_of_16_kib_is_taken_in_any_pieces(box):
    kodi = box.start(ScriptedKodi, "--kodi")
    kodi.state = "pause"
    title = '}"\\{'
    message = kodi.notification("player", title)
    message = kodi.notification("player", title + "x" * (16 * KIB - len(message)))
    for piece in (message[:3], message[3:76], message[76:-1], message[-1:]):
        kodi.send(kodi.clients[0], piece)
        box.run(0.05)
    box.shows(" 000", "colon", "pause")
    assert len(box.follower.log()) == 1


def test_a_flood_of_notifications_wakes_it_64_times_a_second(box):
    kodi = box.start(ScriptedKodi, "--kodi")
    before = box.follower.status("voluntary_ctxt_switches")
    for _ in range(400):
        kodi.announce(kodi.clients[0], "player")
        box.run(0.005)
    assert box.follower.status("voluntary_ctxt_switches") - before <= 3 * 66
    box.run(2)
    kodi.change("pause", 5)
    box.shows(" 005", "colon", "pause")


def test_nothing_stays_after_it_has_ended_or_was_killed_and_restarted(box):
    kodi = box.start(ScriptedKodi)
    kodi.change("play", 0)
    box.follower.stop()
    box.shows_the_clock()
    box.follower = Follower(box.stage)
    box.follower.stop("KILL")
    box.shows_the_clock("play")
    kodi.change("stop")
    box.follower = Follower(box.stage)
    box.shows_the_clock()


def test_a_panel_may_go_and_come_back(box):
    kodi = box.start(ScriptedKodi, "--kodi --display display")
    kodi.change("play", 0)
    box.rig.unbind()
    box.run(2)
    box.rig.bind()
    box.run(1)
    assert "group ledkey" in box.follower.log()[-1]
    box.guest.run(player.ACCOUNTS)
    box.run(2)
    assert box.error(kodi) <= 1 and set(PANEL.icons["play"]) < box.rig.lit()


def test_the_time_comes_back_to_the_first_of_two_panels():
    second = plain_panel("tm1637", "second")
    with boot(PANEL.nodes() + second.nodes(), files=player.guest_files()) as guest:
        box = Box(Stage(guest))
        kodi = box.start(ScriptedKodi, "--kodi")
        guest.run("chmod 666 /dev/ledkey*")
        kodi.change("play", 0)
        box.rig.unbind()
        box.run(3)
        box.rig.bind()
        guest.run("chmod 666 /dev/ledkey*")
        box.run(2)
        assert Rig(guest, second).lit() == set()
        assert box.error(kodi) <= 1


def test_a_slow_name_server_does_not_count_against_the_player(box):
    silent_server = box.stage.bound_socket(socket.SOCK_DGRAM, 53)
    box.guest.run("""echo hosts: dns files >/etc/nsswitch.conf; echo 127.0.0.1 nas >/etc/hosts
        printf 'nameserver 127.0.0.1\\noptions timeout:6 attempts:1\\n' >/etc/resolv.conf""")
    try:
        mpd = box.start(ScriptedMpd, "--mpd=nas")
        mpd.change("play", 0)
        box.run(4)
        box.shows_the_clock()
        box.run(4)
        assert box.error(mpd) <= 1
    finally:
        box.guest.run("cd /etc; rm nsswitch.conf hosts resolv.conf")
        box.guest.close(silent_server)
