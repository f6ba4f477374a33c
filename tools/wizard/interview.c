// SPDX-License-Identifier: GPL-2.0-only
/* The order of the wizard's questions, and the first and the last about the lights. */

#include <limits.h>
#include <string.h>

#include "private.h"

enum opinion { VERDICT_RIGHT, VERDICT_WRONG, VERDICT_MISSING };

/* In place of a number of digits */
#define COUNT_DARK	UINT_MAX

#define IF_DARK		"Answer 'dark' if it is dark or has not changed, to try other pins."

static const char *choose_to_add(struct interview *interview, enum task task)
{
	if (!interview->bound)
		return "Only a bound panel can be added to, with its own chip and no pins named.";
	if (strings_have(&interview->bound->references, "trigger-sources"))
		return "The panel would lose its trigger-sources; add to its device tree instead.";
	if (task == TASK_ADD_KEYS && !interview->map.chip->keys)
		return "No keys can be read from this chip.";

	interview->task = task;
	interview->map = *map_of_panel(interview->bound);

	return NULL;
}

static const char *parse_count(const char *answer, void *result)
{
	struct interview *interview = result;
	struct map *map = &interview->map;
	unsigned long count, most = cells_count(cells_of_mode(map_mode(map))) / SEGMENT_POINT;

	if (has_word("icon icons", answer))
		return choose_to_add(interview, TASK_ADD_ICONS);
	if (has_word("key keys button buttons", answer))
		return choose_to_add(interview, TASK_ADD_KEYS);
	if (!strcmp(answer, "dark")) {
		map->num_digits = COUNT_DARK;
		return NULL;
	}
	if (!text_to_number(answer, ULONG_MAX, &count))
		return "Answer with a number, 0 if there are only icons or buttons, or 'dark'.";
	if (count > most || count > PANEL_MAX_DIGITS)
		return "This chip cannot drive that many digits.";

	map->num_digits = count;

	return NULL;
}

static int ask_count(struct interview *interview)
{
	const struct ledkey_mode *mode = map_mode(&interview->map);
	const struct question question = {
		.topic = "digits",
		.scene = { .mode = mode, .steady = cells_of_mode(mode) },
		.text = "The panel should now be lit. How many digits does it have?",
		.footer = !interview->bound ? IF_DARK :
			  "If its digits are right, answer 'icons' or 'keys' to add to what it has.\n"
			  IF_DARK,
		.parse = parse_count,
		.result = interview,
	};

	return dialogue_ask(interview->dialogue, &question);
}

/* A mode that fits and has cells that nobody has looked at, or NULL */
static const struct ledkey_mode *unexplored_mode(const struct map *map)
{
	for (unsigned int i = 0; i < map->chip->num_modes; i++)
		if (cells_count(map_unknown(map, &map->chip->modes[i])))
			return &map->chip->modes[i];

	return NULL;
}

static int ask_verdict(struct interview *interview)
{
	const struct map *map = &interview->map;
	bool more = unexplored_mode(map);
	const char *const words[] = { "yes", "no", more ? "missing" : NULL, NULL };
	struct question question = {
		.topic = "right",
		.scene = {
			.mode = map_mode(map),
			.steady = map_cells_of_time(map),
			.blinking = map_cells(map, BIT(LIGHT_ICON) | BIT(LIGHT_COLON)),
		},
		.text = map->num_digits ?
			"Does the panel show this, while any points and icons blink? (yes, no)" :
			"Do all of the panel's lights blink? (yes, no)",
		.drawings = { map_draw(map, map_cells_of_time(map)) },
		.footer = more ? "Answer 'missing' if a colon, point or icon never lit." : NULL,
	};

	for (unsigned int digit = 0; digit < map->num_digits; digit++)
		for_each_cell(map_cells_of(map, segment_light(digit, SEGMENT_POINT)))
			cells_add(&question.scene.blinking, each.cell);

	return dialogue_choose(interview->dialogue, &question, words);
}

/* Some pins are grids in one mode and segments in another, and few panels need the others. */
static int ask_other_modes(struct interview *interview)
{
	const struct ledkey_mode *mode;
	int found = 0;

	while (!found && (mode = unexplored_mode(&interview->map)))
		found = ask_lights(interview, mode);

	return found;
}

/* By the present method, or a later one */
static int ask_digits(struct interview *interview)
{
	int ret = 0;

	memset(interview->map.lights, 0, sizeof(interview->map.lights));

	if (interview->map.num_digits && interview->method != METHOD_WALK)
		ret = ask_regular_digits(interview);

	return ret >= 0 && interview->method == METHOD_WALK ? ask_each_cell(interview) : ret;
}

/* Maps all lights, or those that the bound panel lacks, and returns the user's verdict. */
static int attempt(struct interview *interview)
{
	int ret = 0;

	if (interview->task == TASK_MAP_ALL)
		ret = ask_digits(interview);
	else
		interview->map = *map_of_panel(interview->bound);

	if (ret >= 0)
		ret = ask_lights(interview, map_mode(&interview->map));

	while (ret >= 0) {
		ret = ask_verdict(interview);
		if (ret != VERDICT_MISSING)
			break;
		ret = ask_other_modes(interview);
	}

	return ret;
}

static int ask_everything(struct interview *interview)
{
	int ret = ask_count(interview);

	if (ret)
		return ret;
	if (interview->map.num_digits == COUNT_DARK)
		return SEEN_NOTHING;

	/* Nothing is known of the order of a bound panel's cells. */
	if (interview->task != TASK_MAP_ALL)
		interview->method = METHOD_WALK;

	while (interview->task != TASK_ADD_KEYS && (ret = attempt(interview)) == VERDICT_WRONG) {
		dialogue_say(interview->dialogue, "Then once more%s.",
			     interview->task == TASK_MAP_ALL ? ", in smaller steps" :
			     ". If the digits are wrong, 'quit' and use --restart");
		if (interview->method == METHOD_SHAPE && interview->map.num_digits)
			interview->method = METHOD_STEPS;
		else
			interview->method = METHOD_WALK;
	}

	return ret < 0 ? ret : ask_keys(interview);
}

int interview_run(struct dialogue *dialogue, struct panel *panel, const struct panel *bound)
{
	struct interview interview;
	int seen;

	/* Another chip, or another mode, has other cells. */
	if (bound && (bound->chip->chip != panel->chip->chip || bound->flag != panel->flag))
		bound = NULL;

	do {
		interview = (struct interview) {
			.dialogue = dialogue,
			.bound = bound,
			.map = { .chip = panel->chip->chip, .has_flag = panel->flag },
		};
		dialogue->next = 0;
		seen = ask_everything(&interview);
	} while (seen == DIALOGUE_BACK);

	if (bound && interview.task != TASK_MAP_ALL) {
		memcpy(panel->digits, bound->digits, sizeof(panel->digits));
		memcpy(panel->icons, bound->icons, sizeof(panel->icons));
		panel->num_digits = bound->num_digits;
		panel->num_icons = bound->num_icons;
	}
	if (seen == SEEN_LAYOUT)
		map_to_panel(&interview.map, panel);

	return seen;
}
