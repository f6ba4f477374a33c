// SPDX-License-Identifier: GPL-2.0-only
/* Reads ledkey.conf: one "name = value" a line, and a "[name]" before each further panel. */

#include <ctype.h>
#include <errno.h>
#include <linux/kernel.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ledkeyd.h"

#define ICON_PREFIX	"icon-"
#define KEY_PREFIX	"key-"
#define MAX_BYTES	(64 * 1024)
#define MAX_ERRORS	10
#define NULL_DEVICE	makedev(1, 3)

#define SETTING(name, member, type)	{ name, offsetof(struct config, member), &value_##type }

static const struct {
	const char *name;
	size_t offset;
	const struct value_type *type;
} settings[] = {
	SETTING("panel", panel_on, switch),
	SETTING("device", device, text),
	SETTING("hours", twelve_hours, hours),
	SETTING("colon", colon, colon),
	SETTING("pages", pages, pages),
	SETTING("page-seconds", page_seconds, seconds),
	SETTING("date-order", month_first, date_order),
	SETTING("temperature-unit", fahrenheit, unit),
	SETTING("temperature-file", temperature_file, path),
	SETTING("file", file, path),
	SETTING("font", font, path),
	SETTING("brightness", brightness, brightness),
	SETTING("dim", dim, period),
	SETTING("dim-brightness", dim_brightness, level),
	SETTING("boot-word", boot_word, text),
	SETTING("boot-seconds", boot_seconds, seconds),
	SETTING("shutdown-word", shutdown_word, text),
	SETTING("message-timeout", message_timeout, timeout),
	SETTING("icons", icons_on, switch),
};

const struct config config_defaults = {
	.panel_on = true,
	.pages = { .count = 1, .pages = { { .kind = PAGE_TIME } } },
	.page_seconds = 5,
	.dim_brightness = { .unit = LEVEL_STEPS, .value = 1 },
	.boot_seconds = 3,
	.icons_on = true,
};

struct parser {
	unsigned int line;
	unsigned int heading_line;				/* 0 above the first section */
	struct config_list list;
	struct config *config;					/* the last of that list */
	unsigned int setting_lines[ARRAY_SIZE(settings)];	/* where each was last set */
};

/* Where a line's value goes */
struct slot {
	const struct value_type *type;
	void *value;
	unsigned int *line;
};

bool config_report(const struct config_list *configs, unsigned int line, const char *format, ...)
{
	char cause[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	message("%s:%u: %s", configs->path, line, cause);

	return false;
}

#define refuse(...)	config_report(&parser->list, parser->line, __VA_ARGS__)

static bool is_icon_name(const char *name)
{
	for (const char *c = name; *c; c++)
		if (!isalnum((unsigned char)*c) && !strchr("-_:", *c))
			return false;

	return *name && strlen(name) < CONFIG_NAME_SIZE;
}

static bool find_icon_slot(struct parser *parser, const char *name, struct slot *slot)
{
	struct config *config = parser->config;
	size_t i = 0;

	if (!is_icon_name(name))
		return refuse("\"%.*s\" is no icon's name; ledkeyctl list shows them",
			      text_excerpt(name), name);
	if (same_name(name, "colon"))
		return refuse("the colon has its own setting, as in colon = steady");

	while (i < config->num_icon_rules && !same_name(config->icon_rules[i].name, name))
		i++;
	if (i == CONFIG_MAX_ICONS)
		return refuse("at most %d icons can be set", CONFIG_MAX_ICONS);

	if (i == config->num_icon_rules) {
		config->num_icon_rules++;
		for (size_t at = 0; name[at]; at++)
			config->icon_rules[i].name[at] = tolower((unsigned char)name[at]);
	}

	slot->type = &value_icon;
	slot->value = &config->icon_rules[i].role;
	slot->line = &config->icon_rules[i].line;

	return true;
}

static bool find_key_slot(struct parser *parser, const char *name, struct slot *slot)
{
	struct config *config = parser->config;
	struct key_rule *rule = config->key_rules;
	char spelled[CONFIG_NAME_SIZE];
	int code;

	text_copy(spelled, sizeof(spelled), name);
	for (char *c = spelled; (c = strpbrk(c, "- "));)
		*c = '_';

	code = key_code_find(spelled);
	if (!code)
		return refuse("\"%.*s\" is no key's name; ledkeyctl keys shows them",
			      text_excerpt(name), name);

	while (rule < config->key_rules + config->num_key_rules && rule->code != code)
		rule++;
	if (rule == config->key_rules + CONFIG_MAX_KEYS)
		return refuse("at most %d keys can be set", CONFIG_MAX_KEYS);

	config->num_key_rules += !rule->code;
	rule->code = code;
	*slot = (struct slot) { &value_action, &rule->action, &rule->line };

	return true;
}

static bool has_prefix(const char *name, const char *prefix)
{
	char start[CONFIG_NAME_SIZE];

	text_copy(start, strlen(prefix) + 1, name);

	return same_name(start, prefix);
}

static bool find_slot(struct parser *parser, const char *name, struct slot *slot)
{
	if (has_prefix(name, ICON_PREFIX))
		return find_icon_slot(parser, name + strlen(ICON_PREFIX), slot);
	if (has_prefix(name, KEY_PREFIX))
		return find_key_slot(parser, name + strlen(KEY_PREFIX), slot);

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		if (!same_name(settings[i].name, name))
			continue;

		slot->type = settings[i].type;
		slot->value = (char *)parser->config + settings[i].offset;
		slot->line = &parser->setting_lines[i];
		return true;
	}

	return refuse("there is no setting \"%.*s\"; ledkey.conf(5) lists them",
		      text_excerpt(name), name);
}

/* Some take a semicolon for a separator. Warns where a comment looks like more of the line. */
static void check_comment(const struct parser *parser, const struct value_type *type,
			  const char *comment, bool follows_blank)
{
	const char *rest = comment + strspn(comment, "; \t");
	struct config unused;

	if (*comment == ';' && *rest &&
	    (!follows_blank || strchr(rest, '=') ||
	     (type != &value_text && type->parse(type, rest, &unused))))
		config_report(&parser->list, parser->line,
			      "\"%.*s\" is ignored, since ; starts a comment; if it is one, use #",
			      text_excerpt(rest), rest);
}

static bool parse_value(struct parser *parser, const struct slot *slot,
			const struct assignment *line)
{
	const struct value_type *type = slot->type;
	char *value = line->value;

	/* In a list of pages, a semicolon may stand for a comma. */
	if (type != &value_text && type != &value_path && !type->parse(type, value, slot->value)) {
		check_comment(parser, type, value + strcspn(value, COMMENT_SIGNS), false);
		value = assignment_cut_comment(value);
	}
	check_comment(parser, type, line->comment, true);

	if (!type->parse(type, value, slot->value))
		return refuse("%s is \"%.*s\", but must be %s", line->name,
			      text_excerpt(value), value, type->expected);

	if (type == &value_brightness || type == &value_level)
		((struct level *)slot->value)->line = parser->line;
	if (slot->value == parser->config->device)
		parser->config->device_line = parser->line;

	return true;
}

static bool parse_setting(struct parser *parser, const struct assignment *line)
{
	const char *name = line->name;
	struct slot slot = {};

	if (!line->value)
		return refuse("\"%.*s\" is not of the form name = value",
			      text_excerpt(name), name);

	if (!find_slot(parser, name, &slot))
		return false;

	if (slot.value == parser->config->device && parser->list.count > 1)
		return config_report(&parser->list, parser->line,
				     "a section is for the panel that its heading names; device belongs above the first one");
	if (*slot.line > parser->heading_line)
		return refuse("%s is also set on line %u; keep one of them", name,
			      *slot.line);
	*slot.line = parser->line;

	return line->fault ? refuse("%s", line->fault) : parse_value(parser, &slot, line);
}

static bool check_file_page(struct parser *parser)
{
	const struct config *config = parser->config;
	struct slot pages = {};

	for (size_t i = 0; i < config->pages.count; i++) {
		if (config->pages.pages[i].kind != PAGE_FILE || *config->file)
			continue;

		if (find_slot(parser, "pages", &pages) && *pages.line > parser->heading_line)
			parser->line = *pages.line;
		return refuse("the page \"file\" needs a line such as file = /run/panel");
	}

	return true;
}

static void add_config(struct config_list *list)
{
	list->all = must_resize(list->all, list->count + 1, sizeof(*list->all));
	list->all[list->count] = list->count ? list->all[0] : config_defaults;
	list->count++;
}

static bool has_section(const struct config_list *list, const char *name)
{
	for (size_t i = 1; i < list->count; i++)
		if (!strcmp(list->all[i].device, name))
			return true;

	return false;
}

static bool parse_heading(struct parser *parser, const struct assignment *line)
{
	const char *name = line->heading;

	if (line->fault)
		return refuse("a heading is a panel's name in brackets, as in [display]");
	if (!*name || strlen(name) >= CONFIG_NAME_SIZE)
		return refuse("\"%.*s\" is no panel's name; ledkeyctl list shows them",
			      text_excerpt(name), name);
	if (has_section(&parser->list, name))
		return refuse("[%s] has a section already; keep one of them", name);
	if (parser->list.count == CONFIG_MAX_PANELS)
		return refuse("there can be at most %d sections", CONFIG_MAX_SECTIONS);

	add_config(&parser->list);
	parser->config = &parser->list.all[parser->list.count - 1];
	text_copy(parser->config->device, sizeof(parser->config->device), name);
	parser->config->device_line = parser->line;
	parser->heading_line = parser->line;

	return true;
}

bool config_parse(struct config_list *configs, const char *path, char *text, size_t len)
{
	struct parser parser = { .list.path = path };
	unsigned int errors = 0;
	struct lines lines;
	const char *flaw;
	struct assignment line;

	flaw = lines_start(&lines, text, len);
	if (flaw) {
		message("%s %s", path, flaw);
		return false;
	}

	add_config(&parser.list);
	parser.config = parser.list.all;

	while (errors < MAX_ERRORS && assignment_next(&lines, &line)) {
		if (line.heading && !errors)
			errors += !check_file_page(&parser);

		parser.line = lines.number;
		errors += !(line.heading ? parse_heading : parse_setting)(&parser, &line);
	}

	if (errors || !check_file_page(&parser)) {
		free(parser.list.all);
		return false;
	}

	free(configs->all);
	*configs = parser.list;

	return true;
}

bool config_load(struct config_list *configs, const char *path, bool is_quiet)
{
	const char *name = path ?: CONFIG_PATH;
	struct stat status;
	bool is_absent = !path && lstat(name, &status) && errno == ENOENT;
	size_t len = 0;
	char *text;
	bool loaded;

	/* Reading a FIFO or a terminal would stop the daemon. */
	if (!stat(name, &status) && !S_ISREG(status.st_mode) && status.st_rdev != NULL_DEVICE) {
		message("%s is no regular file", name);
		return false;
	}

	text = is_absent ? must(strdup("")) : file_load(name, MAX_BYTES, &len);
	loaded = text && config_parse(configs, name, text, len);
	if (loaded && !is_quiet)
		message(is_absent ? "there is no %s; using the defaults" : "loaded %s", name);
	free(text);

	return loaded;
}

static void print_setting(const char *prefix, const char *name, const struct value_type *type,
			  const void *value, FILE *out)
{
	fprintf(out, "%s%s = ", prefix, name);
	type->print(type, value, out);
	fputc('\n', out);
}

static void print_config(const struct config *config, bool is_section, FILE *out)
{
	if (is_section && isatty(fileno(out)))
		print_safe(out, "\n[%s]\n", config->device);
	else if (is_section)
		fprintf(out, "\n[%s]\n", config->device);

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (!is_section || settings[i].offset != offsetof(struct config, device))
			print_setting("", settings[i].name, settings[i].type,
				      (const char *)config + settings[i].offset, out);

	for (size_t i = 0; i < config->num_icon_rules; i++)
		print_setting(ICON_PREFIX, config->icon_rules[i].name, &value_icon,
			      &config->icon_rules[i].role, out);

	for (size_t i = 0; i < config->num_key_rules; i++)
		print_setting(KEY_PREFIX, key_code_name(config->key_rules[i].code), &value_action,
			      &config->key_rules[i].action, out);
}

void config_print(const struct config_list *configs, FILE *out)
{
	for (size_t i = 0; i < configs->count; i++)
		print_config(&configs->all[i], i, out);
}
