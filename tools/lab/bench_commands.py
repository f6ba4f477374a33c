"""The time of each ledkeyctl command on an X96 Max's tree, linked as in the package."""

import os
from collections.abc import Iterator

from . import attached, host, image, programs
from .boards.running import boot_board
from .datasheets import CHIPS
from .guest import Guest
from .panel import Panel, plain_digits

QUICK_MS = 7
SEARCH_MS = 10
# Each entry that is printed is first read in full, in 0.05 ms.
LISTING_MS = 13
START_MS = 15
# These also look up the devices in sysfs, or wait for the driver to let go.
SYSTEM_MS = 90
# These also run dtc, or wait for the chip.
SETUP_MS = 320

PANEL = Panel("display", CHIPS["tm1628"], plain_digits(4))
PINS = "--clk GPIOA_15 --data GPIOA_14 --stb GPIOAO_10"
FILES: image.Files = {
    "keys.dts": attached.overlay(
        'display { compatible = "titanmec,tm1628"; linux,keymap = <28>;'
        " clk-gpios = <&gpio 64 0>; data-gpios = <&gpio 63 0>; stb-gpios = <&gpio_ao 10 1>; };"
    ),
    "font": "7 = abcf\n",
    "vfd.conf": "vfd_gpio_clk='0,64,0'\nvfd_gpio_dat='0,63,0'\nvfd_gpio_stb='1,10,0'\n"
    "vfd_chars='4,0,1,2,3'\nvfd_dot_bits='0,1,2,3,4,5,6'\nvfd_display_type='0x01,0,0x01,0'\n",
}

# A command's words and its limit, in the order in which they run; or else a script between them
STEPS: tuple[tuple[str, float | None] | str, ...] = (
    ("chips", QUICK_MS),
    ("boards", LISTING_MS),
    ("boards h96 max", SEARCH_MS),
    ("boards tanix", SEARCH_MS),
    ("boards rk3528", SEARCH_MS),
    ("boards amlogic", SEARCH_MS),
    ("boards magicsea n5 maks s905x3", SEARCH_MS),
    ("boards transpeed 8k618 ultra", SEARCH_MS),
    ("boards --overlay x96-max", SYSTEM_MS),
    ("import /vfd.conf", SYSTEM_MS),
    (f"probe {PINS}", SETUP_MS),
    ("wizard", SETUP_MS),
    ("install x96-max", SETUP_MS),
    "ledkeyctl detach; rmmod ledkey-attach ledkey-3wire ledkey-core",
    ("attach --start  # and load the modules", None),
    ("attach --started", QUICK_MS),
    ("detach", SYSTEM_MS),
    ("attach --start", START_MS),
    ("list", QUICK_MS),
    ("show HELP", QUICK_MS),
    ("number 21.5", QUICK_MS),
    ("icon apps on", QUICK_MS),
    ("brightness 3", QUICK_MS),
    ("font /font", QUICK_MS),
    ("test", 2 * QUICK_MS),
    ("watch", QUICK_MS),
    "ledkeyd >/dev/null 2>&1 & sleep 1.2",
    ("doctor", SYSTEM_MS),
    ("report", SYSTEM_MS),
    "killall ledkeyd",
    ("uninstall", SYSTEM_MS),
    ("attach x96-max", SETUP_MS),
    "ledkeyctl attach /keys.dts",
    ("keys", QUICK_MS),
)


def _elapsed_ms(guest: Guest, script: str) -> float:
    start = guest.now_ns()
    status, output = guest.attempt(script)
    if status and "no box matches" not in output:
        raise host.LabError(f"status {status} from: {script}\n{output}")
    return (guest.now_ns() - start) / 1e6


def _time(guest: Guest, words: str) -> tuple[str, float]:
    """What is timed of a command, and its milliseconds."""
    name = words.split()[0]
    start = f"ledkeyctl {words} <>/tmp/keyboard >/tmp/screen 2>&1 &"
    if name == "keys":
        cpu = f"exec 3<>/tmp/screen; {start} sleep 1; cat /proc/$!/schedstat; kill $!"
        return ": CPU in 1 s", int(guest.run(cpu).split()[0]) / 1e6
    if name in ("probe", "test", "watch", "wizard"):
        with guest.opened("/tmp/screen", os.O_RDWR):
            ms = _elapsed_ms(guest, f"{start} read -r _ </tmp/screen") - _elapsed_ms(guest, ":")
            guest.run("killall -q ledkeyctl || :; sleep 1")
        return ": first output", ms
    return "", _elapsed_ms(guest, f"exec ledkeyctl {words}") - _elapsed_ms(guest, ":")


def measure() -> Iterator[tuple[str, float, float | None, str]]:
    """Each figure as (what, figure, limit, unit)."""
    files: image.Files = {**programs.packaged_files(), **attached.tool_files(), **FILES}
    with boot_board("x96-max", files) as board:
        board.fit(PANEL)
        board.guest.run("mkfifo /tmp/keyboard /tmp/screen")
        for step in STEPS:
            board.guest.sleep(0.3)
            if isinstance(step, str):
                board.guest.run(step)
            else:
                words, limit = step
                what, ms = _time(board.guest, words)
                yield f"ledkeyctl {words.removesuffix(f' {PINS}')}{what}", ms, limit, "ms"
