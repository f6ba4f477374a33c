// SPDX-License-Identifier: GPL-2.0-only
/*
 * Points, colons and icons, among the cells that no digit has. Of the cells that a light may
 * be on, a third are lit, a third blink and a third are dark, so four answers find one in 80.
 */

#include <linux/math.h>
#include <string.h>

#include "private.h"

#define MAX_NAMED	64

/* The lights that the user sees */
struct named {
	const struct map *map;
	const struct panel *kept;	/* that they are added to, or NULL */
	struct light lights[MAX_NAMED];
	unsigned int count;
};

static unsigned int count_icons_called(const struct panel *panel, const char *name)
{
	unsigned int count = 0;

	for (unsigned int i = 0; panel && i < panel->num_icons; i++)
		count += !strcmp(panel->icons[i].function, name);

	return count;
}

static const char *add_named(struct named *named, struct light light)
{
	if (light.kind == LIGHT_ICON && count_icons_called(named->kept, light.name) > 1)
		return "Several icons have that name already; give this one another.";
	if (light.kind == LIGHT_SEGMENT && light.segment != SEGMENT_POINT)
		return "The digits should be dark. If not, go 'back', or answer 'none', then 'no'.";
	if (light.kind == LIGHT_SEGMENT && map_has(named->map, light))
		return "That point has its cell already.";
	if (named->count == MAX_NAMED)
		return "That is too many at once; the others will be asked for afterwards.";

	named->lights[named->count++] = light;

	return NULL;
}

static const char *add_points(struct named *named)
{
	const char *problem = NULL;
	unsigned int before = named->count;

	for (unsigned int digit = 0; digit < named->map->num_digits && !problem; digit++)
		if (!map_has(named->map, segment_light(digit, SEGMENT_POINT)))
			problem = add_named(named, segment_light(digit, SEGMENT_POINT));

	return named->count == before && !problem ? "No digit lacks a point." : problem;
}

static const char *parse_named(const char *answer, void *result)
{
	char *words = arena_format("%s", answer), *rest;
	const char *word = strtok_r(words, " ,", &rest);
	const char *problem = word ? NULL : "Name what is lit, or answer 'none'.";
	struct named *named = result;

	named->count = 0;
	for (; word && !problem && strcmp(answer, "none"); word = strtok_r(NULL, " ,", &rest)) {
		struct light light;

		if (!strcmp(word, "points"))
			problem = add_points(named);
		else
			problem = light_parse(named->map, word, &light) ?: add_named(named, light);
	}

	return problem;
}

static int ask_names(struct interview *interview, const struct ledkey_mode *mode, bool again,
		     struct named *named)
{
	const struct question question = {
		.topic = "lights",
		.scene = { .mode = mode, .steady = map_unknown(&interview->map, mode) },
		.text = again ? "What has been found is now dark. What is still lit, if anything?" :
			!named->kept ? "The digits are now dark. What is lit?" :
			"All that the panel has already is now dark. What is lit?",
		.footer = "List it, as in 'colon points usb wlan', or answer 'none'.\n"
			  "One point is '2p', and a colon after digit 4 is '4:'.",
		.parse = parse_named,
		.result = named,
	};

	return dialogue_ask(interview->dialogue, &question);
}

static bool names_every_point(const struct named *named)
{
	u32 digits = 0;

	for (unsigned int i = 0; i < named->count; i++)
		if (named->lights[i].kind == LIGHT_SEGMENT)
			digits |= BIT(named->lights[i].digit);

	return digits && digits == BIT(named->map->num_digits) - 1;
}

/* One that blinks tells points that belong to their digit from those that are one off. */
static int try_usual_points(struct interview *interview, const struct ledkey_mode *mode)
{
	struct map *map = &interview->map;
	struct cells unknown = map_unknown(map, mode);
	struct panel_cell points[PANEL_MAX_DIGITS];
	struct question question = {
		.topic = "points",
		.scene.mode = mode,
		.text = "Does the leftmost point blink, while all the others are steady? (yes, no)",
		.drawings = { { .count = map->num_digits } },
	};
	int yes;

	for (unsigned int digit = 0; digit < map->num_digits; digit++) {
		points[digit] = regular_point(&interview->regular, digit);
		if (!cells_have(&unknown, points[digit]))
			return 0;

		cells_add(digit ? &question.scene.steady : &question.scene.blinking, points[digit]);
		question.drawings[0].patterns[digit] = hex_glyphs[8] | SEG7_POINT;
	}
	question.scene.steady = cells_joined(question.scene.steady,
					     map_cells(map, BIT(LIGHT_SEGMENT)));

	yes = dialogue_confirm(interview->dialogue, &question);
	for (unsigned int digit = 0; yes > 0 && digit < map->num_digits; digit++)
		map_set(map, points[digit], segment_light(digit, SEGMENT_POINT));

	return yes < 0 ? yes : 0;
}

static int ask_third(struct interview *interview, const struct ledkey_mode *mode, const char *name,
		     const struct panel_cell *cells, unsigned int steady, unsigned int blinking)
{
	static const char *const words[] = { "steady", "blinking", "dark", NULL };
	struct question question = {
		.topic = "search",
		.scene.mode = mode,
		.text = arena_format("Is %s steady, blinking or dark? (s, b, d)", name),
		.footer = "If its parts differ, answer for the one that is lit the most.",
	};

	for (unsigned int i = 0; i < steady + blinking; i++)
		cells_add(i < steady ? &question.scene.steady : &question.scene.blinking, cells[i]);

	return dialogue_choose(interview->dialogue, &question, words);
}

/* Finds one cell of @light. One more candidate, which is never lit, stands for "none". */
static int search(struct interview *interview, const struct ledkey_mode *mode, struct light light)
{
	struct panel_cell cells[MAX_CELLS];
	unsigned int count = cells_list(map_unknown(&interview->map, mode), cells);
	unsigned int first = 0, left = count + 1;
	const char *name = light_describe(&interview->map, light);
	int third = 0;

	while (left > 1 && third >= 0) {
		unsigned int dark = DIV_ROUND_UP(left, 3), blinking = left / 3;
		unsigned int steady = left - dark - blinking;
		const unsigned int starts[] = { 0, steady, steady + blinking };
		const unsigned int sizes[] = { steady, blinking, dark };

		third = ask_third(interview, mode, name, &cells[first], steady, blinking);
		if (third >= 0) {
			first += starts[third];
			left = sizes[third];
		}
	}

	if (third >= 0 && left && first < count)
		map_set(&interview->map, cells[first], light);
	else if (third >= 0)
		dialogue_say(interview->dialogue, "No cell lights %s.", name);

	return third < 0 ? third : 0;
}

static bool wants_cell(const struct map *map, struct light light)
{
	unsigned int most = light.kind == LIGHT_SEGMENT ? 1 : PANEL_MAX_ICON_CELLS;

	return cells_count(map_cells_of(map, light)) < most;
}

static int find_named(struct interview *interview, const struct ledkey_mode *mode,
		      const struct named *named)
{
	bool regular = interview->method != METHOD_WALK;
	int ret = regular && names_every_point(named) ? try_usual_points(interview, mode) : 0;

	for (unsigned int i = 0; i < named->count && !ret; i++)
		if (wants_cell(named->map, named->lights[i]))
			ret = search(interview, mode, named->lights[i]);

	return ret;
}

int ask_lights(struct interview *interview, const struct ledkey_mode *mode)
{
	struct named named = {
		.map = &interview->map,
		.kept = interview->task == TASK_MAP_ALL ? NULL : interview->bound,
	};
	unsigned int before = cells_count(map_unknown(named.map, mode));
	struct cells left;

	/* A light of several cells stays lit, and so is named again. */
	for (bool again = false; cells_count(left = map_unknown(named.map, mode)); again = true) {
		int ret = ask_names(interview, mode, again, &named);

		if (!ret)
			ret = find_named(interview, mode, &named);
		if (ret)
			return ret;
		if (!named.count)
			break;
	}

	for_each_cell(left)
		map_set(&interview->map, each.cell, (struct light) { .kind = LIGHT_NOTHING });

	return before - cells_count(left);
}
