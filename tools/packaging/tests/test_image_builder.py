"""The calls of packaging.md: a cross build for musl into an empty root, booted read-only."""

import shlex
import shutil
from pathlib import Path

import pytest

from lab import attached, daemon, host, image, live_image, manual, programs, stock
from lab.guest import boot
from lab.rig import Rig

pytestmark = pytest.mark.system

PANEL = daemon.front_panel()
SETTINGS = "/storage/.config"
MAKE_MODULES, MAKE_PROGRAMS = manual.examples("packaging", "Packaging for an image", 1)[0].lines
# What an image has beside ledkey: BusyBox, the kernel's own modules and a few folders
FOLDERS = ("bin", "dev", "etc", "proc", "run", "sbin", "storage", "sys", "tmp")
EARLY_INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t devtmpfs devtmpfs /dev
modprobe -a virtio_mmio virtio_blk crc32c_generic ext4 ledkey-sim
mkdir /image
mount -t ext4 -o ro /dev/vda /image
for folder in bin run sbin storage tmp; do mount -t tmpfs tmpfs /image/$folder; done
cp -a /bin/* /image/bin
ln -s /bin/busybox /image/sbin/modprobe
exec switch_root /image /bin/sh -c 'export PATH=/bin:/usr/bin
    mount -t proc proc /proc; mount -t sysfs sysfs /sys; mount -t devtmpfs devtmpfs /dev
    exec agent </dev/null'
"""


def musl_settings(folder):
    """Debian has the three libraries only for glibc, so a few of its names are supplied."""
    libraries = dict(setting.split("=", 1) for setting in programs.guest_settings())
    musl = dict(setting.split("=", 1) for setting in daemon.musl_settings())
    names = folder / "glibc-names.o"
    source = Path(__file__).with_name("glibc-names.c")
    flags = [*musl["CPPFLAGS"].split(), "-D_GNU_SOURCE"]
    host.run([libraries["CC"], *flags, "-c", "-o", names, source])
    settings = libraries | {
        "AR": "aarch64-linux-gnu-ar",
        "IMPORT": "no",
        "CFLAGS": "-O0 -Werror",
        "CPPFLAGS": f"{libraries['CPPFLAGS']} {musl['CPPFLAGS']}",
        "LDFLAGS": f"{libraries['LDFLAGS']} {musl['LDFLAGS']}",
        "LDLIBS": f"{names} {musl['LDLIBS']}",
    }
    return [f"{name}={value}" for name, value in settings.items()]


def follow(line, root, *settings):
    """A line of the page. The settings after it put the lab's compilers in place of a builder's."""
    variables = f"root={shlex.quote(str(root))} kernel={shlex.quote(str(stock.build().headers))}"
    host.run(["sh", "-ec", f'{variables}; {line} "$@"', "sh", host.JOBS, *settings], host.ROOT)


def install_modules(root, *settings):
    """The lab's own build of the modules is reused."""
    linux = stock.build()
    objects = host.BUILD / "modules" / linux.name
    with host.locked(objects):
        follow(MAKE_MODULES, root, f"O={objects}", "W=1", *linux.machine.variables, *settings)


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    install_modules(root)

    objects = host.BUILD / "programs/image"
    with host.locked(objects):
        objects.mkdir(exist_ok=True)
        follow(MAKE_PROGRAMS, root, f"O={objects}", "INIT=procd", *musl_settings(objects))
    return root


def test_the_root_gets_modules_programs_and_units_and_no_more(root):
    files = {str(file.relative_to(root)) for file in root.rglob("*") if file.is_file()}
    names = {Path(file).name for file in files}
    assert {"ledkey-core.ko", "ledkey-3wire.ko", "ledkey-attach.ko"} <= names
    assert not {"ledkey-sim.ko", "dkms.conf", "ledkey-modules.service", "ledkeyctl.1"} & names
    assert files >= {"usr/bin/ledkeyctl", "usr/bin/ledkeyd", "etc/init.d/ledkeyd"}
    assert not {"libledkey.so.1", "libledkey.pc", "py.typed"} & names, "this musl is only static"
    assert not (root / "storage").exists()
    for unit in ("ledkeyd", "ledkey-attach"):
        text = (root / f"usr/lib/systemd/system/{unit}.service").read_text()
        assert SETTINGS in text and "/etc" not in text and "=/usr/bin/ledkey" in text
    for program in (root / "usr/bin").iterdir():
        assert b"GNU C Library" not in program.read_bytes() and b"GLIBC" not in program.read_bytes()


def test_openwrts_modules_lie_where_its_modprobe_looks(tmp_path):
    install_modules(tmp_path, "INIT=procd")
    folders = {module.parent for module in tmp_path.rglob("*.ko")}
    assert folders == {tmp_path / "lib/modules" / stock.build().modules.name}


def make_disk(root, folder):
    host.require("e2fsprogs")
    linux, whole = stock.build(), shutil.copytree(root, folder / "root", symlinks=True)
    modules = whole / "lib/modules" / linux.modules.name
    shutil.copytree(linux.modules / "kernel", modules / "kernel")
    host.run(["/sbin/depmod", "-b", whole, linux.modules.name])
    for name in FOLDERS:
        (whole / name).mkdir(exist_ok=True)
    source = attached.overlay(PANEL.display_node())
    host.run(["dtc", "-q", "-@", "-O", "dtb", "-o", whole / "panel.dtbo", "-"], stdin=source)
    host.run(["/sbin/mke2fs", "-q", "-t", "ext4", "-d", whole, folder / "disk", "64M"])
    return folder / "disk"


def test_it_boots_read_only_to_a_clock(root, tmp_path):
    host.require(*image.PACKAGES)
    disk = make_disk(root, tmp_path)
    options = live_image.disk_options(disk, "raw,readonly=on")
    with boot(
        PANEL.sim_node(), stock.build(), files={"init": EARLY_INIT}, coldplug=False,
        qemu_options=options, counted_time=False,
    ) as guest:  # fmt: skip
        with pytest.raises(OSError, match="Read-only"):
            guest.write("/etc/ledkey.conf", "")
        guest.run(f"mkdir {SETTINGS}; ledkeyctl install /panel.dtbo; ledkeyctl detach display")
        guest.write(f"{SETTINGS}/ledkey.conf", "hours = 12\n")

        # What the units run at a start
        guest.run("date -s '2027-03-14 22:34:00'")
        guest.run("ledkeyctl attach --start; ledkeyd 2>/tmp/log &")
        rig = Rig(guest, PANEL)
        # This guest runs on the host's time, and the host may be busy.
        for _ in range(20):
            guest.sleep(1)
            if rig.lit() >= rig.picture("1034"):
                break
        assert rig.lit() - set(PANEL.icons["colon"]) == rig.picture("1034"), guest.read("/tmp/log")
        assert rig.take_breaches() == ""
