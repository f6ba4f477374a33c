// SPDX-License-Identifier: GPL-2.0-only
/* The wizard's course: the pins, the layout, the overlay, and the panel that is kept. */

#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "private.h"

struct wizard {
	const struct wizard_request *request;
	struct panel *panel;
	struct loan loan;	/* from the panel that had the pins */
	struct dialogue dialogue;
};

struct settings wizard_label_of(const struct panel *panel)
{
	struct settings label = {};

	for (size_t i = 0; i < panel->settings.count; i++)
		if (!strcmp(panel->settings.all[i].name, "label"))
			arena_add(&label, panel->settings.all[i]);

	return label;
}

/* Better now than after the last question */
static int check_output(const char *path)
{
	struct stat status;

	if (!lstat(path, &status))
		return fail("%s exists; remove it, or name another file with --output", path);
	if (access(dirname(arena_format("%s", path)), W_OK))
		return fail("cannot write %s: %m", path);

	return 0;
}

static int check_overlay_can_name(const struct pins *pins)
{
	for (const struct pin *pin = pins->all; pin < pins->all + pins->count; pin++) {
		if (!pin->controller->path)
			return fail("%s has no device-tree node, so no overlay can name its lines",
				    pin->controller->device);
		if (!pin_encode(pin))
			return fail("%s has #gpio-cells = <%u>, whose meaning is not known",
				    pin->controller->path, pin->controller->cells);
	}

	return 0;
}

/* By device-tree path, since a gpiochip's number may change with a reboot */
static const char *describe_subject(const struct panel *panel, const struct chip_name *chip)
{
	const char *subject = arena_format("%s%s", chip->chip->name,
					   panel->flag ? " in 7-segment mode" : "");

	for (unsigned int line = 0; line < panel_num_lines(panel); line++)
		subject = arena_format("%s, %s %s:%u", subject, panel_line_names[line],
				       panel->pins[line].controller->path,
				       panel->pins[line].offset);

	return subject;
}

/* A chip may have been driven as its fallback when the answers were given, as a TM1623 was. */
static int open_answers(struct wizard *wizard)
{
	struct answers *answers = &wizard->dialogue.answers;
	struct panel *panel = wizard->panel;
	const char *fallback = panel->chip->compatible[1];
	const struct chip_name *older = fallback ? chip_name_find(fallback) : NULL;

	*answers = (struct answers) {
		.path = wizard->request->answers,
		.subject = describe_subject(panel, panel->chip),
	};
	if (older && older->chip != panel->chip->chip)
		answers->older_subject = describe_subject(panel, older);
	if (answers_open(answers, wizard->request->restart))
		return -1;

	if (answers->subject == answers->older_subject) {
		message("the answers in %s are for a %s, so it is taken for one", answers->path,
			older->name);
		panel->chip = older;
	}

	return 0;
}

/* Returns enum seen, or -1. */
static int light_and_ask(struct dialogue *dialogue, struct panel *panel, const struct panel *bound)
{
	struct wires wires;
	int seen;

	if (wires_request_to_light(&wires, panel))
		return -1;

	fputs("At any question, 'back' takes the last answer back, and 'quit' stops for now.\n",
	      stderr);
	if (dialogue->answers.count)
		print_safe(stderr, "Going on after the %zu answers in %s; --restart drops them.\n",
			   dialogue->answers.count, dialogue->answers.path);

	lit_start(&dialogue->lit, &wires, panel->chip->chip, panel->clock_frequency);
	seen = interview_run(dialogue, panel, bound);
	lit_stop(&dialogue->lit);
	wires_release(&wires);

	/* The driver is to drive the data line in the way that has just lit the panel. */
	if (wires.count < PANEL_LINES && !wires.all[PANEL_DATA].push_pull)
		wires.all[PANEL_DATA].pin.flags = PIN_OPEN_DRAIN;
	for (unsigned int line = 0; line < wires.count; line++)
		panel_set_pin(panel, line, wires.all[line].pin);

	if (seen < 0 && !dialogue->answers.count)
		return fail("stopped before the first answer");

	return seen;
}

/* Returns SEEN_LAYOUT, SEEN_NOTHING or -1. The catalogue's search has borrowed the pins already. */
static int map_panel(struct wizard *wizard, bool borrow)
{
	const struct answers *answers = &wizard->dialogue.answers;
	struct box *box = wizard->request->box;
	struct panel *panel = wizard->panel;
	struct pins pins = pins_of(panel);
	int seen = -1;

	if (check_overlay_can_name(&pins) || open_answers(wizard))
		return -1;

	if (borrow)
		wires_warn_of_hidden_outputs(&pins);
	if (!borrow || !loan_take(&wizard->loan, box, &pins))
		seen = light_and_ask(&wizard->dialogue, panel,
				     borrow ? wizard->request->bound : NULL);
	if (seen < 0 && answers->count)
		return fail("not finished; the same command goes on from the answers in %s",
			    answers->path);

	text_copy(panel->title, sizeof(panel->title), "A panel mapped by ledkeyctl wizard");
	panel->soc_family = box->soc ? box->soc->family : NULL;
	if (seen == SEEN_LAYOUT && !panel->num_digits && !panel->num_icons && !panel->num_keys)
		seen = fail("no light and no button was found; if nothing lit, answer 'dark'");

	/* If kept, these answers would end each later run in the same way. */
	if (seen != SEEN_LAYOUT) {
		unlink(answers->path);
		wizard->dialogue.answers = (struct answers) {};
	}

	return seen;
}

/* Returns as map_panel() does. What is found gets the name and place of a dark panel. */
static int try_catalogue(struct wizard *wizard)
{
	struct panel *panel = wizard->panel;
	struct settings label = wizard_label_of(panel);
	const char *name = panel->name;
	bool replace = panel->replace;
	struct known_wiring wiring;
	int seen;

	if (loan_return(&wizard->loan))
		return -1;

	seen = offer_wirings(&wizard->dialogue, wizard->request->box, &wizard->loan, &wiring);
	if (seen < 0)
		return -1;

	*panel = *wiring.panel;
	if (seen == SEEN_OTHER) {
		*panel = (struct panel) {
			.chip = wiring.panel->chip,
			.flag = wiring.panel->flag,
			.clock_frequency = wiring.panel->clock_frequency,
		};
		memcpy(panel->pins, wiring.panel->pins, sizeof(panel->pins));
	}
	panel->name = name;
	panel->replace = replace;
	if (label.count)
		arena_add(&panel->settings, label.all[0]);

	if (seen == SEEN_OTHER) {
		print_safe(stderr, "\nThen the layout is new. The chip is taken for a %s.\n",
			   panel->chip->name);
		return map_panel(wizard, false);
	}

	print_safe(stderr, "\nThe digits are wired as in %s.\n"
		   "The chip, the icons and the keys are taken from there, unchecked.\n"
		   "'ledkeyctl test' shows them, and this command can add to them.\n",
		   wiring.entry->id);
	for (unsigned int i = 0; i < panel->num_keys; i++)
		warn_of_power_key(&wizard->dialogue, &panel->keys[i]);

	return SEEN_LAYOUT;
}

static int write_overlay(const struct panel *panel, const char *output)
{
	const char *source = panel_source(panel);

	if (!source)
		return -1;
	if (output ? file_replace(output, source, strlen(source)) :
		     fputs(source, stdout) < 0 || fflush(stdout))
		return fail("cannot write %s: %m", output ?: "the overlay");

	return 0;
}

static int hand_over(const struct wizard_request *request, struct dialogue *dialogue)
{
	const struct panel *panel = &request->panel;
	bool to_terminal = !request->output && isatty(STDOUT_FILENO);
	enum kept kept = KEPT_NOT_ATTACHED;

	if (!to_terminal && write_overlay(panel, request->output))
		return -1;

	fprintf(stderr, "\nDigits: %u. LEDs: %u. Keys: %u.\n", panel->num_digits, panel->num_icons,
		panel->num_keys);

	/* Whoever names the pins and takes the overlay may be a script that expects no more. */
	if (to_terminal || !request->pins_named)
		kept = attach_and_offer_to_keep(dialogue, request->box, panel);

	if (to_terminal && kept != KEPT_INSTALLED && write_overlay(panel, NULL))
		return -1;
	if (kept != KEPT_INSTALLED)
		print_safe(stderr, "Next: ledkeyctl install %s\n", request->output ?: "FILE");
	if (dialogue->answers.path)
		unlink(dialogue->answers.path);

	if (kept == KEPT_NOT_ATTACHED)
		return request->pins_named ? 0 : -1;

	return kept == KEPT_INSTALL_FAILED ? -1 : 0;
}

int wizard_run(struct wizard_request *request)
{
	struct wizard wizard = { .request = request, .panel = &request->panel };
	int seen, ret;

	if (request->output && check_output(request->output))
		return -1;

	wait_catch_signals();
	seen = request->panel.chip ? map_panel(&wizard, true) : SEEN_NOTHING;
	while (seen == SEEN_NOTHING)
		seen = try_catalogue(&wizard);

	/* The old panel goes back first, to be there if the new one cannot be attached. */
	loan_return(&wizard.loan);
	ret = seen < 0 ? -1 : hand_over(request, &wizard.dialogue);
	wait_release_signals();

	return ret;
}
