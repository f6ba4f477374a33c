// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "board.h"

const char *node_path_of(const char *folder)
{
	static const char top[] = "/firmware/devicetree/base/";
	char target[PATH_MAX];
	ssize_t length = readlink(arena_format("%s/of_node", folder), target, sizeof(target));
	const char *path = length > 0 ? strstr(arena_part(target, length), top) : NULL;

	return path ? path + strlen(top) - 1 : NULL;
}

static const char *linked(const char *folder, const char *link)
{
	char name[NAME_MAX + 1];

	return link_name(folder, link, name, sizeof(name)) ? NULL : arena_format("%s", name);
}

struct node_devices node_devices_find(void)
{
	struct strings folders = strings_glob("/sys/bus/*/devices/*");
	struct node_devices devices = {};

	for (size_t i = 0; i < folders.count; i++) {
		const char *folder = folders.all[i];
		const char *bus = folder + strlen("/sys/bus/");
		const char *path = node_path_of(folder);

		/* A gpiochip and an I2C adapter share their parent's node, and bind nothing. */
		if (!path || starts_with(bus, "gpio/") || starts_with(bus, "i2c/devices/i2c-"))
			continue;

		arena_add(&devices, (struct node_device) {
			.path = path,
			.folder = folder,
			.bus = arena_part(bus, strcspn(bus, "/")),
			.name = strrchr(folder, '/') + 1,
		});
	}

	return devices;
}

static const struct node_device *read_state(struct node_device *device)
{
	unsigned long waiting = 0;

	if (device->is_read)
		return device;

	device->driver = linked(device->folder, "driver");
	if (device->driver)
		device->module = linked(device->folder, "driver/module");
	else
		attribute_read_number(device->folder, "waiting_for_supplier", &waiting);
	device->waiting = waiting;
	device->is_read = true;

	return device;
}

const struct node_device *node_device_at(const struct node_devices *devices, const char *path)
{
	const struct node_device *found = NULL;

	for (size_t i = 0; i < devices->count && !(found && found->driver); i++)
		if (!strcmp(devices->all[i].path, path) &&
		    (read_state(&devices->all[i])->driver || !found))
			found = &devices->all[i];

	return found;
}
