"""A guest with Debian's programs, in which a user follows the manual's examples."""

from contextlib import contextmanager

from lab import guest, host, image, library, manual, player, programs, stock

HOME = "/home/cook"
PATH = "/usr/bin:/usr/sbin:/bin"
SERVICES = ("ledkeyd", "ledkey-player", "ledkey-mqtt")

# What the pages install or take for granted, and its libraries
SYSTEM = (
    "udev", "systemd", "libsystemd-shared", "dbus-daemon", "dbus-system-bus-common", "acl", "dash",
    "passwd", "mosquitto", "mosquitto-clients", "triggerhappy", "libacl1",
    "libapparmor1", "libaudit1", "libblkid1", "libbsd0", "libbz2-1.0", "libc6", "libcap-ng0",
    "libcap2", "libcjson1", "libcrypt1", "libdbus-1-3", "libdlt2", "libexpat1", "libgcrypt20",
    "libgpg-error0", "libip4tc2", "libkmod2", "liblz4-1", "liblzma5", "libmd0", "libmosquitto1",
    "libmount1", "libpam0g", "libpcre2-8-0", "libseccomp2", "libselinux1", "libsemanage2",
    "libsepol2", "libssl3", "libsystemd0", "libwrap0", "libzstd1", "zlib1g", "libnsl2",
    "libtirpc3", "libgssapi-krb5-2", "libkrb5-3", "libk5crypto3", "libcom-err2", "libkrb5support0",
    "libkeyutils1", "coreutils", "libattr1",
)  # fmt: skip
COPIED = (
    "bin/udevadm", "bin/systemd-hwdb", "lib/systemd/systemd-logind", "usr/bin/dbus-daemon",
    "bin/setfacl", "usr/bin/mosquitto_*", "usr/sbin/mosquitto", "usr/sbin/thd", "usr/sbin/usermod",
    "usr/lib/*/systemd/libsystemd-shared-*.so", "lib/*/*.so.?", "usr/lib/*/*.so.?",
    "usr/lib/*/*.so.??", "lib/*/libbz2.so.1.0", "lib/udev/hwdb.d/60-keyboard.hwdb",
    "lib/udev/rules.d/50-udev-default.rules", "lib/udev/rules.d/60-evdev.rules",
    "lib/udev/rules.d/60-input-id.rules", "lib/udev/rules.d/70-power-switch.rules",
    "lib/udev/rules.d/80-drivers.rules", "lib/systemd/system/triggerhappy.service",
    "usr/share/dbus-1/system.conf", "usr/share/dbus-1/system.d/org.freedesktop.login1.conf",
    "usr/bin/install",
)  # fmt: skip
# It runs a unit's commands with the variables of its environment file, and heeds nothing else.
SYSTEMCTL = """#!/bin/sh -e
for name; do :; done
unit=/lib/systemd/system/$name
case $1 in
disable) test -e "$unit"; exit ;;
restart | enable) unit=$unit.service ;;
reload)
	commands=$(sed -n 's/^ExecReload=[-+]*//p' "$unit.service")
	MAINPID=$(cat "/tmp/$name.pid") exec sh -ec "$commands" ;;
*) exit 1 ;;
esac
for file in $(sed -n 's/^EnvironmentFile=-//p' "$unit"); do
	eval "$(sed -E "s/^(\\w+)='?([^']*)'?$/export \\1='\\2'/" "$file")"
done
setsid sh -c "exec $(sed -n 's/^ExecStart=//p' "$unit")" >"/tmp/$name.log" 2>&1 &
echo $! | tee "/tmp/$name.pid" >>/tmp/started
"""


def unit(name):
    text = (programs.TOOLS / name / f"{name}.service.in").read_text()
    return text.replace("@BINDIR@", "/usr/bin").replace("@SYSCONFDIR@", "/etc")


def guest_files():
    tree = image.USERLAND.tree(*SYSTEM)
    return {
        **{str(file.relative_to(tree)): file for pattern in COPIED for file in tree.glob(pattern)},
        **programs.guest_files(),
        **player.guest_files(),
        **library.mqtt_files(),
        **{f"lib/systemd/system/{name}.service": unit(name) for name in SERVICES},
        "lib/systemd/system/triggerhappy.socket": tree / "lib/systemd/system/triggerhappy.socket",
        "bin/sh": tree / "bin/dash",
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


@contextmanager
def boot(nodes, files=None):
    """Debian's kernel with udev running, and the user cook in the group ledkey."""
    files = guest_files() | (files or {})
    with guest.boot(nodes, stock.build(), files=files, coldplug=False) as box:
        box.run(f"""
            chmod 755 /; chmod 1777 /tmp
            mkdir -p {HOME} /dev/shm /run/dbus /run/systemd /etc/udev/rules.d
            chown cook {HOME}
            ip link set lo up
            date -s '2027-03-14 12:00'
            systemd-hwdb --usr update
            ln -s udevadm /bin/systemd-udevd
            systemd-udevd --daemon
            udevadm trigger --action=add --subsystem-match=mem
            udevadm trigger --action=add --property-match='OF_COMPATIBLE_N=*'
            udevadm settle
        """)
        Cook(box).follow(*manual.examples("using", "Without root", 1))
        yield box


def shows(rig, seconds, *picture, points=""):
    """Whether the chip lights this picture after so many seconds."""
    rig.guest.sleep(seconds)
    return rig.lit() == rig.picture(*picture, points=points)


def press(rig, *keys):
    for key in keys:
        rig.hold(key)
        rig.hold()


class Cook:
    """A user who follows the page. A block with sudo in it runs as root."""

    def __init__(self, guest):
        self.guest = guest
        self._scripts = 0

    def _command(self, text):
        self._scripts += 1
        script = f"/tmp/script{self._scripts}"
        self.guest.write(script, f"set -e; export USER=cook PATH={PATH}; cd {HOME}\n{text}")
        return f"sh {script}" if "sudo " in text else f"su cook -c 'sh {script}'"

    def attempt(self, text):
        return self.guest.attempt(self._command(text))

    def follow(self, *blocks):
        """Save each file and run each command; give what the commands print."""
        printed = ""
        for block in blocks:
            if path := block.path.replace("~", HOME):
                self.guest.run(f"mkdir -p $(dirname {path})")
                self.guest.write(path, block.text)
            else:
                result = self.attempt(block.text)
                block.check(*result)
                printed += result.output
        return printed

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
        print(self.guest.attempt("tail -n 30 /tmp/*.log; rm -f /tmp/cook.log").output)
