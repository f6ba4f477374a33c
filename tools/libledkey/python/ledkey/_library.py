# SPDX-License-Identifier: GPL-2.0-only
"""The declarations of ledkey.h, for ctypes."""

import ctypes
import errno
from ctypes import c_bool, c_char_p, c_int, c_size_t, c_void_p

TEMPORARY = 1
RIGHT, ZEROS = 1, 2

# No call here waits. PyDLL keeps the interpreter's lock, so that threads can share a handle.
lib = ctypes.PyDLL("libledkey.so.1", use_errno=True)

Found = ctypes.PYFUNCTYPE(None, c_char_p, c_void_p)

# An array or a struct passes as its bytes.
for name, result, *arguments in (
    ("error", c_char_p),
    ("find", c_int, Found, c_void_p),
    ("open", c_void_p, c_char_p, c_int),
    ("close", None, c_void_p),
    ("name", c_char_p, c_void_p),
    ("num_digits", c_int, c_void_p),
    ("segments_per_digit", c_int, c_void_p),
    ("show", c_int, c_void_p, c_char_p, c_char_p),
    ("show_value", c_int, c_void_p, c_char_p, c_int, c_char_p, c_char_p),
    ("show_segments", c_int, c_void_p, c_char_p, c_size_t, c_int, c_char_p),
    ("clear", None, c_void_p),
    ("max_brightness", c_int, c_void_p),
    ("get_brightness", c_int, c_void_p),
    ("set_brightness", c_int, c_void_p, c_int),
    ("icon_name", c_char_p, c_void_p, c_size_t),
    ("get_icon", c_int, c_void_p, c_char_p),
    ("set_icon", c_int, c_void_p, c_char_p, c_bool),
    ("key_codes", c_int, c_void_p, c_void_p, c_size_t),
    ("key_name", c_char_p, c_int),
    ("keys_fd", c_int, c_void_p),
    ("read_key", c_int, c_void_p, c_void_p, c_int),
):
    function = getattr(lib, f"ledkey_{name}")
    function.restype, function.argtypes = result, arguments


def failure() -> Exception:
    """What the last call has failed of."""
    code, cause = ctypes.get_errno(), lib.ledkey_error().decode(errors="replace")
    return ValueError(cause) if code == errno.EINVAL else OSError(code, cause)


def checked(result: int) -> int:
    if result < 0:
        raise failure()
    return result


def to_int(number: int) -> int:
    """ctypes would drop the high bits in silence."""
    if not -(2**31) <= number < 2**31:
        raise ValueError(f"{number} is out of range")
    return number


def to_string(text: str) -> bytes:
    """ctypes would end it at a NUL in silence."""
    data = str.encode(text, "utf-8", "surrogateescape")
    if 0 in data:
        raise ValueError("the text has a NUL in it")
    return data


def from_string(data: bytes) -> str:
    return data.decode(errors="surrogateescape")
