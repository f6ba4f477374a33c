// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl number */

#include "ledkeyctl.h"

static int adapt_number(struct presenter *presenter, struct line *line)
{
	static bool overflowed;
	const char *value = text_trim(line->text);
	char fitted[FIT_SIZE] = "";
	const char *unit = option_value(presenter->arguments, "unit");
	int overflows = *value ? handle_fit_value(presenter->panel, value, AS_WRITTEN, unit,
						  &presenter->format, fitted) : 0;

	if (overflows < 0)
		return library_error();

	/* A stream says it once each time that it leaves the range. */
	if (overflows && !overflowed)
		message("warning: %.*s does not fit on %u digits", text_excerpt(value), value,
			presenter->face.digits);
	overflowed = overflows;
	line_set(line, fitted);

	return 0;
}

static int run_number(const struct arguments *arguments)
{
	return present(&(struct presenter) {
		.arguments = arguments,
		.format.flags = option_given(arguments, "zeros") ? LEDKEY_ZEROS : 0,
		.adapt = adapt_number,
	});
}

static const struct command number = {
	.name = "number",
	.operands = "VALUE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "show a number or a time, rounded to fit",
	.options = OPTIONS({ "unit", 'u', "TEXT", "put this after the value" },
			   { "zeros", 'z', NULL, "fill the digits on the left with zeros" },
			   AT_OPTION, WIDTH_OPTION, FOR_OPTION, BLINK_OPTION, PANEL_OPTION),
	.run = run_number,
};

REGISTER_COMMAND(number);
