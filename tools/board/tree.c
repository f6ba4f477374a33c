// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <string.h>

#include "board.h"

#define MAX_NAME_BYTES	255
#define MAX_PATH_BYTES	1024

/* Ours and libfdt's walks recurse. */
static bool is_shallow(const void *tree)
{
	int depth = 0;

	for (int node = 0; node >= 0 && depth >= 0; node = fdt_next_node(tree, node, &depth))
		if (depth > TREE_MAX_DEPTH)
			return false;
	return true;
}

/* libfdt measures a property's name at each use, so long ones would take quadratic time. */
static bool has_short_names(const void *tree)
{
	const char *names = (const char *)tree + fdt_off_dt_strings(tree);

	for (size_t at = 0, length; at < fdt_size_dt_strings(tree); at += length + 1) {
		length = strnlen(names + at, fdt_size_dt_strings(tree) - at);
		if (length > MAX_NAME_BYTES)
			return false;
	}
	return true;
}

const void *tree_from(struct blob content)
{
	const void *tree = content.data;

	if (!tree || content.size < sizeof(struct fdt_header) || fdt_check_header(tree) ||
	    fdt_totalsize(tree) > TREE_MAX_BYTES ||
	    fdt_version(tree) < FDT_LAST_SUPPORTED_VERSION || fdt_off_dt_struct(tree) % 4 ||
	    fdt_off_mem_rsvmap(tree) % 8 || fdt_totalsize(tree) > content.size ||
	    !has_short_names(tree) || fdt_check_full(tree, content.size) ||
	    !fdt_get_name(tree, 0, NULL) || !is_shallow(tree))
		return NULL;
	return tree;
}

struct blob tree_blob(const void *tree)
{
	return (struct blob) { tree, tree ? fdt_totalsize(tree) : 0 };
}

void *tree_copy(const void *tree, size_t room)
{
	size_t size = fdt_totalsize(tree) + room;
	void *copy = arena_zeroes(size);
	int error = fdt_open_into(tree, copy, size);

	if (error)
		die("a device tree is damaged: %s", fdt_strerror(error));
	return copy;
}

const void *tree_packed(const void *tree)
{
	void *copy = tree_copy(tree, 0);

	fdt_pack(copy);
	return copy;
}

const char *tree_name(const void *tree, int node)
{
	return fdt_get_name(tree, node, NULL) ?: "";
}

static int child_named(const void *tree, int parent, const char *name)
{
	int child = parent < 0 ? parent : fdt_first_subnode(tree, parent);

	while (child >= 0 && strcmp(tree_name(tree, child), name))
		child = fdt_next_subnode(tree, child);
	return child;
}

int tree_find(const void *tree, const char *path)
{
	struct strings names = strings_split(path, "/");
	int node = path && *path == '/' ? 0 : -FDT_ERR_BADPATH;

	for (size_t i = 0; i < names.count && node >= 0; i++)
		node = child_named(tree, node, names.all[i]);
	return node;
}

const char *tree_path(const void *tree, int node)
{
	char path[MAX_PATH_BYTES];

	return arena_format("%s", fdt_get_path(tree, node, path, sizeof(path)) ? "?" : path);
}

const char *tree_describe(const void *tree, int node)
{
	const char *compatible = tree_text(tree, node, "compatible");
	const char *path = tree_path(tree, node);

	return compatible ? arena_format("%s (%s)", path, compatible) : path;
}

const char *tree_ending(const void *tree, int node, const char *ending)
{
	const char *name;
	int property;

	fdt_for_each_property_offset(property, tree, node)
		if (fdt_getprop_by_offset(tree, property, &name, NULL) && ends_with(name, ending))
			return name;

	return NULL;
}

struct strings tree_properties(const void *tree, int node)
{
	struct strings names = {};
	const char *name;
	int property;

	fdt_for_each_property_offset(property, tree, node) {
		if (fdt_getprop_by_offset(tree, property, &name, NULL))
			strings_add(&names, name);
	}
	return names;
}

bool tree_has(const void *tree, int node, const char *property)
{
	return fdt_getprop(tree, node, property, NULL);
}

const char *tree_text(const void *tree, int node, const char *property)
{
	return fdt_stringlist_get(tree, node, property, 0, NULL);
}

struct strings tree_strings(const void *tree, int node, const char *property)
{
	struct strings strings = {};
	int size;
	const char *text = fdt_getprop(tree, node, property, &size);

	if (!text || !size || text[size - 1])
		return strings;
	for (int at = 0; at < size; at += strlen(text + at) + 1)
		strings_add(&strings, text + at);
	return strings;
}

struct numbers tree_numbers(const void *tree, int node, const char *property)
{
	int size;
	const fdt32_t *all = fdt_getprop(tree, node, property, &size);

	return (struct numbers) { all, all ? size / sizeof(*all) : 0 };
}

uint32_t number_at(struct numbers cells, size_t index)
{
	return index < cells.count ? fdt32_ld(&cells.all[index]) : 0;
}

uint32_t tree_number(const void *tree, int node, const char *property)
{
	return number_at(tree_numbers(tree, node, property), 0);
}

const char *tree_fixup(const void *overlay, int node, const char *property, size_t index)
{
	const char *label, *use = arena_format("%s:%s:%zu", tree_path(overlay, node), property,
					       index * sizeof(fdt32_t));
	int fixup, size;

	fdt_for_each_property_offset(fixup, overlay, fdt_subnode_offset(overlay, 0, "__fixups__")) {
		const char *uses = fdt_getprop_by_offset(overlay, fixup, &label, &size);

		if (uses && size && !uses[size - 1] && fdt_stringlist_contains(uses, size, use))
			return label;
	}
	return NULL;
}

bool tree_is_label(const char *text)
{
	if (!*text || isdigit((unsigned char)*text))
		return false;

	while (isalnum((unsigned char)*text) || *text == '_')
		text++;
	return !*text;
}

bool tree_compatible_has(const void *tree, int node, const char *part)
{
	struct strings compatibles = tree_strings(tree, node, "compatible");

	for (size_t i = 0; i < compatibles.count; i++)
		if (strstr(compatibles.all[i], part))
			return true;
	return false;
}

bool tree_is_overlay(const void *tree)
{
	int node;

	fdt_for_each_subnode(node, tree, 0) {
		if (child_named(tree, node, "__overlay__") >= 0)
			return true;
	}
	return false;
}

/* The bindings name a bus's node for its kind. Allwinner's own trees call I2C "twi". */
const char *tree_bus_kind(const void *tree, int node)
{
	const char *name = tree_name(tree, node);
	const char *stem = arena_part(name, strcspn(name, "@-0123456789"));

	if (starts_with(name, "i2c") || !strcmp(stem, "twi") ||
	    tree_compatible_has(tree, node, "i2c-gpio"))
		return "I2C";
	return !strcmp(stem, "spi") || tree_compatible_has(tree, node, "spi-gpio") ? "SPI" : NULL;
}

bool tree_is_okay(const void *tree, int node)
{
	const char *status = tree_text(tree, node, "status");

	return !status || !strcmp(status, "okay") || !strcmp(status, "ok");
}

bool tree_is_enabled(const void *tree, int node)
{
	for (; node > 0; node = fdt_parent_offset(tree, node))
		if (!tree_is_okay(tree, node))
			return false;
	return true;
}

static int first_with(const void *tree, int node, const char *property)
{
	while (node >= 0 && !tree_has(tree, node, property))
		node = fdt_next_subnode(tree, node);
	return node;
}

int tree_child_with(const void *tree, int parent, const char *property)
{
	return parent < 0 ? parent : first_with(tree, fdt_first_subnode(tree, parent), property);
}

int tree_next_with(const void *tree, int child, const char *property)
{
	return first_with(tree, fdt_next_subnode(tree, child), property);
}
