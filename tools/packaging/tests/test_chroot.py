"""Both ways to install, on a Debian system that then loses the checkout and gets a new kernel."""

import re
import shutil

import debian_chroot
import pytest
from debian_chroot import AVAILABLE, NEWER_KERNEL
from test_manual_install import assert_has_the_manual

from lab import host, live_system, manual, stock

pytestmark = pytest.mark.system

MODULES = [
    f"ledkey-{name}" for name in ("core", "bitbang", "2wire", "3wire", "attach", "spi", "i2c")
]
VERSION = (host.ROOT / "tools/version.mk").read_text().split()[-1]
BUILD_PACKAGES, INSTALL_PACKAGES, *_ = manual.examples("install", "As Debian packages", 1)[0].lines


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    host.require(*live_system.DEB_TOOLS, "lintian")
    folder = tmp_path_factory.mktemp("packages")
    host.run([*BUILD_PACKAGES.split(), f"O={folder}"], host.ROOT)
    return sorted(folder.iterdir())


def assert_has_modules(system, kernel):
    assert system.run(f"dkms status ledkey/{VERSION} -k {kernel}").strip().endswith(": installed")
    for module in MODULES:
        assert system.run(f"modinfo -k {kernel} -F vermagic {module}").split()[0] == kernel
    alias = "of:NdisplayT(null)Ctitanmec,tm1637"
    assert "ledkey-2wire.ko" in system.run(f"modprobe -S {kernel} --show-depends '{alias}'")


def assert_is_ready(system, prefix):
    assert VERSION in system.run("ledkeyctl --version")
    assert VERSION in system.run("ledkeyd --version")
    assert system.run("systemctl is-enabled ledkeyd") == "enabled\n"
    system.run("systemd-analyze verify --man=no ledkeyd.service")
    system.run("getent group ledkey")
    system.run(f"test -e {prefix}/lib/udev/rules.d/60-ledkey.rules")
    system.run(f"test -e {prefix}/share/ledkey/overlays/ledkey-tm1637-clock.dtbo")


def assert_has_the_library(system):
    system.apt("install pkgconf")
    program = "#include <ledkey.h>\nint main(void) { return ledkey_key_name(139)[4]; }\n"
    (system.root / "tmp/key.c").write_text(program)
    system.run("cd /tmp; cc -o key key.c $(pkg-config --cflags --libs libledkey)")
    assert system.attempt("/tmp/key").returncode == ord("M")
    system.run("test -e /usr/lib/python3/dist-packages/ledkey/py.typed")


def assert_survives_an_upgrade(system):
    (first,) = system.kernels()
    assert_has_modules(system, first)
    system.apt(f"install {NEWER_KERNEL}")
    (second,) = system.kernels() - {first}
    assert_has_modules(system, second)


def test_lintian_finds_no_error(packages):
    assert [package.name.split("_")[:2] for package in packages] == [
        ["ledkey-dkms", VERSION],
        ["ledkey-tools", VERSION],
    ]
    host.run(["lintian", "--allow-root", "--fail-on=error", *packages])


def test_the_package_has_the_manual_where_its_programs_say(packages, tmp_path):
    host.run(["dpkg-deb", "--extract", packages[1], tmp_path])
    assert_has_the_manual(tmp_path, "usr/bin/ledkeyctl")


def test_the_packages_work_alone_and_follow_a_new_kernel(system, packages):
    shutil.copytree(packages[0].parent, system.root / "tmp/.build/deb")
    system.follow(INSTALL_PACKAGES, "/tmp")
    system.run("rm -r /tmp/.build")

    assert_is_ready(system, "/usr")
    assert_has_the_library(system)
    assert VERSION in system.run("ledkey-player --version")
    assert system.attempt("systemctl is-enabled ledkey-player").stdout == "disabled\n"
    assert system.attempt("systemctl is-enabled ledkey-mqtt").stdout == "disabled\n"
    system.run("test -x /usr/bin/ledkey-mqtt; systemctl enable ledkey-player ledkey-mqtt")
    assert_survives_an_upgrade(system)

    system.apt("purge ledkey-dkms ledkey-tools")
    assert system.files_of_ledkey() == set()


@pytest.mark.lengthy
def test_dkms_spares_a_kernels_install_and_builds_with_an_older_compiler(system, packages):
    shutil.copy(packages[0], system.root / "tmp")
    system.apt("install /tmp/ledkey-dkms*.deb")
    (first,) = system.kernels()

    source = f"/usr/src/ledkey-{VERSION}/core/chardev.c"
    system.run(f"mv {source} /tmp; echo '#error too new' >{source}")
    assert "error: #error too new" in system.apt(f"install {NEWER_KERNEL}")
    (second,) = system.kernels() - {first}
    assert system.run(f"dpkg --audit; ls /boot/initrd.img-{second}").strip().endswith(second)
    system.run(f"mv /tmp/chardev.c {source}")

    shutil.copy(stock.newer_headers(debian_chroot.ARCHITECTURE), system.root / "tmp")
    system.run("tar -xf /tmp/headers.tar -C /")
    (third,) = system.kernels() - {first, second}
    config = f"/lib/modules/{third}/build/include/config/auto.conf"
    system.run(f"grep CC_HAS_MIN_FUNCTION_ALIGNMENT=y {config}")
    system.run(f"test ! -e /usr/bin/gcc-14; depmod {third}")
    system.run(f"/etc/kernel/header_postinst.d/00-ledkey-modules {third}")
    assert_has_modules(system, third)


def test_an_install_from_git_outlives_its_checkout_and_follows_a_new_kernel(system, repository):
    shutil.copytree(repository, system.root / "srv/project.git")
    system.apt("install git")
    clone = "git clone --quiet file:///srv/project.git /root/checkout"
    (kernel,) = system.kernels()
    install = f"make -C /root/checkout install KDIR=/lib/modules/{kernel}/build"
    system.run(clone)

    refusal = system.attempt(install)
    assert refusal.returncode
    assert system.files_of_ledkey() == set()
    (missing,) = re.findall("sudo apt install (.*)", refusal.stdout)
    # The last line needs a box, and runs on one of the boards.
    packages, make, _ = manual.examples("README", "Install it", 1)[0].lines
    named, printed = (
        set(re.findall(r"^Inst (\S+)", system.apt(f"--simulate install {names}"), re.M))
        for names in (f"{missing} acl", packages.partition("install")[2])
    )
    assert named == printed
    system.follow(f"export KDIR=/lib/modules/{kernel}/build\n{packages}\n{make}", "/root/checkout")
    assert system.run("git -C /root/checkout status --short --ignored") == ""
    system.run("rm -r /root/checkout")

    assert_is_ready(system, "/usr/local")
    assert_has_the_library(system)
    assert_survives_an_upgrade(system)

    system.run(f"{clone}; make -C /root/checkout uninstall")
    assert system.files_of_ledkey() <= {"/etc/ledkey.conf"}
    assert system.attempt("getent group ledkey").returncode


def test_without_dkms_one_kernel_gets_modules_and_the_user_a_warning(system, repository):
    shutil.copytree(repository, system.root / "srv/project.git")
    system.apt(f"install {AVAILABLE} dkms-")
    (kernel,) = system.kernels()
    system.run("git clone --quiet file:///srv/project.git /root/checkout")

    install = f"make -C /root/checkout install CFLAGS=-O0 KDIR=/lib/modules/{kernel}/build"
    assert "warning: dkms is not installed" in system.run(install)

    # An upgrade that does not build must not cost the modules that work.
    system.run("echo '#error broken' >/root/checkout/drivers/auxdisplay/ledkey/core/chardev.c")
    assert "#error broken" in system.attempt(install).stdout
    assert "/updates/ledkey/" in system.run(f"modinfo -k {kernel} -n ledkey-3wire")

    system.run("make -C /root/checkout uninstall")
    assert "ledkey" not in system.run(f"cat /lib/modules/{kernel}/modules.dep")
    assert system.files_of_ledkey() <= {"/etc/ledkey.conf"}
