// SPDX-License-Identifier: GPL-2.0-only
/* Reads and prints each kind of value. */

#include <ctype.h>
#include <fnmatch.h>
#include <linux/kernel.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "ledkeyd.h"

#define MAX_SECONDS	86400
#define BLANKS		" \t"

#define CHOICE(description, ...) {					\
	.expected = description,					\
	.keywords = (const char *const[]) { __VA_ARGS__, NULL },	\
	.parse = parse_choice,						\
	.print = print_choice,						\
}

#define OFF_WORDS	"off|no|false|0"
#define ON_WORDS	"on|yes|true|1"

static const char *const page_names[] = {
	[PAGE_TIME] = "time",
	[PAGE_DATE] = "date",
	[PAGE_TEMPERATURE] = "temperature",
	[PAGE_LOAD] = "load",
	[PAGE_ADDRESS] = "address",
	[PAGE_FILE] = "file",
	[PAGE_SECONDS] = "seconds",
	NULL
};

static int plain_letter(char c)
{
	return c == '_' || c == ' ' ? '-' : tolower((unsigned char)c);
}

static bool same_letters(const char *a, const char *b, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (plain_letter(a[i]) != plain_letter(b[i]))
			return false;

	return true;
}

bool same_name(const char *a, const char *b)
{
	return same_letters(a, b, strlen(a) + 1);
}

const char *page_name(unsigned int kind)
{
	return page_names[kind];
}

/* The index of the entry that has these @len bytes among its spellings, or -1 */
static int find_keyword(const char *const *keywords, const char *text, size_t len)
{
	for (int i = 0; keywords[i]; i++) {
		for (const char *word = keywords[i]; *word; word += strspn(word, "|")) {
			size_t word_len = strcspn(word, "|");

			if (word_len == len && same_letters(word, text, len))
				return i;
			word += word_len;
		}
	}

	return -1;
}

/* Each take_ function moves past what it finds and the blanks after it. */
static bool take_word(const char **text, const char *word)
{
	size_t len = strlen(word);

	if (strncasecmp(*text, word, len))
		return false;

	*text += len + strspn(*text + len, BLANKS);

	return true;
}

static bool take_number(const char **text, unsigned int most, unsigned int *number)
{
	if (!isdigit((unsigned char)**text))
		return false;

	for (*number = 0; isdigit((unsigned char)**text); (*text)++) {
		*number = *number * 10 + (**text - '0');
		if (*number > most)
			return false;
	}

	*text += strspn(*text, BLANKS);

	return true;
}

static bool take_seconds(const char **text, unsigned int *seconds)
{
	if (!take_number(text, MAX_SECONDS, seconds))
		return false;

	take_word(text, "s");

	return *seconds;
}

static bool take_time_of_day(const char **text, unsigned int *minutes)
{
	unsigned int hour, minute;

	if (!take_number(text, 24, &hour) || !take_word(text, ":") ||
	    strspn(*text, "0123456789") != 2 || !take_number(text, hour == 24 ? 0 : 59, &minute))
		return false;

	*minutes = hour % 24 * 60 + minute;

	return true;
}

static bool take_page(const char **text, struct page *page)
{
	size_t len = strcspn(*text, ",;0123456789" BLANKS);
	int kind = find_keyword(page_names, *text, len);

	if (kind < 0)
		return false;

	*page = (struct page) { .kind = kind };
	*text += len + strspn(*text + len, BLANKS);

	return !isdigit((unsigned char)**text) || take_seconds(text, &page->seconds);
}

static bool parse_choice(const struct value_type *type, const char *text, void *value)
{
	int index = find_keyword(type->keywords, text, strlen(text));

	*(unsigned int *)value = index;

	return index >= 0;
}

static void print_choice(const struct value_type *type, const void *value, FILE *out)
{
	const char *word = type->keywords[*(const unsigned int *)value];

	fwrite(word, 1, strcspn(word, "|"), out);
}

/* A type's keywords stand for 0 seconds. */
static bool parse_seconds(const struct value_type *type, const char *text, void *value)
{
	if (type->keywords && parse_choice(type, text, value))
		return true;

	return take_seconds(&text, value) && !*text;
}

static void print_seconds(const struct value_type *type, const void *value, FILE *out)
{
	const unsigned int *seconds = value;

	if (*seconds)
		fprintf(out, "%u", *seconds);
	else
		print_choice(type, value, out);
}

static bool parse_text(const struct value_type *type, const char *text, void *value)
{
	if (strchr(text, '"') && strchr(text, '\''))
		return false;

	if (type == &value_path && *text && *text != '/')
		return false;

	return text_copy(value, CONFIG_TEXT_SIZE, text);
}

static void print_text(const struct value_type *type, const void *value, FILE *out)
{
	char quote = strchr(value, '"') ? '\'' : '"';

	(void)type;
	/* Into a file it must read back the same. */
	if (isatty(fileno(out)))
		print_safe(out, "%c%s%c", quote, (const char *)value, quote);
	else
		fprintf(out, "%c%s%c", quote, (const char *)value, quote);
}

static bool parse_pages(const struct value_type *type, const char *text, void *value)
{
	struct page_list *list = value;

	(void)type;
	for (list->count = 0; *text; text += strspn(text, ",;" BLANKS))
		if (list->count == CONFIG_MAX_PAGES ||
		    !take_page(&text, &list->pages[list->count++]))
			return false;

	return list->count;
}

static void print_pages(const struct value_type *type, const void *value, FILE *out)
{
	const struct page_list *list = value;

	(void)type;
	for (size_t i = 0; i < list->count; i++) {
		fprintf(out, "%s%s", i ? ", " : "", page_name(list->pages[i].kind));
		if (list->pages[i].seconds)
			fprintf(out, " %u", list->pages[i].seconds);
	}
}

static bool parse_level(const struct value_type *type, const char *text, void *value)
{
	struct level *level = value;

	*level = (struct level) { .unit = LEVEL_KEEP };
	if (type == &value_brightness && same_name(text, "keep"))
		return true;

	if (!take_number(&text, CONFIG_MAX_LEVEL, &level->value))
		return false;

	level->unit = take_word(&text, "%") ? LEVEL_PERCENT : LEVEL_STEPS;

	return !*text && (level->unit == LEVEL_STEPS || level->value <= 100);
}

static void print_level(const struct value_type *type, const void *value, FILE *out)
{
	const struct level *level = value;

	(void)type;
	if (level->unit == LEVEL_KEEP)
		fputs("keep", out);
	else
		fprintf(out, "%u%s", level->value, level->unit == LEVEL_PERCENT ? "%" : "");
}

static bool parse_period(const struct value_type *type, const char *text, void *value)
{
	struct period *period = value;

	*period = (struct period) { 0 };
	if (find_keyword(type->keywords, text, strlen(text)) >= 0)
		return true;

	return take_time_of_day(&text, &period->from) &&
	       (take_word(&text, "-") || take_word(&text, "–")) &&
	       take_time_of_day(&text, &period->until) && !*text && period->from != period->until;
}

static void print_period(const struct value_type *type, const void *value, FILE *out)
{
	const struct period *period = value;

	(void)type;
	if (period->from == period->until)
		fputs("never", out);
	else
		fprintf(out, "%02u:%02u-%02u:%02u", period->from / 60, period->from % 60,
			period->until / 60, period->until % 60);
}

/* Those that need no settings. Any other must be asked for by name, so that a slip is caught. */
static bool is_usual_trigger(const char *name)
{
	static const char *const patterns[] = {
		"activity", "cpu", "cpu[0-9]", "default-on", "disk-activity", "disk-read",
		"disk-write", "heartbeat", "mmc[0-9]", "mtd", "nand-disk", "panic", "timer",
	};

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (!fnmatch(patterns[i], name, 0))
			return true;

	return false;
}

static bool parse_icon(const struct value_type *type, const char *text, void *value)
{
	struct icon_role *role = value;
	const char *name = text;

	*role = (struct icon_role) {};
	if (parse_choice(type, text, &role->source))
		return true;

	role->source = ICON_TRIGGER;
	if (take_word(&name, "trigger") && isblank((unsigned char)name[-1])) {
		for (const char *c = name; *c; c++)
			if (!isalnum((unsigned char)*c) && !strchr("-_:.", *c))
				return false;
		return *name && text_copy(role->trigger, sizeof(role->trigger), name);
	}

	for (size_t i = 0; i < sizeof(role->trigger) - 1 && text[i]; i++)
		role->trigger[i] = plain_letter(text[i]);

	return is_usual_trigger(role->trigger);
}

static void print_icon(const struct value_type *type, const void *value, FILE *out)
{
	const struct icon_role *role = value;

	if (role->source != ICON_TRIGGER)
		print_choice(type, &role->source, out);
	else if (is_usual_trigger(role->trigger))
		fputs(role->trigger, out);
	else
		fprintf(out, "trigger %s", role->trigger);
}

static const char *const icon_sources[] = {
	"keep", OFF_WORDS, ON_WORDS, "wired", "wireless", "usb", "sd", NULL
};

static const char *const never[] = { "never|" OFF_WORDS, NULL };

const struct value_type value_switch = CHOICE("on or off", OFF_WORDS, ON_WORDS);
const struct value_type value_hours = CHOICE("12 or 24", "24|24h", "12|12h");
const struct value_type value_colon = CHOICE("blink, steady or off", "blink", "steady", OFF_WORDS);
const struct value_type value_date_order = CHOICE("day-month or month-day",
						  "day-month", "month-day");
const struct value_type value_unit = CHOICE("C or F", "C|°C|celsius", "F|°F|fahrenheit");
const struct value_type value_action = CHOICE("next-page, brighter, dimmer, dark-or-lit or none",
					      "none|" OFF_WORDS, "next-page", "brighter", "dimmer",
					      "dark-or-lit");

const struct value_type value_icon = {
	"wired, wireless, usb, sd, on, off, keep, a trigger such as heartbeat, or \"trigger NAME\"",
	icon_sources, parse_icon, print_icon
};

const struct value_type value_seconds = {
	"whole seconds from 1 to 86400", NULL, parse_seconds, print_seconds
};

const struct value_type value_timeout = {
	"never, or whole seconds from 1 to 86400", never, parse_seconds, print_seconds
};

const struct value_type value_text = {
	"a text of up to 255 bytes with at most one kind of quote", NULL, parse_text, print_text
};

const struct value_type value_path = {
	"a path of up to 255 bytes that starts with /", NULL, parse_text, print_text
};

const struct value_type value_pages = {
	"1 to 16 of time, seconds, date, temperature, load, address and file, as in \"time 20, date\"",
	NULL, parse_pages, print_pages
};

const struct value_type value_brightness = {
	"keep, a level from 0 to 255, or 0% to 100%", NULL, parse_level, print_level
};

const struct value_type value_level = {
	"a level from 0 to 255, or 0% to 100%", NULL, parse_level, print_level
};

const struct value_type value_period = {
	"never, or two different times as in 22:00-07:00", never, parse_period, print_period
};
