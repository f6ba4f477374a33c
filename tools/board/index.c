// SPDX-License-Identifier: GPL-2.0-only
/* A list of a box's nodes. libfdt walks the tree to find a parent, a path or a phandle. */

#include <stdlib.h>
#include <string.h>

#include "private.h"

enum name_kind { NAME_UNSEEN, NAME_OF_PINS, NAME_OF_PHANDLE, NAME_OF_STATUS, NAME_OTHER };

static enum name_kind kind_of_name(const char *name)
{
	if (strstr(name, "gpio") || starts_with(name, "pinctrl-"))
		return NAME_OF_PINS;
	if (strstr(name, "phandle"))
		return NAME_OF_PHANDLE;

	return strcmp(name, "status") ? NAME_OTHER : NAME_OF_STATUS;
}

/* Properties share their names, so @kinds keeps that of each, by its offset. */
static void note_property(struct indexed_node *node, const void *tree,
			  const struct fdt_property *property, char *kinds)
{
	uint32_t at = fdt32_ld(&property->nameoff);
	const char *name = (const char *)tree + fdt_off_dt_strings(tree) + at;

	if (!kinds[at])
		kinds[at] = kind_of_name(name);

	if (kinds[at] == NAME_OF_PINS)
		node->mentions_pins = true;
	else if (kinds[at] == NAME_OF_STATUS)
		node->has_status = true;
	else if (kinds[at] == NAME_OF_PHANDLE)
		node->phandle = fdt_get_phandle(tree, node->offset);
}

/* The tree is sound, so this does without fdt_next_tag(), which checks each byte of a name. */
void box_set_tree(struct box *box, const void *tree)
{
	const char *start = (const char *)tree + fdt_off_dt_struct(tree);
	char *kinds = arena_zeroes(fdt_size_dt_strings(tree));
	uint32_t tag, size;
	size_t current = 0;

	box->tree = tree;
	for (const char *at = start; (tag = fdt32_ld((const void *)at)) != FDT_END;
	     at += (size + FDT_TAGSIZE - 1) / FDT_TAGSIZE * FDT_TAGSIZE) {
		const struct fdt_property *property = (const void *)at;

		size = FDT_TAGSIZE;
		if (tag == FDT_BEGIN_NODE) {
			arena_add(&box->nodes, (struct indexed_node) {
				.offset = at - start,
				.name = at + FDT_TAGSIZE,
				.parent = current,
			});
			current = box->nodes.count - 1;
			size += strlen(at + FDT_TAGSIZE) + 1;
		} else if (tag == FDT_END_NODE) {
			current = box->nodes.all[current].parent;
		} else if (tag == FDT_PROP) {
			note_property(&box->nodes.all[current], tree, property, kinds);
			size = sizeof(*property) + fdt32_ld(&property->len);
		}
	}
}

static int compare_offset(const void *offset, const void *node)
{
	return *(const int *)offset - ((const struct indexed_node *)node)->offset;
}

static const struct indexed_node *indexed(const struct box *box, int node)
{
	return bsearch(&node, box->nodes.all, box->nodes.count, sizeof(*box->nodes.all),
		       compare_offset);
}

bool box_has_overlay(const struct box *box)
{
	for (size_t i = 0; i < box->nodes.count; i++) {
		const struct indexed_node *node = &box->nodes.all[i];

		if (node->parent && !box->nodes.all[node->parent].parent &&
		    !strcmp(node->name, "__overlay__"))
			return true;
	}

	return false;
}

bool box_node_is_off(const struct box *box, const struct indexed_node *node)
{
	for (;; node = &box->nodes.all[node->parent]) {
		if (starts_with(node->name, "__") ||
		    (node->has_status && !tree_is_okay(box->tree, node->offset)))
			return true;
		if (node == box->nodes.all)
			return false;
	}
}

int box_parent(const struct box *box, int node)
{
	const struct indexed_node *found = node > 0 ? indexed(box, node) : NULL;

	return found ? box->nodes.all[found->parent].offset : -FDT_ERR_NOTFOUND;
}

const char *box_path(const struct box *box, int node)
{
	int parent = box_parent(box, node);

	return arena_format("%s/%s", parent > 0 ? box_path(box, parent) : "",
			    tree_name(box->tree, node));
}

int box_find(const struct box *box, const char *path)
{
	struct strings names = strings_split(path, "/");
	size_t found = 0, depth = 0;

	if (!box->tree || !path || *path != '/')
		return -FDT_ERR_BADPATH;

	for (size_t i = 1; i < box->nodes.count && depth < names.count; i++) {
		const struct indexed_node *node = &box->nodes.all[i];

		if (node->parent == found && !strcmp(node->name, names.all[depth])) {
			found = i;
			depth++;
		}
	}

	return depth == names.count ? box->nodes.all[found].offset : -FDT_ERR_NOTFOUND;
}

int box_phandle_node(const struct box *box, uint32_t phandle)
{
	for (size_t i = 0; i < box->nodes.count && phandle && phandle != UINT32_MAX; i++)
		if (box->nodes.all[i].phandle == phandle)
			return box->nodes.all[i].offset;

	return -FDT_ERR_NOTFOUND;
}
