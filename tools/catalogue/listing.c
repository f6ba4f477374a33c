// SPDX-License-Identifier: GPL-2.0-only

#include "catalogue.h"

static void print_row(FILE *out, const char *label, const char *text)
{
	fprintf(out, "  %-6s ", label);
	put_safe(text, out);
	fputc('\n', out);
}

static const char *describe_soc(const struct entry *entry)
{
	if (!entry->soc)
		return "unknown; that of the box is taken, or --soc";

	return arena_format("%s (%s%s)", strings_join(&entry->socs, ", "), entry->soc->family,
			    entry->soc->vendor_only ? "; vendor kernels only" : "");
}

static const char *describe_pins(const struct entry *entry)
{
	struct strings parts = {};
	struct wiring_pin pin;
	bool numbered = false;

	for (size_t line = 0; line < entry->pins.count; line++) {
		strings_add(&parts, line ? ", " : "");
		strings_add(&parts, panel_line_names[line]);
		strings_add(&parts, " ");
		strings_add(&parts, entry->pins.all[line]);
		numbered |= entry_pin_is_numbered(entry->pins.all[line], &pin);
	}
	if (numbered)
		strings_add(&parts, entry->soc ? " (bank:offset; numbering unknown)" :
						 " (bank:offset)");

	return strings_join(&parts, "");
}

static void print_wiring(const struct entry *entry, FILE *out)
{
	const struct panel *layout = entry->layout;
	struct strings icons = {};
	struct strings keys = {};

	for (unsigned int i = 0; i < layout->num_icons; i++)
		strings_add(&icons, layout->icons[i].function);
	for (unsigned int i = 0; i < layout->num_keys; i++)
		strings_add(&keys, entry_key_name(layout->keys[i].code));

	print_row(out, "SoC", describe_soc(entry));
	print_row(out, "chip", entry->digits ?
		  arena_format("%s, digits on %s", layout->chip->name, entry->digits) :
		  arena_format("%s, digits: %u", layout->chip->name, layout->num_digits));
	print_row(out, "pins", describe_pins(entry));
	print_row(out, "icons", icons.count ? strings_join(&icons, " ") : "none known");
	if (keys.count)
		print_row(out, "keys", strings_join(&keys, " "));
	print_row(out, "trust", entry_trust(entry));
}

static void print_entry(const struct entry *entry, FILE *out)
{
	print_safe(out, "%s: %s\n", entry->id, strings_join(&entry->names, ", "));
	if (entry->module) {
		bool has_strobe = panel_num_lines(entry->layout) == PANEL_LINES;

		print_row(out, "module", entry->module);
		print_row(out, "chip", entry->chip->name);
		print_row(out, "use", arena_format("ledkeyctl install %s --clk PIN --data PIN%s",
						   entry->overlay ?: entry->id,
						   has_strobe ? " --stb PIN" : ""));
		print_row(out, "pins", arena_format("any; on a Raspberry Pi by default 23, 24%s",
						    has_strobe ? ", 25" : ""));
	} else {
		print_wiring(entry, out);
	}

	for (size_t i = 0; i < entry->sources.count; i++)
		print_row(out, "source", entry->sources.all[i]);
	if (entry->aliases.count)
		print_row(out, "also", strings_join(&entry->aliases, " "));
	for (unsigned int i = 0; i < entry->layout->num_notes; i++)
		print_row(out, "note", entry->layout->notes[i]);
}

void listing_print_all(const struct entries *entries, FILE *out)
{
	for (size_t i = 0, shown = 0; i < entries->count; i++) {
		if (entries->all[i]->fault)
			continue;
		if (shown++)
			fputc('\n', out);
		print_entry(entry_complete(entries->all[i]), out);
	}
}

const char *listing_summary(const struct entry *entry)
{
	return arena_format("%s: %s (%s%s%s%s)", entry->id, strings_join(&entry->names, ", "),
			    strings_join(&entry->socs, ", "), entry->soc ? ", " : "",
			    entry->chip->name, entry->works ? "; reported to work" : "");
}

void listing_print_found(const struct entries *entries, FILE *out)
{
	struct groups groups = group_by_wiring(entries);
	unsigned int boxes = 0;

	for (size_t i = 0; i < groups.count; i++) {
		const struct entries *group = &groups.all[i];

		if (i)
			fputc('\n', out);
		boxes += !group->all[0]->module;

		print_entry(group->all[0], out);
		for (size_t later = 1; later < group->count; later++)
			print_row(out, "same", listing_summary(group->all[later]));
	}

	if (boxes > 1)
		fputs("\nTo tell these apart, compare the SoC, then the panel chip's marking.\n"
		      "If they agree too, \"ledkeyctl import\" reads the pins from the box's firmware.\n",
		      out);
}
