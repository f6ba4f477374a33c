// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib.h"

#define MAX_MESSAGE	2048

void put_safe(const char *text, FILE *out)
{
	char *shown = must_resize(NULL, strlen(text) + 1, TEXT_ESCAPE_SIZE);

	fputs(text_make_safe(text, shown), out);
	free(shown);
}

void print_safe(FILE *out, const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	text = must_vformat(format, arguments);
	va_end(arguments);

	put_safe(text, out);
	free(text);
}

void vmessage(const char *format, va_list arguments)
{
	char text[MAX_MESSAGE], shown[MAX_MESSAGE * TEXT_ESCAPE_SIZE];
	int error = errno;

	if (vsnprintf(text, sizeof(text), format, arguments) >= MAX_MESSAGE)
		memcpy(text + sizeof(text) - sizeof("..."), "...", sizeof("..."));

	fflush(stdout);
	fprintf(stderr, "%s: %s\n", program_invocation_short_name, text_make_safe(text, shown));
	errno = error;
}

void message(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vmessage(format, arguments);
	va_end(arguments);
}

int fail(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vmessage(format, arguments);
	va_end(arguments);

	return -1;
}

void die(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vmessage(format, arguments);
	va_end(arguments);

	exit(EXIT_FAILURE);
}

void exit_after_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		die("cannot write to standard output: %m");

	exit(EXIT_SUCCESS);
}

void exit_for_usage(void)
{
	message("%s --help lists the options", program_invocation_short_name);
	exit(EXIT_USAGE);
}

void *must(void *allocated)
{
	if (!allocated)
		die("out of memory");

	return allocated;
}

void *must_resize(void *array, size_t count, size_t size)
{
	return must(reallocarray(array, count ?: 1, size));
}

char *must_vformat(const char *format, va_list arguments)
{
	char *text;

	return must(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *must_format(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	text = must_vformat(format, arguments);
	va_end(arguments);

	return text;
}
