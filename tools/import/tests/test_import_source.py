"""`ledkeyctl import` on source that needs the preprocessor, or that comes as a patch."""

import os
import re

import pytest
from vendor_trees import TURNED, on_grids

from catalogue.tests.printed_overlays import overlay, refusal
from lab import programs

NODE = "vfd { clk-gpios = <&gpio2 PIN 0>; dat-gpios = <&gpio2 1 0>; };\n"
OPENVFD = """/dts-v1/;
/plugin/;
&{/} {
	openvfd {
		compatible = "open,vfd";
		EXTRA
		openvfd_gpio_clk = <&pio 8 11 0>;
		openvfd_gpio_dat = <&pio 8 12 0>;
		openvfd_chars = [02 04 03 02 01];
		openvfd_dot_bits = [00 01 03 02 04 05 06];
		openvfd_display_type = <0x03000001>;
	};
};
"""


@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("#define FIRST 3 + 2\n#define PIN (20 - FIRST)", 19),
        ("#if 0 || 1\n#define PIN 7\n#else\n#define PIN 8\n#endif", 7),
        ("#define AT(bank, n) ((bank) * 8 + (n))\n#define PIN \\\n AT(2, 3)", 19),
        ("#define PIN (1 << 4 | RK_PA2)", 18),
        ("#endif\n#if 1\n#define PIN 5", 5),
        ("#define PIN 5\nwidth = <3 + >;\nheight = <(1 / 0)>;", 5),
    ],
    ids=["sum", "or", "parameters", "shift", "unpaired", "bad values"],
)
def test_a_pin_is_what_cpp_and_dtc_make_of_it(run, head, line):
    assert overlay(run(f"{head}\n{NODE}", "--soc=rk3328")).lines[0] == ("gpio2", line)


@pytest.mark.parametrize("test", ["#ifdef CONFIG_A", "#if defined(CONFIG_A)", "#if CONFIG_A"])
def test_a_panel_under_an_unknown_condition_is_read_with_a_warning(run, test):
    node = 'fd628_dev { clk = "GPIOY_13"; dat = "GPIOY_14"; stb = "GPIOY_15"; };'
    panel = overlay(run(f"{test}\n{node}\n#endif\n", "--soc=s905"))
    assert panel.pads == ["GPIOY_13", "GPIOY_14", "GPIOY_15"] and "CONFIG_A" in panel.notes


def test_a_controller_that_the_text_only_amends_keeps_its_label(run):
    text = '&gpio2 { gpio-line-names = "a"; };\n/ { ' + NODE.replace("PIN", "20") + "};"
    assert overlay(run(text, "--soc=rk3328")).lines == [("gpio2", 20), ("gpio2", 1)]


def test_more_nodes_than_the_limit_are_refused(run):
    assert "more nodes" in refusal(run(NODE + "".join(f"n{n} {{ }};" for n in range(10_000))))


def as_patch(text):
    return "--- /dev/null\n+++ b/box.dts\n@@ -0,0 +1,13 @@ / {\n" + re.sub("(?m)^", "+", text)


@pytest.mark.parametrize(
    "extra", ['vfd_gpio_chip_name = "0300b000.pinctrl";', "/* was vfd_gpio_clk='0,1,0' */"]
)
@pytest.mark.parametrize(
    "form", [str, as_patch, lambda text: as_patch(text[: text.index("\t};")])], ids=range(3)
)
def test_source_that_has_a_key_of_vfd_conf_is_still_source(run, extra, form):
    panel = overlay(run(form(OPENVFD.replace("EXTRA", extra)), "--soc=h616"))
    assert (panel.chip, panel.pads) == ("fd650", ["PI11", "PI12"])
    assert (panel.digits, panel.icons["colon"]) == (on_grids((3, 2, 1, 0), TURNED), [(1, 7)])


def test_a_vfd_conf_that_quotes_a_node_is_still_a_vfd_conf(run):
    conf = "vfd_gpio_clk=4,19,0\nvfd_gpio_dat=4,22,0\nvfd_chars=0,4,3,2,1\n"
    conf += "vfd_dot_bits=0,1,2,3,4,5,6\nvfd_display_type=0,0,0,6\n"
    panel = overlay(run(re.sub("(?m)^", "# ", OPENVFD) + "\n" + conf, "--soc=rk3328"))
    assert panel.pads == ["GPIO2_C3", "GPIO2_C6"]


@pytest.mark.parametrize("form", ['#include "{}"', '/include/ "{}"', 'a = /incbin/("{}");'])
def test_a_file_that_the_text_names_is_not_read(run, tmp_path, form):
    (tmp_path / "named").write_text("#define PIN 3\n" + NODE.replace("PIN", "3"))
    assert '"PIN"' in refusal(run(f"{form.format(tmp_path / 'named')}\n{NODE}", "--soc=rk3328"))


@pytest.mark.parametrize(
    "text",
    [
        'a="GPIO' * 290_000,
        "/dts-v1/;\n#define A 1" + " " * 950_000 + "\n" + "#if A\n#endif\n" * 60_000,
    ],
    ids=["strings", "conditions"],
)
def test_a_long_text_takes_little_time(run, text):
    programs.on_host()
    start = sum(os.times()[2:4])
    assert "image: " in refusal(run(text))
    assert sum(os.times()[2:4]) - start < 5


def others(count):
    nodes = (f"l{n}: n{n} {{ clocks = <&l{n} 1>; phandle = <{n + 9}>; }};" for n in range(count))
    return "".join(nodes)


def test_nodes_that_do_not_bear_on_the_panel_take_little_time(run):
    programs.on_host()
    start = sum(os.times()[2:4])
    text = f"/dts-v1/; / {{ {others(9_900)} {NODE.replace('PIN', '7')} }};"
    assert overlay(run(text, "--soc=rk3328")).lines[0] == ("gpio2", 7)
    assert sum(os.times()[2:4]) - start < 3


@pytest.mark.parametrize("target", ["&l1", "10", "&{/n1}"])
def test_a_pin_on_a_node_that_is_no_controller_is_refused(run, target):
    node = f"vfd {{ clk-gpios = <{target} 65 0>; dat-gpios = <{target} 64 0>; }};"
    assert "clk-gpios" in refusal(run(f"/dts-v1/; / {{ {node} {others(3)} }};", "--soc", "S905X3"))
