"""`ledkeyctl attach` and `detach` in a running kernel."""

import dataclasses
import fcntl

import pytest
from attach_guest import (
    EMPTY_BUS_DRIVER,
    FRONT,
    HELD,
    IN_TREE,
    MODULE,
    lit_panels,
    node,
    refusal,
    shows_text,
)

from lab.attached import overlay
from lab.rig import Rig

FLOCK = 32


def attach(guest, source, options=""):
    guest.write("/tmp/panel.dts", source)
    return guest.attempt(f"ledkeyctl attach /tmp/panel.dts {options}")


def test_it_loads_the_modules_lights_the_panel_and_takes_it_away(machine):
    assert not machine.exists("/sys/module/ledkey_attach")
    output = machine.run("ledkeyctl attach /front.dts")
    assert "display is attached until the next start: fd668 on sim_front:0" in output
    assert "ledkeyd is not running" in output
    assert shows_text(machine, FRONT)
    assert not machine.exists("/etc/ledkey")

    assert machine.run("ledkeyctl detach") == "display is detached.\n"
    assert Rig(machine, FRONT).lit() == set()
    assert "No panel is attached" in machine.run("ledkeyctl detach")


def test_a_box_is_found_by_its_pads_in_a_kernel_that_numbers_them_otherwise(machine):
    output = machine.run("ledkeyctl attach x96-max --stb GPIOA_13")
    assert "fd628 on GPIOA_15, GPIOA_14, GPIOA_13" in output
    machine.run("echo 8888 > /sys/class/leds/display/message; sleep 0.05")
    assert len(machine.read("/sys/devices/platform/periphs-banks/lit").split()) == 4 * 7


def test_an_overlay_goes_on_lines_of_a_controller_that_no_table_has(machine):
    machine.write("/tmp/panel.dts", overlay(node(MODULE).replace("&sim_module", "&elsewhere")))
    device = machine.run("basename /sys/devices/platform/*module*/gpiochip*").strip()
    machine.run(f"ledkeyctl install /tmp/panel.dts --clk {device}:0 --data sim_module:1")
    machine.run("ledkeyctl detach; ledkeyctl attach --installed; sleep 0.2")
    assert shows_text(machine, MODULE)


def test_the_lines_have_the_overlays_flags(machine):
    source = node(MODULE).replace("<&sim_module 1 6>", "<&sim_module 1 0x16>")
    assert attach(machine, overlay(source)).status == 0
    machine.run("ledkeyctl attach /front.dts --name two")
    lines = machine.run("cd /sys/kernel/config/ledkey; cat display/data-gpios two/stb-gpios")
    assert lines == "sim_module:1 open-drain pull-up\nsim_front:2 active-low\n"


def test_a_second_panel_is_added_and_each_goes_by_name(machine):
    machine.run("ledkeyctl attach /front.dts")
    assert "replaces" not in machine.run("ledkeyctl attach /module.dts --name display-2")
    assert shows_text(machine, FRONT) and shows_text(machine, MODULE, "display-2")

    assert "there are: display, display-2" in refusal(machine, "detach other")
    machine.run("ledkeyctl detach display")
    assert lit_panels(machine) == {"display-2"}


def test_a_panel_on_the_same_pins_or_of_the_name_given_is_replaced(machine):
    machine.run("ledkeyctl attach /front.dts")
    output = machine.run("ledkeyctl attach /front.dts --name 'my \"box\" é'")
    assert "It replaces the attached panel display: fd668" in output
    assert not machine.exists("/sys/class/leds/display")

    machine.run("ledkeyctl attach /module.dts --name 'my \"box\" é'")
    assert shows_text(machine, MODULE, 'my "box" é')
    assert Rig(machine, FRONT).lit() == set()


def test_a_name_from_the_device_tree_is_not_taken(machine):
    assert attach(machine, overlay(node(MODULE, IN_TREE.name))).status == 0
    assert shows_text(machine, MODULE, f"{IN_TREE.name}-2")


@pytest.mark.parametrize("names", [("кухня", "гараж"), ("左", "右"), ("a b", "axb")])
def test_names_that_no_folder_can_have_stay_apart(machine, names):
    for name, panel in zip(names, (FRONT, MODULE), strict=True):
        machine.run(f"ledkeyctl install /{panel.name}.dts --name '{name}'")
    assert shows_text(machine, FRONT, names[0]) and shows_text(machine, MODULE, names[1])


def test_two_attaches_at_once_leave_one_whole_panel(machine):
    machine.run("dtc -q -@ -o /tmp/front.dtbo /front.dts")
    command = "ledkeyctl attach /tmp/front.dtbo"
    for delay_us in range(0, 40000, 8000):
        machine.run(f"{command} & usleep {delay_us}; {command}; wait $!")
        assert shows_text(machine, FRONT) and machine.exists("/sys/class/leds/display::usb")


def test_a_lock_that_any_user_can_take_holds_up_no_start(machine):
    machine.run("ledkeyctl install /front.dts; ledkeyctl detach")
    with machine.opened("/") as folder:
        machine.syscall(FLOCK, folder, fcntl.LOCK_EX)
        machine.run("ledkeyctl attach --start; ledkeyctl attach --started")
    assert shows_text(machine, FRONT)


@pytest.mark.parametrize(("panel", "bus"), [(HELD["leftover"], "i2c"), (FRONT, "spi")])
def test_a_node_on_a_bit_banged_bus_is_attached_on_its_lines(machine, panel, bus):
    source = overlay(dataclasses.replace(panel, bus=bus).display_node())
    assert f"{bus}-gpio" in source
    status, output = attach(machine, source, "--name display")
    assert status == 0 and shows_text(machine, panel), output


def test_an_overlay_can_have_two_panels(machine):
    assert attach(machine, overlay(node(FRONT, "one"), node(MODULE, "two"))).status == 0
    assert shows_text(machine, FRONT, "one") and shows_text(machine, MODULE, "two")


def test_the_old_panel_is_back_if_the_kernel_refuses_the_new_one(machine):
    machine.run("ledkeyctl attach /front.dts")
    machine.run("echo 1 > /sys/class/leds/display::usb/brightness")
    both_pulls = node(FRONT).replace("<&sim_front 0 0>", "<&sim_front 0 0x30>")
    status, output = attach(machine, overlay(both_pulls))
    assert status == 1
    assert "cannot get clk-gpios" in output and "display is attached as it was" in output
    assert shows_text(machine, FRONT)
    assert machine.exists("/sys/class/leds/display::usb")
    assert machine.run("ls /sys/class/leds/display/device/input")


@pytest.mark.parametrize(
    ("name", "pin", "holder"),
    [
        ("hogged", "&sim_hogged 1", "/sim_hogged/reset"),
        ("lamp", "&sim_lamp 0", "/lamps/status-led"),
    ],
)
@pytest.mark.parametrize("options", ["", "--replace"])
def test_a_refusal_names_the_pin_and_its_holder(machine, name, pin, holder, options):
    assert f"{pin} belongs to {holder}" in refusal(machine, f"attach /{name}.dts {options}")
    assert lit_panels(machine) == set()


def test_a_line_that_is_in_use_is_refused_though_no_node_has_it(machine):
    machine.run("mkdir -p /tmp/held; ledkeyctl attach /module.dts --name held")
    held = "/sys/kernel/config/ledkey"
    machine.run(f"mount --bind /tmp/held {held}")
    try:
        assert '&sim_module 0 belongs to "clk"' in refusal(machine, "attach /module.dts")
    finally:
        machine.run(f"umount {held}")


def test_a_node_of_androids_that_has_no_driver_holds_nothing(machine):
    machine.run("ledkeyctl attach /leftover.dts")
    assert shows_text(machine, HELD["leftover"])


def test_an_empty_bus_yields_on_the_users_word_and_comes_back(machine):
    output = refusal(machine, "attach /bus.dts")
    assert "belongs to /empty_i2c" in output and "--replace" in output
    assert machine.exists(EMPTY_BUS_DRIVER)

    assert "unbound i2c-gpio from /empty_i2c" in machine.run("ledkeyctl attach /bus.dts --replace")
    # The word holds for the next panel on those pins.
    machine.run("ledkeyctl attach /bus.dts --name other")
    assert shows_text(machine, HELD["bus"], "other")

    machine.run("ledkeyctl detach")
    assert machine.exists(EMPTY_BUS_DRIVER)


def test_openvfd_yields_only_once_its_service_has_stopped(machine):
    driver = "/sys/bus/platform/devices/openvfd/driver"
    machine.run("insmod /rival.ko")
    with machine.opened("/dev/openvfd"):
        for command in ("attach", "install"):
            assert "--now openvfd" in refusal(machine, f"{command} /vfd.dts --replace")
            assert machine.exists(driver) and lit_panels(machine) == set()

    machine.run("ledkeyctl attach /vfd.dts --replace")
    assert shows_text(machine, HELD["vfd"]) and not machine.exists(driver)


def test_a_link_to_a_controller_is_the_same_controller(machine):
    device = machine.run("cd /sys/devices/platform/periphs-banks; echo gpiochip*").strip()
    machine.run(f"ln -s {device} /dev/gpiochip44")
    try:
        output = machine.run("ledkeyctl attach x96-max --stb gpiochip44:63")
    finally:
        machine.run("rm /dev/gpiochip44")
    assert "fd628 on GPIOA_15, GPIOA_14, GPIOA_13" in output


def test_a_panel_from_the_tree_yields_likewise(machine):
    assert "belongs to /intree" in refusal(machine, "attach /intree.dts")
    assert attach(machine, overlay(node(IN_TREE, IN_TREE.name)), "--replace").status == 0
    assert machine.read("/sys/kernel/config/ledkey/intree/live") == "1"
    machine.run("ledkeyctl detach; sleep 0.1")
    assert shows_text(machine, IN_TREE, IN_TREE.name)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (overlay(node(FRONT).replace("reg = <3>", "reg = <7>")), "position 7 leaves a gap"),
        (overlay(node(FRONT).replace("&sim_front 2", "&sim_front 0")), "is used twice"),
        (overlay(node(FRONT).replace("&sim_front 2", "&sim_front 99")), "from 0 to"),
        (overlay(node(FRONT).replace("&sim_front 2", "&nowhere 2")), 'controller "nowhere"'),
        (overlay(node(FRONT, "a"), node(FRONT, "b")), "two panels of the overlay use"),
        (overlay(node(FRONT).replace("{", "{ vdd-supply = <&vcc>;", 1)), "has vdd-supply"),
        (overlay(node(FRONT).replace("{", "{ interrupts = <3 2>;", 1)), "has interrupts"),
        (
            overlay(node(FRONT).replace("{", "{ interrupts-extended = <&sim_front 3 2>;", 1)),
            "has interrupts-extended",
        ),
        (overlay(node(FRONT), 'other { status = "okay"; };'), "sets status in"),
        (overlay("nothing { };"), "has no panel"),
        (overlay(node(FRONT)).replace("&{/}", '/ { ledkey,soc = "gxl"; }; &{/}'), "is for gxl"),
        (overlay(node(FRONT).replace("{", '{ label = "a\\x1b[2J";', 1)), "a\\x1b[2J"),
    ],
    ids=lambda value: value[:20].strip(),
)
def test_an_overlay_that_does_not_fit_is_refused_with_the_cause(machine, source, cause):
    status, output = attach(machine, source)
    assert status == 1 and cause in output, output
    assert "\x1b" not in output
    assert lit_panels(machine) == set()


@pytest.mark.parametrize(
    "words", ["", "/front.dts --installed", "--start --replace", "x --name a/b"]
)
def test_a_wrong_command_line(machine, words):
    refusal(machine, f"attach {words}", status=2)


def test_another_user_is_told_to_use_sudo(machine):
    machine.run("ledkeyctl attach /front.dts; chmod 755 /; echo user:x:9:9::/:/bin/sh >/etc/passwd")
    for command in ("attach /module.dts", "detach"):
        status, output = machine.attempt(f"su user -c 'ledkeyctl {command}'")
        assert status == 1 and "sudo" in output, output
    assert lit_panels(machine) == {"display"}
    dry_run = "su user -c 'ledkeyctl install --dry-run /{}.dts'"
    status, output = machine.attempt(dry_run.format("lamp"))
    assert status == 1 and "/lamps/status-led" in output, output
    assert "skipped" in machine.run(dry_run.format("module"))
    machine.run("ledkeyctl install /front.dts")
    assert machine.run("su user -c 'ledkeyctl install --list'").endswith("; attached\n")
