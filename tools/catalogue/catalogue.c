// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "catalogue.h"

#define MAX_OWN_BYTES	(256 << 10)

static const char built_in_text[] = {
#include "boxes.inc"
};

struct catalogue catalogue_built_in(void)
{
	struct blob text = { built_in_text, sizeof(built_in_text) };
	struct catalogue catalogue = {};
	struct panel *room;

	/* A test checks these in full. */
	entries_read(&catalogue.entries, "tools/data/boxes.conf", text, false);

	/* Little of a panel is used, and the unused pages of one large block cost nothing. */
	room = arena_zeroes(catalogue.entries.count * sizeof(*room));
	for (size_t i = 0; i < catalogue.entries.count; i++)
		catalogue.entries.all[i]->room = &room[i];

	return catalogue;
}

/*
 * An entry that takes another's place answers to that one's old ids too. A wrong one takes the
 * place as well, or its id would give the very wiring that the user meant to correct.
 */
static void take_place(struct entry *own, const struct entry *entry)
{
	if (entry->is_own) {
		own->fault = own->fault ?: arena_format("%s:%u: its id is also at line %u",
							own->path, own->number, entry->number);
		own->aliases = entry->aliases;
		return;
	}

	for (size_t i = 0; i < entry->aliases.count; i++)
		strings_add_once(&own->aliases, entry->aliases.all[i]);
}

/* By id, and then in the order in which they were read */
static int compare_entries(const void *first, const void *second)
{
	const struct entry *a = *(struct entry *const *)first, *b = *(struct entry *const *)second;

	return strcmp(a->id, b->id) ?: a->is_own - b->is_own ?: (int)a->number - (int)b->number;
}

static void put_on_top(struct entries *entries, const struct entries *own)
{
	size_t kept = 0;

	for (size_t i = 0; i < own->count; i++)
		arena_add(entries, own->all[i]);
	qsort(entries->all, entries->count, sizeof(*entries->all), compare_entries);

	for (size_t i = 0; i < entries->count; i++) {
		struct entry *entry = entries->all[i];

		if (kept && !strcmp(entry->id, entries->all[kept - 1]->id))
			take_place(entry, entries->all[--kept]);
		entries->all[kept++] = entry;
	}
	entries->count = kept;
}

int catalogue_load(struct catalogue *catalogue, const struct root *root)
{
	const struct root running = { .folder = "" };
	const char *path = root_shown(root ?: &running, CATALOGUE_OWN_FILE);
	struct entries *entries = &catalogue->entries, own = {};
	struct blob content;

	*catalogue = catalogue_built_in();
	if (root_read(root ?: &running, CATALOGUE_OWN_FILE, &content))
		return -1;
	if (content.size > MAX_OWN_BYTES)
		return fail("%s is larger than %u KiB", path, MAX_OWN_BYTES >> 10);
	if (content.data && entries_read(&own, path, content, true))
		return -1;

	put_on_top(entries, &own);
	for (size_t i = 0; i < own.count; i++)
		if (own.all[i]->fault)
			message("warning: %s. The entry [%.*s] is left out", own.all[i]->fault,
				text_excerpt(own.all[i]->id), own.all[i]->id);

	return 0;
}

static int check_soc(const struct entry *entry, const struct soc *other, const char *whose)
{
	if (!entry->soc || !other || entry->soc == other)
		return 0;

	return fail("%s is for the %s (%s), but %s is a %s, where its pins are other pads.\n"
		    "\"ledkeyctl boards %s\" lists the entries for that SoC",
		    entry->id, strings_join(&entry->socs, ", "), entry->soc->family, whose,
		    other->family, other->family);
}

static int make_panel(const struct root *root, const char *name, const struct wiring_choice *choice,
		      bool for_box, struct panel *panel)
{
	const struct soc *box_soc = choice->box ? choice->box->soc : NULL;
	struct catalogue catalogue;
	const struct entry *entry;

	if (catalogue_load(&catalogue, root))
		return -1;

	entry = search_one(&catalogue.entries, name, choice->soc ?: box_soc);
	if (!entry || check_soc(entry, choice->soc, "--soc") ||
	    (for_box && check_soc(entry, box_soc, "the box")))
		return -1;

	return entry_panel(entry, choice, panel);
}

int catalogue_panel(const struct root *root, const char *name, const struct wiring_choice *choice,
		    struct panel *panel)
{
	return make_panel(root, name, choice, true, panel);
}

int catalogue_panel_anywhere(const struct root *root, const char *name,
			     const struct wiring_choice *choice, struct panel *panel)
{
	return make_panel(root, name, choice, false, panel);
}

/* NULL if the entry has a pin that is only a number, or one that the box lacks */
static struct panel *panel_in_box(const struct entry *entry, struct box *box)
{
	struct panel *panel = arena_zeroes(sizeof(*panel));

	*panel = *entry->layout;
	panel->soc_family = entry->soc->family;

	for (size_t line = 0; line < entry->pins.count; line++) {
		struct wiring_pin numbered;
		struct pin pin;

		if (entry_pin_is_numbered(entry->pins.all[line], &numbered) ||
		    pin_parse(box, entry->pins.all[line], &pin))
			return NULL;
		pin.flags = line == PANEL_DATA ? entry->data_flags : 0;
		panel_set_pin(panel, line, pin);
	}

	return panel;
}

static int compare_wirings(const void *first, const void *second)
{
	const struct known_wiring *a = first, *b = second;

	return (int)b->boxes - (int)a->boxes ?: strcmp(a->entry->id, b->entry->id);
}

struct known_wirings catalogue_wirings(const struct catalogue *catalogue, struct box *box)
{
	struct known_wirings wirings = {};
	struct entries fitting = {};
	struct groups groups;

	for (size_t i = 0; i < catalogue->entries.count; i++) {
		struct entry *entry = catalogue->entries.all[i];

		if (entry->soc && entry->soc == box->soc && !entry->module && !entry->fault)
			arena_add(&fitting, entry_complete(entry));
	}

	groups = group_by_wiring(&fitting);
	for (size_t i = 0; i < groups.count; i++) {
		const struct entries *group = &groups.all[i];
		struct panel *panel = panel_in_box(group->all[0], box);

		if (panel)
			arena_add(&wirings,
				  (struct known_wiring) { group->all[0], panel, group->count });
	}

	if (wirings.count)
		qsort(wirings.all, wirings.count, sizeof(*wirings.all), compare_wirings);

	return wirings;
}
