from contextlib import ExitStack

import pytest

from lab import attached, host, programs
from lab.boards.running import boot_board
from lab.boards.socs import BOARDS


def pytest_generate_tests(metafunc):
    if "board" in metafunc.fixturenames:
        names = metafunc.definition.get_closest_marker("boards").args or list(BOARDS)
        metafunc.parametrize("board", names, indirect=True)


@pytest.fixture(scope="session")
def booted(tmp_path_factory):
    """A function that gives a board by its name, and boots it the first time."""
    folder = tmp_path_factory.mktemp("overlays")
    host.run(["make", "-C", host.ROOT / "dt-bindings/overlays", f"O={folder}"])
    files = programs.guest_files() | attached.tool_files()
    files |= {f"usr/share/ledkey/overlays/{file.name}": file for file in folder.iterdir()}
    files["bin/sudo"] = '#!/bin/sh\nexec "$@"\n'
    boards = {}
    with ExitStack() as stack:

        def board_called(name):
            if name not in boards:
                boards[name] = stack.enter_context(boot_board(name, files))
            return boards[name]

        yield board_called


@pytest.fixture
def board(request, booted):
    """Each board that the test's `boards` mark names. The test may leave a panel on it."""
    board = booted(request.param)
    yield board
    board.guest.run("killall -q ledkeyd ledkeyctl || :; sleep 0.1")
    board.guest.run("ledkeyctl uninstall; ledkeyctl detach; rm -rf /etc/ledkey")
    board.check()
