// SPDX-License-Identifier: GPL-2.0-only
/* The display's LED device, and one more for each icon. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "panel.h"
#include "scroller.h"

static void display_set_brightness(struct led_classdev *led, enum led_brightness brightness)
{
	struct ledkey_panel *panel = container_of(led, struct ledkey_panel, display);

	ledkey_canvas_set_brightness(&panel->canvas,
				     min_t(unsigned int, brightness, led->max_brightness));
}

/* Whether the LED core blinks it without end */
static bool icon_blinks(const struct ledkey_icon *icon)
{
	return test_bit(LED_BLINK_SW, &icon->led.work_flags) &&
	       !test_bit(LED_BLINK_ONESHOT, &icon->led.work_flags);
}

static bool icon_blinks_like(const struct ledkey_icon *icon, const struct ledkey_icon *model)
{
	return icon_blinks(icon) && icon->led.blink_delay_on == model->led.blink_delay_on &&
	       icon->led.blink_delay_off == model->led.blink_delay_off;
}

/* Of the icons that blink like @icon: the leftmost colon, as a clock has it, or else the first */
static struct ledkey_icon *blink_leader(struct ledkey_panel *panel, struct ledkey_icon *icon)
{
	struct ledkey_icon *leader = icon;
	u32 best = U32_MAX;

	for (unsigned int i = panel->layout.num_icons; i--;) {
		u32 rank = panel->layout.icons[i].colon ?: U32_MAX;

		if (rank <= best && icon_blinks_like(&panel->icons[i], icon)) {
			leader = &panel->icons[i];
			best = rank;
		}
	}

	return leader;
}

/* The LED core has a timer for each icon. Those with equal times all show what one of them does. */
static void icon_set_brightness(struct led_classdev *led, enum led_brightness brightness)
{
	struct ledkey_icon *icon = container_of(led, struct ledkey_icon, led);
	struct ledkey_panel *panel = container_of(icon->canvas, struct ledkey_panel, canvas);

	scoped_guard(spinlock_irqsave, &panel->blink_lock) {
		struct ledkey_icon *leader = icon_blinks(icon) ? blink_leader(panel, icon) : NULL;
		bool on = leader ? READ_ONCE(leader->led.brightness) : brightness;

		ledkey_canvas_set_icon(icon->canvas, icon->index, on);
		for (unsigned int i = 0; leader == icon && i < panel->layout.num_icons; i++)
			if (i != icon->index && icon_blinks_like(&panel->icons[i], icon))
				ledkey_canvas_set_icon(icon->canvas, i, on);
	}
}

/*
 * The LED core sets an LED's node only after it has added the device. So the driver core has
 * neither linked a software node nor taken a reference to it, and yet drops one at removal.
 */
static void forget_unlinked_node(struct device *dev)
{
	struct kernfs_node *link = sysfs_get_dirent(dev->kobj.sd, "software_node");

	if (!link)
		dev->fwnode = NULL;
	sysfs_put(link);
}

/* One action does both steps, so that no failed allocation can part them from the LED. */
static void prepare_led_removal(void *data)
{
	struct led_classdev *led = data;

	if (IS_ENABLED(CONFIG_SYSFS) && is_software_node(led->dev->fwnode))
		forget_unlinked_node(led->dev);

	/* The LED core takes a new trigger while it unregisters the LED, and leaves it set. */
	guard(mutex)(&led->led_access);
	led_sysfs_disable(led);
}

static int register_led(struct device *dev, struct led_classdev *led,
			struct led_init_data *init_data)
{
	int ret = devm_led_classdev_register_ext(dev, led, init_data);

	return ret ?: devm_add_action_or_reset(dev, prepare_led_removal, led);
}

/* Gives linedisp.N links to the display's files, of which a panel has only one font. */
static int link_linedisp_files(struct kobject *folder, struct device *display)
{
	static const char * const names[] = {
		"message", "scroll_step_ms", "map_seg7", "map_seg14",
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		int ret = compat_only_sysfs_link_entry_to_kobj(folder, &display->kobj, names[i],
							       NULL);

		if (ret && ret != -ENOENT)
			return ret;
	}

	return 0;
}

static int display_register(struct ledkey_panel *panel)
{
	struct led_classdev *led = &panel->display;
	struct device *dev = panel->dev;
	int ret;

	ledkey_canvas_set_brightness(&panel->canvas, panel->settings.brightness);
	led->name = panel->settings.name;
	led->brightness = panel->settings.brightness;
	led->max_brightness = panel->settings.max_brightness;
	led->brightness_set = display_set_brightness;
	led->groups = ledkey_display_groups;
	device_property_read_string(dev, "linux,default-trigger", &led->default_trigger);

	ret = register_led(dev, led, NULL);
	if (ret || !panel->text.scroller)
		return ret;

	return link_linedisp_files(panel->text.scroller->folder, led->dev);
}

static int icon_register(struct ledkey_panel *panel, struct ledkey_icon *icon,
			 struct fwnode_handle *node)
{
	struct led_init_data init_data = {
		.fwnode = node,
		.devicename = dev_name(panel->display.dev),
		.devname_mandatory = true,
		.default_label = ":icon",
	};

	icon->canvas = &panel->canvas;
	icon->led.brightness = fwnode_property_match_string(node, "default-state", "on") >= 0;
	icon_set_brightness(&icon->led, icon->led.brightness);
	icon->led.max_brightness = 1;
	icon->led.brightness_set = icon_set_brightness;
	icon->led.groups = ledkey_icon_groups;
	fwnode_property_read_string(node, "function", &icon->function);

	return register_led(panel->dev, &icon->led, &init_data);
}

int ledkey_leds_register(struct ledkey_panel *panel)
{
	struct fwnode_handle *group, *child;
	struct ledkey_icon *icons;
	unsigned int count = 0;
	int ret;

	ret = display_register(panel);
	if (ret)
		return ret;

	icons = devm_kcalloc(panel->dev, panel->layout.num_icons, sizeof(*icons), GFP_KERNEL);
	if (!icons)
		return -ENOMEM;

	panel->icons = icons;
	spin_lock_init(&panel->blink_lock);

	group = device_get_named_child_node(panel->dev, "leds");
	fwnode_for_each_available_child_node(group, child) {
		icons[count].index = count;
		ret = icon_register(panel, &icons[count++], child);
		if (ret)
			break;
	}

	fwnode_handle_put(child);
	fwnode_handle_put(group);

	return ret;
}
