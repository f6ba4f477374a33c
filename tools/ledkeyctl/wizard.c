// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl wizard and ledkeyctl probe */

#include <string.h>

#include "chips/chip.h"
#include "wizard/wizard.h"
#include "ledkeyctl.h"

#define DEFAULT_ANSWERS	"ledkey-wizard.answers"
#define LOWEST_HZ	1000

#define CLK_OPTION	{ "clk", 0, "PIN", "the clock line" }
#define DATA_OPTION	{ "data", 0, "PIN", "the data line" }
#define STB_OPTION	{ "stb", 0, "PIN", "the strobe line, which only three-wire chips have" }

static bool pins_are_named(const struct arguments *arguments)
{
	return option_given(arguments, "clk") || option_given(arguments, "data") ||
	       option_given(arguments, "stb");
}

static int read_named_pins(struct pins *pins, struct box *box, const struct arguments *arguments)
{
	if (!option_given(arguments, "clk") || !option_given(arguments, "data"))
		return usage_error(arguments, "both --clk and --data are needed");

	pins->count = option_given(arguments, "stb") ? PANEL_LINES : PANEL_STB;
	for (unsigned int line = 0; line < pins->count; line++) {
		const char *role = panel_line_names[line];
		struct pin *pin = &pins->all[line];
		const char *problem = pin_parse(box, option_value(arguments, role), pin);
		const struct pin *earlier;

		if (problem)
			return fail("--%s: %s", role, problem);

		earlier = pin_among(pin, pins->all, line);
		if (earlier)
			return fail("--%s and --%s are both %s; each needs its own line",
				    panel_line_names[earlier - pins->all], role, pin_id(pin));
	}

	return 0;
}

static bool is_for_bound_panel(const struct arguments *arguments)
{
	return !pins_are_named(arguments) &&
	       (any_panel_is_bound() || option_given(arguments, "panel"));
}

/* Gives @panel all of the bound one but its layout. Returns the bound one, or NULL. */
static const struct panel *read_bound_panel(struct panel *panel, struct box *box,
					    const struct arguments *arguments)
{
	const struct display *display = choose_panel(arguments, NEED_NOTHING);
	struct panel *bound = arena_zeroes(sizeof(*bound));

	if (!display || bound_panel_read(bound, box, display))
		return NULL;
	if (strings_have(&bound->references, "vdd-supply"))
		return fail_null("%s has a vdd-supply, which goes off when its driver lets go",
				 display->name);

	panel->replace = true;
	panel->name = bound->name;
	panel->chip = bound->chip;
	panel->flag = bound->flag;
	panel->clock_frequency = bound->clock_frequency;
	panel->settings = bound->settings;
	memcpy(panel->pins, bound->pins, sizeof(panel->pins));

	return bound;
}

static int read_chip(struct panel *panel, const struct arguments *arguments)
{
	const char *text = option_value(arguments, "chip");
	const struct chip_name *name = text ? chip_name_find(text) : panel->chip;
	bool strobe = panel->chip ? panel->chip->chip->wire->strobe :
				    option_given(arguments, "stb");

	if (!text && !name)
		return usage_error(arguments, "--chip is needed; 'ledkeyctl probe' can find it");
	if (!name)
		return usage_error(arguments, "no chip is called '%s'; see 'ledkeyctl chips'",
				   text);
	if (name->chip->wire->strobe && !strobe)
		return usage_error(arguments, "the %s has three wires; --stb is needed",
				   name->name);
	if (!name->chip->wire->strobe && option_given(arguments, "stb"))
		return usage_error(arguments, "the %s has two wires; leave --stb out", name->name);

	/* Another chip may not have the rate, mode or brightness that the bound one was set to. */
	if (panel->chip && panel->chip->chip != name->chip) {
		panel->flag = NULL;
		panel->clock_frequency = 0;
		panel->settings = wizard_label_of(panel);
	}
	panel->chip = name;

	return 0;
}

static int read_chip_options(struct panel *panel, const struct arguments *arguments)
{
	const char *text = option_value(arguments, "clock-frequency");
	const struct ledkey_chip *chip = panel->chip->chip;
	unsigned long hz = panel->clock_frequency;

	if (option_given(arguments, "7-segment-mode")) {
		panel->flag = chip->modes[chip->num_modes - 1].option;
		if (!panel->flag)
			return usage_error(arguments, "the %s has no --7-segment-mode",
					   panel->chip->name);
	}
	if (text && (!text_to_number(text, chip->wire->max_hz, &hz) || hz < LOWEST_HZ))
		return usage_error(arguments, "--clock-frequency must be from %u to %u, not '%s'",
				   LOWEST_HZ, chip->wire->max_hz, text);

	panel->clock_frequency = hz;

	return 0;
}

/* Leaves the panel without a chip if nothing names one, and the catalogue is to be tried. */
static int read_wiring(struct wizard_request *request, const struct arguments *arguments)
{
	bool bound = is_for_bound_panel(arguments);
	struct panel *panel = &request->panel;
	struct box *box = request->box;

	if (!bound && !pins_are_named(arguments) && !option_given(arguments, "chip") &&
	    !option_given(arguments, "clock-frequency") &&
	    !option_given(arguments, "7-segment-mode"))
		return 0;

	request->bound = bound ? read_bound_panel(panel, box, arguments) : NULL;
	if ((bound && !request->bound) || read_chip(panel, arguments) ||
	    read_chip_options(panel, arguments))
		return -1;

	return bound ? 0 : read_named_pins(&(struct pins) { panel->pins, 0 }, box, arguments);
}

static int run_wizard(const struct arguments *arguments)
{
	struct wizard_request *request = arena_zeroes(sizeof(*request));
	const char *output = option_value(arguments, "output");

	request->box = box_running();
	request->pins_named = pins_are_named(arguments);
	request->output = output && strcmp(output, "-") ? output : NULL;
	request->answers = option_value(arguments, "answers") ?: DEFAULT_ANSWERS;
	request->restart = option_given(arguments, "restart");
	if (output && (!*output || !strcmp(output, request->answers)))
		return usage_error(arguments, "--output needs a file name of its own");

	return read_wiring(request, arguments) ? -1 : wizard_run(request);
}

static const struct command wizard_command = {
	.name = "wizard",
	.summary = "find and map a panel, or add icons and keys to one",
	.options = OPTIONS({ "chip", 'c', "NAME", "the chip, as 'ledkeyctl chips' lists it" },
			   CLK_OPTION, DATA_OPTION, STB_OPTION, PANEL_OPTION,
			   { "output", 'o', "FILE", "write the overlay to this new file" },
			   { "answers", 0, "FILE", "keep them here, not in " DEFAULT_ANSWERS },
			   { "restart", 0, NULL, "drop the answers that were kept" },
			   { "clock-frequency", 0, "HZ", "a rate other than the chip's default" },
			   { "7-segment-mode", 0, NULL, "use the FD612's 10 x 7 mode" }),
	.run = run_wizard,
};

REGISTER_COMMAND(wizard_command);

static int run_probe(const struct arguments *arguments)
{
	struct panel *panel = arena_zeroes(sizeof(*panel));
	struct pins pins = { panel->pins, 0 };
	bool bound = is_for_bound_panel(arguments);
	struct box *box = box_running();

	if (bound ? !read_bound_panel(panel, box, arguments) :
		    read_named_pins(&pins, box, arguments))
		return -1;
	if (bound)
		pins.count = panel_num_lines(panel);

	return probe_run(box, &pins, !option_given(arguments, "no-ask"));
}

static const struct command probe_command = {
	.name = "probe",
	.summary = "find out which chip is on some pins",
	.options = OPTIONS(CLK_OPTION, DATA_OPTION, STB_OPTION, PANEL_OPTION,
			   { "no-ask", 'n', NULL, "only read; light nothing and ask nothing" }),
	.run = run_probe,
};

REGISTER_COMMAND(probe_command);
