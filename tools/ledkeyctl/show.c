// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl show */

#include "ledkeyctl.h"

#define MAX_ROUNDS	1000

/* The kernel's timers may be late by this share of their time. */
#define TIMER_SLACK	8

static void add_blanks(struct line *line, size_t count)
{
	while (count-- && line->len < LINE_SIZE - 1)
		line->text[line->len++] = ' ';
	line->text[line->len] = '\0';
}

/* A round lasts until the text has surely left, and blanks keep its start from coming back. */
static int time_round(struct presenter *presenter, struct line *line)
{
	const struct display *display = &presenter->panel->display;
	size_t cells = fit_cells(&presenter->face, line->text, line->len);
	uint64_t steps = cells + cells / TIMER_SLACK + 1;
	unsigned long step_ms;

	if (attribute_read_number(display->folder, "scroll_step_ms", &step_ms))
		return panel_error(display, "read the scrolling pace of");
	if (!step_ms)
		return fail("%s does not scroll: its scroll_step_ms is 0", display->name);

	presenter->round_ms = steps * step_ms < INT_MAX ? steps * step_ms : INT_MAX;
	if (cells > display->digits)
		add_blanks(line, steps - cells + display->digits);

	return 0;
}

static int run_show(const struct arguments *arguments)
{
	struct presenter presenter = {
		.arguments = arguments,
		.format.flags = option_given(arguments, "right") ? LEDKEY_RIGHT : 0,
		.rounds = option_count(arguments, "times", MAX_ROUNDS) ?:
			  option_given(arguments, "once"),
	};

	if (presenter.rounds)
		presenter.adapt = time_round;

	return present(&presenter);
}

static const struct command show = {
	.name = "show",
	.operands = "TEXT...",
	.min_operands = 1,
	.max_operands = ANY_NUMBER,
	.summary = "show a text, or each line of standard input if TEXT is -",
	.options = OPTIONS({ "right", 'r', NULL, "align a short text to the right" },
			   { "once", 0, NULL, "let the text scroll past once" },
			   { "times", 't', "COUNT", "let it scroll past this often" },
			   AT_OPTION, WIDTH_OPTION, FOR_OPTION, BLINK_OPTION, PANEL_OPTION),
	.run = run_show,
};

REGISTER_COMMAND(show);
