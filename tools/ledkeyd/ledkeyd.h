/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDKEYD_H
#define LEDKEYD_H

#include <linux/compiler.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/types.h>
#include <time.h>

#include "lib/lib.h"
#include "libledkey/libledkey.h"

/* config.c: The settings of ledkey.conf. */

#define CONFIG_PATH		LEDKEY_SYSCONFDIR "/ledkey.conf"
#define CONFIG_MAX_LEVEL	255
#define CONFIG_MAX_SECTIONS	8
#define CONFIG_MAX_PANELS	(CONFIG_MAX_SECTIONS + 1)
#define CONFIG_MAX_PAGES	16
#define CONFIG_MAX_ICONS	32
#define CONFIG_MAX_KEYS		32
#define CONFIG_NAME_SIZE	64
#define CONFIG_TRIGGER_SIZE	52
#define CONFIG_TEXT_SIZE	256

enum colon_style { COLON_BLINK, COLON_STEADY, COLON_OFF };
enum page_kind { PAGE_TIME, PAGE_DATE, PAGE_TEMPERATURE, PAGE_LOAD, PAGE_ADDRESS, PAGE_FILE,
		 PAGE_SECONDS, NUM_PAGE_KINDS };
enum icon_source { ICON_KEEP, ICON_OFF, ICON_ON, ICON_WIRED, ICON_WIRELESS, ICON_USB, ICON_SD,
		   ICON_TRIGGER, NUM_ICON_SOURCES };
enum key_action { ACTION_NONE, ACTION_NEXT_PAGE, ACTION_BRIGHTER, ACTION_DIMMER, ACTION_DARK };
enum level_unit { LEVEL_KEEP, LEVEL_STEPS, LEVEL_PERCENT };

struct page {
	enum page_kind kind;
	unsigned int seconds;	/* 0 for the configuration's page_seconds */
};

struct page_list {
	size_t count;
	struct page pages[CONFIG_MAX_PAGES];
};

struct level {
	enum level_unit unit;
	unsigned int value;
	unsigned int line;
};

/* In minutes since midnight; empty if both are equal */
struct period {
	unsigned int from;
	unsigned int until;
};

struct icon_role {
	unsigned int source;
	char trigger[CONFIG_TRIGGER_SIZE];	/* empty but for ICON_TRIGGER */
};

struct icon_rule {
	char name[CONFIG_NAME_SIZE];
	struct icon_role role;
	unsigned int line;
};

struct key_rule {
	int code;
	unsigned int action;
	unsigned int line;
};

/* One panel's. A choice is kept as its keyword's index: an enum above, or a truth value. */
struct config {
	unsigned int panel_on;
	char device[CONFIG_TEXT_SIZE];
	unsigned int device_line;	/* of that setting, or of the heading */
	unsigned int twelve_hours;
	unsigned int colon;
	struct page_list pages;
	unsigned int page_seconds;
	unsigned int month_first;
	unsigned int fahrenheit;
	char temperature_file[CONFIG_TEXT_SIZE];
	char file[CONFIG_TEXT_SIZE];
	char font[CONFIG_TEXT_SIZE];
	struct level brightness;
	struct period dim;
	struct level dim_brightness;
	char boot_word[CONFIG_TEXT_SIZE];
	unsigned int boot_seconds;
	char shutdown_word[CONFIG_TEXT_SIZE];
	unsigned int message_timeout;	/* 0 for never */
	unsigned int icons_on;
	size_t num_icon_rules;
	struct icon_rule icon_rules[CONFIG_MAX_ICONS];
	size_t num_key_rules;
	struct key_rule key_rules[CONFIG_MAX_KEYS];
};

/* A whole file: the lines above any section, and then each section, with its name as device */
struct config_list {
	const char *path;
	struct config *all;
	size_t count;
};

extern const struct config config_defaults;

/* Reports each wrong line, and then returns false and leaves @configs as they were. */
bool config_parse(struct config_list *configs, const char *path, char *text, size_t len);

/* The same for a file. Without @path it reads CONFIG_PATH, which need not exist. */
bool config_load(struct config_list *configs, const char *path, bool is_quiet);

/* A message about one line of the file. Returns false. */
__printf(3, 4)
bool config_report(const struct config_list *configs, unsigned int line, const char *format, ...);

/* Prints every setting in a form that reads back the same. */
void config_print(const struct config_list *configs, FILE *out);

/* moment.c: One reading of the clocks, and when the next is due. */

struct moment {
	struct timespec wall;
	struct tm local;
	bool is_set;		/* false while nothing has set the system's clock */
	int64_t ms;		/* on the monotonic clock, so that no step stretches a duration */
	int64_t wake_ms;
};

/* Reads the zone's files too, once a minute and if @zone_has_changed. */
void moment_take(struct moment *now, int zone_watcher, bool zone_has_changed);

/* Asks for another pass at @ms at the latest. */
void moment_wake_at(struct moment *now, int64_t ms);

/* The same for the wall clock's next multiple of @beat_ms, which divides a second */
void moment_wake_on_beat(struct moment *now, int beat_ms);

/* events.c: The daemon's one place of sleep. */

/* The last are the panels' files "layers" and their keys, which the caller fills in. */
enum waker { WAKER_SIGNAL, WAKER_MINUTE, WAKER_ZONE, WAKER_DEVICES, WAKER_LINKS, WAKER_LAYERS,
	     WAKER_KEYS = WAKER_LAYERS + CONFIG_MAX_PANELS,
	     NUM_WAKERS = WAKER_KEYS + CONFIG_MAX_PANELS };

/* In rising order of what must be done */
enum event { EVENT_TICK, EVENT_SURVEY, EVENT_RELOAD, EVENT_STOP };

struct events {
	struct pollfd wakers[NUM_WAKERS];
	bool wants_links;
};

void events_open(struct events *events);
void events_want_links(struct events *events, bool wanted);

/* Sleeps until the next minute, the moment's wake-up, the end of a child or another event. */
enum event events_wait(struct events *events, bool lacks_panel, const struct moment *now);

/* icons.c: The icons. Each is written only when what it should be has changed, as in leds.h. */

/* All zeroes is the state before any write. */
struct icon_state {
	struct icon_role wanted;
	struct icon_role set;
	bool lit;
	bool reported;	/* that the kernel lacks the wanted trigger */
};

/* By the icon's name or by its function */
bool icon_suits_rule(const struct display_icon *icon, const struct icon_rule *rule);

/* In each of these, @states has an entry for each of the display's icons. */
void icons_choose(struct icon_state *states, const struct config *config,
		  const struct display *display);
void icons_update(struct icon_state *states, const struct display *display, unsigned int lit);
void icons_stop(struct icon_state *states, const struct display *display);

/* Returns a bit for each source that an icon follows. */
unsigned int icons_sources(const struct icon_state *states, const struct display *display);

/* Returns those of these bits that are lit now, for icons_update(). */
unsigned int icons_read_sources(unsigned int sources);

/* Loads the module of each trigger that the settings name. */
void icons_load_triggers(const struct config_list *configs);

/* keys.c: The keys. The driver polls them while they are open, so only a setting opens them. */

/* All zeroes is closed. */
struct keys {
	struct ledkey *handle;
	int reported;		/* the errno that was logged last */
};

bool display_has_key(const struct display *display, int code);

/* Opens them if one that the panel has is given an action, and closes them otherwise. */
void keys_choose(struct keys *keys, const struct config *config, const struct display *display);
void keys_close(struct keys *keys);

/* Takes one event at most, and never waits. */
enum key_action keys_take_action(struct keys *keys, const struct config *config);

/*
 * leds.c:
 * The brightness and the colon. Each is written only when what it should be has
 * changed, so a user's own setting lasts until then. All zeroes is the state before any write.
 */

struct brightness {
	bool started;
	int imposed;		/* the level that the configuration has imposed, or -1 */
	unsigned int own;	/* the level to go back to after that */
	bool is_dark;		/* by a key; until that ends, changes go to this level: */
	unsigned int lit_level;
};

struct colon {
	bool started;
	enum colon_style style;
	bool blinks_by_hand;
	bool lit;
};

/* Reports errno, unless that was the last one reported. */
void report_failure(const char *folder, const char *name);

/* attribute_write() and led_set(), which report a failure once */
bool write_file(const char *folder, const char *name, const char *text);
void write_led(const char *folder, unsigned long brightness);

bool is_dim(const struct config *config, const struct moment *now);
void brightness_update(struct brightness *brightness, const struct config *config,
		       const struct display *display, bool dim);

/* Takes ACTION_BRIGHTER, ACTION_DIMMER or ACTION_DARK. */
void brightness_act(struct brightness *brightness, const struct display *display,
		    enum key_action action);

/* Lights a panel that a key has made dark. */
void brightness_end_dark(struct brightness *brightness, const struct display *display);

/* The leftmost one, or NULL */
const struct display_icon *colon_of(const struct display *display);

/* Only COLON_BLINK needs @now. */
void colon_update(struct colon *colon, const struct display *display, enum colon_style style,
		  struct moment *now);

/*
 * reader.c:
 * Reads a page's text or a font in a child, since a user's path may be on a mount that hangs.
 * A thread would not do: one that the kernel cannot interrupt keeps its process from ending.
 */

enum reader_state { READER_BUSY, READER_HANGS, READER_DONE, READER_FAILED };

/* All zeroes is an idle reader. */
struct page_reader {
	pid_t pid;
	int pipe;
	int64_t started_ms;
};

/* All that a page's text depends on, beside its source */
struct page_facts {
	const struct config *config;
	const struct display *display;
	const struct moment *now;
};

/* Fills in CONFIG_TEXT_SIZE bytes at most, or returns false. */
typedef bool page_fn(const struct page_facts *facts, char *text);

/*
 * Starts a child that calls @work, unless one runs, and never waits. Only READER_DONE fills in
 * @text. With READER_BUSY, the child's SIGCHLD or the moment's wake-up will bring another pass.
 */
enum reader_state reader_poll(struct page_reader *reader, page_fn *work,
			      const struct page_facts *facts, char *text, struct moment *now);
void reader_cancel(struct page_reader *reader);

/* font.c: The font that the settings name. It is set once for each bind and each reload. */

/* All zeroes is the state before any write. */
struct font_state {
	struct page_reader reader;
	bool is_done;
	bool is_imposed;	/* the panel has a font from the settings */
	unsigned int failures;
	int64_t retry_ms;
};

void font_update(struct font_state *state, const struct config *config,
		 const struct display *display, struct moment *now);

/* Must follow any change of the settings. */
void font_restart(struct font_state *state);

/* Names what is wrong with each font. It gives up root's capabilities, as the service does. */
void fonts_check(const struct config_list *configs, const struct display *const *displays);

/* pages.c: The text of each page, and whose turn it is. */

/* With room for the gap that ends a scrolling text */
#define PAGE_TEXT_SIZE	(CONFIG_TEXT_SIZE + 8)

/* All zeroes starts from the first page. */
struct rotation {
	const struct page *page;	/* the one that shows, or NULL */
	int64_t since_ms;
	size_t next;			/* the index of the one whose turn is next */
	bool is_turning;		/* that one is due, or is being read */
	size_t skipped;			/* how many in a row have had nothing to show */
	unsigned int reported;		/* a bit for each kind whose lack of data is in the log */
	struct page_reader readers[NUM_PAGE_KINDS];
	char text[CONFIG_TEXT_SIZE];	/* empty until the first page is ready */
	bool wants_colon;
};

void rotation_update(struct rotation *rotation, const struct config *config,
		     const struct display *display, struct moment *now);

/* Must follow any change of the settings. */
void rotation_reset(struct rotation *rotation);

/* panel.c: One panel that the daemon looks after, for as long as it is there. */

/* All zeroes is no panel. */
struct clock_panel {
	const struct display *display;	/* NULL for none; the other members need one */
	int layers;			/* its file of that name, to be polled; or -1 */
	bool is_written;		/* whether the driver has this text: */
	char text[PAGE_TEXT_SIZE];
	struct rotation rotation;
	struct brightness brightness;
	struct colon colon;
	struct font_state font;
	struct keys keys;
	struct icon_state *icons;
	int64_t boot_word_until_ms;	/* outlasts a panel */
};

/* Takes up @display, or a newer reading of it, and chooses its icons' roles and its keys. */
void panel_adopt(struct clock_panel *panel, const struct config *config,
		 const struct display *display);

/* Acts on a key, and brings the digits, the colon and the brightness up to date. */
void panel_update(struct clock_panel *panel, const struct config *config, struct moment *now);

/* Leaves the shutdown word on the panel, and nothing that would go stale. */
void panel_leave(struct clock_panel *panel, const struct config *config);

/* panels.c: Which panel each part of the settings is for. */

/* For each part of the settings, its panel or NULL */
struct panel_choice {
	struct displays displays;
	const struct display *all[CONFIG_MAX_PANELS];
	bool lacks_panel;
};

/* Looks at the devices. The caller frees the choice's displays. */
void panels_choose(struct panel_choice *choice, const struct config_list *configs);

/* Names each line that is right in itself, but does not suit the panels that are there. */
void panels_warn(const struct panel_choice *choice, const struct config_list *configs);

/* sources.c: The state of the system, for pages and icons. Each returns false if there is none. */

/* The first line of a regular file, trimmed and cut to fit */
bool read_first_line(const char *path, char *line, size_t size);

/* From @path, or from the first sensor if that is empty */
bool read_temperature(const char *path, long *millicelsius);
bool read_load(double *load);
bool read_address(char *text, size_t size);

bool wired_link_is_up(void);
bool wireless_link_is_up(void);
bool usb_storage_is_present(void);
bool sd_card_is_present(void);

/* Whether @test holds for any path that matches @pattern */
bool any_path(const char *pattern, bool (*test)(const char *path));

/* values.c: The kinds of value that settings take. */

struct value_type {
	/* Completes "must be ..." */
	const char *expected;
	/* For a choice: one entry a value, each a list of spellings such as "on|yes" */
	const char *const *keywords;
	bool (*parse)(const struct value_type *type, const char *text, void *value);
	void (*print)(const struct value_type *type, const void *value, FILE *out);
};

extern const struct value_type value_switch, value_hours, value_colon, value_date_order,
	value_unit, value_icon, value_seconds, value_timeout, value_text, value_path, value_pages,
	value_brightness, value_level, value_period, value_action;

/* Whether two names differ only in letter case and in their choice of '-', '_' or ' ' */
bool same_name(const char *a, const char *b);

const char *page_name(unsigned int kind);

#endif
