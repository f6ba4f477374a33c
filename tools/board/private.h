/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BOARD_PRIVATE_H
#define BOARD_PRIVATE_H

#include "board.h"

/* controller.c: How box.c and the decoder add controllers to a box. Commands have no need of it. */

/* One of which only the name is known so far */
struct controller *controller_add(struct box *box, const char *name);
struct controller *controller_add_label(struct box *box, const char *label);
struct controller *controller_add_node(struct box *box, int node);

/* Takes what a row of the SoC's table tells, if @known is one, and settles the name. */
void controller_complete(struct controller *controller, const struct soc_controller *known,
			 const struct box *box);

/* index.c: As libfdt's and tree.c's look-ups, but with no walk through the box's tree. */

struct indexed_node {
	int offset;
	const char *name;
	size_t parent;		/* its place in the list; the root is its own parent */
	uint32_t phandle;
	bool has_status;
	bool mentions_pins;	/* a property's name has "gpio" in it, or starts with "pinctrl-" */
};

/* Whether it or an ancestor is disabled, or has a name such as __symbols__ */
bool box_node_is_off(const struct box *box, const struct indexed_node *node);

bool box_has_overlay(const struct box *box);
int box_parent(const struct box *box, int node);
const char *box_path(const struct box *box, int node);
int box_find(const struct box *box, const char *path);
int box_phandle_node(const struct box *box, uint32_t phandle);

/* holder.c: What kind of holder a node is, for claims.c. */

/* @devices and @aliases, the text of modules.alias, are the running system's, read on first use. */
struct holders {
	const struct box *box;
	struct node_devices devices;
	const char *aliases;
};

/* Sets the holder, panel and device of @claim by its node. False if that node holds nothing. */
bool holder_identify(struct holders *holders, struct claim *claim);

/* The claim of a line in use that no node accounts for */
struct claim holder_of_line(struct holders *holders, const struct pin *pin, const char *consumer);

#endif
