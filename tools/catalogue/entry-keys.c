// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <string.h>
#include <strings.h>

#include "chips/chip.h"
#include "catalogue.h"

#define ID_LETTERS	"abcdefghijklmnopqrstuvwxyz0123456789-"
#define SEPARATORS	" \t,"

const char *entry_not_a(const char *word, const char *expected)
{
	return arena_format("\"%.*s\" is not %s", text_excerpt(word), word, expected);
}

const char *entry_check_id(const char *id)
{
	if (*id && *id != '-' && !id[strspn(id, ID_LETTERS)])
		return NULL;

	return entry_not_a(id, "an id, which has only small letters, digits and dashes");
}

static struct strings split_at_commas(const char *value)
{
	char *rest = arena_keep(strdup(value));
	struct strings filled = {};

	while (rest) {
		const char *part = text_trim(strsep(&rest, ","));

		if (*part)
			strings_add(&filled, part);
	}

	return filled;
}

static const char *read_byte(const char *word, uint8_t *byte)
{
	unsigned long number;

	if (!text_to_number(word, UINT8_MAX, &number))
		return entry_not_a(word, "a number from 0 to 255");
	*byte = number;

	return NULL;
}

static const char *read_cell(const char *word, struct panel_cell *cell)
{
	const char *dot = strchr(word, '.');

	if (!dot || read_byte(arena_part(word, dot - word), &cell->grid) ||
	    read_byte(dot + 1, &cell->segment))
		return entry_not_a(word, "two numbers with a dot between them, such as 4.2");

	return NULL;
}

static const char *read_names(struct entry *entry, const char *value)
{
	entry->names = split_at_commas(value);

	return entry->names.count ? NULL : entry_not_a(value, "a name");
}

static const char *read_aliases(struct entry *entry, const char *value)
{
	struct strings *aliases = &entry->aliases;
	const char *fault = NULL;

	*aliases = strings_split(value, SEPARATORS);
	for (size_t i = 0; i < aliases->count && !fault; i++)
		fault = entry_check_id(aliases->all[i]);

	return fault;
}

static const char *read_soc(struct entry *entry, const char *value)
{
	entry->socs = split_at_commas(value);
	for (size_t i = 0; i < entry->socs.count; i++) {
		const struct soc *soc = soc_find(entry->socs.all[i]);

		if (!soc)
			return entry_not_a(entry->socs.all[i], "a known SoC");
		if (entry->soc && soc != entry->soc)
			return "these have different pads, so each needs an entry of its own";
		entry->soc = soc;
	}

	return NULL;
}

static const char *read_chip(struct entry *entry, const char *value)
{
	entry->chip = chip_name_find(value);

	return entry->chip ? NULL : entry_not_a(value, "a chip of \"ledkeyctl chips\"");
}

static const char *read_module(struct entry *entry, const char *value)
{
	entry->module = value;

	return NULL;
}

static const char *read_overlay(struct entry *entry, const char *value)
{
	entry->overlay = value;

	return entry->module ? NULL : "only a module has an overlay";
}

static const char *read_option(struct entry *entry, const char *value)
{
	struct panel *layout = entry->layout;
	const struct ledkey_chip *chip = layout->chip->chip;

	for (unsigned int i = 0; i < chip->num_modes; i++)
		if (chip->modes[i].option && !strcasecmp(chip->modes[i].option, value))
			layout->flag = chip->modes[i].option;

	return layout->flag ? NULL : entry_not_a(value, "an option of this chip");
}

static const char *read_data(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);

	for (size_t i = 0; i < words.count; i++) {
		if (!strcasecmp(words.all[i], "open-drain"))
			entry->data_flags |= PIN_OPEN_DRAIN;
		else if (!strcasecmp(words.all[i], "pull-up"))
			entry->data_flags |= PIN_PULL_UP;
		else
			return entry_not_a(words.all[i], "open-drain or pull-up");
	}

	return NULL;
}

static const char *read_pins(struct entry *entry, const char *value)
{
	unsigned int needed = panel_num_lines(entry->layout);

	entry->pins = strings_split(value, SEPARATORS);
	if (entry->pins.count != needed)
		return arena_format("the %s has %u lines (clock, data%s), and here are %zu",
				    entry->chip->name, needed,
				    needed > PANEL_STB ? ", strobe" : "", entry->pins.count);

	for (size_t i = 0; i < needed && entry->is_own; i++) {
		const char *text = entry->pins.all[i], *fault;
		struct wiring_pin numbered;
		struct pin pin;

		if (strlen(text) >= PANEL_NAME_SIZE)
			return entry_not_a(text, "short enough for a pin");
		for (size_t other = 0; other < i; other++)
			if (!strcasecmp(entry->pins.all[other], text))
				return arena_format("%s is there twice", text);
		if (!entry->soc || entry_pin_is_numbered(text, &numbered))
			continue;

		fault = pin_parse(box_of_soc(entry->soc, NUMBERING_MAINLINE), text, &pin);
		if (fault)
			return fault;
	}

	return NULL;
}

static const char *read_speed(struct entry *entry, const char *value)
{
	unsigned long hz;

	if (!text_to_number(value, UINT_MAX, &hz) || !hz)
		return entry_not_a(value, "a number of hertz, such as 20000");
	entry->layout->clock_frequency = hz;

	return NULL;
}

static const char *check_segment_count(size_t count)
{
	if (count == DIGIT_SEGMENTS || count == DIGIT_SEGMENTS + 1)
		return NULL;

	return arena_format("a digit has 7 segments, or 8 with its point, and here are %zu", count);
}

static const char *read_order(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);
	const char *fault = check_segment_count(words.count);

	for (size_t i = 0; i < words.count && !fault; i++) {
		fault = read_byte(words.all[i], &entry->order[i]);
		if (!fault && memchr(entry->order, entry->order[i], i))
			fault = arena_format("%u is there twice", entry->order[i]);
	}
	entry->num_segments = words.count;

	return fault;
}

static const char *read_digits(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);
	bool common_anode = words.count && !strcasecmp(words.all[0], "segments");

	if (words.count < 2 || (!common_anode && strcasecmp(words.all[0], "grids")))
		return entry_not_a(value, "\"grids\" or \"segments\" with each digit's number");
	if (words.count - 1 > PANEL_MAX_DIGITS)
		return "there are too many";

	for (size_t i = 1; i < words.count; i++) {
		uint8_t common = 0;
		const char *fault = read_byte(words.all[i], &common);

		if (fault)
			return fault;
		digits_add(entry->layout, common_anode, common, entry->order, entry->num_segments);
	}
	words.all[0] = common_anode ? "segment lines" : "grids";
	entry->digits = strings_join(&words, " ");

	return NULL;
}

static const char *read_digit(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);
	struct panel *layout = entry->layout;
	struct panel_digit *digit = &layout->digits[layout->num_digits];
	const char *fault = check_segment_count(words.count);

	if (entry->digits)
		return "the digits are already set by \"digits\"; keep one form";
	if (layout->num_digits == PANEL_MAX_DIGITS)
		return "there are too many";

	for (size_t i = 0; i < words.count && !fault; i++)
		fault = read_cell(words.all[i], &digit->segments[i]);
	digit->has_point = words.count > DIGIT_SEGMENTS;
	layout->num_digits++;

	return fault;
}

/* Takes NAME=CELL+CELL, where the name may end in @DIGIT. */
static const char *read_icon(const char *word, struct panel_icon *icon)
{
	size_t length = strspn(word, ENTRY_ICON_LETTERS), equals = strcspn(word, "=");
	struct strings cells = strings_split(word + equals + !!word[equals], "+");
	const char *fault = NULL;
	uint8_t after = 0;

	icon->has_after_digit = word[length] == '@';
	if (!length || length >= sizeof(icon->function) || !cells.count ||
	    cells.count > PANEL_MAX_ICON_CELLS || (length != equals && !icon->has_after_digit))
		return entry_not_a(word, "an icon in small letters, such as wlan=4.5+4.6");

	memcpy(icon->function, word, length);
	if (icon->has_after_digit)
		fault = read_byte(arena_part(word + length + 1, equals - length - 1), &after);
	icon->after_digit = after;

	for (; icon->num_cells < cells.count && !fault; icon->num_cells++)
		fault = read_cell(cells.all[icon->num_cells], &icon->cells[icon->num_cells]);

	return fault;
}

static const char *read_icons(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);
	struct panel *layout = entry->layout;
	const char *fault = NULL;

	if (layout->num_icons + words.count > PANEL_MAX_ICONS)
		return "there are too many";

	for (size_t i = 0; i < words.count && !fault; i++)
		fault = read_icon(words.all[i], &layout->icons[layout->num_icons++]);

	return fault;
}

static const char *read_key(const char *word, struct panel_key *key)
{
	const char *name = arena_part(word, strcspn(word, "=")), *place = word + strlen(name);
	unsigned long code = key_code_find(name);
	struct panel_cell cell = {};

	if (!code && !(starts_with(name, "code-") &&
		       text_to_number(name + strlen("code-"), UINT16_MAX, &code)))
		return entry_not_a(name, "the name of a key, such as KEY_MENU");
	if (!*place || read_cell(place + 1, &cell))
		return entry_not_a(word, "a key with its row and column, such as KEY_MENU=0.1");

	*key = (struct panel_key) { .row = cell.grid, .column = cell.segment, .code = code };
	text_copy(key->name, sizeof(key->name), key_code_name(code) ?: "");

	return NULL;
}

static const char *read_keys(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);
	struct panel *layout = entry->layout;
	const char *fault = NULL;

	if (layout->num_keys + words.count > PANEL_MAX_KEYS)
		return "there are too many";

	for (size_t i = 0; i < words.count && !fault; i++)
		fault = read_key(words.all[i], &layout->keys[layout->num_keys++]);

	return fault;
}

static const char *read_inferred(struct entry *entry, const char *value)
{
	struct strings words = strings_split(value, SEPARATORS);
	struct strings *inferred = &entry->inferred;

	for (size_t i = 0; i < words.count; i++) {
		const char *word = words.all[i];

		if (!strcasecmp(word, "pads"))
			strings_add_once(inferred, "the pins' numbering is inferred");
		else if (!strcasecmp(word, "chip"))
			strings_add_once(inferred, "the chip is inferred");
		else if (!strcasecmp(word, "layout"))
			strings_add_once(inferred, "the layout is inferred");
		else
			return entry_not_a(word, "pads, chip or layout");
	}

	return NULL;
}

static const char *read_works(struct entry *entry, const char *value)
{
	entry->works = !strcasecmp(value, "reported");

	return entry->works || !strcasecmp(value, "unknown") ? NULL :
	       entry_not_a(value, "\"reported\" or \"unknown\"");
}

static const char *read_source(struct entry *entry, const char *value)
{
	strings_add(&entry->sources, value);

	return NULL;
}

static const char *read_note(struct entry *entry, const char *value)
{
	panel_note(entry->layout, "%s", value);

	return NULL;
}

const struct entry_key entry_keys[] = {
	{ "names", read_names, USE_IN_SEARCH | USE_REQUIRED },
	{ "aliases", read_aliases, USE_IN_SEARCH },
	{ "soc", read_soc, USE_IN_SEARCH },
	{ "chip", read_chip, USE_IN_SEARCH | USE_REQUIRED },
	{ "module", read_module, USE_IN_SEARCH },
	{ "overlay", read_overlay, 0 },
	{ "works", read_works, USE_IN_SEARCH },
	{ "option", read_option, 0 },
	{ "data", read_data, 0 },
	{ "pins", read_pins, 0 },
	{ "speed", read_speed, USE_IN_LAYOUT },
	{ "order", read_order, 0 },
	{ "digits", read_digits, USE_IN_LAYOUT },
	{ "digit", read_digit, USE_IN_LAYOUT | USE_REPEATED },
	{ "icons", read_icons, USE_IN_LAYOUT | USE_REPEATED },
	{ "keys", read_keys, USE_IN_LAYOUT | USE_REPEATED },
	{ "inferred", read_inferred, 0 },
	{ "source", read_source, USE_REPEATED },
	{ "note", read_note, USE_REPEATED },
	{}
};
