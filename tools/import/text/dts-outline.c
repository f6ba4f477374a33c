// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the nodes of a source that can bear on a panel. Only those are compiled, since the time
 * of dtc grows with the square of the nodes.
 */

#include <ctype.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "import/hints.h"
#include "dts-outline.h"

/* The properties by which board/ knows a controller, a connector and a tree's numbering */
#define BOARD_KEYS	"#gpio-cells gpio-map gpio_cd cd-gpios"

/* A node's path, "&label" or "#phandle" */
struct dts_name {
	const char *text;
	struct dts_place *place;
};

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct dts_name *)a)->text, ((const struct dts_name *)b)->text);
}

struct dts_place *outline_find(const struct outline *outline, const char *text)
{
	struct dts_name **found = tfind(&(struct dts_name) { text, NULL }, &outline->names,
					compare_names);

	return found ? (*found)->place : NULL;
}

static void need(struct dts_place *place, bool whole)
{
	if (place)
		place->is_whole |= whole;
	for (; place; place = place->parent)
		place->is_needed = true;
}

void outline_name(struct outline *outline, const char *text, struct dts_place *place)
{
	struct dts_name *name = must(malloc(sizeof(*name))), **found;

	*name = (struct dts_name) { text, place };
	found = must(tsearch(name, &outline->names, compare_names));
	if (*found == name)
		return;

	/* It is left to dtc which of two nodes a name means. */
	if ((*found)->place != place) {
		need((*found)->place, true);
		need(place, true);
	}
	free(name);
}

struct dts_place *outline_child(struct outline *outline, struct dts_place *parent, const char *name)
{
	const char *path = arena_format("%s/%s", parent->path, name);
	struct dts_place *place = outline_find(outline, path);

	if (place)
		return place;

	place = arena_zeroes(sizeof(*place));
	*place = (struct dts_place) { .path = path, .parent = parent };
	outline_name(outline, path, place);
	if (name_hints_panel(name) || starts_with(name, "__") || !strcmp(name, "aliases"))
		need(place, true);

	return place;
}

static const char *phandle_name(const char *number)
{
	return arena_format("#%lu", strtoul(number, NULL, 0));
}

void outline_property(struct outline *outline, struct dts_place *place, const char *key,
		      const char *value)
{
	const char *bare = value + strspn(value, "\"<( \t");
	bool is_compatible = !strcmp(key, "compatible");

	if (has_word("phandle linux,phandle", key))
		outline_name(outline, phandle_name(bare), place);
	else if (is_compatible && (name_hints_panel(bare) || strstr(bare, "gpio")))
		need(place, true);
	else if (name_hints_line(key) != PANEL_LINES && name_hints_panel(key))
		need(place, true);
	else if (has_word(BOARD_KEYS, key) || (is_compatible && strstr(bare, "pinctrl")))
		need(place, false);
}

bool outline_keeps(const struct dts_place *place)
{
	bool is_kept = place->is_needed;

	for (; place; place = place->parent)
		is_kept |= place->is_whole;

	return is_kept;
}

void outline_follow(struct outline *outline, const struct dts_place *place, const char *key,
		    const char *value)
{
	bool is_pin = outline_keeps(place) &&
		      (strstr(key, "gpio") || name_hints_line(key) != PANEL_LINES);

	/* A missing path would stop dtc, whichever property has it. */
	for (const char *at = value; (at = strstr(at, "&{")); at++)
		need(outline_find(outline, arena_part(at + 2, strcspn(at + 2, "&}"))), false);

	for (const char *at = value; is_pin && *at;) {
		size_t length = strspn(at + 1, DTS_WORD) + 1;

		if (*at == '&')
			need(outline_find(outline, arena_part(at, length)), false);
		else if (isdigit((unsigned char)*at))
			need(outline_find(outline, phandle_name(at)), false);
		else
			length = 1;
		at += length;
	}
}

void outline_free(struct outline *outline)
{
	tdestroy(outline->names, free);
}
