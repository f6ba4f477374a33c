"""The disk of the live system: Debian for arm64, with systemd, DKMS and the stock headers.

The host unpacks the packages, which is quick. Only their own scripts run under emulation.
"""

import compileall
import shutil
from pathlib import Path

from . import guest, host, stock
from .debian import Archive

PACKAGES = (
    "?essential", "usr-is-merged", "mawk", "systemd-sysv", "udev", "kmod", "adduser", "dkms",
    "device-tree-compiler", "libarchive13", "libc6-dev", "libfdt1", "zlib1g", "acl", "python3",
    "triggerhappy",
)  # fmt: skip
LEFT_OUT = ("usr/share/doc", "usr/share/info", "usr/share/locale", "usr/share/man")
# They take time and have nothing to do in the lab.
MASKED = (
    "dpkg-db-backup.timer", "e2scrub_all.timer", "e2scrub_reap.service", "fstrim.timer",
    "getty.target", "ldconfig.service", "systemd-binfmt.service", "systemd-firstboot.service",
    "systemd-journal-catalog-update.service", "systemd-pstore.service",
    "systemd-random-seed.service", "systemd-tmpfiles-clean.timer",
)  # fmt: skip
SETTINGS = {
    "etc/dpkg/dpkg.cfg.d/lab": "force-unsafe-io\n",
    "etc/fstab": "/dev/vda / ext4 noatime 0 0\n",
    "etc/hostname": "box\n",
    "etc/systemd/system/lab-agent.service": """[Unit]
After=basic.target
[Service]
ExecStart=/usr/local/sbin/lab-agent
Environment=HOME=/root DEBIAN_FRONTEND=noninteractive
LimitMEMLOCK=infinity
[Install]
WantedBy=multi-user.target
""",
}
CONFIGURE = """
modprobe -a virtio_mmio virtio_blk crc32c_generic ext4
mkdir /disk
mount -t ext4 /dev/vda /disk
mount -t proc proc /disk/proc
mount -t devtmpfs devtmpfs /disk/dev
{
    DEBIAN_FRONTEND=noninteractive chroot /disk /bin/sh -ec '
        dpkg --force-depends --configure base-passwd mawk base-files
        dpkg --configure --pending
        systemctl enable lab-agent.service' && touch /tmp/configured
    touch /tmp/ended
} >/tmp/log 2>&1 &
"""


def disk_options(disk: Path, kind: str) -> list[str]:
    drive = f"file={disk},format={kind},if=none,id=disk,cache=unsafe"
    return ["-drive", drive, "-device", "virtio-blk-device,drive=disk"]


def _unpack(package: Path, root: Path) -> str:
    """Do what `dpkg --unpack` does, but for the preinst. Return the entry for dpkg's status."""
    control = package.with_suffix("")
    host.run(["dpkg-deb", "--control", package, control])
    record = (control / "control").read_text().rstrip("\n")
    (control / "control").unlink()
    name = package.name.split("_")[0] + (":arm64" if "\nMulti-Arch: same" in record else "")

    extract = 'dpkg-deb --fsys-tarfile "$0" | tar -xv --keep-directory-symlink "$@"'
    left_out = [f"--exclude=./{folder}/*/*" for folder in LEFT_OUT] + ["--exclude=*.hwdb"]
    files = host.run(["sh", "-c", extract, package, *left_out], root).splitlines()
    paths = (file.removeprefix(".").rstrip("/") or "/." for file in files)
    (control / "list").write_text("".join(f"{path}\n" for path in paths))
    for file in control.iterdir():
        file.rename(root / f"var/lib/dpkg/info/{name}.{file.name}")
    return f"{record}\nStatus: install ok unpacked\n\n"


def _fill(root: Path, packages: list[Path]) -> None:
    for folder in ("bin", "lib", "sbin"):
        (root / "usr" / folder).mkdir(parents=True)
        (root / folder).symlink_to(f"usr/{folder}")
    (root / "var/lib/dpkg/info").mkdir(parents=True)
    (root / "var/lib/dpkg/info/format").write_text("1\n")
    (root / "var/lib/dpkg/status").write_text("".join(_unpack(file, root) for file in packages))

    # These scripts compile Python's library, which is far quicker here. Both have Python 3.11.
    for name in ("python3.11", "python3.11-minimal"):
        (root / f"var/lib/dpkg/info/{name}.postinst").unlink()
    compileall.compile_dir(root / "usr/lib/python3.11", ddir="/usr/lib/python3.11", quiet=2)

    for name in ("passwd", "group"):
        shutil.copy(root / f"usr/share/base-passwd/{name}.master", root / "etc" / name)
    for name, text in SETTINGS.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    for unit in MASKED:
        (root / "etc/systemd/system" / unit).symlink_to("/dev/null")


def _configure(disk: Path) -> None:
    options = disk_options(disk, "raw")
    with guest.boot("", stock.build(), counted_time=False, qemu_options=options) as setup:
        setup.run(CONFIGURE)
        while not setup.exists("/tmp/ended"):
            setup.sleep(host.PROGRESS_SECONDS)
            host.say(f"live system: {setup.run('tail -n 1 /tmp/log').strip()}")
        (disk.parent / "log").write_text(setup.read("/tmp/log"))
        if not setup.exists("/tmp/configured"):
            raise host.LabError(f"the packages were not configured: see {disk.parent}/log")
        setup.run("umount /disk/proc /disk/dev /disk")


def build() -> Path:
    """The raw disk, from the cache if it is there. Nothing may write to it."""
    host.require("e2fsprogs")
    packages = (*PACKAGES, f"linux-headers-{stock.build().modules.name}")

    def make(folder: Path) -> None:
        root, downloads, disk = folder / "root", folder / "packages", folder / "disk"
        _fill(root, Archive(stock.SUITE).download_system(downloads, *packages))
        host.run(["/sbin/mke2fs", "-q", "-t", "ext4", "-d", root, disk, "2G"])
        shutil.rmtree(root)
        shutil.rmtree(downloads)
        _configure(disk)

    key = host.digest(*packages, *MASKED, *SETTINGS.values(), CONFIGURE)
    return host.cached(f"live/{stock.SUITE}-{key}", make) / "disk"
