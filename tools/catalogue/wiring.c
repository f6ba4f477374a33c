// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <strings.h>

#include <linux/kernel.h>

#include "catalogue.h"

struct query {
	const struct wiring_pin *pins;
	unsigned int count;		/* how many of them the chip needs */
	struct wiring_choice choice;	/* its box is NULL if that has another SoC */
	struct box *target;		/* the SoC as mainline Linux numbers it */
};

/* The pins as mainline Linux has them, if the numbers were written for one kernel */
struct reading {
	enum numbering numbering;
	struct pin pins[PANEL_LINES];
	unsigned int count;
	const char *fault;		/* why they cannot be read so */
};

int wiring_choose_soc(struct wiring_choice *choice, const char *name)
{
	choice->soc = soc_find(name);
	if (choice->soc)
		return 0;

	message("\"%s\" is not a known SoC. These are:", name);
	soc_list(stderr);

	return -1;
}

int wiring_choose_numbering(struct wiring_choice *choice, const char *name)
{
	if (!strcasecmp(name, "vendor"))
		choice->numbering = NUMBERING_VENDOR;
	else if (!strcasecmp(name, "mainline"))
		choice->numbering = NUMBERING_MAINLINE;
	else
		return fail("the numbering of pins is \"vendor\" or \"mainline\", not \"%s\"",
			    name);

	return 0;
}

void wiring_default_to_box(struct wiring_choice *choice, struct panel *panel)
{
	if (choice->soc || !choice->box || !choice->box->soc)
		return;

	choice->soc = choice->box->soc;
	panel_note(panel, "The SoC is taken to be this box's, the %s; --soc names another.",
		   choice->soc->family);
}

const char *wiring_bank_gpiochip(unsigned long bank)
{
	static const char *const banks[] = {
		"periphs-banks", "aobus-banks", "gpio0", "gpio1", "gpio2", "gpio3",
	};

	return bank < ARRAY_SIZE(banks) ? banks[bank] : NULL;
}

/* The pin in pin_parse()'s words, or NULL if the source has only a number for it */
static const char *text_of(const struct query *query, unsigned int line)
{
	const struct wiring_pin *pin = &query->pins[line];
	const char *labelled = query->choice.soc ? NULL : pin->labelled;

	return query->choice.lines[line] ?: labelled ?: pin->pad;
}

static bool needs_soc(const struct query *query)
{
	struct box *box = query->choice.box;
	struct pin pin;

	for (unsigned int line = 0; line < query->count; line++) {
		const char *text = text_of(query, line);

		/* A whole box knows its own pins, so one that it lacks is a mistake. */
		if (query->choice.lines[line] && box && !box->is_open && !box->soc)
			continue;
		if (!text || (!strchr(text, ':') && (!box || pin_parse(box, text, &pin))))
			return true;
	}

	return false;
}

static int ask_for_soc(struct wiring_choice *choice)
{
	const char *answer;

	message("the pins depend on the box's SoC, which is not known.");
	if (!choice->ask)
		return fail("name it with --soc, such as --soc s905x3");

	do {
		answer = choice->ask("Which SoC does the box have (such as s905x3, rk3328 or h6)?");
		if (!answer)
			return -1;
	} while (wiring_choose_soc(choice, answer));

	return 0;
}

/* Only the box itself knows gpiochipN, its lines' names, and controllers beside the SoC's. */
static const char *read_text(const struct query *query, const char *text, struct pin *pin)
{
	struct pin named, boxes;
	const char *fault = pin_parse(query->target, text, &named);

	if ((fault || !named.controller->known) && query->choice.box) {
		const char *boxes_fault = pin_parse(query->choice.box, text, &boxes);

		if (!boxes_fault) {
			*pin = boxes;
			return pin_pad(&boxes) ? pin_move(query->target, &boxes, pin) : NULL;
		}
		if (fault && !query->choice.soc)
			return boxes_fault;
	}

	return fault ?: pin_move(query->target, &named, pin);
}

static const char *refuse_controller(const struct soc *soc, const struct wiring_pin *source)
{
	struct strings names = {};

	for (unsigned int i = 0; i < soc->num_controllers; i++)
		if (soc->controllers[i].gpiochip)
			strings_add(&names, soc->controllers[i].gpiochip);

	return arena_format("the %s has no GPIO controller \"%s\". Its controllers are: %s.\n"
			    "Check --soc; in a vfd.conf, vfd_gpio_chip_name can name the controller",
			    soc->family, source->controller, strings_join(&names, ", "));
}

static const char *read_number(const struct query *query, const struct wiring_pin *source,
			       enum numbering numbering, struct pin *pin)
{
	const struct soc *soc = query->choice.soc;
	const char *fault;
	struct pin theirs;

	if (!soc_controller(soc, source->controller))
		return refuse_controller(soc, source);

	fault = pin_at(box_of_soc(soc, numbering), source->controller, source->offset, &theirs);
	if (fault)
		return arena_format("%s.\n"
				    "Check --soc, and that the number is an offset, not a global one",
				    fault);

	return pin_move(query->target, &theirs, pin);
}

static const char *read_line(const struct query *query, unsigned int line, struct reading *reading)
{
	const char *text = text_of(query, line);
	struct pin *pin = &reading->pins[line];
	const char *fault = text ? read_text(query, text, pin) :
				   read_number(query, &query->pins[line], reading->numbering, pin);
	const struct pin *earlier = fault ? NULL : pin_among(pin, reading->pins, line);

	if (earlier)
		fault = arena_format("%s and %s are the same pin",
				     panel_line_names[earlier - reading->pins],
				     panel_line_names[line]);
	if (!fault)
		return NULL;

	if (query->choice.lines[line])
		return arena_format("--%s %s: %s", panel_line_names[line], text, fault);

	return arena_format("%s: %s", query->pins[line].origin, fault);
}

static struct reading read_pins(const struct query *query, enum numbering numbering)
{
	struct reading reading = { .numbering = numbering, .count = query->count };

	for (unsigned int line = 0; line < query->count && !reading.fault; line++)
		reading.fault = read_line(query, line, &reading);

	return reading;
}

/* "clk GPIOA_15, data GPIOA_14", or the same as options */
static const char *describe(const struct reading *reading, bool as_options)
{
	struct strings pins = {};

	for (unsigned int line = 0; line < reading->count; line++)
		strings_add(&pins, arena_format("%s%s %s", as_options ? "--" : "",
						panel_line_names[line],
						pin_text(&reading->pins[line])));

	return strings_join(&pins, as_options ? " " : ", ");
}

static bool same_pins(const struct reading *a, const struct reading *b)
{
	for (unsigned int line = 0; line < a->count; line++)
		if (!pin_same(&a->pins[line], &b->pins[line]))
			return false;

	return true;
}

/* Which of the pins @box gives to something that cannot make way, in words; or NULL */
static const char *find_taken(const struct reading *reading, struct box *box)
{
	struct claims claims = box ? claims_find(box) : (struct claims) {};

	for (unsigned int line = 0; line < reading->count && claims.count; line++) {
		const struct claim *claim;
		struct pin pin;

		if (pin_move(box, &reading->pins[line], &pin))
			continue;

		claim = claims_on(&claims, &pin);
		if (claim && !claim_can_yield(claim))
			return arena_format("%s belongs to %s", pin_text(&pin),
					    claim_describe(box, claim));
	}

	return NULL;
}

/* The id of a box that has the same clock and data pads, or NULL */
static const char *find_known(const struct reading *reading, const struct soc *soc)
{
	struct catalogue known = catalogue_built_in();

	for (size_t i = 0; i < known.entries.count; i++) {
		struct entry *entry = known.entries.all[i];

		if (entry->soc != soc)
			continue;

		entry_complete(entry);
		if (!strcasecmp(entry->pins.all[PANEL_CLK], pin_text(&reading->pins[PANEL_CLK])) &&
		    !strcasecmp(entry->pins.all[PANEL_DATA], pin_text(&reading->pins[PANEL_DATA])))
			return entry->id;
	}

	return NULL;
}

static const struct reading *settle(const struct reading *reading, const char *reason,
				    struct panel *panel)
{
	panel_note(panel, "The pin numbers are read as %s, since %s. --pins overrides this.",
		   describe(reading, false), reason);

	return reading;
}

static const struct reading *ask_which(const struct reading *vendor, const struct reading *mainline,
				       const struct wiring_choice *choice)
{
	message("the pin numbers can mean either of these pads:\n  1  %s\n  2  %s\n"
		"\"ledkeyctl import\" of the box's Android firmware shows which.",
		describe(vendor, false), describe(mainline, false));
	if (!choice->ask)
		return fail_null("give %s\nor   %s\n"
				 "or --pins, if you know whose kernel the numbers were written for",
				 describe(vendor, true), describe(mainline, true));

	for (;;) {
		const char *answer = choice->ask("Which pads is the panel on, 1 or 2?");

		if (!answer)
			return NULL;
		if (!strcmp(answer, "1") || !strcasecmp(answer, "vendor"))
			return vendor;
		if (!strcmp(answer, "2") || !strcasecmp(answer, "mainline"))
			return mainline;
	}
}

/* Takes the one that can be, that the box's tree leaves free, or that known boxes have. */
static const struct reading *choose(const struct reading *vendor, const struct reading *mainline,
				    const struct wiring_choice *choice, struct panel *panel)
{
	const char *vendor_taken, *mainline_taken, *vendor_known, *mainline_known;

	if (vendor->fault && mainline->fault)
		return fail_null("%s", mainline->fault);
	if (vendor->fault || mainline->fault)
		return settle(vendor->fault ? mainline : vendor,
			      "they are no pads in the other numbering", panel);
	if (same_pins(vendor, mainline))
		return mainline;

	vendor_taken = find_taken(vendor, choice->box);
	mainline_taken = find_taken(mainline, choice->box);
	if (!vendor_taken != !mainline_taken)
		return settle(vendor_taken ? mainline : vendor,
			      arena_format("in the other numbering %s",
					   vendor_taken ?: mainline_taken), panel);

	vendor_known = find_known(vendor, choice->soc);
	mainline_known = find_known(mainline, choice->soc);
	if (!vendor_known != !mainline_known)
		return settle(vendor_known ? vendor : mainline,
			      arena_format("known boxes such as %s have these pads",
					   vendor_known ?: mainline_known), panel);

	if (vendor_taken)
		return fail_null("however the pin numbers are read, this box has the pads in use:\n"
				 "  %s: %s\n  %s: %s\n"
				 "Check the entry and the device tree; --pins picks a reading anyway",
				 describe(vendor, false), vendor_taken, describe(mainline, false),
				 mainline_taken);

	return ask_which(vendor, mainline, choice);
}

int wiring_resolve(struct panel *panel, const struct wiring_pin pins[PANEL_LINES],
		   const struct wiring_choice *choice)
{
	struct query query = { .pins = pins, .count = panel_num_lines(panel), .choice = *choice };
	struct reading vendor, mainline;
	const struct reading *reading;
	const struct soc *soc;

	if (choice->lines[PANEL_STB] && query.count <= PANEL_STB)
		return fail("--stb: the %s has no strobe", panel->chip->name);
	if (!query.choice.soc && needs_soc(&query) && ask_for_soc(&query.choice))
		return -1;

	soc = query.choice.soc;
	query.target = box_of_soc(soc, NUMBERING_MAINLINE);
	if (query.choice.box && query.choice.box->soc != soc)
		query.choice.box = NULL;

	/* A chosen numbering makes the two the same. */
	vendor = read_pins(&query, choice->numbering ?: NUMBERING_VENDOR);
	mainline = read_pins(&query, choice->numbering ?: NUMBERING_MAINLINE);
	reading = choose(&vendor, &mainline, &query.choice, panel);
	if (!reading)
		return -1;

	for (unsigned int line = 0; line < query.count; line++) {
		struct pin pin = reading->pins[line];

		pin.flags = pins[line].flags;
		panel_set_pin(panel, line, pin);
	}

	panel->soc_family = soc ? soc->family : NULL;
	if (!soc && pins[PANEL_CLK].labelled)
		panel_note(panel,
			   "The SoC is not known, so the pins' labels and numbers stay as they stand. They are right for a kernel that counts as the file does. If the SoC is a known one, name it with --soc.");
	if (soc && soc->vendor_only)
		panel_note(panel,
			   "Mainline Linux does not run on the %s: these pins are for kernels made from the vendor's.",
			   soc->family);

	return 0;
}
