// SPDX-License-Identifier: GPL-2.0-only
/* Which entries have the same wiring. */

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "catalogue.h"

static int order(uintptr_t a, uintptr_t b)
{
	return (a > b) - (a < b);
}

/* The reader fills zeroed panels member by member, so equal ones are equal byte for byte. */
static int compare_layouts(const struct panel *a, const struct panel *b)
{
	return order((uintptr_t)a->chip->chip, (uintptr_t)b->chip->chip) ?:
	       order((uintptr_t)a->flag, (uintptr_t)b->flag) ?:
	       order(a->clock_frequency, b->clock_frequency) ?:
	       order(a->num_digits, b->num_digits) ?: order(a->num_icons, b->num_icons) ?:
	       order(a->num_keys, b->num_keys) ?:
	       memcmp(a->digits, b->digits, a->num_digits * sizeof(*a->digits)) ?:
	       memcmp(a->icons, b->icons, a->num_icons * sizeof(*a->icons)) ?:
	       memcmp(a->keys, b->keys, a->num_keys * sizeof(*a->keys));
}

static int compare_wirings(const struct entry *a, const struct entry *b)
{
	int result;

	if (a->module || b->module)
		return order(!a->module, !b->module) ?: strcmp(a->id, b->id);

	result = order((uintptr_t)a->soc, (uintptr_t)b->soc) ?:
		 order(a->data_flags, b->data_flags) ?: order(a->pins.count, b->pins.count);
	for (size_t line = 0; line < a->pins.count && !result; line++)
		result = strcasecmp(a->pins.all[line], b->pins.all[line]);

	return result ?: compare_layouts(a->layout, b->layout);
}

bool entry_same_wiring(const struct entry *a, const struct entry *b)
{
	return !compare_wirings(a, b);
}

static int by_wiring_and_id(const void *first, const void *second)
{
	const struct entry *a = *(struct entry *const *)first, *b = *(struct entry *const *)second;

	return compare_wirings(a, b) ?: strcmp(a->id, b->id);
}

static int by_first_id(const void *first, const void *second)
{
	const struct entries *a = first, *b = second;

	return strcmp(a->all[0]->id, b->all[0]->id);
}

struct groups group_by_wiring(const struct entries *entries)
{
	size_t size = entries->count * sizeof(*entries->all);
	struct groups groups = {};
	struct entry **sorted;

	if (!size)
		return groups;

	sorted = memcpy(arena_zeroes(size), entries->all, size);
	qsort(sorted, entries->count, sizeof(*sorted), by_wiring_and_id);
	for (size_t i = 0; i < entries->count; i++) {
		if (!i || !entry_same_wiring(sorted[i - 1], sorted[i]))
			arena_add(&groups, (struct entries) {});
		arena_add(&groups.all[groups.count - 1], sorted[i]);
	}
	qsort(groups.all, groups.count, sizeof(*groups.all), by_first_id);

	return groups;
}
