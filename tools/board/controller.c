// SPDX-License-Identifier: GPL-2.0-only
/* Tells which controller a node is. Most trees have no labels, and vendors' name nodes freely. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <linux/kernel.h>

#include "private.h"

#define MAX_ROCKCHIP_BANKS	9

struct controller *controller_add(struct box *box, const char *name)
{
	struct controller *controller = arena_zeroes(sizeof(*controller));

	controller->name = name;
	controller->node = -FDT_ERR_NOTFOUND;
	controller->numbering = box->numbering;
	arena_add(&box->controllers, controller);

	return controller;
}

void controller_complete(struct controller *controller, const struct soc_controller *known,
			 const struct box *box)
{
	if (known) {
		controller->known = known;
		controller->maker = box->soc->maker;
		controller->usual = controller->usual ?: known->label;
		controller->gpiochip = controller->gpiochip ?: known->gpiochip;
		if (!controller->device)
			controller->num_lines = soc_pads(known, controller->numbering)->count;
	}
	if (!controller->label)
		controller->label = controller->usual;
	if (controller->node < 0)
		controller->cells = controller->maker == SOC_ALLWINNER ? 3 : 2;
	controller->banked = controller->maker == SOC_ALLWINNER && controller->cells >= 3;
	controller->name = controller->label ?: controller->gpiochip ?: controller->name;
}

struct controller *controller_add_label(struct box *box, const char *label)
{
	struct controller *controller = controller_add(box, arena_format("%s", label));

	controller->usual = controller->name;
	if (!strcmp(label, "pio") || !strcmp(label, "r_pio"))
		controller->maker = SOC_ALLWINNER;
	controller_complete(controller, NULL, box);

	return controller;
}

/* Newer Amlogic SoCs have a controller a bank, which gpio-ranges gives by number. */
static const char *amlogic_bank_label(const void *tree, int node)
{
	static const char *const after_z[] = { "gpiodv", "gpioao", "gpiocc", "test_n" };
	uint32_t bank = number_at(tree_numbers(tree, node, "gpio-ranges"), 2) >> 8;
	const uint32_t letters = 'z' - 'a' + 1;

	if (bank < letters)
		return arena_format("gpio%c", 'a' + bank);

	return bank - letters < ARRAY_SIZE(after_z) ? after_z[bank - letters] : NULL;
}

static bool is_rockchip_bank(const void *tree, int node)
{
	return tree_compatible_has(tree, node, "rockchip,") &&
	       tree_compatible_has(tree, node, "gpio-bank");
}

static unsigned long unit_address(const void *tree, int node)
{
	const char *at = strchr(tree_name(tree, node), '@');

	return at ? strtoul(at + 1, NULL, 16) : 0;
}

/* A tree may lack a bank, so its place among the others counts only if all else fails. */
static const char *rockchip_label(const struct box *box, int parent, int node)
{
	const struct soc *soc = box->soc && box->soc->maker == SOC_ROCKCHIP ? box->soc : NULL;
	const void *tree = box->tree;
	const char *name = tree_name(tree, node), *path = box_path(box, node);
	int aliases = box_find(box, "/aliases"), bank;
	unsigned int place = 0, banks = 0;

	for (unsigned int number = 0; number < MAX_ROCKCHIP_BANKS; number++) {
		const char *label = arena_format("gpio%u", number);

		if (!strcmp(tree_text(tree, aliases, label) ?: "", path))
			return label;
	}
	for (unsigned int i = 0; soc && i < soc->num_controllers; i++)
		if (soc->controllers[i].address == unit_address(tree, node))
			return soc->controllers[i].label;
	if (starts_with(name, "gpio") && isdigit((unsigned char)name[4]))
		return arena_format("gpio%c", name[4]);

	fdt_for_each_subnode(bank, tree, parent) {
		banks += is_rockchip_bank(tree, bank);
		place += is_rockchip_bank(tree, bank) &&
			 unit_address(tree, bank) < unit_address(tree, node);
	}

	return !soc || banks == soc->num_controllers ? arena_format("gpio%u", place) : NULL;
}

static const char *usual_label(const struct box *box, int node, enum soc_maker *maker)
{
	const void *tree = box->tree;
	const char *name = tree_name(tree, node);
	int parent = box_parent(box, node);

	*maker = SOC_ALLWINNER;
	if (tree_compatible_has(tree, node, "allwinner,"))
		return tree_compatible_has(tree, node, "-r-") ? "r_pio" : "pio";

	*maker = SOC_ROCKCHIP;
	if (is_rockchip_bank(tree, node))
		return rockchip_label(box, parent, node);

	*maker = SOC_AMLOGIC;
	if (tree_compatible_has(tree, parent, "amlogic,pinctrl-"))
		return amlogic_bank_label(tree, node);
	if (tree_compatible_has(tree, parent, "aobus") || strstr(name, "ao-bank") ||
	    starts_with(name, "aobus"))
		return "gpio_ao";
	if (tree_compatible_has(tree, parent, "periphs") ||
	    tree_compatible_has(tree, parent, "-cbus-") || strstr(name, "banks"))
		return "gpio";

	*maker = SOC_OTHER;
	if (tree_compatible_has(tree, node, "brcm,bcm2835-gpio") ||
	    tree_compatible_has(tree, node, "brcm,bcm2711-gpio") ||
	    tree_compatible_has(tree, node, "raspberrypi,rp1-gpio"))
		return "gpio";

	return NULL;
}

/* Of several labels, the usual one */
static const char *own_label(const struct box *box, const struct controller *controller)
{
	const void *tree = box->tree;
	const char *label = NULL, *name;
	int property, size;

	fdt_for_each_property_offset(property, tree, box_find(box, "/__symbols__")) {
		const char *path = fdt_getprop_by_offset(tree, property, &name, &size);

		if (path && fdt_stringlist_contains(path, size, controller->path) &&
		    tree_is_label(name) && (!label || !strcmp(name, controller->usual ?: "")))
			label = name;
	}

	return label;
}

struct controller *controller_add_node(struct box *box, int node)
{
	const void *tree = box->tree;
	struct controller *controller = controller_add(box, box_path(box, node));
	struct numbers ranges = tree_numbers(tree, node, "gpio-ranges");
	const struct soc_controller *known = NULL;

	controller->node = node;
	controller->path = controller->name;
	controller->phandle = fdt_get_phandle(tree, node);
	controller->cells = tree_number(tree, node, "#gpio-cells");
	controller->usual = usual_label(box, node, &controller->maker);
	controller->label = own_label(box, controller);

	if (controller->maker == SOC_ROCKCHIP)
		controller->num_lines = BANK_LINES;
	else if (ranges.count == 4 && !number_at(ranges, 1))
		controller->num_lines = number_at(ranges, 3);
	else
		controller->num_lines = tree_number(tree, node, "ngpios");

	if (box->soc && box->soc->maker == controller->maker && controller->usual)
		known = soc_controller(box->soc, controller->usual);
	controller_complete(controller, known, box);

	return controller;
}
