// SPDX-License-Identifier: GPL-2.0-only
/* A list of a box's nodes. libfdt walks the tree to find a parent, a path or a phandle. */

#include <stdlib.h>
#include <string.h>

#include "private.h"

static void note_property(struct indexed_node *node, const void *tree, int offset)
{
	const struct fdt_property *property = fdt_offset_ptr(tree, offset, sizeof(*property));
	const char *name = (const char *)tree + fdt_off_dt_strings(tree) +
			   fdt32_ld(&property->nameoff);

	if (strstr(name, "gpio") || starts_with(name, "pinctrl-"))
		node->mentions_pins = true;
	else if (strstr(name, "phandle"))
		node->phandle = fdt_get_phandle(tree, node->offset);
}

void box_set_tree(struct box *box, const void *tree)
{
	size_t current = 0;
	uint32_t tag;

	box->tree = tree;
	for (int at = 0, next; (tag = fdt_next_tag(tree, at, &next)) != FDT_END; at = next) {
		if (tag == FDT_BEGIN_NODE) {
			arena_add(&box->nodes, (struct indexed_node) {
				.offset = at,
				.name = fdt_offset_ptr(tree, at + FDT_TAGSIZE, 1),
				.parent = current,
			});
			current = box->nodes.count - 1;
		} else if (tag == FDT_END_NODE) {
			current = box->nodes.all[current].parent;
		} else if (tag == FDT_PROP) {
			note_property(&box->nodes.all[current], tree, at);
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
