// SPDX-License-Identifier: GPL-2.0-only
/* What is known of a panel: the light that each cell lights. */

#include <string.h>

#include "core/fold.h"
#include "private.h"

const u8 hex_glyphs[16] = {
	0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07,
	0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71,
};

struct cells map_cells(const struct map *map, unsigned int kinds)
{
	struct cells cells = {};

	for (unsigned int grid = 0; grid < LEDKEY_MAX_GRIDS; grid++)
		for (unsigned int segment = 0; segment < LEDKEY_MAX_SEGMENTS; segment++)
			if (kinds & BIT(map->lights[grid][segment].kind))
				cells.grids[grid] |= BIT(segment);

	return cells;
}

struct cells map_cells_of(const struct map *map, struct light light)
{
	struct cells cells = {};

	for_each_cell(map_cells(map, BIT(light.kind))) {
		const struct light *other = &map->lights[each.cell.grid][each.cell.segment];

		if (other->digit == light.digit && other->segment == light.segment &&
		    !strcmp(other->name, light.name))
			cells_add(&cells, each.cell);
	}

	return cells;
}

bool map_has(const struct map *map, struct light light)
{
	return cells_count(map_cells_of(map, light));
}

void map_set(struct map *map, struct panel_cell cell, struct light light)
{
	struct cells before = map_cells_of(map, light);
	struct panel_cell old;

	if (light.kind == LIGHT_SEGMENT && cells_take(&before, &old))
		map->lights[old.grid][old.segment] = (struct light) {};

	map->lights[cell.grid][cell.segment] = light;
}

struct cells map_cells_of_time(const struct map *map)
{
	struct cells cells = map_cells(map, map->num_digits ? BIT(LIGHT_COLON) : 0);

	for_each_cell(map_cells(map, BIT(LIGHT_SEGMENT))) {
		const struct light *light = &map->lights[each.cell.grid][each.cell.segment];
		unsigned int segment = light->segment == SEGMENT_G2 ? SEGMENT_POINT - 1 :
								      light->segment;

		if (hex_glyphs[(light->digit + 1) % 10] & BIT(segment))
			cells_add(&cells, each.cell);
	}

	return cells;
}

struct drawing map_draw(const struct map *map, struct cells lit)
{
	struct drawing drawing = { .count = map->num_digits };

	for_each_cell(lit) {
		const struct light *light = &map->lights[each.cell.grid][each.cell.segment];

		if (light->kind == LIGHT_COLON)
			drawing.colons |= BIT(light->digit);
		if (light->kind == LIGHT_SEGMENT && light->segment < SEGMENT_POINT)
			drawing.patterns[light->digit] |= BIT(light->segment);
	}

	return drawing;
}

bool map_fits(const struct map *map, const struct ledkey_mode *mode)
{
	return !!mode->option == map->has_flag &&
	       !cells_count(cells_without(map_cells(map, LIT_KINDS), cells_of_mode(mode)));
}

const struct ledkey_mode *map_mode(const struct map *map)
{
	const struct ledkey_mode *mode = &map->chip->modes[map->chip->num_modes - 1];

	while (mode > map->chip->modes && !map_fits(map, mode))
		mode--;

	return mode;
}

struct cells map_unknown(const struct map *map, const struct ledkey_mode *mode)
{
	struct cells known = map_cells(map, LIT_KINDS | BIT(LIGHT_NOTHING));

	return map_fits(map, mode) ? cells_without(cells_of_mode(mode), known) : (struct cells) {};
}

static struct light light_of_icon(const struct panel *panel, const struct panel_icon *icon)
{
	if (strcmp(icon->function, "colon"))
		return (struct light) { .kind = LIGHT_ICON };

	return colon_light(icon->has_after_digit ? icon->after_digit :
						   ledkey_middle_digit(panel->num_digits));
}

const struct map *map_of_panel(const struct panel *panel)
{
	struct map *map = arena_zeroes(sizeof(*map));

	map->chip = panel->chip->chip;
	map->has_flag = panel->flag;
	map->num_digits = panel->num_digits;
	map->num_keys = panel->num_keys;
	memcpy(map->keys, panel->keys, sizeof(map->keys));

	for (unsigned int n = 0; n < panel->num_digits; n++) {
		const struct panel_digit *digit = &panel->digits[n];
		unsigned int strokes = panel_digit_cells(digit) - digit->has_point;

		for (unsigned int i = 0; i < strokes; i++)
			map_set(map, digit->segments[i],
				segment_light(n, i + (i >= SEGMENT_POINT)));
		if (digit->has_point)
			map_set(map, digit->segments[strokes], segment_light(n, SEGMENT_POINT));
	}

	for (unsigned int n = 0; n < panel->num_icons; n++) {
		const struct panel_icon *icon = &panel->icons[n];

		for (unsigned int i = 0; i < icon->num_cells; i++)
			map_set(map, icon->cells[i], light_of_icon(panel, icon));
	}

	return map;
}

/* To the colon that is there, or to a new one */
static void add_colon_cell(struct panel *panel, unsigned int digit, struct panel_cell cell)
{
	struct panel_icon *icon;

	for (icon = panel->icons; icon < panel->icons + panel->num_icons; icon++) {
		struct light light = light_of_icon(panel, icon);

		if (light.kind == LIGHT_COLON && light.digit == digit &&
		    icon->num_cells < PANEL_MAX_ICON_CELLS) {
			icon->cells[icon->num_cells++] = cell;
			return;
		}
	}

	icon = panel_add_icon(panel, "colon", cell);
	if (icon) {
		icon->has_after_digit = digit != ledkey_middle_digit(panel->num_digits);
		icon->after_digit = digit;
	}
}

void map_to_panel(const struct map *map, struct panel *panel)
{
	struct cells used = map_cells(map_of_panel(panel), LIT_KINDS);

	panel->num_digits = map->num_digits;
	panel->num_keys = map->num_keys;
	memcpy(panel->keys, map->keys, sizeof(panel->keys));

	for (unsigned int digit = 0; digit < PANEL_MAX_DIGITS; digit++)
		for_each_cell(cells_without(map_cells_of(map, colon_light(digit)), used))
			add_colon_cell(panel, digit, each.cell);

	for_each_cell(cells_without(map_cells(map, BIT(LIGHT_SEGMENT) | BIT(LIGHT_ICON)), used)) {
		const struct light *light = &map->lights[each.cell.grid][each.cell.segment];
		struct panel_digit *digit = &panel->digits[light->digit];

		if (light->kind == LIGHT_ICON) {
			panel_add_icon_cell(panel, light->name, each.cell);
		} else if (light->segment == SEGMENT_POINT) {
			digit->has_point = true;
			digit->segments[panel_digit_cells(digit) - 1] = each.cell;
		} else {
			digit->segments[light->segment] = each.cell;
		}
	}
}
