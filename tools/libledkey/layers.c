// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <limits.h>
#include <linux/kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "libledkey.h"

static const struct {
	const char *name;
	const char *description;
} kinds[] = {
	[LAYER_NONE] = { "none", "nothing" },
	[LAYER_CLOCK] = { "clock", "the clock" },
	[LAYER_LASTING] = { "lasting", "a lasting text" },
	[LAYER_HOLDER] = { "holder", "a held text" },
	[LAYER_TEMPORARY] = { "temporary", "a temporary text" },
};

int layers_open(const struct display *display)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/layers", display->folder);

	return open(path, O_RDONLY | O_CLOEXEC);
}

int layers_read_fd(int fd, struct layers *layers)
{
	char text[LINE_SIZE];
	ssize_t len = pread(fd, text, sizeof(text) - 1, 0);
	const char *lasting;

	*layers = (struct layers) { .top = LAYER_NONE, .lasting_ms = -1 };
	if (len < 0)
		return -1;

	text[len] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (starts_with(text, kinds[i].name))
			layers->top = i;
	if (layers->top >= LAYER_HOLDER)
		layers->pid = atol(text + strlen(kinds[layers->top].name));

	lasting = strstr(text, kinds[LAYER_LASTING].name);
	if (lasting)
		layers->lasting_ms = atoll(lasting + strlen(kinds[LAYER_LASTING].name));

	return 0;
}

struct layers layers_read(const struct display *display)
{
	int fd = layers_open(display);
	struct layers layers;

	layers_read_fd(fd, &layers);
	if (fd >= 0)
		close(fd);

	return layers;
}

const char *layer_kind_name(enum layer_kind kind)
{
	return kinds[kind].name;
}

const char *layer_kind_description(enum layer_kind kind)
{
	return kinds[kind].description;
}
