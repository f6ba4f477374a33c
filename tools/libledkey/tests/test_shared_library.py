"""What libledkey.so offers and needs."""

import re

import pytest

from lab import host, library, programs

HEADER = programs.TOOLS / "libledkey/ledkey.h"


def symbols(which):
    listing = host.run(["aarch64-linux-gnu-nm", "-D", which, programs.for_guest(library.SONAME)])
    rows = [line.split()[-2:] for line in listing.splitlines()]
    return {name.partition("@")[0] for kind, name in rows if kind != "w"}


def test_it_exports_its_header_and_nothing_else():
    declared = set(re.findall(r"^\w.*?\b(ledkey_\w+)\(", HEADER.read_text(), re.M))
    assert "ledkey_open" in declared
    assert symbols("--defined-only") == declared


def test_it_can_neither_print_nor_exit():
    needed = symbols("--undefined-only")
    assert "write" in needed
    assert not needed & {"exit", "_exit", "abort", "stderr", "stdout", "printf", "puts", "perror"}


def test_it_has_a_soname_and_needs_only_the_c_library():
    dynamic = host.run(["readelf", "-d", programs.for_guest(library.SONAME)])
    assert re.findall(r"soname: \[(.*)\]", dynamic) == ["libledkey.so.1"]
    assert set(re.findall(r"library: \[(.*)\]", dynamic)) <= {"libc.so.6", "ld-linux-aarch64.so.1"}


@pytest.mark.parametrize("standard", ["c99", "c11"])
def test_its_header_stands_alone(standard):
    strict = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only"]
    assert host.run(["gcc", f"-std={standard}", *strict, "-x", "c", HEADER]) == ""
