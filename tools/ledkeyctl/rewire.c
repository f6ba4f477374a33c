// SPDX-License-Identifier: GPL-2.0-only
/* Puts the panel of a module or of an overlay on the pins that the user gives. */

#include <string.h>

#include "ledkeyctl.h"

#define ROOM_BYTES	64

/* The overlay's own pin for a line, or the line of its controller that a bare number names */
static const char *own_pin(const struct panel *panel, unsigned int line,
			   struct wiring_choice *choice, struct wiring_pin *own)
{
	struct pin pin = panel->pins[line];
	const char *reason = NULL;
	unsigned long offset;

	if (choice->lines[line]) {
		if (!text_to_number(choice->lines[line], UINT_MAX, &offset))
			return NULL;
		pin.offset = offset;
		choice->lines[line] = NULL;
	}
	if (!choice->box->is_open)
		reason = pin_move(choice->box, &pin, &pin);
	own->origin = panel_line_names[line];
	own->pad = reason ? "" : pin_text(&pin);

	return reason;
}

/*
 * The overlay's own pins and numbers are for its own board. So where one of them stays, the
 * system must be that board. Returns whether one stays, or -1 after a message.
 */
static int keep_own_pins(const struct panel *panel, struct wiring_choice *choice,
			 struct wiring_pin pins[PANEL_LINES])
{
	const struct box *box = choice->box->is_open && choice->soc ?
				box_of_soc(choice->soc, NUMBERING_MAINLINE) : choice->box;
	const char *refusal = NULL, *fault = NULL;
	struct strings options = {};

	for (unsigned int line = 0; line < panel_num_lines(panel); line++) {
		const char *reason = own_pin(panel, line, choice, &pins[line]);

		if (!fault)
			fault = reason;
		if (pins[line].pad)
			strings_add(&options, arena_format("--%s PIN", panel_line_names[line]));
	}
	if (!options.count)
		return false;

	if (box->tree || box->soc)
		refusal = overlay_soc_refusal(panel->tree, box);
	else if (overlay_board(panel->tree))
		message("note: these pins are for %s; on another board give %s.",
			overlay_board(panel->tree), strings_join(&options, " "));
	if (refusal)
		return fail("%s.\nGive %s; a PIN is a pad, such as PC4, or CONTROLLER:OFFSET",
			    refusal, strings_join(&options, " "));

	return fault ? fail("%s", fault) : true;
}

/* A kernel update renumbers phandles, so a controller without a label is stored by its path. */
static void forget_phandles(struct panel *panel)
{
	for (unsigned int line = 0; line < panel_num_lines(panel); line++) {
		const struct controller *old = panel->pins[line].controller;
		struct controller *copy = memcpy(arena_zeroes(sizeof(*old)), old, sizeof(*old));

		copy->phandle = 0;
		for (unsigned int i = line; old->phandle && i < panel_num_lines(panel); i++)
			if (panel->pins[i].controller == old)
				panel->pins[i].controller = copy;
	}
}

/* The old compatible stays if it holds. A SoC with no table is named by its own. */
static const void *marked_for_board(const void *overlay, const void *old, bool keeps_pins,
				    const struct box *box)
{
	struct strings board = {};
	void *marked;

	if (keeps_pins || !overlay_soc_refusal(old, box))
		board = tree_strings(old, 0, "compatible");
	if (!board.count && box->tree && !box->soc) {
		struct strings all = tree_strings(box->tree, 0, "compatible");

		if (all.count)
			strings_add(&board, all.all[all.count - 1]);
	}

	marked = tree_copy(overlay, strlen(strings_join(&board, " ")) + ROOM_BYTES);
	for (size_t i = 0; i < board.count; i++)
		fdt_appendprop_string(marked, 0, "compatible", board.all[i]);

	return tree_packed(marked);
}

const void *rewire(const struct panels *panels, struct wiring_choice *choice)
{
	bool moves = choice->lines[PANEL_CLK] || choice->lines[PANEL_DATA] ||
		     choice->lines[PANEL_STB];
	struct wiring_pin pins[PANEL_LINES] = {};
	const struct panel *old = panels->all;
	struct panel *panel = arena_zeroes(sizeof(*panel));
	const void *overlay;
	const char *source;
	int keeps_pins;

	if (moves && panels->count > 1)
		return fail_null("the overlay has %zu panels, and the pins given are for one",
				 panels->count);

	keeps_pins = keep_own_pins(old, choice, pins);
	if (keeps_pins < 0)
		return NULL;
	if (!moves)
		return old->tree;
	if (overlay_mistake(old))
		return fail_null("%s", overlay_mistake(old));

	choice->soc = choice->soc ?: choice->box->soc;
	if (!choice->soc && choice->box->is_open)
		choice->soc = overlay_box(old->tree)->soc;
	/* An answer could name another SoC than the one that the kept pins are for. */
	if (keeps_pins)
		choice->ask = NULL;

	*panel = *old;
	if (wiring_resolve(panel, pins, choice))
		return NULL;
	for (unsigned int line = 0; line < panel_num_lines(panel); line++)
		panel->pins[line].flags = old->pins[line].flags;
	forget_phandles(panel);

	source = panel_source(panel);
	overlay = source ? dtc_compile(blob_of_text(source), panel->label) : NULL;

	return overlay ? marked_for_board(overlay, old->tree, keeps_pins, choice->box) : NULL;
}
