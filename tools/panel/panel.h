/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PANEL_H
#define PANEL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "board/board.h"

/*
 * panel.c:
 * A panel on GPIO lines: read from a tree, checked by the driver's rules, written as source.
 */

#define PANEL_MAX_DIGITS	18
#define PANEL_MAX_ICONS		128
#define PANEL_MAX_ICON_CELLS	128
#define PANEL_MAX_KEYS		64
#define PANEL_MAX_NOTES		24
#define PANEL_NAME_SIZE		48
#define PANEL_NOTE_SIZE		400

struct panel_cell {
	uint8_t grid;
	uint8_t segment;
};

/* A property that has no member of its own. With neither numbers nor strings it is a flag. */
struct setting {
	const char *name;
	struct numbers numbers;
	struct strings strings;
};

struct settings {
	struct setting *all;
	size_t count;
};

/* The cells of segments a to g, or of a wide digit's 14, and then the point's */
struct panel_digit {
	struct panel_cell segments[15];
	bool has_point;
	bool is_wide;
};

static inline unsigned int panel_digit_cells(const struct panel_digit *digit)
{
	return (digit->is_wide ? 14 : 7) + digit->has_point;
}

/* One LED. No two may start with the same cell. */
struct panel_icon {
	char function[PANEL_NAME_SIZE];	/* or empty; the writer numbers icons that share one */
	struct panel_cell cells[PANEL_MAX_ICON_CELLS];
	unsigned int num_cells;
	bool has_after_digit;		/* for a colon that is not in the middle */
	unsigned int after_digit;
	struct settings settings;	/* label, color, default-state and the like */
};

/* @name, such as KEY_MENU, is for a comment and may be empty. */
struct panel_key {
	uint8_t row;
	uint8_t column;
	uint16_t code;
	char name[PANEL_NAME_SIZE];
};

/*
 * All zeroes is an empty one. Every string may hold any text. The arrays of which least is used
 * come last, so that a panel touches few pages.
 */
struct panel {
	const char *soc_family;		/* the only one that the pins are right for, or NULL */
	const char *name;		/* of its node; NULL for "display" */
	const struct chip_name *chip;
	const char *flag;		/* a ledkey_mode.option, or NULL */
	unsigned int clock_frequency;	/* in Hz, or 0 for the chip's default */
	struct pin pins[PANEL_LINES];	/* the strobe counts only if the chip has one */
	struct settings settings;	/* all else that the driver takes */
	struct strings references;	/* properties such as vdd-supply, which are not written */
	unsigned int num_digits, num_icons, num_keys, num_notes;
	struct panel_digit digits[PANEL_MAX_DIGITS];	/* leftmost first */
	struct panel_icon icons[PANEL_MAX_ICONS];
	struct panel_key keys[PANEL_MAX_KEYS];
	char title[PANEL_NOTE_SIZE];	/* the opening comment's first line, and its paragraphs */
	char notes[PANEL_MAX_NOTES][PANEL_NOTE_SIZE];

	/* The rest is for a panel that has been read, and is not written either. */
	const void *tree;
	int node;
	const char *label;		/* its name in /sys/class/leds */
	const char *fault;		/* why it could not be read, or NULL */
	bool replace;			/* it may unbind a driver that can yield its pins */
	const char *folder;		/* while it is attached: in configfs */
	const char *device;		/* and its name on the platform bus */
};

struct panels {
	struct panel *all;
	size_t count;
};

#define for_each_panel(each, list) \
	for (struct panel *(each) = (list)->all; \
	     (each) && (each) < (list)->all + (list)->count; (each)++)

/* The body gets each pin that has a controller in a variable called pin. */
#define for_each_pin(panel) \
	for (const struct pin *pin = (panel)->pins; \
	     pin < (panel)->pins + PANEL_LINES && pin->controller; pin++)

struct panel *panels_named(const struct panels *list, const char *label);

/* Whether the driver takes @label for a panel */
bool panel_is_label(const char *label);

/* "tm1628 on GPIOX_0, GPIOX_1, GPIOX_2" */
const char *panel_describe(const struct panel *panel);

/* Silent: makes the pins those of @box. Returns NULL, or the reason with the pins unchanged. */
const char *panel_move(struct panel *panel, struct box *box);

/* Whether @panel has the pad of @pin, which is one of @box's */
bool panel_uses(const struct panel *panel, struct box *box, const struct pin *pin);

/* The first of @panel's pins, which are @box's, that @other has too; or NULL */
const struct pin *panel_shared_pin(const struct panel *panel, struct box *box,
				   const struct panel *other);

/* Whether both have a strobe of their own, and the same clock and data */
bool panel_is_chained_to(const struct panel *panel, struct box *box, const struct panel *other);

/* As panel_shared_pin(), but NULL for the panels of a chain */
const struct pin *panel_contested_pin(const struct panel *panel, struct box *box,
				      const struct panel *other);

/* Whether they contest a pin or the label */
bool panel_displaces(const struct panel *panel, struct box *box, const struct panel *other);

/* How many of the pins count: 2 or 3 */
unsigned int panel_num_lines(const struct panel *panel);

/* Adds a note. A long one is cut, and those past PANEL_MAX_NOTES are dropped. */
__printf(2, 3) void panel_note(struct panel *panel, const char *format, ...);

/* Shows the notes on standard error. */
void panel_show_notes(const struct panel *panel);

/* Makes a new icon of one cell. NULL when full. */
struct panel_icon *panel_add_icon(struct panel *panel, const char *function,
				  struct panel_cell cell);

/* Adds @cell to the first icon called @function, which it makes if need be. NULL when full. */
struct panel_icon *panel_add_icon_cell(struct panel *panel, const char *function,
				       struct panel_cell cell);

/* Such as "led@4,1" */
const char *panel_icon_node(const struct panel_icon *icon);

/*
 * Sets a pin, once the chip is set, with the flags that its line needs: a strobe is active low,
 * and a two-wire data line asks for the SoC's pull-up, as TV boxes need. For a module with
 * pull-ups of its own, pass the data pin with PIN_OPEN_DRAIN, and none is asked for.
 */
void panel_set_pin(struct panel *panel, enum panel_line line, struct pin pin);

/*
 * Writes source for `dtc -@` that needs no preprocessor and adds the panel's node to the root.
 * Rockchip's pull-ups become a pinctrl group under &pinctrl. A controller without a label goes by
 * its phandle, or by its path. Returns 0, or -1 after a message and with nothing written.
 */
int panel_write(const struct panel *panel, FILE *out);

/* The same as text. NULL after a message. */
const char *panel_source(const struct panel *panel);

/*
 * Silent: checks a node of @box's tree, which may be an overlay, and fills a zeroed @panel.
 * On spi-gpio or i2c-gpio it gets the bus's pins, and on another bus none. Returns NULL or the
 * refusal.
 */
const char *panel_read(struct panel *panel, struct box *box, int node);

/* Silent: the same for a node of any @tree, but for its pins. Returns NULL or the refusal. */
const char *panel_read_all_but_pins(struct panel *panel, const struct box *box, const void *tree,
				    int node);

/*
 * Silent: only the mode's flag, digits, icons and keys, for @panel's chip, or the node's own if it
 * has none yet. Returns NULL, or the driver's refusal.
 */
const char *panel_read_layout(struct panel *panel, const void *tree, int node);

/* Silent, and needs neither pins nor dtc: the driver's refusal of the cells and keys, or NULL */
const char *panel_refusal(const struct panel *panel);

#endif
