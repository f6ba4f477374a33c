"""The default font, and the look-alikes of characters outside ASCII."""

import string
import unicodedata

import pytest

from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits

PANELS = [Panel("line", CHIPS["tm1638"], plain_digits(8, 8), {"colon": [(0, 8)]})]


def test_every_letter_and_numeral_looks_as_drawn(box):
    rig, characters = box["line"], string.ascii_letters + string.digits + "  "
    for start in range(0, len(characters), 8):
        rig.write("message", characters[start : start + 8])
        assert rig.lit() == rig.picture(characters[start : start + 8])


def test_only_letters_without_a_form_of_their_own_pass_for_another_character(box):
    rig = box["line"]
    font = rig.guest.read_bytes(f"{rig.led}/map_seg7")
    readings = {}
    for character in string.ascii_letters + string.digits:
        readings.setdefault(font[ord(character)], set()).add(character.upper())
    assert {"".join(sorted(same)) for same in readings.values() if len(same) > 1} == {
        "5S", "UV", "HX"
    }  # fmt: skip


@pytest.mark.parametrize(("text", "plain"), [
    ("−5℃", "-5°C"), ("–1—2‑3", "-1-2-3"), ("41℉ 7º8˚", "41°F 7°8°"), ("Tür", "Tur"),
    ("Tu\u0308r", "Tur"), ("Straße", "Strasse"), ("Łódź Œ", "Lodz OE"),
    ("1\u00a02\u202f3", "1 2 3"),
    ("\ufeff1\u200b2\ufe0f", "12"), ("１２：３４", "12:34"), ("1∶05", "1:05"), ("１．５", "1.5"),
    ("“a” ‘b’", "\"a\" 'b'"), ("5µA 2m²", "5uA 2m2"), ("no…", "no..."), ("20°\u0421", "20°C"),
    ("1€2花3😀4", "1 2 3 4"), (b"1\xe0\x82\xb02\xc0\xad3", "1 2 3"),
])  # fmt: skip
def test_a_character_shows_as_its_look_alike(box, text, plain):
    rig = box["line"]
    rig.write("scroll_step_ms", 0)
    rig.write("message", plain)
    wanted = rig.lit()
    rig.write("message", "\n")
    rig.write("message", text)
    assert rig.lit() == wanted != set()


def test_each_accented_latin_letter_shows_as_unicode_decomposes_it(box):
    rig = box["line"]
    codes = (*range(0xC0, 0x180), *range(0x218, 0x21C))
    letters = [chr(code) for code in codes if unicodedata.normalize("NFD", chr(code))[0].isascii()]
    assert len(letters) > 150
    for start in range(0, len(letters), 8):
        text = "".join(letters[start : start + 8]).ljust(8)
        rig.write("message", text)
        assert rig.lit() == rig.picture("".join(unicodedata.normalize("NFD", c)[0] for c in text))
