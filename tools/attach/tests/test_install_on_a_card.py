"""`ledkeyctl install --root`. With --dtb, pads are as the kernel's bindings number them."""

import random
import re
import resource
import subprocess

import pytest
from cards import OVERLAYS, STORE, UNIT, add_overlays

from lab import host, programs
from lab.trees import DIGITS, GXBB, GXL, H6, PI3, PI4, PI5, RK3328, RK3566, SM1, dtc, panel


def test_a_box_is_only_stored_and_leaves_nothing(card):
    card.put("boot/uEnv.txt", "FDT=/box.dtb\n")
    before = card.snapshot()
    said = card.run("install", "x96-max")
    assert "only stored" in said and "not checked" in said and "warning" not in said
    assert card.stored() == ["display"] and card.outside_ours() == before
    assert card.run("install", "--list").startswith("display: fd628 on GPIOA_15, GPIOA_14")
    card.run("uninstall")
    assert card.snapshot() == before


def test_a_system_whose_init_attaches_nothing_is_named(card):
    (card.path / UNIT).unlink()
    assert "attach --start" in card.run("install", "x96-max")


@pytest.mark.parametrize("target", ["/inside", "../../inside"])
def test_a_link_is_followed_inside_the_card(card, target):
    (card.path / "inside").mkdir()
    (card.path / "etc/ledkey").symlink_to(target)
    card.run("install", "x96-max")
    assert (card.path / "inside/panels/display.dtbo").exists()


def test_no_box_of_the_catalogue_needs_a_device_tree(card):
    catalogue = (host.ROOT / "tools/data/boxes.conf").read_text()
    # One box for each chip on each SoC
    entry = r"^\[(.*)\]\n(?:.+\n)*?soc = (.*)\n(?:.+\n)*?chip = (.*)\n(?:.+\n)*?pins = [A-Z]"
    boxes = {kind[1:]: kind[0] for kind in re.findall(entry, catalogue, re.MULTILINE)}
    assert any(soc.startswith("RK") for soc, _ in boxes)
    for box in boxes.values():
        assert "would be installed" in card.run("install", "--dry-run", box), box


@pytest.mark.parametrize("labels", [True, False])
@pytest.mark.parametrize(
    ("name", "taken", "free", "pad", "owner"),
    [
        (SM1, "gpio 65", "gpio 64", "GPIOX_0", "mmc@ffe03000.*pinctrl group sdio_d0"),
        (SM1, "gpio 71", "gpio 64", "GPIOX_6", "/sdio-pwrseq.*reset-gpios"),
        (SM1, "gpio_ao 0", "gpio 64", "GPIOAO_0", "serial@3000.*uart_ao_a_tx"),
        (GXL, "gpio 26", "gpio 76", "BOOT_0", "mmc@74000.*emmc_nand_d07"),
        (GXBB, "gpio 40", "gpio 92", "CARD_2", "mmc@72000.*sdcard_clk"),
        (RK3328, "gpio1 0", "gpio2 19", "GPIO1_A0", "mmc@ff500000.*sdmmc0-bus4"),
        (RK3566, "gpio1 29", "gpio4 20", "GPIO1_D5", "mmc@fe2b0000.*sdmmc0-bus4"),
        (H6, "pio 5 2", "pio 7 3", "PF2", "mmc@4020000.*mmc0-pins"),
        (H6, "r_pio 0 9", "pio 7 3", "PL9", "ir@7040000"),
        (PI3, "gpio 48", "gpio 23", "&gpio 48", "mmc@7e202000"),
        (PI4, "gpio 14", "gpio 23", "&gpio 14", "serial@7e215040"),
    ],
)
def test_a_pin_that_a_node_owns_is_refused(card, tree, name, taken, free, pad, owner, labels):
    said = card.refuses(card.overlay(panel(taken, free)), tree(name, labels=labels))
    assert re.search(f"{pad}\\b.* belongs to .*{owner}", said)


def test_a_controller_for_each_bank(card, tree):
    # Bank D is number 3; then its pin 2, with function 1
    user = """&periphs_pinctrl { func { mine: group { pinmux = <0x030201>; }; }; };
        / { user { pinctrl-0 = <&mine>; }; };"""
    option = tree("arm64/amlogic/amlogic-s7d-s905x5m-bm202", user, labels=False, series="newest")
    said = card.refuses(card.overlay(panel("gpiod 2", "gpiodv 1")), option)
    assert "(&gpiod 2) belongs to /user" in said
    card.run("install", card.overlay(panel("gpiod 3", "gpiodv 1")), option)


@pytest.mark.parametrize(
    ("node", "owner"),
    [
        ("&gpio { hub { gpio-hog; gpios = <3 0>, <64 0>; output-high; }; };", "hub.*hog"),
        ("/ { spi { cs-gpios = <0>, <&gpio 64 1>; }; };", "/spi.*cs-gpios"),
        ("/ { power { gpio = <&gpio 64 0>; }; };", "/power"),
        ("/ { fd628_dev { fd628_gpio_clk = <&gpio 64 0>; }; };", "/fd628_dev"),
        ('/ { vfd { compatible = "fd628_dev"; fd628_gpio_clk = <&gpio 64 0>; }; };', None),
        ('&i2c3 { status = "okay"; pinctrl-0 = <&i2c3_sck_a_pins>; };', "i2c@1c000.*i2c3_sck_a"),
        ("&i2c3 { pinctrl-0 = <&i2c3_sck_a_pins>; };", None),
        ('/ { bus { status = "disabled"; led { gpios = <&gpio 64 0>; }; }; };', None),
        ("/ { other { gpios = <&gpio_ao 64 0>; }; };", None),
    ],
)
def test_each_way_to_own_a_pin(card, tree, node, owner):
    said = card.run("install", card.overlay(panel()), tree(SM1, node), status=bool(owner))
    assert re.search(f"GPIOA_15 .* belongs to .*{owner}" if owner else "on GPIOA_15", said)


def test_the_empty_bus_of_mainlines_tx6_is_replaced_when_asked(card, tree):
    words = ("tanix-tx6-allwinner-h6", tree(H6, labels=False))
    assert re.search("PH5 .* /i2c .*--replace", card.refuses(*words))
    card.run("install", *words, "--replace")


def test_a_bus_with_another_device_is_never_replaced(card, tree):
    bus = f"""/ {{ i2c-display {{ compatible = "i2c-gpio";
        scl-gpios = <&gpio 64 6>; sda-gpios = <&gpio 63 6>;
        display@24 {{ reg = <0x24>; compatible = "fdhisi,fd6551"; {DIGITS} }};
        rtc@51 {{ compatible = "nxp,pcf8563"; }}; }}; }};"""
    assert "to /i2c-display" in card.refuses(card.overlay(panel()), tree(SM1, bus), "--replace")


def with_property(text):
    return panel().replace("display {", f"display {{ {text}")


@pytest.mark.parametrize(
    ("overlay", "cause"),
    [
        (panel("gpio 85"), "no line 85"),
        (panel("gpio 63"), "twice"),
        (panel("pio 1"), "clk-gpios"),
        (panel("nowhere 1"), "gpio_ao"),
        (panel(extra='/ { ledkey,soc = "gxl"; };'), "is for"),
        (panel(extra='/ { compatible = "brcm,bcm2835"; };'), "is for"),
        (panel().replace("fd6551", "fd9999"), "no panel"),
        (panel().replace("fdhisi,fd6551", "titanmec,tm1628"), "stb-gpios"),
        (panel().replace("<0 6>", "<15 15>"), "15 15"),
        (panel().replace("digits {", "digts {"), "digts"),
        (panel().replace("reg = <0>;", "reg = <0>; segmnts;"), "segmnts"),
        (with_property("poll-intervall = <30>;"), "poll-intervall"),
        (with_property("stb-gpios = <&gpio 62 1>;"), "stb-gpios"),
        (panel().replace(DIGITS, ""), "no digits, icons or keys"),
        (panel()[:-20], "dtc"),
        ("vfd_gpio_clk='0,64,0'\n", "ledkeyctl import"),
        ("/dts-v1/; / { };", "not an overlay"),
        ("", "empty"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_wrong_overlay_is_refused(card, tree, overlay, cause):
    assert cause in card.refuses(card.overlay(overlay), tree(SM1))


def test_a_panel_that_was_stored_with_a_misspelt_property_still_opens(card):
    card.put(f"{STORE}/old.dtbo", dtc(with_property("poll-intervall = <30>;")))
    assert card.run("install", "--list").startswith("old: fd6551 on gpio:64")


@pytest.mark.parametrize(
    ("files", "step"),
    [
        (["boot/firmware/config.txt", "boot/firmware/overlays/README"], "dtoverlay="),
        (["boot/armbianEnv.txt"], "user_overlays="),
        (["boot/uEnv.txt"], "fdtoverlay -i"),
    ],
)
def test_a_node_on_a_hardware_bus_gets_this_systems_steps(card, files, step):
    for file in files:
        card.put(file, "")
    node = f'display@24 {{ compatible = "fdhisi,fd6551"; reg = <0x24>; {DIGITS} }};'
    assert step in card.refuses(card.overlay(f"/dts-v1/; /plugin/; &i2c1 {{ {node} }};"))


@pytest.mark.parametrize(("name", "series"), [(PI3, "6.12"), (PI4, "6.12"), (PI5, "newest")])
def test_the_same_overlay_installs_by_name_on_pi_3_4_and_5(card, tree, name, series):
    add_overlays(card)
    said = card.run("install", "ledkey-tm1637-clock,clk=5,dio=6", tree(name, series=series))
    assert re.search(r"tm1637 on \w*gpio:5, \w*gpio:6", said)


@pytest.mark.parametrize(
    ("words", "place", "value"),
    [
        *((source.stem + ",speed=9000", "clock-frequency", "9000")
          for source in sorted(OVERLAYS.glob("ledkey-*.dts"))),
        ("ledkey-tm1638-led-key,stb=13", "stb-gpios", "-1 13 1"),
        ("ledkey-tm1638-led-key,s1=164", "linux,keymap", str(2 << 24 | 164)),
        ("ledkey-tm1637-6digit,plain_order", "digits/digit@0/reg", "2"),
        ("ledkey-tm1637-6digit,plain_order,upside_down", "digits/digit@0/segments", "3 3 3 4"),
        ("ledkey-tm1637-6digit,upside_down=off", "digits/digit@0/segments", "2 0 2 1"),
    ],
)  # fmt: skip
def test_a_parameter_is_in_the_stored_panel(card, words, place, value):
    add_overlays(card)
    card.run("install", words)
    node, _, name = f"/fragment@0/__overlay__/display/{place}".rpartition("/")
    assert host.run(["fdtget", card.path / STORE / "display.dtbo", node, name]).startswith(value)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [("clock=5", "clk"), ("speed=x", "number"), ("clk=x", "no pad x"), ("clk=14", "serial@")],
)
def test_a_wrong_parameter_is_refused(card, tree, setting, cause):
    add_overlays(card)
    assert cause in card.refuses(f"ledkey-tm1637-clock,{setting}", tree(PI4))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["hk1-rbox-x4"], "is for"),
        (["tanix-tx6-allwinner-h6"], "is for"),
        (["hk1-x3", "--soc", "s912"], "--soc"),
        (["no-such-box"], "ledkeyctl boards"),
        (["./missing.dts"], "No such file"),
    ],
)
def test_another_socs_board_or_an_unknown_one_is_refused(card, tree, arguments, cause):
    assert cause in card.refuses(*arguments, tree(SM1))


def test_a_damaged_overlay_never_crashes(card):
    chance = random.Random(6)
    whole = dtc((OVERLAYS / "ledkey-tm1637-clock.dts").read_text())
    assert "cut short or damaged" in card.refuses(card.overlay(whole[:-9]))
    for _ in range(40):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] = chance.choice([0, 1, 4, 0x7F, 0xFF])
        command = card.command("install", "-n", f"{card.overlay(bytes(damaged))},clk=5,upside_down")
        done = subprocess.run(command, capture_output=True)
        assert done.returncode in (0, 1) and b"Sanitizer" not in done.stderr
        assert b"runtime error" not in done.stderr


def test_the_time_grows_no_faster_than_the_overlay(card):
    def seconds(groups):
        nodes = "".join(f"n{i} {{ }};" for i in range(100))
        extra = "&{/} {" + "".join(f"g{j} {{ {nodes} }};" for j in range(groups)) + "};"
        file = card.overlay(dtc(panel(extra=extra)))
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        card.run("install", "--dry-run", file)
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    programs.on_host()
    assert seconds(150) < max(1, 25 * seconds(15))


def test_procd_attaches_before_the_daemon_and_records_the_starts_end_last(tmp_path):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/rc.common").touch()
    make = ["make", "-C", programs.TOOLS, f"O={tmp_path}/build", f"DESTDIR={tmp_path}"]
    host.run([*make, "BINDIR=echo ", "install-attach"])
    links = sorted((tmp_path / "etc/rc.d").iterdir())
    assert [link.name for link in links] == ["S14ledkey-attach", "S99ledkey-started"]
    # rc.common's own boot() calls start().
    script = 'boot() { start; }; . "$0"; boot; start'
    assert [host.run(["sh", "-c", script, link]).split()[2::3] for link in links] == [
        ["--start", "--installed"],
        ["--started", "--started"],
    ]

    host.run([*make, "uninstall-attach"])
    assert not list(tmp_path.glob("etc/*/*")) + list(tmp_path.glob("usr/**/ledkey*"))
