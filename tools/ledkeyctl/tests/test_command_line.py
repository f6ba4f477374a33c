"""What needs no panel: help, the man page, completion and the chips' names."""

import re
import shutil
import subprocess

import pytest

from lab import bench_commands, host, programs
from lab.datasheets import CHIPS

PANEL_COMMANDS = {"list", "show", "brightness", "icon", "keys", "font", "watch", "test"}


def ctl(*arguments, status=0, stdout=subprocess.PIPE):
    command = [programs.on_host(), *arguments]
    done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == status, done.stderr
    assert "Sanitizer" not in done.stderr
    return done


@pytest.fixture(scope="module")
def helps():
    """Each command's help."""
    names = re.findall(r"^  ([a-z-]+) ", ctl("--help").stdout, re.MULTILINE)
    assert set(names) > PANEL_COMMANDS
    return {name: ctl(name, "--help").stdout for name in names}


def options(text):
    return set(re.findall(r"^  (?:-\w, |    )(--[\w-]+)", text, re.MULTILINE))


def test_the_version_is_the_projects():
    version = (programs.TOOLS / "version.mk").read_text().split()[-1]
    assert ctl("--version").stdout == f"ledkeyctl (ledkey) {version}\n"


def test_every_command_has_help_that_fits_a_terminal(helps):
    for name, text in helps.items():
        assert text.startswith(f"Usage: ledkeyctl {name}")
        assert [line for line in text.splitlines() if len(line) > 80] == []
    assert ctl("help", "show").stdout == helps["show"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "which command?"),
        (["shoe"], "there is no command 'shoe'"),
        (["-p", "box", "show"], "a command must come before '-p'"),
        (["show"], "show needs TEXT"),
        (["show", "1", "--for"], "--for needs a value"),
        (["show", "--four", "1"], "does not take the option '--four'"),
        (["list", "-jx"], "does not take the option '-jx'"),
        (["list", "--json=1"], "does not take the option '--json=1'"),
        (["list", "-5"], "'-5' is one operand too many"),
        (["font", "-", "-c", "--", "-r"], "'-r' is one operand too many"),
        (["keys", "--count", "0"], "--count takes a number from 1"),
        *(
            (["show", "1", "--for", seconds], f"seconds from 0.001 to 2000000, not '{seconds}'")
            for seconds in ("", ".", "0", "-1", "1,5", "5m", "nan", "1e3", "2000001", "9" * 400)
        ),
    ],
)
def test_a_wrong_command_line_is_explained(arguments, cause):
    done = ctl(*arguments, status=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_output_that_is_lost_is_a_failure():
    with open("/dev/full", "w") as full:
        assert "cannot write to standard output" in ctl("chips", status=1, stdout=full).stderr


@pytest.mark.parametrize(
    ("marking", "compatible"),
    [
        ("SM1628C", '"titanmec,tm1628"'),
        ("TM1620B", '"titanmec,tm1620b", "titanmec,tm1628"'),
        ("TM1616", '"titanmec,tm1616"'),
        ("ET6226", '"titanmec,tm1650"'),
        ("HW650EP", '"titanmec,tm1650"'),
        ("HBS640", '"titanmec,tm1640"'),
        ("HT1628", '"titanmec,tm1628"'),
        ("AiP1628", '"wxicore,aip1628", "titanmec,tm1628"'),
        ("aip650EO", '"wxicore,aip650", "titanmec,tm1650"'),
        ("FD658Q", '"fdhisi,fd658"'),
        ("FD6551", '"fdhisi,fd6551"'),
        ("FD655SB 2213", '"fdhisi,fd655"'),
        (" HBS-658", '"winrise,hbs658"'),
        ("titanmec,tm1637", '"titanmec,tm1637"'),
    ],
)
def test_a_marking_gives_the_compatible_to_try(marking, compatible):
    done = ctl("chips", marking)
    assert done.stdout.endswith(f" {compatible}\n")
    assert done.stderr == ""


def test_another_makers_name_is_only_a_suggestion():
    done = ctl("chips", "XY1628C")
    assert done.stdout.endswith(' "titanmec,tm1628"\n')
    assert "'XY1628C' is not known, but this chip has the same number" in done.stderr


@pytest.mark.parametrize("marking", ["TM1629A", "TM1629D", "TM1616B", "TM1620BX"])
def test_an_unknown_letter_is_not_taken_for_a_package(marking):
    assert f"'{marking}' is not known" in ctl("chips", marking).stderr


@pytest.mark.parametrize("marking", ["MAX7219", "TM16", "TM", ""])
def test_an_unknown_marking_fails(marking):
    assert "'ledkeyctl probe' can try" in ctl("chips", marking, status=1).stderr


def test_every_name_in_the_drivers_list_is_known_and_listed_in_order():
    source = (host.ROOT / "drivers/auxdisplay/ledkey/chips/list.h").read_text()
    names = sorted(re.findall(r'^LEDKEY_\w+\((?:"[^"]*", )?(\w+)', source, re.MULTILINE))
    rows = ctl("chips").stdout.splitlines()[1:]
    assert [row.split()[0].lower() for row in rows] == names
    for name, row in zip(names, rows, strict=True):
        assert ctl("chips", name).stdout.splitlines()[1] == row


def test_the_list_of_chips_agrees_with_the_datasheets():
    rows = {row.split()[0].lower(): row for row in ctl("chips").stdout.splitlines()}
    for name, chip in CHIPS.items():
        sizes = [
            f"{len({grid for grid, _ in mode})}x{len({segment for _, segment in mode})}"
            for mode in chip.modes
        ]
        span = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
        keys = "x".join(str(len(set(axis))) for axis in zip(*chip.keys, strict=True)) or "-"
        compatible = ", ".join(f'"{text}"' for text in chip.compatible)
        assert rows[name].split()[1:] == f"{chip.wires} {span} {keys} {compatible}".split()


def test_help_is_made_of_whole_sentences(helps):
    for text in helps.values():
        _, summary, _, pointer = text.split("\n\n")
        assert re.fullmatch(r"[A-Z].*\.", summary)
        assert "man ledkeyctl" in pointer


def spellings(text):
    """Each option as it heads its entry, with its letter and its value: "-p, --panel PANEL"."""
    return set(re.findall(r"(?:-\w, )?--[\w-]+(?: [^ ,\n]+)?", text))


def test_the_man_page_and_the_help_have_the_same_commands_and_options(helps):
    host.require("groff-base")
    page = programs.TOOLS / "ledkeyctl/ledkeyctl.1"
    assert host.run(["groff", "-k", "-man", "-Tutf8", "-ww", "-z", page]) == ""
    source = page.read_text().replace("\\-", "-")
    sections = dict(re.findall(r"^\.S[SH] (\w+)(.*?)(?=^\.S[SH] )", source, re.M | re.S))
    assert {name for name in sections if name.islower()} == set(helps)
    for name, text in {**helps, "OPTIONS": ctl("--help").stdout}.items():
        in_help = spellings("\n".join(re.findall(r"^ {2,6}(-.*?)(?:  |$)", text, re.M)))
        in_page = spellings("\n".join(re.findall(r"^\.TP\n\.B (.*)", sections[name], re.M)))
        assert in_page | {"-h, --help"} == in_help, name


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    """The completion, looking at a folder of LEDs of the test's own."""
    folder = tmp_path_factory.mktemp("completion")
    for led in ("front", "front::usb", "front::lan", "$(false) x", "mmc0::disk"):
        (folder / "leds" / led).mkdir(parents=True)
    for panel in ("front", "$(false) x"):
        (folder / "leds" / panel / "chip").touch()
    (folder / "my font").touch()
    host.require("bash-completion")
    text = (programs.TOOLS / "ledkeyctl/ledkeyctl.bash").read_text()
    (folder / "script").write_text(text.replace("/sys/class/leds", "leds"))
    return folder / "script"


def complete(script, *words):
    """Call the completion as bash does, which splits a word at an equals sign."""
    driver = """. /usr/share/bash-completion/bash_completion; . ./script
        COMP_LINE=$1 COMP_POINT=${#1}; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _ledkeyctl "$1" 2>/dev/null; printf '%s\\n' "${COMPREPLY[@]}" """
    words = (str(programs.on_host()), *words)
    pieces = [piece for word in words for piece in re.findall("=|[^=]+|^$", word)]
    output = host.run(["bash", "-c", driver, "bash", " ".join(words), *pieces], script.parent)
    return set(output.splitlines()) - {""}


def test_completion_knows_every_command_and_option(script, helps):
    assert complete(script, "") == set(helps)
    assert complete(script, "-") == options(ctl("--help").stdout)
    for name, text in helps.items():
        assert complete(script, name, "--") == options(text)


@pytest.mark.parametrize(
    ("words", "choices"),
    [
        (["show", "-p", ""], {"front", "$(false) x"}),
        (["show", "--panel=f"], {"front"}),
        (["show", "--panel="], {"front", "$(false) x"}),
        (["show", "--for", ""], set()),
        (["icon", "-p", "front", ""], {"usb", "lan"}),
        (["icon", "usb", "o"], {"on", "off"}),
        (["brightness", ""], {"off", "max"}),
        (["font", "--reset", "my"], {"my font"}),
        (["icon", "--panel=front", "usb", ""], {"on", "off"}),
        (["import", "--pins", ""], {"vendor", "mainline"}),
        (["boards", "--root", ""], {"leds"}),
        (["nonesuch", ""], set()),
    ],
)
def test_completion_of_values(script, words, choices):
    assert complete(script, *words) == choices


def test_only_import_loads_libarchive(tmp_path):
    assert "libarchive" not in host.run(["ldd", programs.on_host()])

    (tmp_path / "link").symlink_to(programs.on_host())
    with pytest.raises(host.LabError, match="cannot read /none"):
        host.run([tmp_path / "link", "import", "/none"])
    with pytest.raises(host.LabError, match=f"{tmp_path}/ledkey-import"):
        host.run([shutil.copy(programs.on_host(), tmp_path), "import", "/none"])


def test_the_benchmark_times_every_command():
    listed = re.findall(r"^  ([a-z]+) ", host.run([programs.on_host(), "--help"]), re.MULTILINE)
    timed = {step[0].split()[0] for step in bench_commands.STEPS if not isinstance(step, str)}
    assert timed == set(listed)
