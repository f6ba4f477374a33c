// SPDX-License-Identifier: GPL-2.0-only
/* Finds the lines that nodes name. holder.c tells what each node is. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "private.h"

/* @next is filled in piece by piece, and then added. */
struct claim_search {
	struct box *box;
	struct pins wanted;
	struct claims found;
	struct claim next;
};

static bool is_wanted(const struct claim_search *search, const struct pin *pin)
{
	return !search->wanted.count || pin_among(pin, search->wanted.all, search->wanted.count);
}

static void add(struct claim_search *search, const struct controller *controller, uint32_t line)
{
	search->next.pin = (struct pin) { .controller = controller, .offset = line };
	if (controller && is_wanted(search, &search->next.pin))
		arena_add(&search->found, search->next);
}

static void add_amlogic_group(struct claim_search *search, const struct controller *controller,
			      const char *name)
{
	const struct pins *wanted = &search->wanted;

	search->next.through = arena_format("pinctrl group %s", name);
	for (size_t i = 0; i < (wanted->count ?: controller->num_lines); i++) {
		uint32_t line = wanted->count ? wanted->all[i].offset : i;

		if (soc_pad_is_in(controller->known, line, controller->numbering, name))
			add(search, controller, line);
	}
}

/* An Amlogic group or pad, Allwinner's "PH5", or a Raspberry Pi's "gpio14" */
static void add_named(struct claim_search *search, const struct controller *controller,
		      const char *name)
{
	char first = strcmp(controller->usual ?: "", "r_pio") ? 'A' : 'L';
	size_t before = search->found.count;

	if (controller->maker == SOC_AMLOGIC && controller->known) {
		add_amlogic_group(search, controller, name);
	} else if (controller->maker == SOC_ALLWINNER && name[0] == 'P' && name[1] >= first) {
		add(search, controller,
		    (name[1] - first) * BANK_LINES + strtoul(name + 2, NULL, 10));
	} else if (starts_with(name, "gpio") && isdigit((unsigned char)name[4])) {
		add(search, controller, strtoul(name + 4, NULL, 10));
	}
	if (search->found.count == before)
		add(search, controller, CLAIM_UNKNOWN_LINE);
}

/* Newer Amlogic SoCs: a pin's number above eight bits of function */
static void add_pinmux(struct claim_search *search, int bank, uint32_t pinmux)
{
	const void *tree = search->box->tree;

	for (; bank >= 0; bank = tree_next_with(tree, bank, "gpio-controller")) {
		struct numbers range = tree_numbers(tree, bank, "gpio-ranges");
		uint32_t line = (pinmux >> 8) - number_at(range, 2);

		if (line < number_at(range, 3))
			add(search, box_controller_at(search->box, bank), line);
	}
}

static void add_group(struct claim_search *search, const struct controller *controller, int group)
{
	static const char *const lists[] = { "groups", "pins", "allwinner,pins", NULL };
	const void *tree = search->box->tree;
	struct numbers numbers;
	int child;

	/* Bank, pin, function and settings */
	numbers = tree_numbers(tree, group, "rockchip,pins");
	for (size_t at = 0; at + 4 <= numbers.count; at += 4)
		add(search,
		    box_controller(search->box, arena_format("gpio%u", number_at(numbers, at))),
		    number_at(numbers, at + 1));

	numbers = tree_numbers(tree, group, "brcm,pins");
	for (size_t at = 0; at < numbers.count; at++)
		add(search, controller, number_at(numbers, at));

	numbers = tree_numbers(tree, group, "pinmux");
	if (numbers.count && controller->maker != SOC_AMLOGIC)
		add(search, controller, CLAIM_UNKNOWN_LINE);
	else
		for (size_t at = 0; at < numbers.count; at++)
			add_pinmux(search, controller->node, number_at(numbers, at));

	for (const char *const *list = lists; *list; list++) {
		struct strings names = tree_strings(tree, group, *list);

		for (size_t i = 0; i < names.count; i++)
			add_named(search, controller, names.all[i]);
	}
	fdt_for_each_subnode(child, tree, group) {
		add_group(search, controller, child);
	}
}

/* The pinctrl device above a group is a GPIO controller, or has some as children. */
static const struct controller *controller_of(const struct box *box, int group)
{
	int device = group;

	while (device > 0 && !tree_has(box->tree, device, "compatible"))
		device = box_parent(box, device);
	if (device <= 0)
		return NULL;

	return box_controller_at(box, device) ?:
	       box_controller_at(box, tree_child_with(box->tree, device, "gpio-controller"));
}

static void add_state(struct claim_search *search, struct numbers phandles)
{
	const void *tree = search->box->tree;

	for (size_t i = 0; i < phandles.count; i++) {
		int group = box_phandle_node(search->box, number_at(phandles, i));
		const struct controller *controller = controller_of(search->box, group);

		search->next.through = arena_format("pinctrl group %s", tree_name(tree, group));
		if (controller)
			add_group(search, controller, group);
	}
}

/* Vendors' nodes and openvfd's put the word in the middle: openvfd_gpio_clk. */
bool claims_property_names_lines(const char *property)
{
	if (strstr(property, "nr-gpio") || !strcmp(property, "ngpios"))
		return false;

	return ends_with(property, "gpios") || ends_with(property, "gpio") ||
	       strstr(property, "_gpio_") ||
	       has_word("gpio-sck gpio-mosi gpio-miso gpio_cd", property);
}

static void add_property(struct claim_search *search, int node, const char *name)
{
	const void *tree = search->box->tree;
	struct pins pins = {};

	search->next = (struct claim) { .node = node, .through = name };
	if (starts_with(name, "pinctrl-") && isdigit((unsigned char)name[strlen("pinctrl-")])) {
		search->next.is_group = true;
		add_state(search, tree_numbers(tree, node, name));
	} else if (claims_property_names_lines(name)) {
		if (tree_has(tree, node, "gpio-hog"))
			search->next.through = "GPIO hog";
		pin_decode(search->box, node, name, &pins);
	}

	for (size_t i = 0; i < pins.count; i++) {
		search->next.pin = pins.all[i];
		if (is_wanted(search, &pins.all[i]))
			arena_add(&search->found, search->next);
	}
}

static void add_node(struct claim_search *search, struct holders *holders, int node)
{
	struct strings names = tree_properties(search->box->tree, node);
	struct claims *found = &search->found;
	size_t first = found->count, kept = first;
	struct claim holder = { .node = node };

	for (size_t i = 0; i < names.count; i++)
		add_property(search, node, names.all[i]);
	if (found->count > first && holder_identify(holders, &holder)) {
		for (; kept < found->count; kept++) {
			found->all[kept].holder = holder.holder;
			found->all[kept].panel = holder.panel;
			found->all[kept].device = holder.device;
		}
	}
	found->count = kept;
}

static void add_line_in_use(struct claims *claims, struct holders *holders, const struct pin *pin,
			    const char *consumer)
{
	const char *name = *consumer ? arena_format("%s", consumer) : "the kernel";
	bool is_explained = false;

	/* A pinctrl group can make a line count as used, but gives it no consumer's name. */
	for (size_t i = 0; i < claims->count; i++) {
		if (pin_same(&claims->all[i].pin, pin)) {
			claims->all[i].consumer = name;
			is_explained |= !claims->all[i].is_group || !*consumer;
		}
	}
	if (!is_explained)
		arena_add(claims, holder_of_line(holders, pin, name));
}

struct claims claims_find_on(struct box *box, struct pins pins)
{
	struct claim_search search = { .box = box, .wanted = pins };
	struct holders holders = { .box = box };

	for (size_t i = 0; i < box->nodes.count; i++)
		if (box->nodes.all[i].mentions_pins && !box_node_is_off(box, &box->nodes.all[i]))
			add_node(&search, &holders, box->nodes.all[i].offset);

	for (size_t i = 0; box->is_running && i < box->controllers.count; i++) {
		struct pin pin = { .controller = box->controllers.all[i] };
		int handle = pin_open_device(&pin);
		struct gpio_line_info info;

		if (handle < 0)
			continue;
		for (; pin.offset < pin.controller->num_lines; pin.offset++) {
			if (!is_wanted(&search, &pin))
				continue;
			/* A line that cannot be asked about is not known to be free. */
			if (gpio_line_info(handle, pin.offset, &info))
				add_line_in_use(&search.found, &holders, &pin,
						arena_format("an unknown holder (%m)"));
			else if (info.used)
				add_line_in_use(&search.found, &holders, &pin, info.consumer);
		}
		close(handle);
	}

	return search.found;
}

struct claims claims_find(struct box *box)
{
	return claims_find_on(box, (struct pins) {});
}

struct claims claims_as_written(const struct box *box)
{
	struct box written = *box;

	written.is_running = false;

	return claims_find(&written);
}

const struct claim *claims_on(const struct claims *claims, const struct pin *pin)
{
	const struct claim *found = NULL;

	for (size_t i = 0; i < claims->count; i++) {
		const struct claim *claim = &claims->all[i];

		if (pin_same(&claim->pin, pin) && !claim_can_yield(claim))
			return claim;
		if (pin_same(&claim->pin, pin))
			found = found ?: claim;
	}

	return found;
}

/* A box has several MMC hosts, and an address does not tell its owner which one is meant. */
static const char *describe_mmc_host(const void *tree, int node)
{
	if (!starts_with(tree_name(tree, node), "mmc@"))
		return "";
	if (tree_number(tree, node, "bus-width") == 8)
		return ", the eMMC";
	if (tree_has(tree, node, "non-removable") || tree_has(tree, node, "mmc-pwrseq"))
		return ", a built-in device such as the Wi-Fi";

	return ", the SD card";
}

const char *claim_describe(const struct box *box, const struct claim *claim)
{
	if (claim->node < 0)
		return arena_format("\"%s\", which has it in use", claim->consumer);

	return arena_format("%s%s, through its %s", tree_describe(box->tree, claim->node),
			    describe_mmc_host(box->tree, claim->node), claim->through);
}
