"""The time of one update of eight digits, through each interface."""

from collections.abc import Iterator

from . import host, library, programs
from .box import boot_box
from .datasheets import CHIPS
from .panel import Panel, plain_digits

UPDATES = 10_000
LIMIT_US = 100
PYTHON_OVER_C = 3

PYTHON = """
import ledkey, time
with ledkey.open() as panel:
    start = time.monotonic_ns()
    for i in range({count}):
        {update}
    print(time.monotonic_ns() - start)
"""
PYTHON_UPDATES = {
    "show": "panel.show(str(i))",
    "number": "panel.number(i / 10, '°C', decimals=1)",
}
LAST = {"show": f"{UPDATES - 1}", "number": f"  {(UPDATES - 1) / 10}°C"}


def measure() -> Iterator[tuple[str, float, float | None, str]]:
    """Each figure as (what, figure, limit, unit). The bus's time meanwhile is counted in."""
    files = library.python_files() | library.c_files(host.LAB / "guest/updates.c")
    panel = Panel("display", CHIPS["fw1638"], plain_digits(8, 8))
    with boot_box([panel], files=files | programs.guest_files("ledkeyctl")) as box:
        rig, guest = box["display"], box.guest

        def update_us(command: str, last: str) -> float:
            rig.write("message", "\n")
            start = guest.now_ns()
            printed = guest.run(command)
            elapsed_ns = int(printed) if printed else guest.now_ns() - start
            if rig.read("message") != last:
                raise host.LabError(f"{command} ends on {rig.read('message')!r}")
            return elapsed_ns / UPDATES / 1e3

        guest.run(f"seq 0 {UPDATES - 1} >/tmp/lines")
        times = {
            "the node": update_us(f"updates node {UPDATES}", LAST["show"]),
            "ledkeyctl show -": update_us("ledkeyctl show - </tmp/lines", LAST["show"]),
        }
        for call, update in PYTHON_UPDATES.items():
            guest.write("/tmp/updates.py", PYTHON.format(count=UPDATES, update=update))
            times[f"C's {call}"] = update_us(f"updates {call} {UPDATES}", LAST[call])
            times[f"Python's {call}"] = update_us("python3 /tmp/updates.py", LAST[call])

    for way, micros in times.items():
        yield f"an update through {way}", micros, LIMIT_US, "us"
        yield f"updates through {way}", 1e3 / micros, None, "thousand a second"
    for call in PYTHON_UPDATES:
        ratio = times[f"Python's {call}"] / times[f"C's {call}"]
        yield f"Python's {call} over C's", ratio, PYTHON_OVER_C, "times"
