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
static void put_on_top(struct entries *entries, struct entry *own)
{
	for (size_t i = 0; i < entries->count; i++) {
		const struct entry *entry = entries->all[i];

		if (strcmp(entry->id, own->id))
			continue;
		if (entry->is_own && !own->fault)
			own->fault = arena_format("%s:%u: its id is also at line %u", own->path,
						  own->number, entry->number);
		for (size_t alias = 0; alias < entry->aliases.count; alias++)
			strings_add_once(&own->aliases, entry->aliases.all[alias]);
		entries->all[i] = own;
		return;
	}
	arena_add(entries, own);
}

static int compare_ids(const void *a, const void *b)
{
	return strcmp((*(struct entry *const *)a)->id, (*(struct entry *const *)b)->id);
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

	for (size_t i = 0; i < own.count; i++) {
		put_on_top(entries, own.all[i]);
		if (own.all[i]->fault)
			message("warning: %s. The entry [%.*s] is left out", own.all[i]->fault,
				text_excerpt(own.all[i]->id), own.all[i]->id);
	}
	qsort(entries->all, entries->count, sizeof(*entries->all), compare_ids);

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

	for (size_t i = 0; i < catalogue->entries.count; i++) {
		struct entry *entry = catalogue->entries.all[i];
		struct panel *panel;
		size_t same = 0;

		if (!entry->soc || entry->soc != box->soc || entry->module || entry->fault)
			continue;

		entry_complete(entry);
		while (same < wirings.count && !entry_same_wiring(wirings.all[same].entry, entry))
			same++;
		if (same < wirings.count) {
			wirings.all[same].boxes++;
			continue;
		}

		panel = panel_in_box(entry, box);
		if (panel)
			arena_add(&wirings, (struct known_wiring) { entry, panel, 1 });
	}

	if (wirings.count)
		qsort(wirings.all, wirings.count, sizeof(*wirings.all), compare_wirings);

	return wirings;
}
