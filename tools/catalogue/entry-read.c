// SPDX-License-Identifier: GPL-2.0-only
/* Reads entries: a heading in brackets, then lines of "key = value" in any order. */

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "catalogue.h"

struct entry_line {
	const struct entry_key *key;
	const char *value;
	unsigned int number;
};

static void set_fault(struct entry *entry, unsigned int number, const char *fault)
{
	if (fault && !entry->fault)
		entry->fault = arena_format("%s:%u: %s", entry->path, number, fault);
}

static void read_key(struct entry *entry, const struct entry_key *key)
{
	unsigned int first = 0;

	for (size_t i = 0; i < entry->lines.count && !entry->fault; i++) {
		const struct entry_line *line = &entry->lines.all[i];
		const char *fault;

		if (line->key != key)
			continue;

		if (first && !(key->use & USE_REPEATED))
			fault = arena_format("it is also set on line %u; keep one of them", first);
		else
			fault = key->read(entry, line->value);
		if (!fault && entry->is_own && (key->use & USE_IN_LAYOUT))
			fault = panel_refusal(entry->layout);
		if (fault)
			set_fault(entry, line->number, arena_format("%s: %s", key->name, fault));
		first = line->number;
	}

	if (!first && (key->use & USE_REQUIRED))
		set_fault(entry, entry->number, arena_format("it has no \"%s\"", key->name));
}

static void read_keys(struct entry *entry, bool for_search)
{
	for (const struct entry_key *key = entry_keys; key->name; key++)
		if (!!(key->use & USE_IN_SEARCH) == for_search)
			read_key(entry, key);
}

struct entry *entry_complete(struct entry *entry)
{
	struct panel *layout;

	if (entry->layout || entry->fault)
		return entry;

	layout = entry->room ?: arena_zeroes(sizeof(*layout));
	layout->chip = entry->chip;
	entry->layout = layout;
	read_keys(entry, false);

	if (!entry->module && !entry->pins.count)
		set_fault(entry, entry->number, "it has no \"pins\"");
	if (!entry->module && !layout->num_digits && !layout->num_icons && !layout->num_keys)
		set_fault(entry, entry->number, "it has no digits, icons or keys");

	return entry;
}

static struct entry *add_entry(struct entries *entries, struct entry model,
			       const struct assignment *line)
{
	struct entry *entry = memcpy(arena_zeroes(sizeof(model)), &model, sizeof(model));

	entry->id = line->heading ?: "";
	set_fault(entry, entry->number, line->heading ? line->fault ?: entry_check_id(entry->id) :
		  "an entry starts with its id in brackets, such as [my-box]");
	arena_add(entries, entry);

	return entry;
}

static const char *refuse_key(const char *name)
{
	struct strings known = {};

	for (const struct entry_key *key = entry_keys; key->name; key++)
		strings_add(&known, key->name);

	return entry_not_a(name, arena_format("a key; these are: %s", strings_join(&known, ", ")));
}

static const char *add_line(struct entry *entry, const struct assignment *line, unsigned int number)
{
	const struct entry_key *key = entry_keys;
	int initial = tolower((unsigned char)*line->name);

	if (!line->value)
		return entry_not_a(line->name, "of the form key = value");

	while (key->name && (*key->name != initial || strcasecmp(line->name, key->name)))
		key++;
	if (!key->name)
		return refuse_key(line->name);

	if (!line->fault && *line->value)
		arena_add(&entry->lines, (struct entry_line) { key, line->value, number });

	return line->fault;
}

int entries_read(struct entries *entries, const char *path, struct blob content, bool is_own)
{
	char *text = memcpy(arena_zeroes(content.size + 1), content.data, content.size);
	struct entry *entry = NULL, model = {
		.path = path, .is_own = is_own, .order = ORDER_PLAIN,
		.num_segments = DIGIT_SEGMENTS,
	};
	struct assignment line;
	struct lines lines;
	const char *fault = lines_start(&lines, text, content.size);

	if (fault)
		return fail("%s %s", path, fault);

	while (assignment_next(&lines, &line)) {
		model.number = lines.number;
		if (line.heading || !entry)
			entry = add_entry(entries, model, &line);
		else if (!entry->fault)
			set_fault(entry, lines.number, add_line(entry, &line, lines.number));
	}

	for (size_t i = 0; i < entries->count; i++) {
		read_keys(entries->all[i], true);
		if (is_own)
			entry_complete(entries->all[i]);
	}

	return 0;
}
