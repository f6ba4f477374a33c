// SPDX-License-Identifier: GPL-2.0-only
/* Finds the command, parses its command line, and makes sure that its output has arrived. */

#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "ledkeyctl.h"

/* What getopt_long() returns for the first of a command's long options */
#define FIRST_LONG	256

struct getopt_tables {
	const char *letters;
	struct option *all;
	size_t count;
};

static struct getopt_tables make_tables(const struct command_option *options)
{
	struct getopt_tables tables = { .letters = "+:h" };

	for_each_option(options) {
		arena_add(&tables, (struct option) {
			.name = option->name,
			.has_arg = option->value ? required_argument : no_argument,
			.val = option->letter ?: FIRST_LONG + (int)(option - options),
		});
		if (option->letter)
			tables.letters = arena_format("%s%c%s", tables.letters, option->letter,
						      option->value ? ":" : "");
	}
	arena_add(&tables, (struct option) { "help", no_argument, NULL, 'h' });
	arena_add(&tables, (struct option) {});

	return tables;
}

static void take_option(struct arguments *arguments, const struct getopt_tables *tables, int code)
{
	size_t i = 0;

	while (tables->all[i].val != code)
		i++;

	arguments->given[arguments->num_given++] = (struct given_option) {
		.option = &arguments->command->options[i],
		.value = tables->all[i].has_arg ? optarg : "",
	};
}

/* No option is a digit, so "-5" is a temperature and needs no "--" before it. */
static bool is_operand(const char *word)
{
	return word[0] != '-' || !word[1] || isdigit((unsigned char)word[1]);
}

/* getopt_long() sees no operands, since C libraries differ in what they do at one. */
static void take_words(struct arguments *arguments, int argc, char **argv)
{
	struct getopt_tables tables = make_tables(arguments->command->options);

	while (optind < argc && strcmp(argv[optind], "--")) {
		const char *word = argv[optind];
		int code;

		if (is_operand(word)) {
			arguments->operands[arguments->num_operands++] = argv[optind++];
			continue;
		}

		code = getopt_long(argc, argv, tables.letters, tables.all, NULL);
		if (code == 'h')
			help_command(arguments->command);
		if (code == ':')
			usage_error(arguments, "%s needs a value", word);
		if (code == '?')
			usage_error(arguments, "%s does not take the option '%s'",
				    arguments->command->name, word);

		take_option(arguments, &tables, code);
	}

	for (int i = optind + 1; i < argc; i++)
		arguments->operands[arguments->num_operands++] = argv[i];
}

/* @argv[0] is the command's name. */
static int run(const struct command *command, int argc, char **argv)
{
	struct arguments arguments = { .command = command, .argv = argv - 1 };
	size_t most_options = 0;
	int status;

	/* One word can hold several letters. */
	for (int i = 0; i < argc; i++)
		most_options += strlen(argv[i]);
	arguments.given = arena_zeroes(most_options * sizeof(*arguments.given));
	arguments.operands = arena_zeroes(argc * sizeof(*arguments.operands));

	take_words(&arguments, argc, argv);
	if (arguments.num_operands < command->min_operands)
		usage_error(&arguments, "%s needs %s", command->name, command->operands);
	if (arguments.num_operands > command->max_operands)
		usage_error(&arguments, "'%s' is one operand too many for %s",
			    arguments.operands[command->max_operands], command->name);

	status = command->run(&arguments);
	if (!status || ferror(stdout))
		exit_after_output();

	return status < 0 ? EXIT_FAILURE : status;
}

int main(int argc, char **argv)
{
	bool wants_help = argc > 1 && has_word("-h --help help", argv[1]);
	const char *name = argc > 1 ? argv[1 + wants_help] : NULL;

	if (!name && wants_help)
		help_overview();
	if (!name) {
		message("which command? 'ledkeyctl --help' lists them");
		return EXIT_USAGE;
	}

	if (has_word("-v --version", name)) {
		puts("ledkeyctl (ledkey) " LEDKEY_VERSION);
		exit_after_output();
	}

	for (size_t i = 0; i < commands.count; i++) {
		if (strcmp(commands.all[i]->name, name))
			continue;
		if (wants_help)
			help_command(commands.all[i]);

		return run(commands.all[i], argc - 1, argv + 1);
	}

	message("%s '%s'; 'ledkeyctl --help' lists the commands",
		name[0] == '-' ? "a command must come before" : "there is no command", name);

	return EXIT_USAGE;
}
