// SPDX-License-Identifier: GPL-2.0-only
/* From a node that has passed the driver's rules to a panel. */

#include <linux/property.h>
#include <string.h>

#include "chips/chip.h"
#include "panel.h"

/* A value does not show whether it is text. */
#define TEXTS		"label linux,default-trigger default-state"
#define REFERENCES	"vdd-supply trigger-sources pinctrl-0 pinctrl-1"

/* These have a member of their own, or say nothing of the panel. */
#define NO_SETTINGS									\
	"compatible status phandle linux,phandle name #address-cells #size-cells reg "	\
	"clk-gpios data-gpios stb-gpios clk-gpio data-gpio stb-gpio pinctrl-names "	\
	"clock-frequency linux,keymap function after-digit"

static void read_settings(struct panel *panel, const void *tree, int node,
			  struct settings *settings)
{
	struct strings names = tree_properties(tree, node);

	for (size_t i = 0; i < names.count; i++) {
		struct setting setting = { .name = names.all[i] };

		if (has_word(NO_SETTINGS, setting.name) || !strcmp(panel->flag ?: "", setting.name))
			continue;
		if (has_word(REFERENCES, setting.name)) {
			strings_add_once(&panel->references, setting.name);
			continue;
		}
		if (has_word(TEXTS, setting.name))
			setting.strings = tree_strings(tree, node, setting.name);
		else
			setting.numbers = tree_numbers(tree, node, setting.name);
		arena_add(settings, setting);
	}
}

static unsigned int read_cells(struct numbers numbers, struct panel_cell *cells)
{
	for (size_t i = 0; i < numbers.count / 2; i++)
		cells[i] = (struct panel_cell) { number_at(numbers, 2 * i),
						 number_at(numbers, 2 * i + 1) };

	return numbers.count / 2;
}

static const char *read_icon(struct panel *panel, const void *tree, int node)
{
	struct panel_icon *icon = &panel->icons[panel->num_icons];
	struct numbers cells = tree_numbers(tree, node, "reg");

	if (panel->num_icons == PANEL_MAX_ICONS || cells.count > 2 * PANEL_MAX_ICON_CELLS ||
	    !text_copy(icon->function, sizeof(icon->function),
		       tree_text(tree, node, "function") ?: ""))
		return arena_format("%s: the limits are %d icons, %d cells each and %d bytes of %s",
				    tree_path(tree, node), PANEL_MAX_ICONS, PANEL_MAX_ICON_CELLS,
				    PANEL_NAME_SIZE - 1, "function");

	panel->num_icons++;
	icon->num_cells = read_cells(cells, icon->cells);
	icon->has_after_digit = tree_has(tree, node, "after-digit");
	icon->after_digit = tree_number(tree, node, "after-digit");
	read_settings(panel, tree, node, &icon->settings);

	return NULL;
}

/* The driver lets a key come twice with one code, and so only repeats can pass the limit. */
static void read_keys(struct panel *panel, struct numbers keymap)
{
	for (size_t i = 0; i < keymap.count; i++) {
		uint32_t entry = number_at(keymap, i);
		struct panel_key *key = panel->keys;

		while (key < panel->keys + panel->num_keys &&
		       (uint32_t)(key->row << 8 | key->column) != entry >> 16)
			key++;
		panel->num_keys += key == panel->keys + panel->num_keys;
		*key = (struct panel_key) { entry >> 24, entry >> 16, entry, "" };
	}
}

const char *panel_read_layout(struct panel *panel, const void *tree, int node)
{
	const struct ledkey_chip *chip;
	struct fwnode_handle handle = { tree, node }, *group, *child;
	const char *reason;

	panel->chip = panel->chip ?: panel_node_chip(tree, node, false);
	if (!panel->chip)
		return arena_format("%s names no chip that ledkey knows", tree_path(tree, node));

	chip = panel->chip->chip;
	reason = panel_layout_refusal(tree, node, chip);
	if (reason)
		return reason;

	for (unsigned int i = 0; i < chip->num_modes && !panel->flag; i++)
		if (chip->modes[i].option && tree_has(tree, node, chip->modes[i].option))
			panel->flag = chip->modes[i].option;
	read_keys(panel, tree_numbers(tree, node, "linux,keymap"));

	group = fwnode_get_named_child_node(&handle, "digits");
	fwnode_for_each_available_child_node(group, child) {
		struct panel_digit *digit = &panel->digits[tree_number(tree, child->node, "reg")];
		unsigned int count = read_cells(tree_numbers(tree, child->node, "segments"),
						digit->segments);

		digit->is_wide = count >= 14;
		digit->has_point = count == 8 || count == 15;
		panel->num_digits++;
	}

	group = fwnode_get_named_child_node(&handle, "leds");
	fwnode_for_each_available_child_node(group, child) {
		reason = reason ?: read_icon(panel, tree, child->node);
	}

	return reason;
}

static const char *read_pin(struct panel *panel, struct box *box, enum panel_line line)
{
	const char *property = panel_line_property(box->tree, panel->node, line);
	struct pins pins = {};
	const char *reason = pin_decode(box, panel->node, property, &pins);

	if (reason || !pins.count)
		return arena_format("%s %s", property, reason ?: "names no line");
	panel->pins[line] = pins.all[0];

	return NULL;
}

static const char *read_bus_pin(struct panel *panel, struct box *box, enum panel_line line)
{
	/* Where spi-gpio and i2c-gpio have their lines, under today's names and the older ones */
	static const char *const properties[PANEL_LINES] = {
		"sck-gpios gpio-sck scl-gpios gpios", "mosi-gpios gpio-mosi sda-gpios gpios",
		"cs-gpios"
	};
	struct strings names = strings_split(properties[line], " ");
	int bus = fdt_parent_offset(box->tree, panel->node);

	if (!tree_compatible_has(box->tree, bus, "-gpio"))
		return NULL;

	for (size_t i = 0; i < names.count; i++) {
		size_t index = line == PANEL_STB ? tree_number(box->tree, panel->node, "reg") :
			       line == PANEL_CLK && !strcmp(names.all[i], "gpios");
		struct pins pins = {};

		pin_decode(box, bus, names.all[i], &pins);
		if (index >= pins.count)
			continue;
		pins.all[index].flags &= line == PANEL_DATA ? PIN_OPEN_DRAIN | PIN_PULL_UP : 0;
		panel_set_pin(panel, line, pins.all[index]);
		return NULL;
	}

	return arena_format("%s names no %s line", tree_path(box->tree, bus),
			    panel_line_names[line]);
}

const char *panel_read_all_but_pins(struct panel *panel, const struct box *box, const void *tree,
				    int node)
{
	const struct chip_name *named = panel_node_chip(tree, node, false);
	const char *name = tree_name(tree, node);

	/* A clone keeps its own name, unless the driver goes by another chip's. */
	panel->chip = panel_node_chip(tree, node, true);
	if (panel->chip && named->chip == panel->chip->chip)
		panel->chip = named;

	panel->tree = tree;
	panel->node = node;
	panel->label = panel_node_label(tree, node);
	panel->name = arena_part(name, strcspn(name, "@"));
	panel->soc_family = box->soc ? box->soc->family : NULL;
	panel->clock_frequency = tree_number(tree, node, "clock-frequency");
	read_settings(panel, tree, node, &panel->settings);

	return panel_read_layout(panel, tree, node);
}

const char *panel_read(struct panel *panel, struct box *box, int node)
{
	const char *reason = panel_settings_refusal(box->tree, node);
	bool on_bus = panel_node_on_bus(box->tree, node);

	if (!reason)
		reason = panel_read_all_but_pins(panel, box, box->tree, node);

	for (unsigned int line = 0; !reason && line < panel_num_lines(panel); line++) {
		const struct pin *pin = &panel->pins[line], *earlier;

		reason = on_bus ? read_bus_pin(panel, box, line) : read_pin(panel, box, line);
		earlier = pin->controller ? pin_among(pin, panel->pins, line) : NULL;
		if (earlier)
			reason = arena_format("%s is used twice: %s and %s are the same line",
					      pin_describe(pin),
					      panel_line_names[earlier - panel->pins],
					      panel_line_names[line]);
	}

	return reason;
}
