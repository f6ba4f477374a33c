/* SPDX-License-Identifier: GPL-2.0-only */
/* What the project's own programs may use besides ledkey.h. Nothing here prints or exits. */
#ifndef LIBLEDKEY_H
#define LIBLEDKEY_H

#include <linux/input-event-codes.h>
#include <sys/types.h>

#include "core/font.h"
#include "core/ioctl.h"
#include "ledkey.h"
#include "lib/lib.h"

/* display.c: The panels that the driver is bound to, as sysfs shows them. */

#define LEDS_FOLDER		"/sys/class/leds"
#define DISPLAY_NAME_SIZE	64
#define DISPLAY_PATH_SIZE	96
#define NO_TRIGGER		"none"

/* One of a panel's other LEDs */
struct display_icon {
	char name[DISPLAY_NAME_SIZE];		/* after the display's name and colons: "usb" */
	char folder[DISPLAY_PATH_SIZE];
	char function[DISPLAY_NAME_SIZE];	/* as its node has it; may be empty */
	u32 colon;				/* for a colon, its bit of the face's colons */
};

struct display {
	char name[DISPLAY_NAME_SIZE];		/* of its LED device: "display" */
	char folder[DISPLAY_PATH_SIZE];		/* that device, with message and the other files */
	ino_t inode;				/* of the folder; it changes with each bind */
	char chip[DISPLAY_NAME_SIZE];		/* "fd668" */
	char bus[DISPLAY_NAME_SIZE];		/* "2wire", "3wire", "spi" or "i2c" */
	char device[DISPLAY_NAME_SIZE];		/* the bound device's name on that bus */
	char text_node[DISPLAY_PATH_SIZE];	/* "/dev/ledkey0"; empty without digits */
	char event_node[DISPLAY_PATH_SIZE];	/* empty without keys or the evdev module */
	char input_folder[2 * DISPLAY_PATH_SIZE];	/* in sysfs; empty without keys */
	unsigned int digits;
	struct ledkey_face face;		/* the digits again, with points and colons */
	unsigned int max_brightness;
	struct display_icon *icons;		/* sorted by name; the colon is one of them */
	size_t num_icons;
};

struct displays {
	struct display *all;
	size_t count;
	bool is_short;		/* memory ran out, and some are missing */
};

/* Finds all whose probe has ended, sorted by name. */
void displays_find(struct displays *displays);
void displays_free(struct displays *displays);

/* The icon of that name, or NULL */
const struct display_icon *display_icon(const struct display *display, const char *name);

/*
 * Walks through the icon of that name, or else through all that have it as their function. @after
 * is NULL at first, and finding none then sets the error.
 */
const struct display_icon *display_next_icon(const struct display *display, const char *name,
					     const struct display_icon *after);

/* False once it has been unbound, even if a panel of its name is there again */
bool display_is_bound(const struct display *display);

/*
 * The file "trigger" of a panel's LED, to be freed. NULL if the kernel has no triggers, or the
 * panel is gone or not ready. Read that file in no other way.
 */
char *led_triggers(const char *folder);

/* Ends any trigger, and sets the brightness. A failure returns -1 and sets errno. */
int led_set(const char *folder, unsigned long brightness);

/* Fills in the active trigger or NO_TRIGGER, and returns whether there is one. */
bool led_read_trigger(const char *folder, char trigger[DISPLAY_NAME_SIZE]);

/* Rounds up, so that only 0% is dark. */
unsigned long led_level_of_percent(unsigned long percent, unsigned long highest);

/* fit_cells() for all of its digits */
size_t display_cells(const struct display *display, const char *text);

/* By its node, or by its name with any colour or number: "wlan", "green:wlan-1", "wlan_1" */
bool icon_has_function(const struct display_icon *icon, const char *function);

/* One row of the file "pins" */
struct display_pin {
	char line[8];		/* "clk", "data" or "stb" */
	char label[128];	/* its controller's, as a gpiochip */
	unsigned int offset;	/* in that controller */
	unsigned int flags;	/* as in a GPIO specifier */
	char node[256];		/* the path of the node that its specifier points to, or empty */
	unsigned int numbers[2];	/* of the specifier: the line, or a bank and a line */
	unsigned int num_numbers;
};

#define DISPLAY_MAX_PINS	3

/* Returns their count, which is 0 on SPI and I2C. */
unsigned int display_read_pins(const struct display *display,
			       struct display_pin pins[DISPLAY_MAX_PINS]);

/* error.c: What ledkey_error() tells. */

/* Sets errno too, and returns -1. */
__printf(2, 3) int set_error(int error, const char *format, ...);
void add_error_choice(const char *name, bool is_first);

/* Sets it from errno for an attempt to @action, such as "write to", and returns -1. */
int display_error(const struct display *display, const char *action);

/* choose.c: Which panel is meant. */

enum need { NEED_NOTHING, NEED_DIGITS, NEED_ICONS, NEED_KEYS };

/* @name is a display's name, or its text node with or without /dev/. May return NULL. */
const struct display *displays_named(const struct displays *displays, const char *name);

/* The first with digits, or else the first at all, that is not among @taken; or NULL */
const struct display *displays_first(const struct displays *displays,
				     const struct display *const *taken, size_t num_taken);

/* These set the error unless there is a panel, or unless this one has what is needed. */
int displays_check(const struct displays *displays);
int display_check(const struct display *display, enum need need);

/*
 * The one that @name or else LEDKEY_PANEL names, or else the only one that has what is needed.
 * NULL sets the error, which says @how to choose among several.
 */
const struct display *displays_choose(const struct displays *displays, const char *name,
				      enum need need, const char *how);

/* font.c: A panel's font. A failure returns -1 and sets errno. */

int font_read(struct ledkey_font *font, const struct display *display);
int font_write(const struct ledkey_font *font, const struct display *display);

/* fit.c: Numbers, times and texts, made to suit a panel's digits, points and colons. */

/* Enough for any text that stands still on a panel */
#define FIT_SIZE	128

/* What follows a scrolling text, so that its end does not touch its start */
#define FIT_SCROLL_GAP	"   "

#define AS_WRITTEN	(-1)

enum fit { FIT_DONE, FIT_OVERFLOW, FIT_NO_NUMBER };

/* By the driver's own fold: the face's digits if the text fits, and more if it scrolls */
size_t fit_cells(const struct ledkey_face *face, const char *text, size_t len);

/* Puts as many blanks before @text as it has room for. Returns false if it would scroll. */
bool fit_right(const struct ledkey_face *face, const char *text, char fitted[FIT_SIZE]);

/*
 * @value is a decimal number, or a time such as 4:59 or 1:04:59; @unit may be empty. It has
 * @decimals, or with AS_WRITTEN its own, and with @zeros it is padded with those. What does not
 * fit goes in this order: decimals, or the seconds and minutes after hours (1h04, 12h); then the
 * unit from its end. On FIT_OVERFLOW, @fitted is "HI" or "LO".
 */
enum fit fit_number(const struct ledkey_face *face, const char *value, int decimals,
		    const char *unit, bool zeros, char fitted[FIT_SIZE]);

/* handle.c, digits.c and keys.c: The handle of ledkey.h. A failure sets the error. */

/* The driver takes a line of less than a page, and no page is smaller than this. */
#define LINE_SIZE	4096

#define NO_SCAN_CODE	(-1)

struct ledkey {
	struct display display;		/* a copy, whose icons are those below */
	bool is_temporary;
	int node;			/* the text node, or -1 while the handle shows nothing */
	struct ledkey_span span;	/* the digits that it writes to */
	int keys;			/* the event node, or -1 */
	int scan_code;			/* of the key whose event comes next */
	bool has_lost_keys;		/* since they were not read in time */
	int64_t pressed_ms[KEY_CNT];
	struct display_icon icons[];
};

/* ledkey_open() for a panel that has been found already */
struct ledkey *handle_open(const struct display *display, unsigned int flags);

/* Takes the handle's place among the layers now, and not with its first text. */
int handle_open_layer(struct ledkey *panel);

/* Checks @format, and gives the digits that it takes. */
int handle_face(const struct ledkey *panel, const struct ledkey_format *format,
		struct ledkey_face *face);

/* ledkey_show() for a text that may hold a NUL */
int handle_show(struct ledkey *panel, const char *text, size_t len,
		const struct ledkey_format *format);

/* The text that ledkey_show_value() shows, and its result */
int handle_fit_value(const struct ledkey *panel, const char *value, int decimals, const char *unit,
		     const struct ledkey_format *format, char fitted[FIT_SIZE]);

int display_key_codes(const struct display *display, int *codes, size_t room);

/* layers.c: Who has a panel's digits now. A failure returns -1 and sets errno. */

enum layer_kind {
	LAYER_NONE,
	LAYER_CLOCK,
	LAYER_LASTING,
	LAYER_HOLDER,
	LAYER_TEMPORARY,
};

/* A panel's file of that name */
struct layers {
	enum layer_kind top;	/* who has the digits */
	pid_t pid;		/* who opened that layer; 0 for nobody, or a hidden process */
	int64_t lasting_ms;	/* when the lasting text was written, by monotonic_ms(); or -1 */
};

/* Returns the file, open for layers_read_fd() and for a poll() of POLLPRI, or -1. */
int layers_open(const struct display *display);

/* A panel that has gone has LAYER_NONE. */
int layers_read_fd(int fd, struct layers *layers);
struct layers layers_read(const struct display *display);

/* The driver's word, or "none" */
const char *layer_kind_name(enum layer_kind kind);

/* For people: "a temporary text" */
const char *layer_kind_description(enum layer_kind kind);

#endif
