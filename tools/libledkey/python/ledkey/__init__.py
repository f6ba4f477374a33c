# SPDX-License-Identifier: GPL-2.0-only
"""The digits, icons and keys of a ledkey panel.

    with ledkey.open() as panel:
        panel.number(21.56, unit="°C")
        for key in panel.keys():
            print(key.name)

A wrong value is a ValueError. A missing panel is a FileNotFoundError, a missing right a
PermissionError, and any other failure an OSError.
"""

from __future__ import annotations

import ctypes
import enum
import functools
import itertools
import select
import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import _library
from ._library import checked, failure, from_string, lib, to_int, to_string

__all__ = ["Action", "Key", "Panel", "open", "panels"]


class Action(enum.Enum):
    RELEASE = 0
    PRESS = 1
    REPEAT = 2


class Key(NamedTuple):
    """`name` is such as "KEY_MENU", and `held` is the seconds since the key was pressed."""

    name: str
    code: int
    action: Action
    held: float


def _key_name(code: int) -> str:
    name = lib.ledkey_key_name(code)
    return from_string(name) if name else str(code)


@functools.lru_cache(typed=True)
def _format(at: int, width: int, flags: int) -> bytes:
    return bytes((ctypes.c_int * 3)(to_int(at), to_int(width), flags))


class Panel:
    """An open panel. With `at` and `width`, a call writes those digits and leaves the others."""

    _address = 0

    def __init__(self, name: str | None = None, *, temporary: bool = False) -> None:
        flags = _library.TEMPORARY if temporary else 0
        self._address = lib.ledkey_open(None if name is None else to_string(name), flags)
        if not self._address:
            raise failure()

        self.name: str = from_string(lib.ledkey_name(self._handle))
        self.digits: int = lib.ledkey_num_digits(self._handle)
        self.segments_per_digit: int = lib.ledkey_segments_per_digit(self._handle)
        self.max_brightness: int = lib.ledkey_max_brightness(self._handle)

    @property
    def _handle(self) -> int:
        if not self._address:
            raise ValueError("the panel is closed")
        return self._address

    def close(self) -> None:
        """What it shows goes too, unless it was first shown less than a second ago."""
        address, self._address = self._address, 0
        if address:
            lib.ledkey_close(address)

    __del__ = close

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def temporary(self) -> Panel:
        """The same panel again. What that shows covers all other text until it is closed."""
        return Panel(self.name, temporary=True)

    def show(self, text: str, *, right: bool = False, at: int = 0, width: int = 0) -> None:
        """Show one line. A long one scrolls on the whole display, and is refused on a part."""
        line, place = to_string(text), _format(at, width, _library.RIGHT if right else 0)
        if lib.ledkey_show(self._handle, line, place):
            raise failure()

    def number(
        self,
        value: float | str,
        unit: str = "",
        *,
        decimals: int | None = None,
        zeros: bool = False,
        at: int = 0,
        width: int = 0,
    ) -> bool:
        """Show a number, or a time such as "4:59", rounded to fit. False means HI or LO."""
        written, after = to_string(str(value)), to_string(unit)
        places = -1 if decimals is None else to_int(decimals)
        place = _format(at, width, _library.ZEROS if zeros else 0)
        return not checked(lib.ledkey_show_value(self._handle, written, places, after, place))

    def segments(
        self, patterns: Iterable[int], *, colons: int = 0, at: int = 0, width: int = 0
    ) -> None:
        """Show a pattern on each digit: bit 0 is segment a, and the point follows the last.

        `colons` has a bit for each of these digits that a lit colon follows.
        """
        values = list(patterns)
        try:
            data = struct.pack(f"{len(values)}H", *values)
        except struct.error:
            raise ValueError(f"{values} are not all patterns of segments") from None
        lit, place = to_int(colons), _format(at, width, 0)
        checked(lib.ledkey_show_segments(self._handle, data, len(values), lit, place))

    def clear(self) -> None:
        """Take away all that this shows, so that the text beneath returns."""
        lib.ledkey_clear(self._handle)

    @property
    def brightness(self) -> int:
        """From 0, which is dark, to `max_brightness`."""
        return checked(lib.ledkey_get_brightness(self._handle))

    @brightness.setter
    def brightness(self, level: int) -> None:
        checked(lib.ledkey_set_brightness(self._handle, to_int(level)))

    @property
    def icon_names(self) -> list[str]:
        names = (lib.ledkey_icon_name(self._handle, nth) for nth in itertools.count())
        return [from_string(name) for name in itertools.takewhile(bool, names)]

    def icon(self, name: str, lit: bool = True) -> None:
        """Switch the icon of this name, or all of this function."""
        checked(lib.ledkey_set_icon(self._handle, to_string(name), lit))

    def icon_is_lit(self, name: str) -> bool:
        return bool(checked(lib.ledkey_get_icon(self._handle, to_string(name))))

    @property
    def key_names(self) -> list[str]:
        codes = (ctypes.c_int * checked(lib.ledkey_key_codes(self._handle, None, 0)))()
        checked(lib.ledkey_key_codes(self._handle, codes, len(codes)))
        return [_key_name(code) for code in codes]

    def fileno(self) -> int:
        """For select() or asyncio: it is readable when `events(timeout=0)` may have more."""
        return checked(lib.ledkey_keys_fd(self._handle))

    def events(self, timeout: float | None = None) -> Iterator[Key]:
        """Each press, repeat and release, until none has come for `timeout` seconds."""
        event = (ctypes.c_int * 4)()
        keys = select.poll()
        keys.register(self, select.POLLIN)
        while True:
            if checked(lib.ledkey_read_key(self._handle, event, 0)):
                code, _, action, held_ms = event
                yield Key(_key_name(code), code, Action(action), held_ms / 1000)
            elif not keys.poll(None if timeout is None else max(timeout, 0) * 1000):
                return

    def keys(self, timeout: float | None = None) -> Iterator[Key]:
        """The same without the releases."""
        return (key for key in self.events(timeout) if key.action is not Action.RELEASE)


def open(name: str | None = None, *, temporary: bool = False) -> Panel:
    """The panel of this name, or else the one in $LEDKEY_PANEL, or else the only one."""
    return Panel(name, temporary=temporary)


def panels() -> list[str]:
    """The names of all panels."""
    names: list[str] = []
    checked(lib.ledkey_find(_library.Found(lambda name, _: names.append(from_string(name))), None))
    return names
