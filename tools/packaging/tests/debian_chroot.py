"""A throwaway Debian system of this machine's release and architecture."""

import platform
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lab import debian, host

SUITE = platform.freedesktop_os_release().get("VERSION_CODENAME", "")
ARCHITECTURE = host.run(["dpkg", "--print-architecture"]).strip()
INSTALLED = f"dkms linux-headers-{ARCHITECTURE} systemd tiny-initramfs udev"
# Downloaded beforehand, since the chroot has no network
AVAILABLE = (
    "acl git device-tree-compiler libarchive-dev libfdt-dev libjson-c-dev libmpdclient-dev pkgconf"
    " zlib1g-dev"
)
NEWER_KERNEL = (
    f"-t {SUITE}-backports linux-image-{ARCHITECTURE} linux-headers-{ARCHITECTURE} linux-libc-dev"
)
KEEP = """
mount -t tmpfs changes "$1"
mkdir "$1/root" "$1/upper" "$1/work"
mount -t overlay -o "lowerdir=$2/root,upperdir=$1/upper,workdir=$1/work" overlay "$1/root"
echo mounted
exec cat
"""


def _bootstrap(folder: Path) -> None:
    host.require("mmdebstrap")
    fetch = 'APT_CONFIG="$MMDEBSTRAP_APT_CONFIG" apt-get install --yes --download-only'
    sources = (f"deb {debian.mirror()} {suite} main" for suite in (SUITE, f"{SUITE}-backports"))
    command = [
        "mmdebstrap", "--variant=apt", f"--include={INSTALLED}", "--skip=cleanup/apt",
        '--aptopt=Acquire::Retries "3"', "--dpkgopt=force-unsafe-io",
        f"--customize-hook={fetch} {AVAILABLE}", f"--customize-hook={fetch} {NEWER_KERNEL}",
        SUITE, folder / "root", *sources,
    ]  # fmt: skip
    host.run_with_progress(f"bootstrapping {SUITE}", command, folder / "log")


class Chroot:
    def __init__(self, keeper: int, folder: Path) -> None:
        self._keeper = keeper
        self._folder = folder
        self.root = Path(f"/proc/{keeper}/root{folder}")

    def attempt(self, script: str) -> subprocess.CompletedProcess[str]:
        """Run a script without a network, and without the right to load a module."""
        return subprocess.run(
            ["nsenter", f"--target={self._keeper}", "--mount",
             "unshare", "--mount", "--net", "--pid", "--fork", "--kill-child",
             "setpriv", "--bounding-set=-sys_module", "chroot", self._folder,
             "sh", "-ec", f"mount -t proc proc /proc\n{script}"],
            env={"PATH": "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin",
                 "HOME": "/root", "DEBIAN_FRONTEND": "noninteractive"},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        )  # fmt: skip

    def run(self, script: str) -> str:
        done = self.attempt(script)
        assert done.returncode == 0, f"{script}\n{done.stdout}"
        return done.stdout

    def apt(self, arguments: str) -> str:
        return self.run(f"apt-get --yes --no-install-recommends {arguments}")

    def follow(self, lines: str, folder: str) -> str:
        """Run lines of the manual, as root and without questions."""
        apt = 'apt() { apt-get --yes --no-install-recommends "$@"; }'
        return self.run(f'sudo() {{ "$@"; }}; {apt}; cd {folder}\n{lines}')

    def kernels(self) -> set[str]:
        return set(self.run("ls /lib/modules").split())

    def files_of_ledkey(self) -> set[str]:
        folders = "/boot /etc /usr" + " /var/lib/dkms" * (self.root / "var/lib/dkms").exists()
        return set(self.run(f"find {folders} -name '*ledkey*'").splitlines())


def possible() -> bool:
    return subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode == 0


@contextmanager
def fresh(folder: Path) -> Iterator[Chroot]:
    """The cached system. Changes go to memory, and vanish with the process that keeps them."""
    name = f"chroots/{SUITE}-{host.digest(INSTALLED, AVAILABLE, NEWER_KERNEL)}"
    command = ["unshare", "--mount", "sh", "-ec", KEEP, "sh", folder, host.cached(name, _bootstrap)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as keeper:
        assert keeper.stdout and keeper.stdout.readline(), "the overlay did not mount"
        yield Chroot(keeper.pid, folder / "root")
