"""The blocks of recipes.md, and a guest with Debian's programs in which to follow them."""

import re
from typing import NamedTuple

from lab import host, image, programs

PAGE = (host.ROOT / "Documentation/recipes.md").read_text()
# A block is a file if "as `PATH`:" comes before it, and otherwise commands.
BLOCK = re.compile(r"(?:as `([~/]\S+)`:\n\n)?^```\w*\n(.*?)^```$", re.M | re.S)
HOME = "/home/cook"
PATH = "/usr/bin:/usr/sbin:/bin"

# What the page takes for granted, and the libraries of that and of what it installs
SYSTEM = (
    "udev", "systemd", "libsystemd-shared", "dbus-daemon", "dbus-system-bus-common", "acl", "dash",
    "passwd", "mosquitto", "python3.11-minimal", "libpython3.11-minimal", "libacl1",
    "libapparmor1", "libaudit1", "libblkid1", "libbsd0", "libbz2-1.0", "libc6", "libcap-ng0",
    "libcap2", "libcjson1", "libcrypt1", "libdbus-1-3", "libdlt2", "libexpat1", "libgcrypt20",
    "libgpg-error0", "libip4tc2", "libkmod2", "liblz4-1", "liblzma5", "libmd0", "libmosquitto1",
    "libmount1", "libnsl2", "libpam0g", "libpcre2-8-0", "libseccomp2", "libselinux1",
    "libsemanage2", "libsepol2", "libssl3", "libsystemd0", "libwrap0", "libzstd1", "zlib1g",
    "libtirpc3", "libgssapi-krb5-2", "libkrb5-3", "libk5crypto3", "libcom-err2", "libkrb5support0",
    "libkeyutils1",
)  # fmt: skip
COPIED = (
    "bin/udevadm", "bin/systemd-hwdb", "lib/systemd/systemd-logind", "usr/bin/dbus-daemon",
    "bin/setfacl", "usr/bin/mosquitto_?ub", "usr/bin/python3", "usr/sbin/LCDd",
    "usr/sbin/mosquitto", "usr/sbin/thd", "usr/sbin/usermod", "usr/lib/python3.11/*.py",
    "usr/lib/python3.11/encodings/*.py", "usr/lib/*/lcdproc/rawserial.so",
    "usr/lib/*/systemd/libsystemd-shared-*.so", "lib/*/*.so.?", "usr/lib/*/*.so.?",
    "usr/lib/*/faketime/libfaketime.so.1",
    "usr/lib/*/*.so.??", "lib/*/libbz2.so.1.0", "lib/udev/hwdb.d/60-keyboard.hwdb",
    "lib/udev/rules.d/50-udev-default.rules", "lib/udev/rules.d/60-evdev.rules",
    "lib/udev/rules.d/60-input-id.rules", "lib/udev/rules.d/70-power-switch.rules",
    "lib/udev/rules.d/80-drivers.rules", "lib/systemd/system/lcdproc.service",
    "lib/systemd/system/triggerhappy.service", "usr/share/dbus-1/system.conf",
    "usr/share/dbus-1/system.d/org.freedesktop.login1.conf",
)  # fmt: skip
SYSTEMCTL = """#!/bin/sh
case $1 in daemon-reload | disable) exit 0; esac
[ "$1" = restart ] && command=$(sed -n 's/^ExecStart=//p' "/lib/systemd/system/$2.service") || exit
eval "set -- $2 $(sed -n 's/^Environment=//p' /etc/systemd/system/$2.service.d/* | tr '\\n' ' ')"
log=/tmp/$1.log
shift
setsid env "$@" $command >"$log" 2>&1 &
echo $! >>/tmp/started
"""


class Block(NamedTuple):
    path: str
    text: str


RECIPES = {
    section.partition("\n")[0]: [Block(*found) for found in BLOCK.findall(section)]
    for section in PAGE.split("\n## ")[1:]
}


def guest_files():
    installed = " ".join(re.findall(r"^sudo apt install (.*)", PAGE, re.M)).split()
    tree = image.USERLAND.tree(*SYSTEM, *installed)
    return {
        **{str(file.relative_to(tree)): file for pattern in COPIED for file in tree.glob(pattern)},
        **programs.guest_files("ledkeyctl"),
        "bin/sh": tree / "bin/dash",
        "bin/nc": tree / "bin/nc.openbsd",
        # There is no systemd, and what apt would install is here already.
        "bin/systemctl": SYSTEMCTL,
        "bin/apt": "#!/bin/sh\n",
        "bin/sudo": '#!/bin/sh\nexec "$@"\n',
        "lib/udev/rules.d/60-ledkey.rules": host.ROOT / "tools/packaging/60-ledkey.rules",
        "etc/hosts": "127.0.0.1 localhost\n",
        "etc/machine-id": f"{1:032x}\n",
        "etc/group": "root:x:0:\ninput:x:901:\nledkey:x:900:\nnogroup:x:65534:\ncook:x:1000:\n",
        "etc/passwd": "root:x:0:0::/:/bin/sh\nnobody:x:65534:65534::/:/bin/false\n"
        f"messagebus:x:100:65534::/:/bin/false\ncook:x:1000:1000::{HOME}:/bin/sh\n",
    }


class Cook:
    """A user who follows the page. Only a block that starts with sudo runs as root."""

    def __init__(self, guest):
        self.guest = guest
        self._scripts = 0

    def _command(self, text):
        self._scripts += 1
        script = f"/tmp/script{self._scripts}"
        self.guest.write(script, f"set -e; export USER=cook PATH={PATH}\n{text}")
        return f"sh {script}" if text.startswith("sudo ") else f"su cook -c 'sh {script}'"

    def attempt(self, text):
        return self.guest.attempt(self._command(text))

    def follow(self, *blocks):
        """Save each file and run each command; one after a prompt must print what follows it."""
        for path, text in blocks:
            if path:
                path = path.replace("~", HOME)
                self.guest.run(f"mkdir -p $(dirname {path})")
                self.guest.write(path, text)
            elif text.startswith("$ "):
                command, _, output = text[2:].partition("\n")
                result = self.attempt(command)
                assert result == (0, output), result
            else:
                self.guest.run(self._command(text))

    def start(self, text):
        command = self._command(text)
        self.guest.run(f"setsid {command} >>/tmp/cook.log 2>&1 & echo $! >>/tmp/started")

    def stop_all(self):
        """End what start() and systemctl have started."""
        self.guest.run("""
            touch /tmp/started
            for group in $(cat /tmp/started); do kill -TERM -$group 2>/dev/null || :; done
            rm /tmp/started
        """)
        self.guest.sleep(0.5)
