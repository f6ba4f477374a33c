/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDKEYCTL_H
#define LEDKEYCTL_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "attach/attach.h"
#include "catalogue/catalogue.h"

/*
 * command.c:
 * A command's struct gives its option parsing and its --help, which the bash completion reads.
 * Its description is in ledkeyctl.1.
 */

#define ANY_NUMBER	INT_MAX

/* Every command also has -h and --help. */
struct command_option {
	const char *name;	/* without the dashes */
	char letter;		/* the short form, or 0 */
	const char *value;	/* NULL if it takes none; bash completes FILE, DIR, PANEL and a|b */
	const char *help;	/* one phrase, without a capital or a full stop */
};

#define OPTIONS(...)	((const struct command_option[]) { __VA_ARGS__, {} })

/* The body gets each of @options, which may be NULL, in a variable called option. */
#define for_each_option(options) \
	for (const struct command_option *option = (options); option && option->name; option++)

struct given_option {
	const struct command_option *option;
	const char *value;
};

/* A command line that has been checked against its command */
struct arguments {
	const struct command *command;
	char **operands;		/* ends with NULL */
	int num_operands;
	struct given_option *given;	/* in order */
	int num_given;
	char **argv;			/* as main() got it */
};

struct command {
	const char *name;
	const char *operands;		/* as the usage line shows them, or NULL */
	int min_operands;
	int max_operands;
	const char *summary;		/* an imperative, without a capital or a full stop */
	const struct command_option *options;	/* from OPTIONS(), or NULL */
	/* Returns the exit status. A negative value, as from fail(), is status 1. */
	int (*run)(const struct arguments *arguments);
};

void command_register(const struct command *command);

#define REGISTER_COMMAND(variable)						\
	static __attribute__((__constructor__)) void register_##variable(void)	\
	{									\
		command_register(&(variable));					\
	}									\
	struct command

/* Sorted by name */
extern struct commands {
	const struct command **all;
	size_t count;
} commands;

/* The last value given for an option: "" if it takes none, NULL if it was not given */
const char *option_value(const struct arguments *arguments, const char *name);

static inline bool option_given(const struct arguments *arguments, const char *name)
{
	return option_value(arguments, name);
}

/* Reports a wrong command line, points to the command's help, and exits with EXIT_USAGE. */
__printf(2, 3) __attribute__((__noreturn__))
int usage_error(const struct arguments *arguments, const char *format, ...);

/* These exit as usage_error() does. An option that was not given is 0, or @usual. */
unsigned long option_count(const struct arguments *arguments, const char *name, unsigned long most);
long option_ms(const struct arguments *arguments, const char *name, long usual);

/* Both exit. */
__attribute__((__noreturn__)) void help_overview(void);
__attribute__((__noreturn__)) void help_command(const struct command *command);

/* choose.c: Which panel a command is for, and why it may not be usable. */

#define PANEL_OPTION \
	{ "panel", 'p', "PANEL", "the panel's name or its /dev/ledkeyN, if there are several" }

/* Like displays_find(), but finding none is reported and returns -1. */
int find_panels(struct displays *displays);

/* The one that --panel or LEDKEY_PANEL names, or else the only one that fits. Reports NULL. */
const struct display *choose_panel(const struct arguments *arguments, enum need need);

/* The same as a handle with @flags, which lasts until the command ends */
struct ledkey *open_panel(const struct arguments *arguments, enum need need, unsigned int flags);

/* Reports errno for an attempt to @action, such as "set the brightness of", and returns -1. */
int panel_error(const struct display *display, const char *action);

/* Reports ledkey_error(), and returns -1. */
int library_error(void);

/* Says what may keep a write from being seen. Returns -1 if it cannot reach the chip. */
int check_visible(const struct display *display);

/* led.c: An LED's brightness, trigger and trigger settings. A failure is silent: -1, and errno. */

struct led_state {
	const char *folder;
	unsigned long brightness;
	char trigger[DISPLAY_NAME_SIZE];	/* NO_TRIGGER if it has none */
	struct strings names, values;		/* of the trigger's settings */
};

/* Reads the brightness and the trigger, but no settings. */
int led_read(struct led_state *state, const char *folder);

/* Reads all of the state and ends the trigger; and undoes that. */
int led_take(struct led_state *state, const char *folder);
int led_give_back(const struct led_state *state);

/* Writes one of a trigger's files. Without root, it first waits a while for the right to. */
int led_write_setting(const char *folder, const char *name, const char *value);

/*
 * present.c:
 * What show and number share: a layer for one text, or for each line of standard input.
 */

#define FOR_OPTION	{ "for", 'f', "SECONDS", "show it for this long only" }
#define BLINK_OPTION	{ "blink", 'b', NULL, "blink, until --for or a signal ends it" }
#define AT_OPTION	{ "at", 'a', "POSITION", "start at this digit, counted from 0" }
#define WIDTH_OPTION	{ "width", 'w', "N", "write N digits, and leave the others" }

/* It may hold any byte, and has a NUL after it. */
struct line {
	char text[LINE_SIZE];
	size_t len;
};

/* A command's own part */
struct presenter {
	const struct arguments *arguments;	/* its operands are the text, or "-" */
	struct ledkey *panel;			/* once present() has chosen it */
	struct ledkey_format format;		/* present() adds the digits to its flags */
	struct ledkey_face face;		/* those digits */
	/* Changes a line into what is to show, or is NULL. Returns -1 after a message. */
	int (*adapt)(struct presenter *presenter, struct line *line);
	unsigned long rounds;	/* if not 0, the last line is shown this often, and then goes */
	long round_ms;		/* how long each time; @adapt sets it */
};

/* Returns the command's status. */
int present(struct presenter *presenter);

void line_set(struct line *line, const char *text);

/* wiring-options.c: The options that make a struct wiring_choice. */

/* Like OPTIONS(), with those that wiring_read_options() reads after the command's own */
#define OPTIONS_AND_WIRING(...)									\
	OPTIONS(__VA_ARGS__,									\
		{ "soc", 0, "NAME", "the box's SoC or family, as in s905x3, gxl, rk3328 or h6" }, \
		{ "pins", 0, "vendor|mainline", "whose kernel the pin numbers were written for" }, \
		{ "clk", 0, "PIN", "use this clock pin: a pad, as GPIOA_15, or LABEL:OFFSET" }, \
		{ "data", 0, "PIN", "use this data pin" },					\
		{ "stb", 0, "PIN", "use this strobe pin" })

/* Sets all of @choice but its box. Returns 0, or -1 after a message. */
int wiring_read_options(struct wiring_choice *choice, const struct arguments *arguments);

/*
 * rewire.c:
 * The overlay of @panels with the pins of @choice, which has a box and is changed. Without any it
 * is the overlay itself, if that is for the box. NULL after a message.
 */
const void *rewire(const struct panels *panels, struct wiring_choice *choice);

/* request.c: What attach and install do alike, from the command line to a lit panel. */

#define REQUEST_OPTIONS(...)									\
	OPTIONS_AND_WIRING({ "name", 0, "NAME", "call the panel NAME, as a second panel needs" }, \
			   { "replace", 0, NULL,						\
			     "take the pins from a panel's driver or an empty bus" },		\
			   __VA_ARGS__)

/* Returns 0 or EXIT_USAGE. */
int request_check(const struct arguments *arguments);

/*
 * Lists the panels that the operand names, with pins of the system's box. Who holds those is not
 * checked. A box without a tree or controllers becomes the overlay's. Returns -1 after a message.
 */
int request_panels(const struct arguments *arguments, struct root *root, struct system *system,
		   struct panels *panels);

/* Attaches a panel, and says which it replaces but for those of @told. */
int request_attach(struct system *system, struct panel *panel, const struct panels *told);

/* Waits for the clock on a panel that has just been attached, and says what there is to see. */
int request_tell_lit(const struct panel *panel);

/* import-exec.c in ledkeyctl, and import-run.c in ledkey-import */

int run_import(const struct arguments *arguments);

#endif
