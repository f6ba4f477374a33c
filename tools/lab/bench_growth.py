"""How the readers of files grow with their input, in the guest's counted time."""

import gzip
import itertools
import os
import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from . import attached, host, programs
from .bench_import import NODES, Row
from .guest import Guest, boot
from .trees import dtc

# A byte's cost in a larger input over that in the one before. A sort's logarithm fits in this.
GROWTH_LIMIT = 1.5
# Starting a process takes a varying time, so a command is repeated and its best time counts.
REPEAT_NS = 100_000_000
# Less than this cannot be told from that variation.
JITTER_NS = 100_000
PIECE = 1 << 15
STORE = "/etc/ledkey/panels"


def _names(count: int) -> list[str]:
    """Words in which no hint of a panel or a pin turns up by chance"""
    choose = random.Random(count).choices
    return ["".join(choose("abeghijkmnoqrtuwxyz", k=10)) for _ in range(count)]


def _filled(start: str, pattern: str, end: str = "") -> Callable[[int], bytes]:
    """Makes files that repeat `pattern`, with a new {name} and number {n} each time."""

    def make(count: int) -> bytes:
        parts = (pattern.format(name=name, n=n + 100) for n, name in enumerate(_names(count)))
        return (start + "".join(parts) + end).encode()

    return make


_source = _filled(
    f"/dts-v1/;\n/ {{ {NODES}",
    '{name}: {name}@{n} {{\n\tcompatible = "{name}";\n\treg = <{n} 4>;\n'
    '\tclocks = <&{name} 1>;\n\treset-gpios = <&ee 3 0>;\n\tstatus = "okay";\n}};\n',
    "};\n",
)
_vfd_conf = _filled(
    "vfd_gpio_clk='0,65,0'\nvfd_gpio_dat='0,64,0'\nvfd_gpio_stb='1,10,0'\n"
    "vfd_chars='0,1,2,3,4'\nvfd_dot_bits='0,1,2,3,4,5,6'\nvfd_display_type='1,0,0,0'\n",
    "# {name} is {n}\n{name}='{n}'\n",
)
_fex = _filled(
    "[fd650_para]\nfd650_clk = port:PH05<1>\nfd650_dat = port:PH06<1>\n",
    "[{name}]\n{name}_used = 1\n; {n}\n{name}_clk = port:PA11<2><default><default><default>\n",
)
_gpio_list = _filled(
    "gpiochip1: GPIOs 0-85, parent: platform/pinctrl, periphs-banks:\n"
    " gpio-64 ( |fd655_dev ) out hi\n gpio-65 ( |fd655_clk ) out hi\n",
    "gpiochip{n}: GPIOs {n}0-{n}9, parent: platform/{name}, {name}:\n"
    " gpio-{n}1 ( {name} |reset ) in lo\n",
)
_boxes = _filled(
    "",
    "[{name}]\nnames = Box {name}\nsoc = S905X3\nchip = fd650\npins = GPIOA_15 GPIOA_14\n"
    "digits = grids 0 1 2 3\nicons = {name}=1.7\n",
)
_settings = _filled("hours = 12\npages = time 20, date\nicon-power = on\n", "# {name} = {n}\n\n")
_font = _filled("7 = abcf\n", "# {name}\n'A' = a, b, c, efg # {n}\n")
# The dialogue refuses the first answer, once all have been read.
_answers = _filled("ledkeyctl wizard: fd650\nfirst: yes\n", "cell {n}: {name}\n")


def _compiled(count: int) -> bytes:
    return dtc(_source(count).decode())


def _firmware(count: int) -> bytes:
    """A gzipped image with a tree of another board after each 64 KiB"""
    noise = random.Random(count).randbytes
    other = dtc('/dts-v1/; / { model = "0123456789"; };')
    parts = (noise(1 << 16) + other.replace(b"0123456789", name.encode()) for name in _names(count))
    return gzip.compress(_compiled(1) + b"".join(parts), 1)


def _store(count: int) -> dict[str, bytes]:
    overlay = dtc((host.ROOT / "dt-bindings/overlays/ledkey-tm1638-led-key.dts").read_text())
    return {f"/card{STORE}/{name}.dtbo": overlay for name in _names(count + 1)}


class Reader(NamedTuple):
    what: str
    files: Callable[[int], dict[str, bytes]]
    # The usual count of parts, ten times that, and one near the reader's limit
    counts: tuple[int, ...]
    command: str
    prints: str
    status: int = 0


def _file(make: Callable[[int], bytes], name: str = "input") -> Callable[[int], dict[str, bytes]]:
    return lambda count: {name: make(count)}


IMPORT = "ledkeyctl import input --soc"
READERS = (
    Reader("a vfd.conf", _file(_vfd_conf), (30, 300, 50_000), f"{IMPORT} S905X3", "GPIOA_15"),
    Reader("source text", _file(_source), (500, 5_000, 9_500), f"{IMPORT} S905X3", "GPIOA_15"),
    Reader("a compiled tree", _file(_compiled), (500, 5_000), f"{IMPORT} S905X3", "GPIOA_15"),
    Reader("a fex file", _file(_fex), (200, 2_000, 20_000), f"{IMPORT} H616", "PH5"),
    Reader("a GPIO list", _file(_gpio_list), (20, 200, 17_000), f"{IMPORT} S905X3", "-gpios"),
    Reader("packed firmware", _file(_firmware), (40, 400), f"{IMPORT} S905X3", "GPIOA_15"),
    Reader("ledkey.conf", _file(_settings), (40, 400, 2_800), "ledkeyd -tc input", "hours = 12"),
    Reader("a font", _file(_font), (16, 160, 1_600), "ledkeyctl font -c input", "7 = abcf"),
    Reader(
        "boxes.conf", _file(_boxes, "/etc/ledkey/boxes.conf"), (5, 50, 1_900),
        "ledkeyctl boards S905X3", "x96",
    ),
    Reader(
        "the wizard's answers", _file(_answers), (60, 600, 11_000),
        "paper_panel fd650 input", "input:2:", status=1,
    ),
    Reader("stored panels", _store, (2, 20), "ledkeyctl install --root /card --list", "each start"),
)  # fmt: skip


def _cost(guest: Guest, reader: Reader, count: int) -> tuple[int, int]:
    """The input's bytes, and the command's nanoseconds."""
    files = reader.files(count)
    for path, content in files.items():
        with guest.opened(path, os.O_WRONLY | os.O_CREAT) as file:
            for at in range(0, len(content), PIECE):
                guest.send(file, content[at : at + PIECE])
    times: list[int] = []
    while sum(times) < REPEAT_NS:
        start = guest.now_ns()
        status, _output = guest.attempt(f"{reader.command} >/tmp/printed 2>&1")
        times.append(guest.now_ns() - start)
    if status != reader.status or guest.attempt(f"grep -qe '{reader.prints}' /tmp/printed")[0]:
        printed = guest.run("tail /tmp/printed")
        raise host.LabError(f"{reader.what} of {count} parts was not read:\n{printed}")
    guest.run(f"rm {' '.join(files)}")
    return sum(map(len, files.values())), min(times)


def measure() -> Iterator[Row]:
    wizard = programs.guest_files("wizard/tests/paper_panel.c")
    with boot("", files=attached.tool_files() | programs.guest_files() | wizard) as guest:
        guest.run(f"mkdir -p /etc/ledkey /card{STORE}")
        for reader in READERS:
            what = f"reading {reader.what}"
            # What the least input costs is taken off, or a slow start would hide growth.
            least_size, least_ns = _cost(guest, reader, 0)
            costs = [_cost(guest, reader, count) for count in reader.counts]
            for size, elapsed_ns in costs:
                yield f"{what}, {size / 1024:.1f} KiB", elapsed_ns / 1e6, None, "ms"
            rates = [max(ns - least_ns, JITTER_NS) / (size - least_size) for size, ns in costs]
            growth = max(larger / smaller for smaller, larger in itertools.pairwise(rates))
            yield f"{what}: growth of a byte's time", growth, GROWTH_LIMIT, "times"
