"""Debian's udev, on Debian's kernel, loads the drivers and hands a panel to the group."""

import shlex
from dataclasses import replace

import pytest

from lab import attached, guest, host, image, programs, stock
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits
from lab.rig import Rig

pytestmark = pytest.mark.system

KEY_MENU = 139
QUIET = "refresh-interval-ms = <0>; poll-interval = <200>;"
PANEL = Panel(
    "display", CHIPS["tm1638"], plain_digits(4), {"usb": [(4, 0)]}, {(0, 0): KEY_MENU}, extra=QUIET
)
ODD_NAME = "a 'b' *"


def labelled(node, label, chip="tm1638", **changes):
    extra = f'label = "{label}"; {QUIET}'
    return replace(PANEL, name=node, chip=CHIPS[chip], icons={}, extra=extra, **changes)


ATTACHED = replace(PANEL, name="late")
# By the name of their links, which are escaped as systemd does it for /dev/disk/by-label
LINKED = {
    "display": PANEL,
    r"a\x20\x27b\x27\x20\x2a": labelled("odd", ODD_NAME),
    "a__b___": labelled("alike", "a__b___"),
    r"Küche\x2c\x24kernel\x25n\x5cx20": labelled("signs", r"Küche,$kernel%n\\x20"),
    "on-spi": labelled("three", "on-spi", bus="spi"),
    "on-i2c": labelled("two", "on-i2c", "tm1650", bus="i2c"),
    "buttons": labelled("buttons", "buttons", digits=[]),
}
PACKAGES = (
    "udev", "acl", "libacl1", "libblkid1", "libc6", "libcap2", "libkmod2", "liblzma5",
    "libpcre2-8-0", "libselinux1", "libssl3", "libzstd1",
)  # fmt: skip


def udev_files():
    tree = image.USERLAND.tree(*PACKAGES)
    libraries = [
        *tree.glob(f"{image.LIBRARIES}/*.so.?"),
        *tree.glob(f"usr/{image.LIBRARIES}/*.so.?"),
    ]
    return {
        **{f"{image.LIBRARIES}/{library.name}": library for library in libraries},
        "bin/udevadm": tree / "bin/udevadm",
        "usr/bin/setfacl": tree / "bin/setfacl",
        **programs.guest_files("ledkeyctl"),
        "etc/udev/rules.d/50-udev-default.rules": tree / "lib/udev/rules.d/50-udev-default.rules",
        "etc/udev/rules.d/80-drivers.rules": tree / "lib/udev/rules.d/80-drivers.rules",
        "etc/udev/rules.d/60-ledkey.rules": host.ROOT / "tools/packaging/60-ledkey.rules",
        "etc/group": "root:x:0:\ninput:x:901:\nledkey:x:900:member\n",
        "etc/passwd": "root:x:0:0::/:/bin/sh\nmember:x:1:1::/:/bin/sh\nother:x:2:2::/:/bin/sh\n",
    }


@pytest.fixture(scope="module")
def rig():
    nodes = "".join(panel.nodes() for panel in LINKED.values()) + ATTACHED.sim_node()
    with guest.boot(nodes, stock.build(), files=udev_files(), coldplug=False) as box:
        box.run("""
            chmod 755 /
            modprobe ledtrig-timer
            ln -s udevadm /bin/systemd-udevd
            systemd-udevd --daemon
            udevadm trigger --action=add --property-match='OF_COMPATIBLE_N=*'
            udevadm settle
        """)
        box.sleep(1)
        yield Rig(box, PANEL)


def test_a_member_of_the_group_shows_text(rig):
    rig.guest.run(f"su member -c 'echo 1234 >{rig.text_node}'")
    rig.settle()
    assert rig.lit() == rig.picture("1234")


def as_user(rig, script, user="member"):
    rig.guest.write("/tmp/script", f"export LEDKEY_PANEL=display; set -e\n{script}\n")
    result = rig.guest.attempt(f"su {user} -c 'sh /tmp/script'")
    rig.settle()
    return result


def test_a_member_does_all_that_ledkeyctl_does(rig):
    result = as_user(rig, f"""
        ledkeyctl icon usb timer delay_on=123
        ledkeyctl test --step 0.01 > /dev/null
        cat {rig.led}::usb/delay_on
        ledkeyctl icon usb on
        ledkeyctl brightness 3
        ledkeyctl font --reset
        ledkeyctl keys --list
        ledkeyctl keys --grab --for 0.01
        echo 200 > {rig.led}/scroll_step_ms
        echo 06 07 40 7f > {rig.led}/segments
        echo 2 > "/sys/class/leds/{ODD_NAME}/brightness"
    """)  # fmt: skip
    assert result == (0, f"123\nrow 0 column 0 code {KEY_MENU} KEY_MENU\n")
    assert rig.lit() == rig.picture("17-8", "usb")
    assert (rig.read("brightness"), rig.read("scroll_step_ms")) == ("3", "200")


def test_and_no_more(rig):
    rig.guest.run(f"echo none > {rig.led}::usb/trigger; udevadm settle")
    files = rig.guest.run(f"cd {rig.led}/device; find . -type f -perm -020")
    assert set(files.splitlines()) == {
        *(f"./leds/display::usb/{name}" for name in ("brightness", "trigger")),
        *(f"./leds/display/{name}" for name in ("brightness", "trigger", "message", "segments")),
        *(f"./leds/display/{name}" for name in ("scroll_step_ms", "map_seg7")),
    }
    assert "Permission denied" in as_user(rig, f": > {rig.event_node}").output
    assert rig.guest.run(f"stat -c '%G %a' {rig.event_node}") == "input 660\n"


def test_another_user_may_not(rig):
    for script in (f": > {rig.text_node}", f": > {rig.led}/message", f": < {rig.event_node}"):
        assert "Permission denied" in as_user(rig, script, "other").output


def assert_links_lead_to(rig, name):
    keys, text = (shlex.quote(f"/dev/{folder}/{name}") for folder in ("input/ledkey", "ledkey"))
    rig.guest.run(f"test -c {keys}")
    if not rig.panel.digits:
        assert rig.guest.attempt(f"test -L {text}").status
        return
    for shown, script in (
        ("1212", f"echo 1212 >{text}"),
        ("3434", f"ledkeyctl show --panel {text} 3434"),
        ("5656", f"ledkeyctl show --panel {keys} 5656"),
    ):
        assert as_user(rig, script) == (0, "")
        assert rig.comes_to_light(rig.picture(shown))


@pytest.mark.parametrize("name", LINKED)
def test_a_panel_has_links_by_its_name(rig, name):
    rig.icon("usb", 0)
    assert_links_lead_to(Rig(rig.guest, LINKED[name]), name)


def test_an_attached_panels_links_come_and_go_under_the_name_that_it_got(rig):
    late = attached.AttachedRig(rig.guest, ATTACHED)
    rig.guest.run(attached.LOAD)
    late.describe({"label": "display"})
    late.bind()
    rig.guest.run("udevadm settle")
    assert_links_lead_to(late, "display_1")

    late.remove()
    rig.guest.run("udevadm settle")
    names = set(rig.guest.run("cd /dev/input/ledkey; printf '%s\\n' *").splitlines())
    assert names == set(LINKED)
    names = set(rig.guest.run("cd /dev/ledkey; printf '%s\\n' *").splitlines())
    assert names == set(LINKED) - {"buttons"}
