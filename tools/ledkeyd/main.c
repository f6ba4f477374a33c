// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyd: a clock, pages and icons on a ledkey panel. */

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sysexits.h>

#include "ledkeyd.h"

struct daemon {
	struct config_list configs;
	struct panel_choice choice;
	struct clock_panel panels[CONFIG_MAX_PANELS];	/* in the order of the settings */
	struct events events;
};

struct options {
	const char *path;	/* NULL for the default, which need not exist */
	bool check;
	bool quiet;
	bool load_triggers;
};

static const char help[] =
	"Usage: ledkeyd [OPTION]...\n"
	"Show a clock, pages and icons on an LED front panel.\n"
	"\n"
	"Options:\n"
	"  -c, --config FILE  read FILE in place of " CONFIG_PATH "\n"
	"  -t, --check        print the settings that the file gives, and exit\n"
	"  -q, --quiet        with --check, print only errors and warnings\n"
	"  -m, --modprobe     load the modules of the triggers that the file names, and exit\n"
	"  -h, --help         print this help and exit\n"
	"  -v, --version      print the version and exit\n"
	"\n"
	"SIGHUP reloads the file. See ledkeyd(8) and ledkey.conf(5).\n";

static void parse_options(struct options *options, int argc, char **argv)
{
	static const struct option known[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "check", no_argument, NULL, 't' },
		{ "quiet", no_argument, NULL, 'q' },
		{ "modprobe", no_argument, NULL, 'm' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{}
	};
	int letter;

	while ((letter = getopt_long(argc, argv, "c:tqmhv", known, NULL)) != -1) {
		switch (letter) {
		case 'c':
			options->path = optarg;
			break;
		case 't':
			options->check = true;
			break;
		case 'q':
			options->quiet = true;
			break;
		case 'm':
			options->load_triggers = true;
			break;
		case 'h':
			fputs(help, stdout);
			exit_after_output();
		case 'v':
			puts("ledkeyd (ledkey) " LEDKEY_VERSION);
			exit_after_output();
		default:
			exit_for_usage();
		}
	}

	if (optind < argc) {
		message("unexpected argument \"%s\"; name a file with --config", argv[optind]);
		exit_for_usage();
	}
}

static bool panels_have_gone(const struct daemon *daemon)
{
	for (size_t i = 0; i < CONFIG_MAX_PANELS; i++)
		if (daemon->panels[i].display && !display_is_bound(daemon->panels[i].display))
			return true;

	return false;
}

static ino_t inode_of(const struct display *display)
{
	return display ? display->inode : 0;
}

/* Finds or loses each panel. */
static void survey(struct daemon *daemon, bool has_new_settings)
{
	const struct config_list *configs = &daemon->configs;
	struct panel_choice choice;
	bool changed = has_new_settings;

	panels_choose(&choice, configs);

	/* All leave first, since a panel may pass from one part of the settings to another. */
	for (size_t i = 0; i < CONFIG_MAX_PANELS; i++) {
		if (inode_of(daemon->panels[i].display) != inode_of(choice.all[i])) {
			panel_leave(&daemon->panels[i], &config_defaults);
			changed = true;
		}
		if (has_new_settings) {
			rotation_reset(&daemon->panels[i].rotation);
			font_restart(&daemon->panels[i].font);
		}
	}

	for (size_t i = 0; i < configs->count; i++)
		if (choice.all[i])
			panel_adopt(&daemon->panels[i], &configs->all[i], choice.all[i]);

	if (changed && choice.lacks_panel && configs->count == 1 && !*configs->all[0].device)
		message("waiting for a panel; ledkeyctl doctor says why there is none");
	if (changed)
		panels_warn(&choice, configs);

	displays_free(&daemon->choice.displays);
	daemon->choice = choice;
}

static void update_icons(struct daemon *daemon)
{
	struct clock_panel *panels = daemon->panels;
	unsigned int sources = 0, lit;

	for (size_t i = 0; i < daemon->configs.count; i++)
		if (panels[i].display)
			sources |= icons_sources(panels[i].icons, panels[i].display);

	/* Listening comes before reading, so that no change falls between them. */
	events_want_links(&daemon->events, sources & (BIT(ICON_WIRED) | BIT(ICON_WIRELESS)));
	lit = icons_read_sources(sources);

	for (size_t i = 0; i < daemon->configs.count; i++)
		if (panels[i].display)
			icons_update(panels[i].icons, panels[i].display, lit);
}

static enum event update_and_wait(struct daemon *daemon)
{
	struct pollfd *wakers = daemon->events.wakers;
	struct moment now;

	moment_take(&now, wakers[WAKER_ZONE].fd, wakers[WAKER_ZONE].revents);
	for (size_t i = 0; i < CONFIG_MAX_PANELS; i++) {
		struct clock_panel *panel = &daemon->panels[i];

		if (panel->display)
			panel_update(panel, &daemon->configs.all[i], &now);
		wakers[WAKER_LAYERS + i].fd = panel->display ? panel->layers : NO_FILE;
		wakers[WAKER_KEYS + i].fd = panel->keys.handle ?
					    ledkey_keys_fd(panel->keys.handle) : NO_FILE;
	}

	return events_wait(&daemon->events, daemon->choice.lacks_panel, &now);
}

static int run(const char *path)
{
	enum event event = EVENT_RELOAD;
	static struct daemon daemon;

	/* By this name it is refused unless it is a file. */
	if (path && !strcmp(path, "-"))
		path = "/dev/stdin";

	events_open(&daemon.events);

	while (event != EVENT_STOP) {
		bool loaded = event == EVENT_RELOAD && config_load(&daemon.configs, path, false);

		if (!daemon.configs.count)
			return EX_CONFIG;

		if (loaded)
			icons_load_triggers(&daemon.configs);
		else if (event == EVENT_RELOAD)
			message("keeping the old settings");

		if (event >= EVENT_SURVEY || panels_have_gone(&daemon)) {
			survey(&daemon, loaded);
			update_icons(&daemon);
		}
		event = update_and_wait(&daemon);
	}

	for (size_t i = 0; i < daemon.configs.count; i++)
		panel_leave(&daemon.panels[i], &daemon.configs.all[i]);

	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	static struct config_list configs;
	static struct panel_choice choice;
	struct options options = {};

	parse_options(&options, argc, argv);
	if (!options.check && !options.load_triggers)
		return run(options.path);

	if (!config_load(&configs, options.path, !options.check || options.quiet))
		return EX_CONFIG;

	if (options.load_triggers)
		icons_load_triggers(&configs);
	if (options.check) {
		panels_choose(&choice, &configs);
		panels_warn(&choice, &configs);
		fonts_check(&configs, choice.all);
	}
	if (options.check && !options.quiet)
		config_print(&configs, stdout);

	exit_after_output();
}
