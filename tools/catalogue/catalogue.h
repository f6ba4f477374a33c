/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include "panel/panel.h"

/* digits.c: The four digits of a TV box, which all have their segments in one order. */

#define BOX_DIGITS		4
#define DIGIT_SEGMENTS		7

/* The clock of a box that openvfd has to drive slowly: 25 us for each half */
#define SLOW_BUS_HZ		20000

/* The orders that occur: the line of each of the segments a to g */
#define ORDER_PLAIN		{ 0, 1, 2, 3, 4, 5, 6 }
#define ORDER_TURNED		{ 3, 4, 5, 0, 1, 2, 6 }
#define ORDER_G9		{ 1, 4, 2, 0, 3, 5, 6 }
#define ORDER_GTC		{ 0, 6, 4, 2, 1, 7, 5 }
#define ORDER_TAP		{ 0, 1, 2, 6, 5, 4, 3 }

struct digit_plan {
	bool common_anode;		/* a digit is a segment line, and its segments are grids */
	uint8_t commons[BOX_DIGITS];	/* each digit's common line, leftmost first */
	uint8_t order[DIGIT_SEGMENTS];
};

/* Adds a digit on line @common. @order has the lines of its @count segments; 8 is with a point. */
void digits_add(struct panel *panel, bool common_anode, uint8_t common, const uint8_t *order,
		unsigned int count);

/* Replaces the panel's digits. */
void digits_lay_out(struct panel *panel, const struct digit_plan *plan);

/* wiring.c: From pin numbers of some kernel to mainline's lines. */

/* What the user has said. All zeroes is nothing. */
struct wiring_choice {
	const struct soc *soc;
	enum numbering numbering;
	const char *lines[PANEL_LINES];	/* in place of the source's pins */
	struct box *box;		/* that the overlay is for, or NULL */
	/* Returns the user's answer, or NULL after a message. Is NULL if nobody can be asked. */
	const char *(*ask)(const char *question);
};

/* A pin as its source gives it */
struct wiring_pin {
	const char *pad;	/* text for pin_parse(), or NULL for the next two */
	const char *controller;
	unsigned int offset;	/* in a numbering that may be unknown */
	const char *labelled;	/* LABEL:OFFSET, if that can stand without a SoC */
	uint32_t flags;		/* PIN_PULL_UP, PIN_OPEN_DRAIN */
	const char *origin;	/* to open a message with */
};

/* The values of --soc and --pins. Each returns 0, or -1 after a message. */
int wiring_choose_soc(struct wiring_choice *choice, const char *name);
int wiring_choose_numbering(struct wiring_choice *choice, const char *name);

/* For a file of the user's own: without a chosen SoC, takes the box's and notes it in @panel. */
void wiring_default_to_box(struct wiring_choice *choice, struct panel *panel);

/* The gpiochip that openvfd means by a bank number, or NULL */
const char *wiring_bank_gpiochip(unsigned long bank);

/*
 * Sets the pins and the SoC family of @panel, whose chip is set. Where the SoC is not chosen, or
 * the numbering cannot be worked out, it asks if it can, and otherwise fails.
 * Returns 0, or -1 after a message.
 */
int wiring_resolve(struct panel *panel, const struct wiring_pin pins[PANEL_LINES],
		   const struct wiring_choice *choice);

/* entry.c: One entry of the catalogue. The head of tools/data/boxes.conf describes its text. */

#define MODULE_PREFIX		"ledkey-"
#define ENTRY_ICON_LETTERS	"abcdefghijklmnopqrstuvwxyz0123456789-_"

/* A box, or a module that has an overlay of its own */
struct entry {
	const char *id;
	const char *path;
	unsigned int number;	/* of its heading's line */
	bool is_own;		/* it is from the user's file */
	const char *fault;	/* FILE:LINE and what is wrong; then only the id counts */
	struct {
		struct entry_line *all;
		size_t count;
	} lines;

	struct strings aliases;	/* ids that it has taken over */
	struct strings names;	/* what it is sold as */
	struct strings socs;
	const struct soc *soc;	/* their family, or NULL */
	const struct chip_name *chip;
	const char *module;	/* for a module, what is on it; it has no wiring */
	const char *overlay;	/* for a module's variant, what to install; else NULL */
	bool works;		/* an owner has reported this wiring to work */

	/* A search needs none of the rest, so for a built-in entry entry_complete() reads it. */
	struct panel *room;	/* zeroed memory for @layout, or NULL */
	struct panel *layout;	/* the panel without its pins */
	struct strings pins;	/* as they were written */
	uint32_t data_flags;	/* PIN_*; 0 is what panel_set_pin() makes of it */
	uint8_t order[DIGIT_SEGMENTS + 1];
	unsigned int num_segments;
	const char *digits;	/* where they are: "grids 4 3 2 1" */
	struct strings inferred;	/* what its sources do not state, as phrases */
	struct strings sources;
};

struct entries {
	struct entry **all;
	size_t count;
};

struct entry_key {
	const char *name;
	/* Returns NULL, or what is wrong. */
	const char *(*read)(struct entry *entry, const char *value);
	enum { USE_REQUIRED = 1, USE_REPEATED = 2, USE_IN_SEARCH = 4, USE_IN_LAYOUT = 8 } use;
};

/* To be read in this order, so that each can count on those before it. The last has no name. */
extern const struct entry_key entry_keys[];

const char *entry_check_id(const char *id);

/* The complaint that @word is not what was @expected */
const char *entry_not_a(const char *word, const char *expected);

/*
 * Fills empty @entries with those of a file, wrong ones too. The user's own are complete and
 * checked in full. Returns 0, or -1 after a message if the file is no text.
 */
int entries_read(struct entries *entries, const char *path, struct blob content, bool is_own);
struct entry *entry_complete(struct entry *entry);

/* Whether a pin is openvfd's BANK:OFFSET; if so, sets the controller and the offset of @pin. */
bool entry_pin_is_numbered(const char *text, struct wiring_pin *pin);

/* How far it can be trusted, as a phrase */
const char *entry_trust(const struct entry *entry);

/* Fills in all of @panel, and asks as wiring_resolve() does. Returns 0, or -1 after a message. */
int entry_panel(const struct entry *entry, const struct wiring_choice *choice, struct panel *panel);

/* The text of an entry for @panel. @soc, the box's chip, may be NULL for the panel's family. */
const char *entry_text(const struct panel *panel, const char *name, const char *soc,
		       const char *source, bool works);

/* "KEY_MENU", or "code-766" for a key without a name */
const char *entry_key_name(unsigned int code);

/* One line: "x92: X92 (S912, fd628)" */
const char *listing_summary(const struct entry *entry);

/* Each entry by itself; or those of equal wiring as one, with a hint on how to choose */
void listing_print_all(const struct entries *entries, FILE *out);
void listing_print_found(const struct entries *entries, FILE *out);

/* The entries in which each word of @text is a part of one name, or the SoC, or the chip */
struct entries search_all(const struct entries *entries, const char *text);

/*
 * The entry with that id, or the one wiring that goes by that whole name, to which a SoC and a
 * chip may be added. @soc, or NULL, decides among namesakes. NULL after a message.
 */
const struct entry *search_one(const struct entries *entries, const char *text,
			       const struct soc *soc);

/* Says that nothing matches, and offers near names. Returns -1. */
int search_refuse(const struct entries *entries, const char *text);

/* group.c: Complete entries that make the same overlay, but for comments and the chip's maker. */

bool entry_same_wiring(const struct entry *a, const struct entry *b);

struct groups {
	struct entries *all;
	size_t count;
};

/* Each group is sorted by id, and the groups by their first ids. */
struct groups group_by_wiring(const struct entries *entries);

/* catalogue.c: The known boxes: tools/data/boxes.conf, with the user's own entries on top. */

#define CATALOGUE_OWN_FILE	LEDKEY_SYSCONFDIR "/ledkey/boxes.conf"

/* Its entries are sorted by id. */
struct catalogue {
	struct entries entries;
};

/* The entries that came with the program */
struct catalogue catalogue_built_in(void);

/*
 * Those and the user's, with a warning for each that is wrong. @root may be NULL for this system.
 * Returns 0, or -1 after a message.
 */
int catalogue_load(struct catalogue *catalogue, const struct root *root);

/*
 * Fills in @panel from the entry that @name stands for, and refuses one for another SoC than
 * the chosen one or the box's. Show the user the panel's notes. Returns 0, or -1 after a message.
 */
int catalogue_panel(const struct root *root, const char *name, const struct wiring_choice *choice,
		    struct panel *panel);

/* The same for an overlay that may be for another box, so that the box is only a hint */
int catalogue_panel_anywhere(const struct root *root, const char *name,
			     const struct wiring_choice *choice, struct panel *panel);

/* A chip, its pins and a layout */
struct known_wiring {
	const struct entry *entry;	/* the first that has it */
	struct panel *panel;		/* with the pins of the box that was asked about */
	unsigned int boxes;		/* how many entries have it */
};

struct known_wirings {
	struct known_wiring *all;
	size_t count;
};

/* Silent: the wirings for @box's SoC whose pads are known and exist there, the commonest first */
struct known_wirings catalogue_wirings(const struct catalogue *catalogue, struct box *box);

#endif
