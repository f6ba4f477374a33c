"""Modules and overlays on the user's pins. Cells are as the kernel's bindings have them."""

import pytest
from cards import STORE, add_overlays

from lab import host
from lab.trees import DIGITS, H6, PI4, RK3328, SM1, panel

CLOCK, LED_KEY = "ledkey-tm1637-clock", "ledkey-tm1638-led-key"
# SoCs that ledkey has no table for
A100 = "arm64/allwinner/sun50i-a100-allwinner-perf1"
RK3308 = "arm64/rockchip/rk3308-roc-cc"
BG4CT = "arm64/synaptics/berlin4ct-dmp"
BG4CT_GPIO = "/soc@f7000000/apb@e80000/gpio@400/gpio-port@0"


@pytest.fixture(autouse=True)
def modules(card):
    add_overlays(card)


def stored(card):
    return host.run(["dtc", "-q", "-O", "dts", card.path / STORE / "display.dtbo"])


def cells(card, name):
    """What follows the phandle"""
    line = stored(card).split(f"{name} = <")[1].partition(">")[0]
    return [int(cell, 16) for cell in line.split()[1:]]


@pytest.mark.parametrize("labels", [True, False])
@pytest.mark.parametrize(
    ("board", "clk", "data", "clk_cells", "data_cells", "mark"),
    [
        (H6, "PD25", "PL5", [3, 25, 0], [0, 5, 0x16], 'soc = "h6"'),
        (SM1, "GPIOA_15", "GPIOAO_10", [64, 0], [10, 0x16], 'soc = "g12"'),
        (RK3328, "GPIO2_C3", "GPIO2_C6", [19, 0], [22, 0x16], 'soc = "rk3328"'),
        (PI4, "gpio:5", "gpio:6", [5, 0], [6, 0x16], "brcm,bcm2835"),
        (A100, "PC4", "PC7", [2, 4, 0], [2, 7, 0x16], "allwinner,sun50i-a100"),
        (RK3308, "GPIO2_B1", "GPIO2_B2", [9, 0], [10, 0x16], "rockchip,rk3308"),
    ],
)
def test_a_module_goes_on_any_boards_pads(
    card, tree, board, clk, data, clk_cells, data_cells, mark, labels
):
    card.run("install", CLOCK, "--clk", clk, "--data", data, tree(board, labels=labels))
    assert [cells(card, "clk-gpios"), cells(card, "data-gpios")] == [clk_cells, data_cells]
    assert mark in stored(card)
    pins = "gpio2:9, gpio2:10" if board == RK3308 else f"{clk}, {data}"
    assert card.run("install", "--list").startswith(f"display: {CLOCK}, tm1637 on {pins};")


def test_a_controller_without_a_label_is_stored_by_its_path(card, tree):
    option = tree(BG4CT, "/ { user { controller = <&porta>; }; };", labels=False)
    card.run("install", f"{CLOCK},clk={BG4CT_GPIO}:4,dio={BG4CT_GPIO}:7", option)
    assert f"on {BG4CT_GPIO}:4, {BG4CT_GPIO}:7;" in card.run("install", "--list")


def test_the_soc_is_enough_without_a_tree(card):
    assert "--soc" in card.refuses(CLOCK, "--clk", "PC4", "--data", "PC7")
    assert "on PC4, PC7" in card.run("install", "--soc=h3", CLOCK, "--clk=PC4", "--data=PC7")
    assert cells(card, "clk-gpios") == [2, 4, 0]


@pytest.mark.parametrize(
    ("board", "name", "parameters", "options"),
    [
        (PI4, LED_KEY, "clk=5,dio=6,stb=13", "--clk 5 --data 6 --stb 13"),
        (PI4, CLOCK, "dio=6", "--data gpio:6"),
        (H6, CLOCK, "clk=PD25,data=PD26", "--clk PD25 --data PD26"),
        (SM1, "x96-max", "clk=GPIOA_13", "--clk GPIOA_13"),
    ],
)
def test_parameters_and_options_are_one_request(card, tree, board, name, parameters, options):
    def result(*words):
        card.run("install", *words, tree(board))
        return [line for line in stored(card).splitlines() if "ledkey,source" not in line]

    assert result(f"{name},{parameters}") == result(name, *options.split())


@pytest.mark.parametrize(
    ("words", "missing"),
    [
        (CLOCK, "--clk PIN --data PIN;"),
        (LED_KEY, "--clk PIN --data PIN --stb PIN;"),
        (f"{CLOCK},clk=64,dio=63", "--clk PIN --data PIN;"),
        (f"{LED_KEY} --clk GPIOA_15 --data GPIOA_14", "Give --stb PIN;"),
    ],
)
def test_a_pis_pins_and_numbers_are_used_on_no_other_board(card, tree, words, missing):
    """Amlogic's controller has the label of the Pi's."""
    for board in (tree(SM1), "--soc=s905x3"):
        said = card.refuses(*words.split(), board)
        assert "Raspberry Pi" in said and missing in said


@pytest.mark.parametrize("parameters", ["", ",clk=5,dio=6", ",clk=gpio:5"])
def test_a_pis_pins_stay_a_pis_on_a_card_for_an_unknown_board(card, parameters):
    assert "Raspberry Pi" in card.run("install", CLOCK + parameters)
    assert "brcm,bcm2835" in stored(card)


@pytest.mark.parametrize(
    ("board", "words", "cause"),
    [
        (H6, "--clk PD25 --data PD25", "same pin"),
        (H6, "--clk PD25 --data PD26 --stb PD24", "no strobe"),
        (H6, "--clk PF2 --data PD26", "mmc@4020000"),
        (H6, "--clk GPIOA_15 --data PD26", "GPIOA_15"),
        (H6, "--clk GPIOA_15 --data GPIOA_14 --soc s905x3", "is for"),
        (H6, "--clk PD25 --data PD26 --pins vendor", "--pins"),
        (A100, "--clk PC44 --data PC7", "no pad PC44"),
        (PI4, "--clk 24", "same pin"),
        (PI4, "--clk 99", "99"),
    ],
)
def test_a_wrong_pin_is_refused(card, tree, board, words, cause):
    assert cause in card.refuses(CLOCK, *words.split(), tree(board))


def test_a_pin_that_is_given_in_both_forms_must_agree(card, tree):
    assert "twice" in card.refuses(f"{CLOCK},clk=5", "--clk=6", tree(PI4))


def test_an_overlay_keeps_its_other_pin_and_its_settings(card, tree):
    file = card.overlay(panel().replace("display {", "display { default-brightness = <3>;"))
    assert "on GPIOA_13, GPIOA_14" in card.run("install", file, "--clk=GPIOA_13", tree(SM1))
    assert cells(card, "data-gpios") == [63, 6] and "default-brightness = <0x03>" in stored(card)


def test_another_socs_overlay_needs_all_its_pins(card, tree):
    file = card.overlay(panel(extra='/ { ledkey,soc = "g12"; };'))
    assert "Give --data PIN" in card.refuses(file, "--clk=PD25", tree(H6))
    assert "on PD25, PD26" in card.run("install", file, "--clk=PD25", "--data=PD26", tree(H6))


def test_an_overlays_own_clk_parameter_keeps_its_meaning(card, tree):
    extra = '/ { __overrides__ { clk = <&mine>, "clock-frequency:0"; }; };'
    file = card.overlay(panel(extra=extra).replace("display {", "mine: display {"))
    assert "on GPIOA_15" in card.run("install", f"{file},clk=9000", tree(SM1))
    assert f"clock-frequency = <{9000:#x}>" in stored(card)


def test_pins_are_for_one_panel(card, tree):
    second = f"""&{{/}} {{ other {{ compatible = "fdhisi,fd6551";
        clk-gpios = <&gpio 60 0>; data-gpios = <&gpio 61 6>; {DIGITS} }}; }};"""
    file = card.overlay(panel(extra=second))
    assert "2 panels" in card.refuses(file, "--clk=GPIOA_13", tree(SM1))


@pytest.mark.parametrize(("value", "code"), [("KEY_PLAYPAUSE", 164), ("y", 21), ("1", 1)])
def test_a_key_is_a_name_or_a_code(card, value, code):
    card.run("install", f"{LED_KEY},s2={value}")
    assert cells(card, "linux,keymap")[0] == 0x02020000 | code


def test_an_unknown_key_is_refused(card):
    assert "key's name" in card.refuses(f"{LED_KEY},s1=KEY_PLAYPAWS")
