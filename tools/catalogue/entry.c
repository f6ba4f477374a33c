// SPDX-License-Identifier: GPL-2.0-only
/* From an entry to a panel. */

#include <limits.h>
#include <string.h>

#include "catalogue.h"

bool entry_pin_is_numbered(const char *text, struct wiring_pin *pin)
{
	const char *colon = strchr(text, ':');
	unsigned long bank, offset;

	if (!colon || !text_to_number(arena_part(text, colon - text), UINT_MAX, &bank) ||
	    !wiring_bank_gpiochip(bank) || !text_to_number(colon + 1, UINT_MAX, &offset))
		return false;

	pin->controller = wiring_bank_gpiochip(bank);
	pin->offset = offset;

	return true;
}

const char *entry_trust(const struct entry *entry)
{
	struct strings parts = {};

	if (entry->is_own)
		strings_add(&parts, arena_format("your own, from %s:%u", entry->path,
						 entry->number));
	else
		strings_add(&parts, entry->works ?
			    "reported to work by an owner; not tested on hardware with ledkey" :
			    "not confirmed by an owner; not tested on hardware with ledkey");

	for (size_t i = 0; i < entry->inferred.count; i++)
		strings_add(&parts, entry->inferred.all[i]);

	return strings_join(&parts, "; ");
}

int entry_panel(const struct entry *entry, const struct wiring_choice *choice, struct panel *panel)
{
	struct wiring_pin pins[PANEL_LINES] = {};
	struct wiring_choice settled = *choice;
	bool numbered = false;

	if (entry->module)
		return fail("%s is a module, whose overlay comes ready made.\n"
			    "Install it by that name: ledkeyctl install %s",
			    entry->id, entry->overlay ?: entry->id);

	*panel = *entry->layout;
	snprintf(panel->title, sizeof(panel->title), "The front panel of the %s (%s)",
		 strings_join(&entry->names, ", "), entry->id);
	panel->num_notes = 0;
	panel_note(panel, "This entry is %s.", entry_trust(entry));
	for (unsigned int i = 0; i < entry->layout->num_notes; i++)
		panel_note(panel, "%s", entry->layout->notes[i]);

	for (size_t line = 0; line < entry->pins.count; line++) {
		const char *text = entry->pins.all[line];
		struct wiring_pin *pin = &pins[line];

		pin->origin = arena_format("%s: %s pin %s", entry->id, panel_line_names[line],
					   text);
		if (entry_pin_is_numbered(text, pin))
			numbered = true;
		else
			pin->pad = text;
	}
	if (choice->numbering && !numbered)
		message("note: --pins changes nothing, since %s names its pins.", entry->id);
	pins[PANEL_DATA].flags = entry->data_flags;

	settled.soc = entry->soc ?: choice->soc;
	wiring_default_to_box(&settled, panel);

	return wiring_resolve(panel, pins, &settled);
}
