"""Measures what the driver costs, on instruction-counted time, and prints it beside its limits."""

import os
import statistics
import struct
import time
from collections.abc import Iterator
from typing import NamedTuple

from . import (
    bench_commands,
    bench_daemon,
    bench_growth,
    bench_import,
    bench_library,
    bench_player,
    kernel,
)
from .box import Box, boot_box
from .costs import LEAST_CLOCKS, STILL, UPDATES, cpu_percent, measure_updates, still_panel
from .datasheets import CHIPS
from .guest import Guest
from .panel import Panel, buttons, plain_digits, plain_panel
from .rig import POLL_SECONDS, Rig

BUS_TIME_LIMIT = 1.2
CALLS_LIMIT = 3
IDLE_CPU_PERCENT = 0.45
# The driver polls less often once no key has moved for this long.
EASE_SECONDS = 5.1
# The kernel takes 6,720 bytes for a thread and 136 for each of 60 sysfs entries, beside 16 KiB.
MEMORY_LIMIT_KIB = 16 + (6720 + 60 * 136) / 1024
CONFIRMING_READS = 3
EVIOCSCLOCKID = 0x400445A0

# A GPIO call with its reading of the clock, in the guest's counted time
CALL_NS = 560
# The datasheets' minima at 500 kHz: each half of a clock, and a frame's last pause
PULSE_NS, FRAME_NS = 400, 1000
# A chip sees an open-drain rise 4.5 times later than the host, which needs a call to see it.
RISE_NS = 4.5 * CALL_NS - CALL_NS
# A two-wire read's START, its STOP, and the look at whether the bus is free
TWO_WIRE_READ_CALLS = 3

# Slab caches that the measurement itself fills, by opening files
CHURNED_CACHES = ("inode_cache", "proc_inode_cache", "kernfs_iattrs_cache")
# The kernel's indexes of all files, which grow in steps and so belong to no one panel
SHARED_CACHES = ("dentry", "maple_node", "radix_tree_node")


class Figure(NamedTuple):
    what: str
    value: float
    limit: float | None
    unit: str

    @property
    def is_met(self) -> bool:
        return self.limit is None or self.value <= self.limit

    def __str__(self) -> str:
        limit = "" if self.limit is None else f"{self.limit:.4g}"
        verdict = "" if self.is_met else "  OVER"
        return f"{self.what:<64} {self.value:>8.4g} {limit:>8} {self.unit}{verdict}"


def _keyed(chip: str, name: str, first_byte: bool, extra: str = "") -> Panel:
    keys = [key for key in CHIPS[chip].keys if key[1] < 2 or not first_byte]
    return Panel(name, CHIPS[chip], plain_digits(4), keys=buttons(keys), extra=extra)


def _nominal_ns(rig: Rig, counters: dict[str, int]) -> float:
    return counters["clocks"] * 1e9 / rig.chip.default_hz


def _bus_limit_ns(rig: Rig, counters: dict[str, int]) -> float:
    """A minimum counts from the end of a call, so the two can outlast a fast clock's period."""
    calls, edges = counters["calls"], 2 * counters["clocks"]
    rises = (calls - edges) / 2 if rig.chip.wires == 2 else 0
    needed_ns = calls * CALL_NS + edges * PULSE_NS + counters["frames"] * FRAME_NS + rises * RISE_NS
    return BUS_TIME_LIMIT * max(_nominal_ns(rig, counters), needed_ns)


def _wire_figures(what: str, rig: Rig, counters: dict[str, int]) -> Iterator[Figure]:
    nominal_ns = _nominal_ns(rig, counters)
    limit = _bus_limit_ns(rig, counters) / nominal_ns
    yield Figure(f"{what}: bus time", counters["busy_ns"] / nominal_ns, limit, "x nominal")
    yield Figure(
        f"{what}: GPIO calls", counters["calls"] / counters["clocks"], CALLS_LIMIT, "a clock"
    )


def _updates(rig: Rig) -> Iterator[Figure]:
    costs = measure_updates(rig)
    for update, least in zip(UPDATES, LEAST_CLOCKS[rig.chip.name], strict=True):
        what = f"{rig.chip.name}, {update}"
        yield Figure(what, costs[update]["clocks"], least, "clocks")
        if least:
            yield from _wire_figures(what, rig, costs[update])


def _polling(what: str, rig: Rig, at_defaults: bool = True) -> Iterator[Figure]:
    with rig.listening():
        rig.guest.sleep(0.21)
        rig.counters()
        rig.guest.sleep(0.2)
        polls = rig.counters()
        busy = cpu_percent(rig.guest, 4)
        rig.guest.sleep(EASE_SECONDS)
        still = cpu_percent(rig.guest, 12)
    if at_defaults:
        yield Figure(f"{what}: a poll", polls["busy_ns"] / polls["reads"] / 1e3, None, "us")
        framing = TWO_WIRE_READ_CALLS if rig.chip.wires == 2 else 0
        limit = CALLS_LIMIT * polls["clocks"] / polls["reads"] + framing
        yield Figure(f"{what}: GPIO calls", polls["calls"] / polls["reads"], limit, "a poll")
        yield Figure(f"{what}: CPU while keys are in use", busy, None, "%")
    yield Figure(f"{what}: CPU", still, IDLE_CPU_PERCENT if at_defaults else None, "%")


def _key_latency(rig: Rig) -> Figure:
    """The worst of presses at 41 phases of the poll."""
    guest, worst_ns = rig.guest, 0
    with rig.listening() as events:
        guest.ioctl(events, EVIOCSCLOCKID, struct.pack("<i", time.CLOCK_MONOTONIC))
        rig.hold()
        rig.counters()
        guest.sleep(POLL_SECONDS)
        read_ms = _bus_limit_ns(rig, rig.counters()) / 1e6
        for phase in range(41):
            guest.sleep(phase / 41 * POLL_SECONDS - guest.now_ns() / 1e9 % POLL_SECONDS + 0.04)
            rig.sim_write("keys", "" if phase % 2 else "0.0")
            pressed_ns = guest.now_ns()
            guest.sleep(0.06)
            seconds, microseconds = struct.unpack_from("<2q", guest.receive(events))
            worst_ns = max(worst_ns, seconds * 10**9 + microseconds * 1000 - pressed_ns)
        rig.hold()
    limit_ms = POLL_SECONDS * 1e3 + int(rig.sim_read("scan_us")) / 1e3 + CONFIRMING_READS * read_ms
    return Figure(f"{rig.chip.name}, key to /dev/input", worst_ns / 1e6, limit_ms, "ms")


def _burst(rig: Rig) -> Iterator[Figure]:
    guest = rig.guest
    with rig.listening(), guest.opened(f"{rig.led}/message", os.O_WRONLY) as message:
        rig.settle()
        rig.counters()
        start = guest.now_ns()
        for number in range(10_000):
            guest.send(message, f"{number:4}")
        elapsed_ns = guest.now_ns() - start
        counters = rig.counters()
    rig.settle()
    due = elapsed_ns // int(POLL_SECONDS * 1e9)
    one_digit_us = LEAST_CLOCKS[rig.chip.name][0] * 1e6 / rig.chip.default_hz
    what = "burst of 10,000 writes"
    yield Figure(
        f"{what}: a write (limit: one digit's bus time)", elapsed_ns / 1e7, one_digit_us, "us"
    )
    yield Figure(f"{what}: frames sent", counters["frames"] - counters["reads"], None, "")
    yield Figure(f"{what}: polls missed", max(due - counters["reads"], 0), 0, "")
    yield Figure(f"{what}: wrong cells after it", len(rig.lit() ^ rig.picture("9999")), 0, "")


def _alone(box: Box, name: str) -> Rig:
    """Leave only this panel bound, so that no other's refresh is counted."""
    for rig in box.rigs.values():
        if box.guest.exists(rig.led):
            rig.unbind()
    box[name].bind()
    return box[name]


def time_figures() -> Iterator[Figure]:
    variants = {
        "fd668, all keys, at 100 kHz": _keyed("fd668", "set", False, "clock-frequency = <100000>;"),
        "fd668, all keys, every 20 ms": _keyed("fd668", "often", False, "poll-interval = <20>;"),
    }
    panels = [
        *map(still_panel, LEAST_CLOCKS),
        *(_keyed(chip, f"{chip}_all", False) for chip in LEAST_CLOCKS),
        *(_keyed(chip, f"{chip}_first", True) for chip in LEAST_CLOCKS),
        *(_keyed(chip, f"{chip}_still", False, STILL) for chip in LEAST_CLOCKS),
        *variants.values(),
    ]
    with boot_box(panels, linux=kernel.build()) as box:
        for chip in LEAST_CLOCKS:
            yield from _updates(_alone(box, chip))
            yield from _polling(f"{chip}, polling all keys", _alone(box, f"{chip}_all"))
            yield from _polling(f"{chip}, polling first-byte keys", _alone(box, f"{chip}_first"))
            yield _key_latency(_alone(box, f"{chip}_still"))
        for what, panel in variants.items():
            yield from _polling(what, _alone(box, panel.name), at_defaults=False)
        yield from _burst(_alone(box, "fd668_still"))
        box["fd658_all"].sim_write("board/tau_ns", 100_000)
        slow = _alone(box, "fd658_all")
        yield from _polling("fd658, all keys, time constant 100 us", slow, at_defaults=False)


def _slab_kib(guest: Guest, shared: bool) -> float:
    """The size of the caches in SHARED_CACHES, or else of all the others."""
    guest.run("sleep 1; echo 2 > /proc/sys/vm/drop_caches")
    guest.sleep(1)
    rows = [line.split() for line in guest.read("/proc/slabinfo").splitlines()[2:]]
    rows = [row for row in rows if row[0] not in CHURNED_CACHES]
    sizes = (int(row[1]) * int(row[3]) for row in rows if (row[0] in SHARED_CACHES) == shared)
    return sum(sizes) / 1024


def memory_figures() -> Iterator[Figure]:
    """Slab memory, with what the kernel allocates for a panel's devices and files."""
    names = [f"panel{n}" for n in range(10, 30)]
    panels = [plain_panel("fd668", name) for name in names]
    panels += [
        Panel("colon", CHIPS["fd668"], plain_digits(4), {"colon": [(4, 0)]}),
        _keyed("fd668", "keys", False),
    ]
    # Debugged caches keep no objects aside for each CPU, so their counts are exact.
    with boot_box(panels, linux=kernel.build(), append="slab_debug=F slab_nomerge") as box:

        def cost_once(measured: tuple[str, ...], shared: bool) -> float:
            for name in measured:
                box[name].unbind()
            _slab_kib(box.guest, shared)
            without = _slab_kib(box.guest, shared)
            for name in measured:
                box[name].bind()
            return _slab_kib(box.guest, shared) - without

        def cost(*measured: str, shared: bool = False) -> float:
            return statistics.median(cost_once(measured, shared) for _ in range(3))

        # Bound afresh, the measured panels all get node numbers of two digits.
        _alone(box, names[0])
        for name in [*names[1:], "colon", "keys"]:
            box[name].bind()
        one = cost(names[-1])
        yield Figure("memory, a panel of digits", one, MEMORY_LIMIT_KIB, "KiB")
        yield Figure("memory, ten of them", cost(*names[10:]), 10 * one, "KiB")
        indexes = cost(*names[10:], shared=True) / 10
        yield Figure("memory, a panel's share of the kernel's file indexes", indexes, None, "KiB")
        yield Figure(
            "memory, the kernel's LED device for an icon", cost("colon") - one, None, "KiB"
        )
        yield Figure("memory, the kernel's input device for keys", cost("keys") - one, None, "KiB")


def run() -> int:
    print(f"{'':<64} {'figure':>8} {'limit':>8}")
    figures = []
    for measure in (
        time_figures,
        memory_figures,
        bench_daemon.measure,
        bench_daemon.measure_blinking,
        bench_player.measure,
        bench_library.measure,
        bench_commands.measure,
        bench_import.measure,
        bench_growth.measure,
    ):
        for row in measure():
            figures.append(Figure(*row))
            print(figures[-1], flush=True)
    over = sum(not figure.is_met for figure in figures)
    print(f"{len(figures)} figures, {over} over their limits")
    return 1 if over else 0
