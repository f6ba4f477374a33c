"""What releases 1.0 and 1.1 put into the boot files is moved, left or undone."""

import os
import re
import subprocess
from collections import Counter

import pytest
from cards import MODULE, STORE, UNIT, released

from lab import host, programs
from lab.trees import dtc, panel

PACKAGING = host.ROOT / "tools/packaging/debian"
RISKY = ["extlinux", "both", "uenv"]
MOVING = {
    **{name: ["display"] for name in (*RISKY, "armbian", "armbian-crlf", "raspberry-pi")},
    **{name: ["display"] for name in ("raspberry-pi-include", "1.1-armbian", "1.1-extlinux")},
    "1.1-libreelec": ["display"],
    "1.1-uenv": ["display", "second"],
    "1.1-raspberry-pi": ["display", "display-2"],
}
STAYING = {"1.1-supply": "fdtoverlay", "1.1-hardware-bus": "user_overlays="}
TREE = "boot/dtb/amlogic/meson-board.dtb"


def refresh(card, status=0):
    return card.run("install", "--refresh", status=status)


@pytest.mark.parametrize("name", MOVING)
def test_an_install_moves_to_the_store_and_leaves_nothing_else(tmp_path, name):
    card, before = released(tmp_path, name)
    installed = card.snapshot()
    card.run("install", "--refresh", "--dry-run")
    assert card.snapshot() == installed

    refresh(card)
    assert card.outside_ours() == before and card.stored() == MOVING[name]
    for file in (card.path / STORE).glob("*.dtbo"):
        assert "ledkey,replace" in host.run(["fdtget", "-p", file, "/"]).split()
    pins = "gpio:23, gpio:24" if name == "1.1-raspberry-pi" else "PA7, PA8"
    assert f"on {pins};" in card.run("install", "--list").splitlines()[0]
    assert refresh(card) == ""


def test_a_moved_clock_is_still_upside_down(tmp_path):
    card, _ = released(tmp_path, "1.1-raspberry-pi")
    refresh(card)
    digit = "/fragment@0/__overlay__/display@17/digits/digit@0"
    cells = host.run(["fdtget", card.path / STORE / "display.dtbo", digit, "segments"])
    assert cells.split() == ["3", "3", "3", "4", "3", "5", "3", "0", "3", "1", "3", "2", "3", "6"]


@pytest.mark.parametrize("name", [*MOVING, *STAYING])
def test_uninstall_undoes_it_byte_for_byte_and_keeps_the_overlay(tmp_path, name):
    card, before = released(tmp_path, name)
    overlay = next(card.path.rglob("panel.dtbo")).read_bytes()
    card.run("uninstall")
    assert card.outside_ours() == before and card.stored() == []
    assert overlay in card.snapshot().values()


@pytest.mark.parametrize("name", STAYING)
def test_one_that_can_never_move_stays_with_a_copy_and_the_steps(tmp_path, name):
    card, _ = released(tmp_path, name)
    installed = card.snapshot()
    for _ in range(2):
        said = refresh(card)
        assert STAYING[name] in said and "etc/ledkey/saved/boot-files.1.dtbo" in said
    assert card.outside_ours() == installed and card.stored() == []
    copies = [file.read_bytes() for file in card.path.glob("etc/ledkey/saved/*")]
    assert copies == [installed["boot/ledkeyctl/panel.dtbo"]]
    assert card.run("install", "--list") == "display: in the boot files\n"


def test_it_moves_whole_or_stays_whole(tmp_path):
    card, _ = released(tmp_path, "1.1-uenv")
    supplied = panel("pio 0 9", "pio 0 10").replace("display {", "display { vdd-supply = <&v>;")
    card.put("boot/ledkeyctl/panel-2.dtbo", dtc(supplied))
    installed = card.snapshot()
    assert "vdd-supply" in refresh(card)
    assert card.outside_ours() == installed and card.stored() == []


@pytest.mark.parametrize("lack", ["unit", "module", "next kernel"])
@pytest.mark.parametrize("name", ["armbian", "1.1-extlinux", *RISKY])
def test_one_that_cannot_move_yet_waits_but_loses_a_risky_entry(tmp_path, name, lack):
    card, before = released(tmp_path, name)
    late = {"unit": UNIT, "module": MODULE, "next kernel": "lib/modules/6.100.0/ledkey-attach.ko"}
    card.put(late[lack], "").unlink()
    installed = card.snapshot()
    said = refresh(card)
    assert "next start" in said and card.stored() == []
    if name in RISKY:
        assert "is dark" in said
        assert all(card.snapshot()[file] == before[file] for file in before if "boot/" in file)
    else:
        assert card.snapshot() == installed

    card.put(late[lack], "")
    refresh(card)
    assert card.stored() == ["display"] and not (card.path / "boot/ledkeyctl").exists()


def test_a_risky_entry_goes_even_if_the_panel_can_never_move(tmp_path):
    card, _ = released(tmp_path, "extlinux")
    card.put("boot/ledkeyctl/panel.dtbo", dtc(panel(extra='&uart { status = "disabled"; };')))
    for _ in range(2):
        said = refresh(card)
        assert "is dark" in said and "fdtoverlay -i" in said
    assert "fdtoverlays" not in card.text("boot/extlinux/extlinux.conf")


def test_a_stored_panel_is_not_overwritten(tmp_path):
    card, _ = released(tmp_path, "1.1-extlinux")
    mine = card.put(f"{STORE}/display.dtbo", dtc(panel("pio 1 1", "pio 1 2")))
    content = mine.read_bytes()
    assert "display-2.dtbo" in refresh(card)
    assert card.stored() == ["display", "display-2"] and mine.read_bytes() == content


def test_an_install_moves_the_old_one_first(tmp_path):
    card, before = released(tmp_path, "1.1-extlinux")
    card.run("install", card.overlay(panel("pio 1 1", "pio 1 2")), "--name=new")
    assert card.outside_ours() == before and card.stored() == ["display", "new"]


def test_one_of_two_panels_can_be_uninstalled(tmp_path):
    card, before = released(tmp_path, "1.1-uenv")
    card.run("uninstall", "second")
    assert card.outside_ours() == before and card.stored() == ["display"]


def test_a_tree_that_an_upgrade_has_replaced_stays(tmp_path):
    card, _ = released(tmp_path, "1.1-extlinux")
    newer = card.put(TREE, dtc("/dts-v1/; / { newer; };")).read_bytes()
    refresh(card)
    assert card.snapshot()[TREE] == newer and card.stored() == ["display"]


@pytest.mark.parametrize(
    ("name", "file", "edited", "left"),
    [
        ("armbian", "armbianEnv.txt", "user_overlays=a ledkeyctl b\n", "user_overlays=a b\n"),
        ("armbian", "armbianEnv.txt", "user_overlays=ledkeyctl b\r\n", "user_overlays=b\r\n"),
        ("armbian", "armbianEnv.txt", "x=1\nuser_overlays=ledkeyctl-labels ledkeyctl\n", "x=1\n"),
        ("uenv", "uEnv.txt", "\ufeffFDT=/ledkeyctl/dtb/b.dtb\n", "\ufeffFDT=/dtb/b.dtb\n"),
        ("extlinux", "extlinux/extlinux.conf",
         " FDTOVERLAYS /a.dtbo /ledkeyctl/ledkeyctl.dtbo /b.dtbo\n fdt /ledkeyctl/dtb/b.dtb\n",
         " FDTOVERLAYS /a.dtbo /b.dtbo\n fdt /dtb/b.dtb\n"),
        ("raspberry-pi", "firmware/config.txt",
         "[cm4]\n# For every model, as ledkeyctl install needs\n[all]\ndtoverlay=ledkeyctl\na=1\n",
         "[cm4]\n[all]\na=1\n"),
    ],
)  # fmt: skip
def test_the_users_later_edits_stay(tmp_path, name, file, edited, left):
    card, _ = released(tmp_path, name)
    card.put(f"boot/{file}", edited)
    refresh(card)
    assert card.text(f"boot/{file}") == left and card.stored() == ["display"]


@pytest.mark.parametrize("text", ["arm_64bit=1\n", "[none]\ndtoverlay=ledkeyctl\n"])
def test_a_panel_that_the_user_has_switched_off_stays_off(tmp_path, text):
    card, _ = released(tmp_path, "raspberry-pi")
    card.put("boot/firmware/config.txt", text)
    refresh(card)
    assert card.stored() == [] and card.text("boot/firmware/config.txt") == text


@pytest.mark.parametrize("damage", [b"", bytes(40), "verbosity=1".encode("utf-16")])
def test_uninstall_puts_the_backup_in_place_of_a_damaged_file(tmp_path, damage):
    card, before = released(tmp_path, "armbian")
    card.put("boot/armbianEnv.txt", damage)
    card.run("uninstall")
    assert card.outside_ours() == before | {"boot/armbianEnv.txt.damaged": damage}


@pytest.mark.parametrize("line", ["format=3", "file=Image", "file=ledkeyctl/../Image"])
def test_a_state_that_is_damaged_or_newer_changes_nothing(tmp_path, line):
    card, _ = released(tmp_path, "1.1-extlinux")
    card.put("boot/ledkeyctl/state", f"{card.text('boot/ledkeyctl/state')}{line}\n")
    assert "ledkeyctl/state" in card.refuses("--refresh")
    assert "ledkeyctl/state" in card.refuses(command="uninstall")
    if line.startswith("format"):
        assert "/usr/local/share/doc/ledkey/formats.md" in card.refuses("--refresh")


def test_a_boot_partition_alone_loses_the_risky_entry_and_takes_no_panel(tmp_path):
    card, before = released(tmp_path, "uenv")
    card.path /= "boot"
    refresh(card)
    assert card.snapshot()["uEnv.txt"] == before["boot/uEnv.txt"]
    assert "root partition" in card.refuses("x96-max")


def script(card, name, *arguments, **environment):
    """Runs a package's script with a ledkeyctl that is held to the card."""
    wrapper = card.put("../bin/ledkeyctl", '#!/bin/sh\nexec "$REAL" "$@" --root "$CARD"\n')
    wrapper.chmod(0o755)
    environment |= {"PATH": f"{wrapper.parent}:/usr/bin:/bin", "CARD": card.path}
    subprocess.run(
        ["/bin/sh", name, *arguments], env=environment | {"REAL": programs.on_host()}, check=True
    )


@pytest.mark.parametrize("by", ["package", "hook"])
def test_an_upgrade_sets_it_off(tmp_path, by):
    card, before = released(tmp_path, "1.1-extlinux")
    if by == "package":
        script(card, PACKAGING / "ledkey-tools.postinst", "configure", "1.1.0")
    else:
        script(card, card.path / "etc/kernel/postinst.d/zzz-ledkeyctl")
    assert card.outside_ours() == before and card.stored() == ["display"]


def test_a_purge_removes_only_ours(tmp_path):
    card, _ = released(tmp_path, "1.1-extlinux")
    refresh(card)
    kept = {card.put(name, "x") for name in (f"{STORE}/mine.dts", "etc/ledkey/saved/a.1.dts")}
    script(card, PACKAGING / "ledkey-tools.postrm", "purge", DPKG_ROOT=card.path)
    assert {file for file in card.path.glob("etc/ledkey/**/*") if file.is_file()} == kept


def strace(card, command, *options):
    log = card.path.parent / "trace"
    done = subprocess.run(
        ["strace", "-qq", "-y", "-o", log, *options, *command],
        capture_output=True,
        text=True,
        # The leak check cannot work under ptrace.
        env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0:exitcode=99"},
    )
    return done, log.read_text().splitlines()


def faults(card, command):
    """A full disk and a kill, at each call that changes the card."""
    calls = "write,?rename,?renameat,?mkdir,mkdirat,?unlink,unlinkat,?rmdir"
    counts = Counter()
    for line in strace(card, command, "-e", f"trace={calls}")[1]:
        call = line.partition("(")[0]
        counts[call] += 1
        if card.path.name in line and not re.match(r"write\([12]<|.*= -1 ", line):
            yield call, f"signal=KILL:when={counts[call]}"
            if call.startswith(("write", "mkdir")):
                yield call, f"error=ENOSPC:when={counts[call]}"


def is_whole(card, installed, before):
    """The boot files are one of the two good sets."""
    now = card.snapshot()
    loaded = [name for name in before if name.startswith("boot/") and before[name] is not None]
    if all(now[name] == before[name] for name in loaded):
        return True
    needed = [name for name in installed if name.startswith("boot/") and "/state" not in name]
    return all(now.get(name) == installed[name] for name in needed)


@pytest.mark.system
@pytest.mark.parametrize("words", [("install", "--refresh"), ("uninstall",)], ids=" ".join)
@pytest.mark.parametrize("name", ["uenv", "1.1-uenv", "1.1-raspberry-pi"])
def test_a_kill_or_a_full_disk_leaves_a_system_that_boots_and_recovers(tmp_path, name, words):
    host.require("strace")
    card, before = released(tmp_path, name)
    installed, command = card.snapshot(), card.command(*words)
    found = list(faults(card, command))
    finished = card.snapshot()
    assert len(found) > 15

    for call, fault in found:
        card.restore(installed)
        done, _ = strace(card, command, "-e", f"trace={call}", "-e", f"inject={call}:{fault}")
        assert done.returncode == (-9 if "KILL" in fault else 1), (call, fault, done.stderr)
        assert is_whole(card, installed, before), (call, fault)
        if "--refresh" in words and card.stored() != MOVING[name]:
            assert card.outside_ours() == installed, (call, fault)
        card.run(*words)
        assert card.snapshot() == finished, (call, fault)
