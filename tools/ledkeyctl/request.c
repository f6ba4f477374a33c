// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ledkeyctl.h"

#define MAX_OVERLAY_BYTES	(256 << 10)
#define ROOM_BYTES		64

#define CLOCK_WAIT_MS		5000
#define POLL_US			20000
/* A chip's start after power-on, and then the first picture on the slowest wire */
#define FIRST_PICTURE_US	200000

static const char *const board_options[] = { "soc", "pins", "clk", "data", "stb", NULL };

int request_check(const struct arguments *arguments)
{
	const char *name = option_value(arguments, "name");

	if (name && !panel_is_label(name))
		return usage_error(arguments, "--name takes a file name of 1 to 40 bytes");

	return 0;
}

static const void *from_source(struct blob content, const char *path)
{
	struct lines lines;
	const char *fault = lines_start(&lines, (char *)content.data, content.size);

	if (fault)
		return fail_null("%s %s. For Android's firmware, use ledkeyctl import", path,
				 fault);
	if (!lines.next || !*lines.next)
		return fail_null("%s is empty", path);
	if (!strstr(lines.next, "/dts-v1/") && strstr(lines.next, "vfd_gpio_"))
		return fail_null("%s is a vfd.conf: make an overlay of it with ledkeyctl import",
				 path);

	return dtc_compile(blob_of_text(lines.next), path);
}

static const void *from_content(struct blob content, const char *path)
{
	bool is_compiled = content.size >= sizeof(fdt32_t) && fdt_magic(content.data) == FDT_MAGIC;
	const void *tree = is_compiled ? tree_from(content) : from_source(content, path);

	if (!tree && is_compiled)
		return fail_null("%s is cut short or damaged: compile it again", path);
	if (tree && tree_child_with(tree, 0, "target") < 0 &&
	    tree_child_with(tree, 0, "target-path") < 0)
		return fail_null("%s is a whole tree and not an overlay; for Android's,\n"
				 "use ledkeyctl import",
				 path);

	return tree;
}

static const void *from_file(const char *path)
{
	size_t size;
	char *data = file_load(path, MAX_OVERLAY_BYTES, &size);

	return data ? from_content((struct blob) { arena_keep(data), size }, path) : NULL;
}

/* The system's own copy comes first, then the one that came with this program. */
static const void *from_stock(const struct root *root, const char *name)
{
	const struct root *const roots[] = { root, THIS_ROOT, NULL };
	const char *const folders[] = { LEDKEY_DATADIR "/overlays", "/usr/share/ledkey/overlays" };
	struct strings known = {};
	struct blob content;

	for (size_t place = 0; roots[place / 2]; place++) {
		struct strings paths = root_list(roots[place / 2], folders[place % 2], 0);

		for (size_t i = 0; i < paths.count; i++) {
			const char *file = path_name(paths.all[i]);

			if (!strcmp(file, arena_format("%s.dtbo", name)))
				return root_read(roots[place / 2], paths.all[i], &content) ?
				       NULL : from_content(content, paths.all[i]);
			if (ends_with(file, ".dtbo"))
				strings_add_once(&known, arena_part(file, strcspn(file, ".")));
		}
	}

	return fail_null("no overlay is called %s; %s %s", name,
			 known.count ? "there are" : "make install puts them in",
			 known.count ? strings_join(&known, " ") : folders[0]);
}

static const void *from_board(const struct root *root, const char *name,
			      const struct wiring_choice *choice)
{
	struct panel *panel = arena_zeroes(sizeof(*panel));
	const char *source;

	if (catalogue_panel(root, name, choice, panel))
		return NULL;
	panel_show_notes(panel);
	source = panel_source(panel);

	return source ? dtc_compile(blob_of_text(source), name) : NULL;
}

static bool is_file(const char *name)
{
	struct stat status;

	return !strcmp(name, "-") || (!stat(name, &status) && !S_ISDIR(status.st_mode));
}

static int fail_for_tree(const struct root *root, const char *reason)
{
	return fail("the panel must be in the device tree, since %s.\n"
		    "Compile it with 'dtc -@ -o panel.dtbo FILE', then %s",
		    reason, boot_steps_by_hand(root, "panel.dtbo"));
}

static int read_panels(const struct root *root, const void *overlay, struct panels *panels)
{
	bool needs_tree = false;
	const char *reason = overlay_panels(overlay, panels, &needs_tree);

	return !reason ? 0 : needs_tree ? fail_for_tree(root, reason) : fail("%s", reason);
}

/*
 * Moves the settings that name a pin to @choice, since clk=PIN is --clk PIN. A parameter of that
 * name in the user's own @file, which may be NULL, keeps the meaning that it has there.
 */
static int take_pins(struct strings *settings, const void *file, struct wiring_choice *choice)
{
	struct strings others = {};

	for (size_t i = 0; i < settings->count; i++) {
		const char *setting = settings->all[i], *value = strchrnul(setting, '=');
		const char *name = arena_part(setting, value - setting);
		unsigned int line = 0;

		while (line < PANEL_LINES &&
		       strcmp(panel_line_names[line], strcmp(name, "dio") ? name : "data"))
			line++;
		if (line == PANEL_LINES ||
		    (file && tree_has(file, tree_find(file, "/__overrides__"), name))) {
			strings_add(&others, setting);
			continue;
		}
		value += !!*value;
		if (choice->lines[line] && strcmp(choice->lines[line], value))
			return fail("the %s pin is given twice, as %s and as %s",
				    panel_line_names[line], value, choice->lines[line]);
		choice->lines[line] = value;
	}
	*settings = others;

	return 0;
}

/* The operand's overlay, compiled and with its pins and parameters set, or NULL */
static const void *load(const struct root *root, const struct arguments *arguments, struct box *box)
{
	const char *operand = arguments->operands[0], *words = shell_word(operand), *reason;
	size_t length = is_file(operand) ? strlen(operand) : strcspn(operand, ",");
	struct strings settings = strings_split(operand + length, ",");
	const char *name = arena_part(operand, length);
	bool is_path = is_file(name) || strchr(name, '/') || strstr(name, ".dt");
	bool is_board = !is_path && !starts_with(name, MODULE_PREFIX);
	const void *overlay = is_path ? from_file(name) : NULL;
	struct wiring_choice choice = { .box = box };
	struct panels panels = {};
	void *marked;

	if ((is_path && !overlay) || wiring_read_options(&choice, arguments) ||
	    take_pins(&settings, overlay, &choice))
		return NULL;
	if (choice.numbering && !is_board)
		return fail_null("--pins is for a board, not for an overlay: leave it out");

	if (!is_path)
		overlay = is_board ? from_board(root, name, &choice) : from_stock(root, name);
	for (size_t i = 0; overlay && i < settings.count; i++) {
		reason = overlay_set_parameter(&overlay, settings.all[i]);
		if (reason)
			return fail_null("cannot set %s: %s", settings.all[i], reason);
	}
	if (overlay && !is_board)
		overlay = read_panels(root, overlay, &panels) ? NULL : rewire(&panels, &choice);
	if (!overlay)
		return NULL;

	for (const char *const *option = board_options; *option; option++)
		if (option_given(arguments, *option))
			words = arena_format("%s --%s %s", words, *option,
					     shell_word(option_value(arguments, *option)));

	/* It is shown as a command to paste, so a file does not get to set it. */
	marked = tree_copy(overlay, strlen(words) + ROOM_BYTES);
	if (is_path)
		fdt_delprop(marked, 0, SOURCE_PROPERTY);
	else
		fdt_setprop_string(marked, 0, SOURCE_PROPERTY, words);

	return tree_packed(marked);
}

static int prepare(const struct arguments *arguments, const struct root *root,
		   const struct panels *stored, const struct system *system, struct panel *panel)
{
	const char *name = option_value(arguments, "name"), *reason = overlay_mistake(panel);
	const struct panel *namesake;

	if (!reason)
		reason = panel_move(panel, system->box);
	if (reason)
		return fail("%s", reason);
	if (attach_needs_tree(system->box, panel))
		return fail_for_tree(root, attach_needs_tree(system->box, panel));

	panel->label = name ?: panel->label;
	if (!panel_is_label(panel->label))
		return fail("\"%s\" is no name for a panel: give one with --name", panel->label);

	/* The user has given up the drivers on a stored panel's pins, and its node in the tree. */
	panel->replace |= option_given(arguments, "replace");
	for_each_panel(old, stored) {
		if (old->replace && panel_shared_pin(panel, system->box, old))
			panel->replace = true;
	}
	if (!system->box->is_running)
		return 0;

	namesake = panels_named(stored, panel->label);
	if (namesake && namesake->replace && tree_panel_named(panel->label))
		panel->replace = true;
	else if (!name)
		attach_avoid_tree_label(system, panel);

	return 0;
}

int request_panels(const struct arguments *arguments, struct root *root, struct system *system,
		   struct panels *panels)
{
	const void *overlay = load(root, arguments, system->box);
	struct panels stored = store_panels(root);
	const char *reason = NULL;

	if (!overlay)
		return -1;

	if (system->box->is_open)
		system->box = overlay_box(overlay);
	else
		reason = overlay_soc_refusal(overlay, system->box);
	if (reason)
		return fail("%s", reason);
	if (read_panels(root, overlay, panels))
		return -1;
	if (option_given(arguments, "name") && panels->count > 1)
		return fail("the overlay has %zu panels, and --name is for one", panels->count);

	for_each_panel(panel, panels) {
		if (prepare(arguments, root, &stored, system, panel))
			return -1;
		if (panels_named(panels, panel->label) != panel)
			return fail("two panels of the overlay are called %s:\n"
				    "give each its own label",
				    panel->label);
	}

	return 0;
}

int request_attach(struct system *system, struct panel *panel, const struct panels *told)
{
	struct panels before = system->attached;

	if (attach(system, panel))
		return -1;

	for_each_panel(old, &before)
		if (panel_displaces(panel, system->box, old) && !panels_named(told, old->label))
			print_safe(stdout, "It replaces the attached panel %s: %s.%s\n", old->label,
				   panel_describe(old),
				   panel_contested_pin(panel, system->box, old) ?
				   "" : " A second panel needs its own name: give --name.");

	return 0;
}

static bool shows_something(const struct display *display)
{
	char segments[3 * PANEL_MAX_DIGITS + 1];

	return attribute_read(display->folder, "segments", segments, sizeof(segments)) > 0 &&
	       segments[strspn(segments, "0 ")];
}

/* The daemon keeps to one panel, so there is nothing to wait for if another is lit. */
static bool any_shows_something(const struct displays *displays)
{
	for (size_t i = 0; i < displays->count; i++)
		if (shows_something(&displays->all[i]))
			return true;

	return false;
}

static int tell_lit(const struct displays *displays, const struct display *display)
{
	int64_t deadline = monotonic_ms() + CLOCK_WAIT_MS;
	struct process daemon;
	bool has_daemon = process_find("ledkeyd", &daemon);

	while (has_daemon && display->digits && !any_shows_something(displays) &&
	       monotonic_ms() < deadline)
		usleep(POLL_US);
	usleep(FIRST_PICTURE_US);

	if (check_visible(display))
		return -1;

	if (has_daemon && shows_something(display))
		printf("ledkeyd is sending it the time. If the panel is dark or garbled,\n"
		       "the chip or the pins are not these: run 'sudo ledkeyctl doctor'.\n");
	else if (display->digits)
		print_safe(stdout, "It is blank, since ledkeyd %s. To see it lit: %s %s\n",
			   has_daemon ? "has not taken it" : "is not running",
			   "sudo ledkeyctl test --panel", shell_word(display->name));

	return 0;
}

int request_tell_lit(const struct panel *panel)
{
	const struct display *display;
	struct displays displays;
	int result;

	displays_find(&displays);
	display = displays_named(&displays, panel->label);
	result = display ? tell_lit(&displays, display) : fail("%s has gone again", panel->label);
	displays_free(&displays);

	return result;
}
