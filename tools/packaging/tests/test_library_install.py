"""Where `install-programs` puts the library and the Python package, and what it leaves out."""

import sys

import pytest
from test_destdir import files

from lab import host, programs

LIBRARY = {
    "usr/include/ledkey.h", "usr/lib64/libledkey.so", "usr/lib64/libledkey.so.1",
    "usr/lib64/pkgconfig/libledkey.pc",
}  # fmt: skip


def make(root, *arguments):
    host.require(*programs.PACKAGES)
    folder = host.BUILD / "programs/library"
    settings = [f"O={folder}", "CFLAGS=-O0", "PREFIX=/usr", "LIBDIR=/usr/lib64", f"DESTDIR={root}"]
    with host.locked(folder):
        return host.run(["make", "-C", programs.TOOLS, host.JOBS, *settings, *arguments])


@pytest.mark.parametrize(
    ("present", "settings", "folder"),
    [
        (["etc/debian_version"], [], "usr/lib/python3/dist-packages"),
        (
            ["usr/lib/python3.9/site-packages/README", "usr/lib/python3.13/site-packages/README"],
            [],
            "usr/lib/python3.13/site-packages",
        ),
        ([], ["PYTHONDIR=/opt/python"], "opt/python"),
    ],
)
def test_python_imports_it_and_an_uninstall_leaves_nothing(tmp_path, present, settings, folder):
    root = tmp_path / "a card"
    for name in present:
        (root / name).parent.mkdir(parents=True)
        (root / name).touch()
    make(root, "install-library", "install-python", *settings)
    assert files(root) > LIBRARY | {f"{folder}/ledkey/py.typed"}

    paths = [f"PYTHONPATH={root / folder}", f"LD_LIBRARY_PATH={root}/usr/lib64"]
    host.run(["env", "-i", *paths, sys.executable, "-c", "import ledkey"], tmp_path)
    assert (root / folder / "ledkey/__pycache__").exists()

    make(root, "uninstall", *settings)
    assert files(root) == set(present)
    assert not (root / folder / "ledkey").exists()


def test_a_root_without_python_gets_the_library_alone(tmp_path):
    assert "PYTHONDIR" in make(tmp_path, "--silent", "install-library", "install-python")
    assert files(tmp_path) == LIBRARY
    query = ["pkg-config", "--variable=libdir", tmp_path / "usr/lib64/pkgconfig/libledkey.pc"]
    assert host.run(query) == "/usr/lib64\n"
