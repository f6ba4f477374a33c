"""Every example of the users' pages has a test, and the reader of examples misses none."""

import re

import pytest

from lab import host, manual

CLAIM = re.compile(r'\bexamples\(\s*"([^"]+)",\s*"([^"]+)",\s*(\d+)\s*\)')
PAGE = """# Title

```text
a drawing
```

### Part

Save this as `~/file`:

```
# no heading
```

```console
$ seq 3
1
...
```
"""


@pytest.mark.parametrize("page", manual.PAGES)
def test_a_test_claims_each_example(page):
    tests = "".join(file.read_text() for file in host.LAB.parent.glob("**/tests/test_*.py"))
    claimed = {(title, int(count)) for name, title, count in CLAIM.findall(tests) if name == page}
    text = manual.read(page)
    printed = {(title, len(blocks)) for title, blocks in manual.sections(text).items()}
    assert printed == claimed
    blocks = sum(count for _, count in printed) + text.count(f"```{manual.DRAWING}\n")
    assert text.count("```") == 2 * blocks


def test_files_commands_and_drawings_are_told_apart():
    assert manual.sections(PAGE) == {
        "Part": [("~/file", "# no heading\n", None), ("", "seq 3", "1\n...\n")]
    }


@pytest.mark.parametrize("result", [(1, "1\n2\n3\n"), (0, "2\n3\n"), (0, "12\n"), (0, "")])
def test_a_failure_or_other_output_is_noticed(result):
    _, console = manual.sections(PAGE)["Part"]
    console.check(0, "1\n2\n3\n")
    with pytest.raises(host.LabError, match="seq 3"):
        console.check(*result)


def test_the_continuous_integration_runs_the_readmes_test_command():
    (block,) = manual.examples("README", "Run it", 1)
    _, command = block.lines
    make, target = command.partition("#")[0].split()
    script = (host.ROOT / ".ci/run").read_text()
    assert make == "make" and target in re.search("for target in (.*); do", script)[1].split()
