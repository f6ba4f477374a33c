// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "libledkey.h"

static const char *map_name(const struct ledkey_font *font)
{
	return font->wide ? "map_seg14" : "map_seg7";
}

int font_read(struct ledkey_font *font, const struct display *display)
{
	char path[PATH_MAX], *map;
	size_t size;

	*font = (struct ledkey_font) { .wide = display->face.wide };
	snprintf(path, sizeof(path), "%s/%s", display->folder, map_name(font));
	map = file_read(path, ledkey_font_size(font), &size);
	if (!map)
		return -1;

	memcpy(font->map, map, size);
	free(map);

	return 0;
}

int font_write(const struct ledkey_font *font, const struct display *display)
{
	return attribute_write_bytes(display->folder, map_name(font), font->map,
				     ledkey_font_size(font));
}
