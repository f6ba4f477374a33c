// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "libledkey.h"

static __thread char last_error[1024];

const char *ledkey_error(void)
{
	return last_error;
}

int set_error(int error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(last_error, sizeof(last_error), format, arguments);
	va_end(arguments);
	errno = error;

	return -1;
}

void add_error_choice(const char *name, bool is_first)
{
	size_t len = strlen(last_error);

	snprintf(last_error + len, sizeof(last_error) - len, "%s %s", is_first ? ":" : ",", name);
}

int display_error(const struct display *display, const char *action)
{
	int error = errno == ENOENT ? ENODEV : errno;
	const char *remedy = "";

	if (error == EACCES || error == EPERM)
		remedy = "; run this as root, or join the group ledkey";
	else if (error == ENODEV)
		remedy = "; if the panel has gone, 'ledkeyctl doctor' tells why";

	return set_error(error, "cannot %s %s: %m%s", action, display->name, remedy);
}
