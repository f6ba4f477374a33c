"""The Raspberry Pi overlays: on the Pi's own trees, and on chips wired as the modules are.

The wirings are those that public drivers for each module assume: mcauser/micropython-tm1638
(LED&KEY), gavinlyonsrepo/TM1638plus (QYF), mcauser/micropython-tm1637 (colon) and
jasonacox/TM1637TinyDisplay (six digits).
"""

import re
import struct
from contextlib import contextmanager
from dataclasses import replace

import pytest

from lab import host, kernel, manual
from lab.chain import ChainedPanel, chain_node, check_all_work
from lab.datasheets import CHIPS
from lab.guest import boot
from lab.panel import BTN_TRIGGER_HAPPY1, Panel, plain_digits
from lab.rig import POWER_ON_SECONDS, Rig

FOLDER = host.ROOT / "dt-bindings/overlays"
KEY_F1_TO_F16 = [*range(59, 69), 87, 88, *range(183, 187)]
K1, K2, K3 = range(3)


def function_keys(*keys):
    return dict(zip(keys, KEY_F1_TO_F16, strict=False))


MODULES = {
    "tm1637-clock": Panel("clock", CHIPS["tm1637"], plain_digits(4), {"colon": [(1, 7)]}),
    "tm1637-decimal": Panel("decimal", CHIPS["tm1637"], plain_digits(4, 8)),
    "tm1637-6digit": Panel("six", CHIPS["tm1637"],
                           [plain_digits(6, 8)[int(grid) - 1] for grid in "321654"]),
    "tm1650": Panel("tm1650", CHIPS["tm1650"], plain_digits(4, 8)),
    # S1 to S4 are bit 0 of the four key bytes, S5 to S8 bit 4. The LEDs are on SEG9.
    "tm1638-led-key": Panel("led_key", CHIPS["tm1638"], plain_digits(8, 8),
                            {f"indicator-{grid + 1}": [(grid, 8)] for grid in range(8)},
                            function_keys(*((K3, 2 * byte + half)
                                            for half in range(2) for byte in range(4)))),
    # A grid is one segment of every digit, and bit 7 is the leftmost digit.
    "tm1638-qyf": Panel("qyf", CHIPS["tm1638"],
                        [[(grid, bit) for grid in range(8)] for bit in reversed(range(8))],
                        keys=function_keys(*((k, ks) for k in (K1, K2) for ks in range(8)))),
}  # fmt: skip
DEFAULT_PINS = {"clk": 23, "dio": 24, "stb": 25}
PIN_PROPERTIES = {"clk": "clk-gpios", "dio": "data-gpios", "stb": "stb-gpios"}

# The series that has the board's header pins, its tree, and what Raspberry Pi's kernel adds
BOARDS = {
    "pi3": (kernel.DEFAULT, "bcm2837-rpi-3-b", ""),
    "pi4": (kernel.DEFAULT, "bcm2711-rpi-4-b", ""),
    "pi5": ("newest", "bcm2712-rpi-5-b", "gpio: &rp1_gpio { };"),
}


def pin_names(module):
    return list(DEFAULT_PINS)[: MODULES[module].chip.wires]


def get(tree, node, name, kind="s"):
    return host.run(["fdtget", "-t", kind, tree, node, name]).strip()


def cells(tree, node, name):
    return [int(cell) for cell in get(tree, node, name, "u").split()]


def with_parameters(overlay, target, **parameters):
    """Apply parameters as the Pi's firmware does, by the overlay's own __overrides__."""
    target.write_bytes(overlay.read_bytes())
    node = get(target, "/__symbols__", "display")
    name = new_name = node.rpartition("/")[2]
    woken = []
    for parameter, value in parameters.items():
        entries = bytes(int(b, 16) for b in get(target, "/__overrides__", parameter, "bx").split())
        for phandle, text in re.findall(rb"(?s)(....)([^\0]+)\0", entries):
            if phandle == bytes(4):
                assert text.startswith(b"=") and value is True
                woken.append(f"fragment@{text[1:].decode()}")
                continue
            assert list(struct.unpack(">I", phandle)) == cells(target, node, "phandle")
            changed, width, offset = re.match(r"([^:;]*)(.?)(.*)", text.decode()).groups()
            if changed == "reg":
                new_name = f"display@{value:x}"
            elif offset:
                values = cells(target, node, changed)
                data = bytearray(struct.pack(f">{len(values)}I", *values))
                struct.pack_into({":": ">I", ";": ">H"}[width], data, int(offset), value)
                host.run(["fdtput", "-t", "bu", target, node, changed, *map(str, data)])
            else:
                host.run(["fdtput", "-t", "s", target, node, changed, value])
    source = host.run(["dtc", "-q", "-I", "dtb", "-O", "dts", target]).replace(name, new_name)
    for fragment in woken:
        source = re.sub(rf"({fragment} {{[^{{]*)__dormant__", r"\1__overlay__", source)
    host.run(["dtc", "-q", "-O", "dtb", "-o", target, "-"], stdin=source)
    return target


@pytest.fixture(scope="module")
def overlays(tmp_path_factory):
    """Each module's overlay, as `make install` leaves it."""
    host.require("cpp", "device-tree-compiler", "make")
    folder = tmp_path_factory.mktemp("overlays")
    output = host.run(["make", "-s", "-C", FOLDER, "install", f"O={folder}/build",
                       f"DESTDIR={folder}/a root", "PREFIX=/usr"])  # fmt: skip
    assert output == ""
    installed = (folder / "a root/usr/share/ledkey/overlays").iterdir()
    return {file.stem.removeprefix("ledkey-"): file for file in installed}


@pytest.fixture(scope="module", params=BOARDS)
def board(request, tmp_path_factory, overlays):
    series, name, addition = BOARDS[request.param]
    linux = kernel.source(series)
    source = host.run(["cpp", "-P", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-D__DTS__",
                       "-I", linux / "scripts/dtc/include-prefixes",
                       linux / f"arch/arm64/boot/dts/broadcom/{name}.dts"])  # fmt: skip
    tree = tmp_path_factory.mktemp(request.param) / "board.dtb"
    host.run(["dtc", "-q", "-@", "-O", "dtb", "-o", tree, "-"], stdin=source + addition)
    return tree


def applied(board, overlay, folder):
    host.run(["fdtoverlay", "-i", board, "-o", folder / "applied.dtb", overlay])
    return folder / "applied.dtb"


def test_every_overlay_is_tested_and_in_the_manual(overlays):
    assert set(overlays) == set(MODULES)
    listed = {overlay for overlay, _ in manual.table("modules", "Installing")}
    assert listed == {f"ledkey-{module}" for module in MODULES}


@pytest.mark.parametrize("module", MODULES)
def test_overlay_applies_to_the_header_pins(board, overlays, module, tmp_path):
    tree = applied(board, overlays[module], tmp_path)
    controller = get(tree, "/__symbols__", "gpio")
    assert re.search("bcm2835-gpio|bcm2711-gpio|rp1-gpio", get(tree, controller, "compatible"))
    for pin in pin_names(module):
        phandle, number, _ = cells(tree, get(tree, "/__symbols__", "display"), PIN_PROPERTIES[pin])
        assert [phandle, number] == [*cells(tree, controller, "phandle"), DEFAULT_PINS[pin]]


@pytest.mark.parametrize("module", MODULES)
def test_each_parameter_changes_its_own_cell(overlays, module, tmp_path):
    def lines(**parameters):
        overlay = with_parameters(overlays[module], tmp_path / "changed.dtbo", **parameters)
        source = host.run(["dtc", "-q", "-I", "dtb", "-O", "dts", overlay])
        return {re.sub(r"display@\w+", "display", line).strip() for line in source.splitlines()}

    data_flags = "0x10" if "stb" in pin_names(module) else "0x16"
    expected = {
        "clk": (5, "clk-gpios = <0xffffffff 0x05 0x00>;"),
        "dio": (6, f"data-gpios = <0xffffffff 0x06 {data_flags}>;"),
        "stb": (7, "stb-gpios = <0xffffffff 0x07 0x01>;"),
        "speed": (0x2710, "clock-frequency = <0x2710>;"),
        "panel": ("front", 'label = "front";'),
    }
    parameters = host.run(["fdtget", "-p", overlays[module], "/__overrides__"]).split()
    released = [*pin_names(module), "speed", "panel"]
    keys = [f"s{number + 1}" for number in range(len(MODULES[module].keys))]
    switches = {
        "tm1637-6digit": ["plain_order"],
        "tm1638-led-key": ["two_colours", "autorepeat"],
        "tm1638-qyf": ["swapped", "autorepeat"],
    }
    assert parameters == [*released, "upside_down", *switches.get(module, []), *keys]
    unchanged = lines()
    for parameter in released:
        value, line = expected[parameter]
        assert lines(**{parameter: value}) - unchanged == {line}


@contextmanager
def boot_with(overlays, folder, modules):
    """Each module, with its panel and further parameters, on pins of its own behind one `gpio`."""
    numbers = iter(range(2, 28))
    wires, changed = [], []
    for module, panel, parameters in modules:
        pins = {pin: next(numbers) for pin in pin_names(module)}
        wires += [f"<{pin} 0 &{panel.sim} {line} 0>" for line, pin in enumerate(pins.values())]
        parameters = parameters | pins | {"panel": panel.name}
        changed.append(with_parameters(overlays[module], folder / panel.name, **parameters))
    header = f"""gpio: header {{
        #gpio-cells = <2>; gpio-map = {", ".join(wires)};
        gpio-map-mask = <0xff 0>; gpio-map-pass-thru = <0 0xff>;
    }};"""
    chips = "".join(panel.sim_node() for _, panel, _ in modules)
    # The kernel would wait for a driver for the header.
    with boot(chips + header, overlays=changed, append="fw_devlink=off") as guest:
        guest.sleep(POWER_ON_SECONDS)
        yield guest


@pytest.fixture(scope="module")
def guest(overlays, tmp_path_factory):
    modules = [(module, panel, {}) for module, panel in MODULES.items()]
    with boot_with(overlays, tmp_path_factory.mktemp("parameters"), modules) as guest:
        yield guest


@pytest.fixture
def rig(guest, module):
    rig = Rig(guest, MODULES[module])
    yield rig
    assert rig.take_breaches() == ""
    assert rig.read("health") == "ok"


@pytest.mark.parametrize("module", MODULES)
def test_digits_show_in_order(rig):
    text = "12345678"[: len(rig.panel.digits)]
    rig.write("message", text)
    assert rig.lit() == rig.picture(text)


@pytest.mark.parametrize("module", [module for module in MODULES if module != "tm1637-clock"])
def test_each_point_follows_its_digit(rig):
    text = "12345678"[: len(rig.panel.digits)]
    for position in range(len(text)):
        rig.write("message", f"{text[: position + 1]}.{text[position + 1 :]}")
        assert rig.lit() == rig.picture(text, points=" " * position + ".")


@pytest.mark.parametrize("module", ["tm1637-clock"])
def test_only_a_colon_lights_the_colon(rig):
    rig.write("message", "12:34")
    assert rig.lit() == rig.picture("1234", "colon")
    rig.write("message", "12.3")
    assert rig.lit() == rig.picture("12.3")


@pytest.mark.parametrize("module", ["tm1638-led-key"])
def test_each_led_lights_alone(rig):
    rig.write("message", "\n")
    for name, lit in rig.panel.icons.items():
        rig.icon(name, 1)
        assert rig.lit() == set(lit)
        rig.icon(name, 0)


@pytest.mark.parametrize("module", [module for module, panel in MODULES.items() if panel.keys])
def test_each_key_is_reported(rig):
    with rig.listening() as events:
        for key, code in rig.panel.keys.items():
            rig.hold(key)
            rig.hold()
            assert rig.events(events) == [(code, 1), (code, 0)]


def turned(panel):
    """As it is seen after half a turn: a is where d was, b where e was, and c where f was."""
    digits = [[*cells[3:6], *cells[:3], cells[6]] for cells in reversed(panel.digits)]
    return replace(panel, name=f"{panel.name}_turned", digits=digits)


def test_upside_down_other_orders_and_key_codes(overlays, tmp_path):
    def codes(panel):
        return {key: BTN_TRIGGER_HAPPY1 + i for i, key in enumerate(panel.keys)}

    plain = Panel("plain", CHIPS["tm1637"], plain_digits(6, 8))
    lines = (3, 2, 1, 0, 7, 6, 5, 4)
    swapped = Panel("swapped", CHIPS["tm1638"], [[(g, bit) for g in range(8)] for bit in lines])
    modules = [
        ("tm1638-qyf", swapped, {"swapped": True}),
        ("tm1638-qyf", turned(swapped), {"swapped": True, "upside_down": True}),
        ("tm1637-6digit", plain, {"plain_order": True}),
        ("tm1637-6digit", turned(plain), {"plain_order": True, "upside_down": True}),
    ]
    for module, panel in MODULES.items():
        keys = {f"s{i + 1}": code for i, code in enumerate(codes(panel).values())}
        modules.append((module, turned(panel), {"upside_down": True, **keys}))

    with boot_with(overlays, tmp_path, modules) as guest:
        for _, panel, _ in modules:
            rig, text = Rig(guest, panel), "12345678"[: len(panel.digits)]
            colon = {"colon"} & set(panel.icons)
            rig.write("message", "12:34" if colon else text)
            assert rig.lit() == rig.picture(text, *colon), panel.name
            assert rig.take_breaches() == ""
            for key, code in codes(panel).items():
                with rig.listening() as events:
                    rig.hold()
                    rig.hold(key)
                    assert rig.events(events)[-1] == (code, 1)


@pytest.mark.parametrize("module", ["tm1638-led-key", "tm1638-qyf"])
def test_two_lines_of_config_txt_make_a_chain(overlays, tmp_path, module):
    panels = [
        ChainedPanel(**vars(MODULES[module]) | {"name": name}, controller="gpio", strobe=strobe)
        for name, strobe in (("left", 2), ("right", 3))
    ]
    lines = [
        with_parameters(
            overlays[module], tmp_path / p.name, clk=0, dio=1, stb=p.strobe, panel=p.name
        )
        for p in panels
    ]
    with boot(chain_node(panels), overlays=lines) as guest:
        guest.sleep(POWER_ON_SECONDS)
        check_all_work([Rig(guest, panel) for panel in panels])
