// SPDX-License-Identifier: GPL-2.0-only
/* Reads openvfd's settings: a vfd.conf, or the module's options. Nothing in them is ever run. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <linux/kernel.h>

#include "import/private.h"

#define OPTION_PREFIX	"openvfd."
#define MAX_VALUES	8
#define MAX_OFFSET	0xffff

enum { PIN_BANK, PIN_OFFSET, PIN_FLAGS, PIN_FIELDS };
enum { TYPE_TYPE, TYPE_RESERVED, TYPE_FLAGS, TYPE_CONTROLLER, TYPE_FIELDS };

#define VFD_NO_PIN	0xff
#define VFD_PULL_UP	0x10

/* The pins come first, in the order of enum panel_line. */
enum key {
	KEY_CLK, KEY_DAT, KEY_STB, KEY_CHIP_NAME, KEY_CHARS, KEY_DOT_BITS, KEY_TYPE, KEY_FUNCTIONS,
	KEY_FIRST_UNUSED
};

static const char *const keys[] = {
	"vfd_gpio_clk", "vfd_gpio_dat", "vfd_gpio_stb", "vfd_gpio_chip_name", "vfd_chars",
	"vfd_dot_bits", "vfd_display_type", "functions",
	/* These mean nothing to an LED chip. */
	"vfd_gpio0", "vfd_gpio1", "vfd_gpio2", "vfd_gpio3", "vfd_gpio_protocol",
	"vfd_display_auto_power",
};

/* A key's last assignment */
struct vfd_setting {
	char *value;
	const char *flaw;	/* why it cannot be read, which matters only if it is needed */
	const char *origin;	/* the file, the line and the key */
};

struct vfd_conf {
	const char *name;
	struct vfd_setting settings[KEY_FIRST_UNUSED];
	unsigned int stray_line;	/* the first that is neither a setting nor a comment */
	const char *tree_comment;	/* the first that speaks of a device tree */
};

static bool read_assignment(struct vfd_conf *conf, char *text, unsigned int number)
{
	struct assignment line = assignment_parse(text);
	size_t key = 0;

	if (!line.value)
		return false;
	if (starts_with(line.name, "export "))
		line.name = text_trim(line.name + strlen("export "));

	while (key < ARRAY_SIZE(keys) && strcasecmp(line.name, keys[key]))
		key++;

	if (key < KEY_FIRST_UNUSED)
		conf->settings[key] = (struct vfd_setting) {
			assignment_cut_comment(line.value), line.fault,
			arena_format("%s: line %u: %s", conf->name, number, keys[key]),
		};

	return key < ARRAY_SIZE(keys);
}

/* Returns the next word, cut off in place, or NULL. Spaces in quotes do not end it. */
static char *next_word(char **rest)
{
	char *word = *rest + strspn(*rest, " \t"), *end = word;

	for (bool quoted = false; *end && (quoted || !strchr(" \t", *end));) {
		quoted ^= quote_length(end) > 0;
		end += quote_length(end) ?: 1;
	}

	*rest = end + !!*end;
	*end = '\0';

	return *word && *word != '#' ? word : NULL;
}

/* A line of modprobe.d, a command that loads the module, or the kernel's command line */
static bool has_options(const char *line)
{
	return has_word("options modprobe insmod sudo", arena_part(line, strcspn(line, " \t"))) ||
	       strstr(line, OPTION_PREFIX "vfd_");
}

static void read_options(struct vfd_conf *conf, char *line, unsigned int number)
{
	for (char *word; (word = next_word(&line));) {
		if (starts_with(word, OPTION_PREFIX))
			word += strlen(OPTION_PREFIX);

		/* A start script passes on the variables that it has set above. */
		if (!strchr(word, '$'))
			read_assignment(conf, word, number);
	}
}

static void read_lines(struct vfd_conf *conf, struct lines *lines)
{
	bool is_continued = false;

	for (char *line; (line = lines_next(lines));) {
		bool is_options;

		line = text_trim(line);
		is_options = is_continued || (*line != '#' && has_options(line));
		is_continued = is_options && ends_with(line, "\\");
		line[strlen(line) - is_continued] = '\0';

		if (!*line)
			continue;
		if (assignment_is_comment(line)) {
			if (!conf->tree_comment && strcasestr(line, "dtb"))
				conf->tree_comment = text_trim(line + 1);
		} else if (is_options) {
			read_options(conf, line, lines->number);
		} else if (!read_assignment(conf, line, lines->number) && !conf->stray_line) {
			conf->stray_line = lines->number;
		}
	}
}

static const struct vfd_setting *need(const struct vfd_conf *conf, enum key key)
{
	const struct vfd_setting *setting = &conf->settings[key];

	if (setting->flaw)
		message("%s: %s", setting->origin, setting->flaw);
	else if (setting->value)
		return setting;
	else if (conf->stray_line)
		message("%s: %s is missing, and line %u is no setting of a vfd.conf", conf->name,
			keys[key], conf->stray_line);
	else
		message("%s: %s is missing; a vfd.conf needs it", conf->name, keys[key]);

	return NULL;
}

static int read_number(const char *text, unsigned long most, const char *origin,
		       unsigned int *value)
{
	char *end;
	unsigned long number = strtoul(text, &end, 0);

	if (!isdigit((unsigned char)*text) || *end)
		return fail("%s: \"%.40s\" is not a number (decimal, 0x hex, or octal after a 0)",
			    origin, text);
	if (number > most)
		return fail("%s: %.40s is out of range", origin, text);
	*value = number;

	return 0;
}

/* Gives the count of values, or -1 after a message. */
static int read_list(const struct vfd_conf *conf, enum key key, int fewest, int most,
		     unsigned int values[MAX_VALUES])
{
	const struct vfd_setting *setting = need(conf, key);
	char *rest;
	int count;

	if (!setting)
		return -1;

	rest = *setting->value ? setting->value : NULL;
	for (count = 0; rest && count < most; count++) {
		bool is_offset = key <= KEY_STB && count == PIN_OFFSET;

		if (read_number(text_trim(strsep(&rest, ",")), is_offset ? MAX_OFFSET : UINT8_MAX,
				setting->origin, &values[count]))
			return -1;
	}

	if (rest)
		return fail("%s: too many values; it takes at most %d", setting->origin, most);
	if (count < fewest)
		return fail("%s: too few values; it has %d and needs %d, with commas between",
			    setting->origin, count, fewest);

	return count;
}

static int read_layout(const struct vfd_conf *conf, struct panel *panel)
{
	const struct vfd_origins origins = {
		.chars = conf->settings[KEY_CHARS].origin,
		.dot_bits = conf->settings[KEY_DOT_BITS].origin,
		.type = conf->settings[KEY_TYPE].origin,
	};
	unsigned int values[MAX_VALUES] = {};
	struct vfd_layout layout = {};
	int count;

	/* An OLED's file is refused as such, whatever else it holds or lacks. */
	if (read_list(conf, KEY_TYPE, TYPE_FIELDS, TYPE_FIELDS, values) < 0 ||
	    vfd_check_controller(values[TYPE_CONTROLLER], origins.type))
		return -1;
	layout.type = values[TYPE_TYPE];
	layout.flags = values[TYPE_FLAGS];
	layout.controller = values[TYPE_CONTROLLER];

	count = read_list(conf, KEY_CHARS, VFD_MIN_CHARS, VFD_MAX_CHARS, values);
	if (count < 0)
		return -1;
	layout.num_chars = count;
	for (int i = 0; i < count; i++)
		layout.chars[i] = values[i];

	if (read_list(conf, KEY_DOT_BITS, VFD_ICONS, VFD_ICONS + 1, values) < 0)
		return -1;
	for (int i = 0; i < VFD_ICONS; i++)
		layout.dot_bits[i] = values[i];

	return vfd_lay_out(panel, &layout, &origins);
}

static int read_pin(const struct vfd_conf *conf, enum key key, const struct panel *panel,
		    struct wiring_pin *pin)
{
	const struct vfd_setting *chip_name = &conf->settings[KEY_CHIP_NAME];
	const char *origin = conf->settings[key].origin;
	unsigned int values[MAX_VALUES] = {};
	const char *gpiochip;

	if (read_list(conf, key, PIN_FIELDS, PIN_FIELDS, values) < 0)
		return -1;
	if (values[PIN_FLAGS] == VFD_NO_PIN)
		return fail("%s: 0xFF means no pin, but the %s needs this one", origin,
			    panel->chip->name);
	if (chip_name->value && !need(conf, KEY_CHIP_NAME))
		return -1;

	gpiochip = wiring_bank_gpiochip(values[PIN_BANK]);
	if (chip_name->value && *chip_name->value)
		gpiochip = chip_name->value;
	if (!gpiochip)
		return fail("%s: bank %u is out of range.\n"
			    "0 and 1 are Amlogic's, 2 to 5 are Rockchip's gpio0 to gpio3.\n"
			    "A phandle is no bank; import the device tree itself",
			    origin, values[PIN_BANK]);

	*pin = (struct wiring_pin) {
		.controller = gpiochip, .offset = values[PIN_OFFSET], .origin = origin,
	};
	if ((values[PIN_FLAGS] & VFD_PULL_UP) && panel_num_lines(panel) <= PANEL_STB)
		pin->flags = PIN_PULL_UP;

	return 0;
}

static void note_leftovers(const struct vfd_conf *conf, struct panel *panel)
{
	const char *functions = conf->settings[KEY_FUNCTIONS].value;

	if (conf->tree_comment)
		panel_note(panel,
			   "A comment speaks of the device tree, so another node may hold these pins: %.200s",
			   conf->tree_comment);
	if (functions && *functions)
		panel_note(panel,
			   "\"functions\" is not carried over: icons start dark, and follow ledkeyd or an LED trigger.");
	if (conf->stray_line)
		panel_note(panel,
			   "Line %u is no setting of a vfd.conf. It is skipped, with any others like it.",
			   conf->stray_line);
}

/* A tree's node and a sys_config.fex have some of the same names, with other values. */
bool vfd_conf_looks_like(const char *text)
{
	for (const char *at = text; *at; at++) {
		if (tolower((unsigned char)*at) != 'v' ||
		    (at > text && isalnum((unsigned char)at[-1])))
			continue;

		for (size_t key = 0; key <= KEY_TYPE; key++) {
			const char *value = at + strlen(keys[key]);

			if (key == KEY_CHIP_NAME || strncasecmp(at, keys[key], strlen(keys[key])))
				continue;
			value += strspn(value, " \t");
			if (*value++ != '=')
				continue;
			value += strspn(value, " \t");
			if (!strspn(value, "<[/") && !starts_with(value, "port:") &&
			    !starts_with(value, "\"GPIO"))
				return true;
		}
	}

	return false;
}

int vfd_conf_read(char *text, struct findings *findings)
{
	struct finding *finding = arena_zeroes(sizeof(*finding));
	struct vfd_conf conf = { .name = findings->name };
	struct panel *panel = &finding->panel;

	read_lines(&conf, &(struct lines) { .next = text });
	if (read_layout(&conf, panel))
		return -1;

	for (unsigned int line = 0; line < panel_num_lines(panel); line++)
		if (!findings->choice->lines[line] &&
		    read_pin(&conf, line, panel, &finding->pins[line]))
			return -1;

	note_leftovers(&conf, panel);

	return findings_add(findings, finding);
}
