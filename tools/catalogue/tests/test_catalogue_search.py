"""From what people call their box to one entry."""

import re

import pytest

from catalogue.tests.printed_overlays import board, entries, ledkeyctl, overlay, refusal


def shown(*words):
    """Every id in the listing, be it an entry's own or one that has the same wiring."""
    return re.findall(r"(?m)^(?:  same +)?(\S+): ", ledkeyctl("boards", *words).stdout)


@pytest.mark.parametrize("words", [["tx3"], ["TANIX", "tx3"], ["Tanix-TX 3"], ["tx3_tanix"]])
def test_a_retail_name_shows_every_variant_and_how_to_tell_them_apart(words):
    variants = ("1", "2", "mini", "mini-fd650", "s905x3")
    assert sorted(shown(*words)) == [f"tanix-tx3-{variant}" for variant in variants]
    assert "To tell these apart" in ledkeyctl("boards", *words).stdout


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("X96 Max+ S905X3", ["x96-max"]),
        ("s905x3 plus max x96", ["x96-max"]),
        ("t95 h616", ["t95-h616", "t95-max-fd650", "t95-max-h618", "t95z-plus-h618"]),
        ("h618 T95", ["t95-max-h618", "t95z-plus-h618"]),
        ("v58", ["h96-max-v58"]),
        ("rk3318", ["hk1-max", "hongtop-h50", "t9", "x88-pro-10"]),
        ("hk1 max", ["hk1-max"]),
        ("Rockchip X88 fd628 RK3566", ["x88-pro-20"]),
        ("MXV Plus", ["mxv-plus"]),
        ("tx3 fd650", ["tanix-tx3-mini-fd650"]),
        ("z69 s905x", ["z69-pro"]),
        ("t95m-s905x-2", ["t95m-s905x"]),
        ("LED&KEY", ["ledkey-tm1638-led-key"]),
        ("raspberry pi qyf", ["ledkey-tm1638-qyf", "qyf-swapped"]),
        ("lkm1638", ["lkm1638"]),
        ("tm1637", ["ledkey-tm1637-6digit", "ledkey-tm1637-clock", "ledkey-tm1637-decimal"]),
    ],
)
def test_words_are_names_socs_and_chips_in_any_order(words, found):
    assert shown(*words.split()) == found


def test_equal_wirings_are_shown_as_one():
    assert list(entries("tanix", "tx9")) == ["tanix-tx9-pro-1"]
    assert shown("tanix", "tx9") == ["tanix-tx9-pro-1", "tanix-tx9-pro-2"]
    assert "To tell these apart" not in ledkeyctl("boards", "tanix tx9").stdout


@pytest.mark.parametrize(
    ("words", "near"),
    [
        ("tannix tx6", "tanix-tx6"),
        ("x96 mxa", "x96-max"),
        ("vorkez7", "vorke-z"),
        ("hk1 max 4gb android", "hk1-max"),
        ("beelink a1 s912", "beelink-a1"),
    ],
)
@pytest.mark.parametrize("options", [[], ["--overlay"]])
def test_near_names_are_offered_and_never_taken(words, near, options):
    assert f"Near names:\n  {near}" in refusal(ledkeyctl("boards", *options, words))


@pytest.mark.parametrize(
    "word", ["nothing like it", "%s%n", "---", "q" * 5000, "x9 " * 30000, "\x1b[2J"], ids=range(6)
)
def test_a_search_without_a_match_says_what_to_do(word):
    error = refusal(ledkeyctl("boards", "--", word))
    assert "ledkeyctl import" in error
    assert "Near names" not in error and "\x1b" not in error


@pytest.mark.parametrize("name", ["x96-max", "X96 Max", "x96air", "X96 Max+", "S905X3 X96 Max+"])
def test_a_box_is_found_by_its_id_or_its_retail_name(name):
    panel = overlay(board(name))
    assert panel.pins == [("gpio", 64, 0), ("gpio", 63, 0), ("gpio_ao", 10, 1)]
    assert "not tested on hardware" in panel.notes


@pytest.mark.parametrize(
    ("name", "variants"),
    [
        ("T95m", ["t95m-s905", "t95m-s905x"]),
        ("TX9 Pro", ["tanix-tx9-pro-1", "tx9-pro-s905w"]),
        ("T95Z Plus", ["t95z-1", "t95z-2", "t95z-plus-h618"]),
        ("T95 Max", ["t95-max-fd650", "t95-max-h618"]),
        ("Tanix TX3 Mini", ["tanix-tx3-mini", "tanix-tx3-mini-fd650"]),
        ("H96 Max", [f"h96-max{end}" for end in ("", "-h618", "-m1", "-v56", "-v58", "-x3")]),
    ],
)
def test_a_name_of_several_wirings_is_not_guessed(name, variants):
    assert re.findall(r"(?m)^([\w-]+): [A-Z]", refusal(board(name))) == variants


@pytest.mark.parametrize(
    ("arguments", "pads"),
    [
        (["T95m", "--soc=s905"], ["GPIOY_13", "GPIOY_14", "GPIOY_15"]),
        (["h96 max h618"], ["PH2", "PH3"]),
        (["t95 h616"], ["PI11", "PI12"]),
        (["Tanix TX9 Pro"], ["GPIODV_27", "GPIODV_26", "GPIODV_4"]),
    ],
)
def test_a_soc_or_an_equal_wiring_leaves_no_choice(arguments, pads):
    assert overlay(board(*arguments)).pads == pads


def test_two_wirings_of_one_name_and_one_soc_family_are_not_guessed():
    error = refusal(board("T95 Max", "--soc=h618"))
    assert "t95-max-fd650" in error and "t95-max-h618" in error


def test_an_id_that_is_also_a_shared_name_says_that_there_are_others():
    assert "tanix-tx3-mini-fd650" in overlay(board("tanix-tx3-mini")).notes


def test_a_part_of_a_name_is_not_taken():
    assert "not a box's whole name" in refusal(board("beelink"))


def test_a_module_is_installed_by_its_id():
    assert "ledkeyctl install ledkey-tm1638-led-key" in refusal(board("LED&KEY"))


@pytest.mark.parametrize(
    ("name", "overlay"),
    [
        ("lkm1638", "ledkey-tm1638-led-key,two_colours"),
        ("qyf-swapped", "ledkey-tm1638-qyf,swapped"),
    ],
)
def test_a_variant_names_its_overlay_and_parameter(name, overlay):
    assert f"install {overlay} --clk PIN --data PIN --stb PIN" in entries(name)[name]["use"]
    assert f"install {overlay}" in refusal(board(name))
