"""Our packages on a running Debian with systemd, from the install to their removal."""

import re
from dataclasses import replace

import pytest

from lab import attached, host, live_system, stock
from lab.daemon import front_panel
from lab.manual import examples
from lab.rig import Rig, parse_cells
from lab.tests.recipe_box import Cook

pytestmark = pytest.mark.lengthy

# The keys of recipes.md
MENU, ENTER, POWER = (0, 0), (0, 1), (2, 3)
PANEL = replace(
    front_panel(extra="retain-state-shutdown;"), keys={MENU: 139, ENTER: 28, POWER: 116}
)
SETTINGS = "shutdown-word = HELP\nicons = off\n"
# systemd runs this when every service has ended, just before it stops the kernel.
LAST_LOOK = (
    f"#!/bin/sh\necho last picture: $(cat /sys/devices/platform/{PANEL.sim}/lit). >/dev/console\n"
)
# Ends the start before it has finished, once the panel is attached
HANG = """[Unit]
After=ledkey-attach.service
Before=multi-user.target lab-agent.service
ConditionKernelCommandLine=hang
[Service]
Type=oneshot
ExecStart=/bin/systemctl --force --force poweroff
"""
LEFT_BEHIND = "find / -xdev -name '*ledkey*' ! -path '/var/lab/*'"
C_PROGRAM = examples("programming", "A number and a key in C", 3)[0].text
PYTHON_PROGRAM = """import ledkey
with ledkey.open("/dev/ledkey/display") as panel:
    panel.number(-5, unit="°C")
    print(next(panel.keys()).name)
"""
TWO, FIVE, MINUS, DEGREE, CELSIUS = 0x5B, 0x6D, 0x40, 0x63, 0x39


def shows_the_time(guest):
    rig = Rig(guest, PANEL)
    before, lit, after = guest.run(f"date +%k%M; cat {rig.sim}/lit; date +%k%M").splitlines()
    digits = parse_cells(lit) - set(PANEL.icons["colon"])
    return any(
        digits == rig.picture(shown)
        for time in (before, after)
        for shown in (time, time.replace(" ", "0"))
    )


def install(guest):
    guest.run(f"dpkg --install {live_system.PACKAGES}/*.deb")
    guest.write("/etc/ledkey.conf", SETTINGS)
    guest.run("""systemctl restart ledkeyd
        mkdir -p /etc/systemd/system/multi-user.target.wants
        ln -s ../hang.service /etc/systemd/system/multi-user.target.wants""")
    assert Rig(guest, PANEL).lit() == set()

    output = guest.run("date -s 12:34:00; ledkeyctl install /var/lab/panel.dts")
    assert shows_the_time(guest), output
    assert guest.run("ls -A /boot") == ""


def press(rig, key):
    rig.hold(key)
    rig.guest.sleep(0.2)
    rig.hold()


def assert_shows_and_reads_a_key(rig, command, patterns):
    guest = rig.guest
    guest.run(f"su - cook -c '{command}' >/tmp/printed 2>&1 &")
    picture = rig.cells(patterns)
    assert any(rig.comes_to_light(picture) for _ in range(5)), guest.read("/tmp/printed")
    guest.sleep(0.5)
    press(rig, ENTER)
    guest.run("for _ in $(seq 50); do test -s /tmp/printed || sleep 0.1; done")
    assert guest.read("/tmp/printed") == "KEY_ENTER"


def assert_serves_programs_and_buttons(guest):
    rig = Rig(guest, PANEL)
    assert_shows_and_reads_a_key(rig, "/var/lab/key", [TWO, TWO, DEGREE, CELSIUS])
    assert_shows_and_reads_a_key(rig, "python3 /var/lab/key.py", [MINUS, FIVE, DEGREE, CELSIUS])
    assert guest.run("realpath /dev/input/ledkey/display").strip() == rig.event_node
    # Root's import leaves compiled files, which the purge must remove.
    guest.run(f"python3 -c 'import ledkey'; echo >{rig.led}/message")

    date = guest.run("date +%d%m").strip()
    press(rig, MENU)
    assert rig.comes_to_light(rig.picture(date)), guest.run("journalctl -b -u triggerhappy")
    guest.sleep(3)

    # ledkeyd reads the keys from inside its unit's sandbox.
    guest.write("/etc/ledkey.conf", f"{SETTINGS}key-enter = dark-or-lit\n")
    guest.run("systemctl restart ledkeyd; sleep 1")
    for is_lit in (False, True):
        press(rig, ENTER)
        guest.sleep(0.5)
        assert bool(rig.lit()) == is_lit, guest.run("journalctl -b -u ledkeyd")


def last_picture(console):
    return parse_cells(re.search(r"last picture:(.*)\.", console)[1])


def test_a_clock_from_the_packages_outlasts_restarts_and_leaves_nothing():
    files = {
        **live_system.package_files(),
        **live_system.built_modules(stock.build()),
        "/var/lab/panel.dts": attached.overlay(PANEL.display_node()),
        "/usr/lib/systemd/system-shutdown/last-look": LAST_LOOK,
        "/etc/systemd/system/hang.service": HANG,
        "/var/lab/key": live_system.program_on_packages(C_PROGRAM),
        "/var/lab/key.py": PYTHON_PROGRAM,
        # The guest has no network, so triggerhappy is on its disk already.
        "/usr/bin/apt": "#!/bin/sh\n",
        "/usr/bin/sudo": '#!/bin/sh\nexec "$@"\n',
    }
    with live_system.fresh(PANEL.sim_node()) as system:
        with system.start(files) as guest:
            install(guest)
            guest.run("useradd --create-home cook; chmod 755 /var/lab/key")
            Cook(guest).follow(
                *examples("using", "Without root", 1),
                *examples("recipes", "A button that runs a command", 4),
            )
            word = Rig(guest, PANEL).picture("HELP")
            assert last_picture(live_system.shut_down(guest, "reboot")) == word

        with system.start() as guest:
            failed = guest.attempt("systemctl status --failed --no-pager --full").output
            assert guest.attempt("systemctl is-system-running").output == "running\n", failed
            assert shows_the_time(guest)
            assert Rig(guest, PANEL).take_breaches() == ""
            assert guest.run("ls /etc/ledkey/panels") == "display.dtbo\n"
            assert_serves_programs_and_buttons(guest)
            assert last_picture(live_system.shut_down(guest)) == word

        # A panel that has come through a start is not blamed for a later one. A new one is.
        with pytest.raises(host.LabError, match="has stopped"), system.start(append="hang"):
            pass

        with system.start() as guest:
            assert shows_the_time(guest)
            guest.run("ledkeyctl uninstall; ledkeyctl install /var/lab/panel.dts")
            live_system.shut_down(guest)

        with pytest.raises(host.LabError, match="has stopped"), system.start(append="hang"):
            pass

        with system.start() as guest:
            assert Rig(guest, PANEL).lit() == set()
            assert "did not finish" in guest.attempt("ledkeyctl doctor").output
            guest.run("ledkeyctl attach --installed; sleep 1")
            assert shows_the_time(guest)

            guest.run("ledkeyctl uninstall; rm /etc/ledkey/saved/*.dtbo; rmdir /etc/ledkey/saved")
            assert guest.run("find /etc /sys/kernel/config -path '*/ledkey/*'") == ""
            assert not guest.exists("/dev/ledkey0")

            # Purging the packages removes an installed panel by itself.
            guest.run("ledkeyctl install /var/lab/panel.dts")
            guest.run("dpkg --purge ledkey-tools ledkey-dkms")
            assert not guest.exists("/dev/ledkey0")
            assert guest.run(LEFT_BEHIND) == ""
