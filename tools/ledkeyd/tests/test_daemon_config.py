"""ledkey.conf through `ledkeyd --check`, under ASan and UBSan."""

import random
import re
import subprocess
from pathlib import Path

import pytest

from lab import programs

HERE = Path(__file__).parent
EXAMPLE = (HERE.parent / "ledkey.conf").read_text()
FULL = (HERE / "fuzz_config.seeds/full.conf").read_text()
WRONG_CONFIG = 78

DEFAULTS = {
    "panel": "on", "device": '""', "hours": "24", "colon": "blink", "pages": "time",
    "page-seconds": "5", "date-order": "day-month", "temperature-unit": "C",
    "temperature-file": '""', "file": '""', "brightness": "keep", "dim": "never",
    "dim-brightness": "1", "boot-word": '""', "boot-seconds": "3", "shutdown-word": '""',
    "message-timeout": "never", "icons": "on", "font": '""',
}  # fmt: skip
TEXTS = {name for name, value in DEFAULTS.items() if value == '""'}


def ledkeyd(*arguments):
    return subprocess.run([programs.on_host("ledkeyd"), *arguments], capture_output=True,
                          encoding="utf-8", errors="replace", timeout=60, check=False)  # fmt: skip


@pytest.fixture
def check(tmp_path):
    def run(content):
        path = tmp_path / "ledkey.conf"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ledkeyd("--check", "--config", path)

    return run


def settings(done):
    assert done.returncode == 0, done.stderr
    return dict(line.split(" = ", 1) for line in done.stdout.split("\n")[:-1])


def refusal(done):
    assert (done.returncode, done.stdout) == (WRONG_CONFIG, ""), done.stderr
    return done.stderr


def test_an_empty_file_and_the_example_give_the_defaults(check, tmp_path):
    assert settings(check("")) == settings(check(EXAMPLE)) == DEFAULTS
    assert check("").stderr == f"ledkeyd: loaded {tmp_path}/ledkey.conf\n"


def test_the_examples_lines_are_the_defaults(check):
    icons = {"icon-lan": "wired", "icon-wlan": "wireless", "icon-usb": "usb", "icon-sd": "sd"}
    lines = re.findall(r"^#([a-z-]+ =.*)", EXAMPLE, re.M)
    assert len(lines) == len(DEFAULTS | icons)
    assert settings(check("\n".join(lines))) == DEFAULTS | icons


def test_every_setting_is_read(check):
    given = dict(line.split(" = ") for line in FULL.splitlines()[1:])
    quoted = {name: '"' + given[name].strip('"') + '"' for name in TEXTS}
    assert settings(check(FULL)) == given | quoted
    assert all((given | quoted)[name] != value for name, value in DEFAULTS.items())


@pytest.mark.parametrize(("line", "value"), [
    ("panel = No", "off"), ("icons = 0", "off"), ("hours = 12h", "12"), ("hours=12#noon", "12"),
    ("pages = time 20s date,", "time 20, date"), ("dim = 9:00 – 24:00", "09:00-00:00"),
    ("brightness = 50 %", "50%"), ("page-seconds = 010", "10"), ("temperature-unit = °f", "F"),
    ("boot-word = “Hi”", '"Hi"'), ("boot-word = ' A '", '" A "'), ("boot-word = # none", '""'),
    ("pages = time\xa020,\xa0date", "time 20, date"), ("boot-word = A\xa0#c", '"A"'),
    ("boot-word = it's", '"it\'s"'), ("boot-word = a=%n$(b)", '"a=%n$(b)"'),
    ("icon-usb = HeartBeat", "heartbeat"), ("icon-sd = mmc1", "mmc1"),
    ("icon-lan = Trigger  stmmac-0:01:100Mbps", "trigger stmmac-0:01:100Mbps"),
    ("pages = seconds 10, date", "seconds 10, date"),
    ("pages = time; date", "time, date"), ("pages = time 9;date;load # c", "time 9, date, load"),
    ("boot-word = „Hi“", '"Hi"'), ("boot-word = \"Hi” # c", '"Hi"'), ("boot-word = ’t", '"’t"'),
])  # fmt: skip
def test_other_spellings(check, line, value):
    assert settings(check(line))[line.partition("=")[0].strip()] == value


@pytest.mark.parametrize(("line", "cause"), [
    ("hour = 12", 'there is no setting "hour"'),
    ("hours: 12", "not of the form name = value"),
    ("hours # = 12", "not of the form name = value"),
    ("vfd_gpio_clk='0,64,0'", 'there is no setting "vfd_gpio_clk"'),
    ("hours = 13", 'hours is "13", but must be 12 or 24'),
    ("hours =", "must be 12 or 24"),
    ("PANEL = off", "also set on line 2"),
    ("page-seconds = 0", "from 1 to 86400"),
    ("page-seconds = 1.5", "whole seconds"),
    ("page-seconds = 4294967301", "from 1 to 86400"),
    ("brightness = -1", "from 0 to 255"),
    ("brightness = 101%", "0% to 100%"),
    ("dim-brightness = keep", "a level"),
    ("dim = 22:60-07:00", "as in 22:00-07:00"),
    ("dim = 22:5-07:00", "as in 22:00-07:00"),
    ("dim = 24:01-07:00", "as in 22:00-07:00"),
    ("dim = 10:00pm-7:00am", "as in 22:00-07:00"),
    ("dim = 07:00-07:00", "two different times"),
    ("pages = time, weather", "1 to 16 of time"),
    ("pages = time 1,5", "1 to 16 of time"),
    ("pages = " + "time " * 17, "1 to 16 of time"),
    ("pages = file", "needs a line such as file ="),
    ("file = ~/text", "starts with /"),
    ('boot-word = "boot', "closing quote is missing"),
    ('boot-word = "a" b', "only a comment may follow"),
    ("boot-word = " + "x" * 256, "up to 255 bytes"),
    ("hours = " + "時" * 30, '"' + "時" * 21 + '", but'),
    ("icon-../x = on", "is no icon's name"),
    ("icon-colon = on", "its own setting"),
    ("icon-usb = blink", "wired, wireless"),
    ("icon-usb = trigger ../x", "a trigger such as heartbeat"),
    ("icon-usb = trigger", "a trigger such as heartbeat"),
    ("[display", "a panel's name in brackets"),
    ("[display] hours = 12", "a panel's name in brackets"),
    ("[ ]", "is no panel's name"),
], ids=lambda value: value[:30])  # fmt: skip
def test_a_wrong_line_is_named_with_its_number_and_cause(check, line, cause):
    (error,) = refusal(check(f"# first\r\npanel = on\r\n\r\n{line}\r\n")).splitlines()
    assert "ledkey.conf:4: " in error
    assert cause in error


def named_lines(done):
    return [int(line) for line in re.findall(r"ledkey\.conf:(\d+): ", done.stderr)]


@pytest.mark.parametrize(("line", "named"), [
    ("pages = time ; date", "date"), ("pages = time; dat", "dat"),
    ("hours = 12; colon = off", "colon"), ("boot-word = 'A' ; hours = 12", "hours"),
    ("dim = 22:00-07:00; 13:00-14:00", "13:00"), ("icon-usb = on ; icon-sd = on", "icon-sd"),
    ("[General]\nhours = 12", "General"), ("device = General", "General"),
    ("brightness = 50", "50%"), ("dim-brightness = 10", "10"),
])  # fmt: skip
def test_a_line_that_may_not_do_what_was_meant_loads_and_is_named(check, line, named):
    done = check(f"# first\n{line}\n")
    assert (done.returncode, named_lines(done)) == (0, [2])
    assert named in done.stderr.partition(":2: ")[2]


@pytest.mark.parametrize("line", [
    "pages = time; date", "pages = time # date", "hours = 12 ; as at home", "; hours = 12",
    "boot-word = A ; B", "brightness = 50%", "brightness = 8", "brightness = 255",
])  # fmt: skip
def test_a_clear_line_gets_no_warning(check, line):
    done = check(line)
    assert (done.returncode, named_lines(done)) == (0, [])


def test_a_second_time_of_dimming_is_refused(check):
    done = check("dim = 22:00-07:00\ndim = 13:00-14:00")
    assert (done.returncode, named_lines(done)) == (WRONG_CONFIG, [2])


def test_a_section_starts_from_the_lines_above_and_reads_back_the_same(check):
    done = check("hours = 12\ndevice = a\n[ b c ] # [d]\ncolon = off\n[e]\nhours = 24")
    top, *sections = done.stdout.split("\n\n")
    assert 'device = "a"\nhours = 12\ncolon = blink' in top
    assert sections[0].startswith("[b c]\npanel = on\nhours = 12\ncolon = off")
    assert sections[1].startswith("[e]\npanel = on\nhours = 24\ncolon = blink")
    assert check(done.stdout).stdout == done.stdout


@pytest.mark.parametrize(("content", "cause"), [
    ("[a]\n[a]", ":2: [a] has a section already"),
    ("[a]\ndevice = b", ":2: a section is for the panel that its heading names"),
    ("[a]\npages = file\n[b]\nfile = /b", ':2: the page "file" needs'),
    ("".join(f"[{i}]\n" for i in range(9)), ":9: there can be at most 8 sections"),
])  # fmt: skip
def test_a_wrong_section(check, content, cause):
    assert cause in refusal(check(content))


def test_one_run_names_several_wrong_lines_but_not_thousands(check):
    assert re.findall(r":(\d+): ", refusal(check("a\n\nb\n"))) == ["1", "3"]
    assert len(refusal(check("wrong\n" * 5000)).splitlines()) == 10


def test_the_count_of_icons_is_bounded(check):
    assert ":33: at most 32" in refusal(check("".join(f"icon-{i} = on\n" for i in range(33))))


def test_64_kib_is_the_limit(check):
    assert settings(check("#" * 65536)) == DEFAULTS
    assert "64 KiB" in refusal(check("#" * 65537))


def test_what_is_no_text_file_is_refused(check, tmp_path):
    assert "UTF-16" in refusal(check("hours = 12".encode("utf-16")))
    assert "NUL" in refusal(check("hours = 12\0\nwrong"))
    for path in (tmp_path, "/dev/zero"):
        assert f"{path} is no regular file" in refusal(ledkeyd("--check", "--config", path))
    assert "No such file" in refusal(ledkeyd("--config", tmp_path / "absent"))


def test_the_command_line():
    assert "--check" in ledkeyd("--help").stdout
    assert re.fullmatch(r"ledkeyd \(ledkey\) \d+\.\d+\.\d+\n", ledkeyd("--version").stdout)
    assert [ledkeyd("--check", word).returncode for word in ("--nope", "file")] == [2, 2]
    quiet = ledkeyd("--check", "--quiet", "--config", "/dev/null")
    assert (quiet.returncode, quiet.stdout, quiet.stderr) == (0, "", "")


def random_settings(rng):
    def word():
        return "".join(rng.choices("aZ09 #;=%°.:\\$", k=rng.randrange(12)))

    kinds = rng.choices(["time", "date", "temperature", "load", "address"], k=rng.randint(1, 16))
    start, end = (f"{m // 60:02}:{m % 60:02}" for m in rng.sample(range(1440), 2))
    all_of_them = {
        "panel": rng.choice(["on", "off"]),
        "hours": rng.choice(["12", "24"]),
        "colon": rng.choice(["blink", "steady", "off"]),
        "pages": ", ".join(kind + rng.choice(["", f" {rng.randint(1, 86400)}"]) for kind in kinds),
        "date-order": rng.choice(["day-month", "month-day"]),
        "brightness": rng.choice(["keep", f"{rng.randint(0, 255)}", f"{rng.randint(0, 100)}%"]),
        "dim": f"{start}-{end}",
        "boot-word": f'"{word()}"',
        "file": f'"/{word()}"',
        "message-timeout": rng.choice(["never", str(rng.randint(1, 86400))]),
        "icon-play": rng.choice(["wired", "wireless", "usb", "sd", "on", "off", "keep"]),
    }
    return dict(rng.sample(sorted(all_of_them.items()), rng.randint(1, len(all_of_them))))


def as_someone_might_type(rng, chosen):
    def space():
        return rng.choice(["", " ", "\t", "   "])

    def any_case(text):
        return "".join(rng.choice([c.lower(), c.upper()]) for c in text)

    lines = []
    for name, value in chosen.items():
        quote = rng.choice(["'", '"'] if name in TEXTS else ["", "'", '"'])
        value = value[1:-1] if name in TEXTS else any_case(value)
        name = any_case(name).replace("-", rng.choice("-_"))
        comment = rng.choice(["", " # it's = 3", '\t; "'])
        lines += rng.choice([[], [space()], [f"{space()}# hours = 1"]])
        lines += [f"{space()}{name}{space()}={space()}{quote}{value}{quote}{space()}{comment}"]
    end = rng.choice(["\n", "\r\n", "\r"])
    return rng.choice(["", "\ufeff"]) + end.join(lines) + rng.choice(["", end])


def test_any_way_of_typing_gives_the_same_settings(check):
    rng = random.Random(1)
    for _ in range(100):
        chosen = random_settings(rng)
        typed = as_someone_might_type(rng, chosen)
        assert settings(check(typed)) == DEFAULTS | chosen, typed


def test_a_damaged_file_is_refused_by_line_or_reads_back_the_same(check):
    rng = random.Random(2)
    verdicts = set()
    for _ in range(100):
        damaged = bytearray(FULL.encode())
        at = rng.randrange(len(damaged))
        damaged[at : at + rng.randrange(3)] = rng.choices(b"\"'#=,:- 9\n\xc2", k=rng.randrange(3))
        done = check(bytes(damaged))
        verdicts.add(done.returncode)
        if done.returncode:
            assert re.search(r"ledkey\.conf:\d+: ", refusal(done))
        else:
            assert check(done.stdout).stdout == done.stdout
    assert verdicts == {0, WRONG_CONFIG}


@pytest.mark.parametrize("name", ["key-menu", "KEY_MENU", "key-KEY_MENU", "Key Menu"])
def test_a_key_is_named_with_or_without_its_prefix(check, name):
    assert settings(check(f"{name} = Next Page")) == DEFAULTS | {"key-KEY_MENU": "next-page"}


@pytest.mark.parametrize(("line", "named"), [
    ("key-mneu = dimmer", "mneu"), ("key-up = louder", "louder"), ("KEY_OK = none", "line 1"),
])  # fmt: skip
def test_a_wrong_key_line_is_named(check, line, named):
    assert re.search(f":2: .*{named}", refusal(check(f"key-ok = dimmer\n{line}")))
