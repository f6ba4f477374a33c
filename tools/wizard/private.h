/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef WIZARD_PRIVATE_H
#define WIZARD_PRIVATE_H

#include <sys/types.h>

#include "attach/attach.h"
#include "bus/bitbang.h"
#include "catalogue/catalogue.h"
#include "chips/chip.h"
#include "chips/link.h"
#include "wizard.h"

/*
 * map.c:
 * What is known of a panel: the light that each cell, a crossing of grid and segment, lights.
 */

#define MAX_CELLS	(LEDKEY_MAX_GRIDS * LEDKEY_MAX_SEGMENTS)

/* A set of cells: for each grid, a bit for each segment */
struct cells {
	u16 grids[LEDKEY_MAX_GRIDS];
};

static inline void cells_add(struct cells *cells, struct panel_cell cell)
{
	cells->grids[cell.grid] |= BIT(cell.segment);
}

static inline bool cells_have(const struct cells *cells, struct panel_cell cell)
{
	return cells->grids[cell.grid] & BIT(cell.segment);
}

struct cells cells_of_mode(const struct ledkey_mode *mode);
struct cells cells_joined(struct cells cells, struct cells others);
struct cells cells_without(struct cells cells, struct cells others);
unsigned int cells_count(struct cells cells);

/* Both go grid by grid. The first removes a cell, or returns false; the other returns a count. */
bool cells_take(struct cells *cells, struct panel_cell *cell);
unsigned int cells_list(struct cells cells, struct panel_cell *list);

/* The body gets each cell of a copy of @set in each.cell. */
#define for_each_cell(set)								\
	for (struct cell_walk each = { .left = (set) }; cells_take(&each.left, &each.cell);)

struct cell_walk {
	struct cells left;
	struct panel_cell cell;
};

/* Segments a to g are 0 to 6. A wide digit's others follow the point, from g's right half on. */
#define SEGMENT_POINT	7
#define SEGMENT_G2	8
#define LIGHT_NAME_SIZE	24

enum light_kind { LIGHT_UNKNOWN, LIGHT_NOTHING, LIGHT_SEGMENT, LIGHT_COLON, LIGHT_ICON };

#define LIT_KINDS	(BIT(LIGHT_SEGMENT) | BIT(LIGHT_COLON) | BIT(LIGHT_ICON))

/* Something that the user can see */
struct light {
	enum light_kind kind;
	u8 digit;			/* from 0: a segment's, or the one that a colon follows */
	u8 segment;
	char name[LIGHT_NAME_SIZE];	/* of an icon */
};

struct map {
	const struct ledkey_chip *chip;
	bool has_flag;			/* only the mode that needs a flag may be used */
	unsigned int num_digits;
	struct light lights[LEDKEY_MAX_GRIDS][LEDKEY_MAX_SEGMENTS];
	struct panel_key keys[PANEL_MAX_KEYS];
	unsigned int num_keys;
};

/* Digits as seg7_draw() takes them, below a caption */
struct drawing {
	const char *caption;
	u8 patterns[PANEL_MAX_DIGITS];
	unsigned int count;
	u32 colons;
};

/* The patterns of 0 to 9, A, b, C, d, E and F */
extern const u8 hex_glyphs[16];

static inline struct light segment_light(unsigned int digit, unsigned int segment)
{
	return (struct light) { .kind = LIGHT_SEGMENT, .digit = digit, .segment = segment };
}

static inline struct light colon_light(unsigned int digit)
{
	return (struct light) { .kind = LIGHT_COLON, .digit = digit };
}

/* A segment has one cell, so the cell that it had becomes unknown. */
void map_set(struct map *map, struct panel_cell cell, struct light light);

/* The cells whose kind has its bit in @kinds; and those that light @light */
struct cells map_cells(const struct map *map, unsigned int kinds);
struct cells map_cells_of(const struct map *map, struct light light);

bool map_has(const struct map *map, struct light light);

/* The cells that show 12:34, or as much of 1234567890 as there are digits */
struct cells map_cells_of_time(const struct map *map);

/* What the digits and colons look like when @lit are */
struct drawing map_draw(const struct map *map, struct cells lit);

/* Whether @mode may be used, and has every cell that is known to light something */
bool map_fits(const struct map *map, const struct ledkey_mode *mode);

/* Of the modes that fit, the one with the most grids */
const struct ledkey_mode *map_mode(const struct map *map);

/* The unknown cells of @mode; none if it does not fit */
struct cells map_unknown(const struct map *map, const struct ledkey_mode *mode);

/* A panel's keys and lights, without the icons' names */
const struct map *map_of_panel(const struct panel *panel);

/* Gives @panel the map's keys, and its lights on the cells that @panel does not use yet. */
void map_to_panel(const struct map *map, struct panel *panel);

/* Takes "2c", "2.", "2:", "colon" or an icon's name. Returns NULL, or what is wrong with it. */
const char *light_parse(const struct map *map, const char *word, struct light *light);

/* "the point of digit 2" */
const char *light_describe(const struct map *map, struct light light);

/* wires.c: A chip on two or three GPIO lines, driven by the driver's own bit-bang engine. */

/* Several times what the slowest line in the field needs to rise */
#define SETTLE_US	1000

/* Slower than any chip asks for, since the clock too rises through a pull-up */
#define PROBE_HZ	20000

struct wire {
	struct pin pin;
	int fd;			/* of the line's request, or -1 */
	bool was_output;	/* before it was requested */
	bool no_pull_up;	/* on two wires: it does not rise by itself */
	bool push_pull;		/* it is driven high, and not only released */
};

struct wires {
	struct ledkey_bitbang bb;
	struct wire all[PANEL_LINES];
	unsigned int count;		/* 2 or 3 */
	const struct wire *failed;	/* the first line on which a call has failed */
	int error;			/* that call's errno */
};

static inline struct pins pins_of(struct panel *panel)
{
	return (struct pins) { panel->pins, panel_num_lines(panel) };
}

/* Says which of @pins may be a boot loader's outputs, and would then be left floating. */
void wires_warn_of_hidden_outputs(const struct pins *pins);

/* Takes the lines, idle, or none of them. A two-wire data line is open drain. */
int wires_request(struct wires *wires, struct pins pins, enum gpio_drive clock_drive);

/*
 * Finds out which of two requested lines lack a pull-up. Silent; returns NULL, or that the two
 * are joined or one is held low. Without @may_drive_high, a lack counts as held low.
 */
const char *wires_find_pull_ups(struct wires *wires, bool may_drive_high);

/*
 * From here on, drives both of two lines high if they are a TV box's, as its Android driver does:
 * a pull-up there may be too weak. Elsewhere a module may pull up to 5 V, and nothing changes.
 */
void wires_drive_as_vendor(struct wires *wires);

/* All three steps, for a panel's lines. After a failure none is held. */
int wires_request_to_light(struct wires *wires, struct panel *panel);

/* Lines that were inputs become inputs again; the others stay idle. */
void wires_release(struct wires *wires);

/* Sets the engine up; call it again for another wire. @hz may be 0, for the wire's default. */
struct ledkey_bus *wires_bus(struct wires *wires, const struct ledkey_wire *wire, u32 hz);

/* Exchanges clock and data, which must be idle and open drain. */
void wires_swap(struct wires *wires);

/* Goes on with clock and data alone, as open drain. The strobe stays idle until the release. */
void wires_drop_strobe(struct wires *wires);

/* The engine's callbacks cannot fail. This returns -1, after a message, if one has. */
int wires_check(const struct wires *wires);

/* listen.c */

enum heard {
	HEARD_NOTHING,
	HEARD_DATA_LOW,
	HEARD_ACK,
	HEARD_FD612,
	HEARD_FD658,
	HEARD_TM1650,
	HEARD_THREE_WIRE,
};

/* Only reads keys, so it leaves the picture alone. Without a pull-up nothing can be heard. */
enum heard listen_to_chip(struct wires *wires);

/* Whether each would light for the other's commands */
bool chips_take_same_commands(const struct ledkey_chip *a, const struct ledkey_chip *b);

/* lit-chip.c */

/* What the panel shows; all of the cells must be in @mode. */
struct scene {
	const struct ledkey_mode *mode;
	struct cells steady;
	struct cells blinking;
};

struct lit_chip {
	struct wires *wires;
	struct ledkey_link link;
	struct scene scene;
	unsigned int blinks;	/* how often the blinking cells have changed; even is lit */
	int64_t blink_ms;	/* when they next do */
	u64 held;		/* a bit for the scan code of each key that is down */
	u64 presses;		/* and of each that went down and has not been reported */
	unsigned int bad_polls;	/* in a row */
};

enum lit_event { LIT_LINE, LIT_KEY, LIT_ENDED };

/* @hz may be 0, for the chip's default. */
void lit_start(struct lit_chip *lit, struct wires *wires, const struct ledkey_chip *chip, u32 hz);

/* Returns 0, or the error of ledkey_link_show(), after which a panel may be lit all the same. */
int lit_show(struct lit_chip *lit, const struct scene *scene);

/*
 * Waits for a line on @console or, unless @key is NULL, for a press, whose row and column it
 * fills in. LIT_ENDED is the console's end, or a failed line after a message.
 */
enum lit_event lit_wait(struct lit_chip *lit, struct console *console, struct panel_key *key);

/* Leaves the panel dark, if anything was shown. After this, lit_wait() only waits. */
void lit_stop(struct lit_chip *lit);

/*
 * dialogue.c:
 * Questions and answers. The answers are all of the wizard's state: to resume, or to take one
 * back, it is run from the start, and the answers that are kept are given again unseen.
 */

/* What a question returns after "back", to be passed up like any failure */
#define DIALOGUE_BACK	(-2)

#define MAX_DRAWINGS	9

struct answer {
	const char *topic;	/* of its question */
	const char *text;
	unsigned int line;	/* in the file that was loaded, or 0 */
};

struct answers {
	const char *path;
	const char *subject;		/* the chip and its lines; another's file is refused */
	const char *older_subject;	/* or NULL. A file about this makes it the subject. */
	struct answer *all;		/* oldest first */
	size_t count;
};

/*
 * Both return 0, or -1 after a message. Opening reads the file, or makes it. With @restart its
 * answers are dropped, but a file that is not the wizard's is refused all the same.
 */
int answers_open(struct answers *answers, bool restart);
int answers_save(const struct answers *answers);

/* Trims an answer, and puts it into lower case, in place. */
char *answer_normalise(char *text);

struct question {
	const char *topic;	/* its word in the file of answers; NULL if it is not kept there */
	struct scene scene;	/* without a mode, no chip is lit */
	const char *text;
	struct drawing drawings[MAX_DRAWINGS];	/* follow the text, as far as they have digits */
	bool legend;		/* then draw the letters of the segments */
	const char *footer;	/* then this, or NULL */
	const char *fallback;	/* the answer that Enter alone gives, or NULL */
	bool takes_keys;	/* a press on the panel is the answer "ROW.COLUMN" */
	/* Takes a normalised answer and @result. Returns NULL, or what is wrong with it. */
	const char *(*parse)(const char *answer, void *result);
	void *result;
};

struct dialogue {
	struct lit_chip lit;
	struct console console;
	struct answers answers;
	size_t next;		/* how many answers this run has used */
	const char *last_text;	/* of the question that was shown last, or NULL */
	struct scene last_scene;
	bool bus_warned;	/* the user has been told that the chip does not answer */
};

/* Returns 0 once @question->parse has taken an answer; otherwise DIALOGUE_BACK or -1. */
int dialogue_ask(struct dialogue *dialogue, const struct question *question);

/*
 * The same with a choice of @words, a list that ends with NULL, in place of a parser. The start
 * of a word will do. Returns its index.
 */
int dialogue_choose(struct dialogue *dialogue, const struct question *question,
		    const char *const *words);

/* The same for yes, which returns 1, or no, which returns 0 */
int dialogue_confirm(struct dialogue *dialogue, const struct question *question);

/* A line for the user, unless old answers are still being given again */
__printf(2, 3) void dialogue_say(const struct dialogue *dialogue, const char *format, ...);

/* keep.c: Hands the wizard's panel to the driver. */

enum kept { KEPT_NOT_ATTACHED, KEPT_UNTIL_RESTART, KEPT_INSTALL_FAILED, KEPT_INSTALLED };

/* Attaches @panel, whose pins are @box's, and offers to install it. It says what went wrong. */
enum kept attach_and_offer_to_keep(struct dialogue *dialogue, struct box *box,
				   const struct panel *panel);

/*
 * loan.c:
 * Pins that are borrowed from a panel's driver, or from its own bus, and then given back.
 */

/* All zeroes, then loan_take() */
struct loan {
	struct {
		struct unbound_device *all;
		size_t count;
	} devices;
	pid_t guard;		/* binds them again if this process dies, even of SIGKILL */
	int guard_pipe;
};

/* Silent: NULL if each of @pins is free or can be borrowed, and otherwise who has it */
const char *loan_refusal(struct box *box, const struct pins *pins);

/* Frees @pins, or touches nothing. Request them only after this. Returns -1 after a message. */
int loan_take(struct loan *loan, struct box *box, const struct pins *pins);

/* Release the lines first. Without a loan this does nothing. Returns -1 after a message. */
int loan_return(struct loan *loan);

/* steps.h: The wizard's steps. Each returns 0 or more, or what dialogue_ask() failed with. */

/* What the user sees. With SEEN_OTHER the chip and the pins are right, but not the layout. */
enum seen { SEEN_LAYOUT, SEEN_OTHER, SEEN_NOTHING };

/*
 * Offers the catalogue's wirings whose pins are free, and tries those that the user allows. It
 * leaves no line requested, but @loan is the caller's to return. Returns SEEN_LAYOUT or
 * SEEN_OTHER, with the wiring in @found, or -1 after a message.
 */
int offer_wirings(struct dialogue *dialogue, struct box *box, struct loan *loan,
		  struct known_wiring *found);

/* Shows 12:34 in @wirings, which all have the pins of @wires. Returns enum seen, or -1. */
int ask_what_is_seen(struct dialogue *dialogue, struct wires *wires,
		     const struct known_wirings *wirings, enum heard heard,
		     struct known_wiring *found);

/*
 * Maps the lit chip into the digits, icons and keys of @panel, which has none. The user may choose
 * to add to those of @bound, unless that is NULL. Returns enum seen, or -1.
 */
int interview_run(struct dialogue *dialogue, struct panel *panel, const struct panel *bound);

/* Ways to find the digits, from the fewest answers to the most */
enum method { METHOD_SHAPE, METHOD_STEPS, METHOD_WALK };

/* Digits that each have one line in common, and their segments in one order */
struct regular {
	bool transposed;		/* the commons are segment lines, not grids */
	const struct ledkey_mode *mode;	/* one with steps 0 to 6 */
	u8 steps[SEGMENT_POINT];	/* the line of each of the segments a to g */
	u8 commons[PANEL_MAX_DIGITS];	/* the line of each digit, leftmost first */
};

enum task { TASK_MAP_ALL, TASK_ADD_ICONS, TASK_ADD_KEYS };

struct interview {
	struct dialogue *dialogue;
	const struct panel *bound;	/* whose layout may be added to, or NULL */
	enum task task;
	struct map map;
	enum method method;
	struct regular regular;
};

/* Maps regular digits, or moves the method on to METHOD_WALK. */
int ask_regular_digits(struct interview *interview);

/* Where such a digit would have its point */
struct panel_cell regular_point(const struct regular *regular, unsigned int digit);

/* Asks about every unknown cell in turn, until each digit has its segments. */
int ask_each_cell(struct interview *interview);

/* Finds the points, colons and icons among the unknown cells of @mode; returns how many cells. */
int ask_lights(struct interview *interview, const struct ledkey_mode *mode);

int ask_keys(struct interview *interview);

/* Says nothing of any other key. */
void warn_of_power_key(const struct dialogue *dialogue, const struct panel_key *key);

#endif
