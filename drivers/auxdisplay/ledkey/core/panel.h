/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One panel, as its files and its probe see it. Its parts know only the next one:
 *
 *   layers -> text -> canvas -> worker -> link, keypad
 */
#ifndef LEDKEY_PANEL_H
#define LEDKEY_PANEL_H

#include <linux/kref.h>
#include <linux/leds.h>
#include <linux/miscdevice.h>

#include "../compat/compat.h"
#include "layers.h"
#include "text.h"
#include "worker.h"

struct regulator;

struct ledkey_icon {
	struct led_classdev led;
	struct ledkey_canvas *canvas;
	unsigned int index;			/* among the layout's icons */
	const char *function;
};

struct ledkey_panel {
	struct kref ref;			/* the bound device, and each open file */
	struct device *dev;
	struct ledkey_layout layout;		/* constant after probe, but for the key codes */
	struct ledkey_settings settings;	/* constant after probe */
	struct ledkey_layers layers;
	struct ledkey_text text;
	struct ledkey_canvas canvas;
	struct ledkey_worker worker;
	struct led_classdev display;		/* carries the panel's files */
	struct ledkey_icon *icons;		/* as many as the layout has */
	spinlock_t blink_lock;			/* no blink sets an icon after its last switch */
	struct miscdevice node;			/* /dev/ledkeyN */
	int node_number;
	char node_name[20];
	struct regulator *vdd;			/* NULL without a supply */
	bool powered;				/* @vdd has been enabled */
	bool wakes;				/* the key flag is set to end this suspend */
	bool retain;				/* the picture stays at unbind and power-off */
	bool ready;				/* the probe has ended */
};

/* In all of the core, the functions named *_register() undo themselves through devm. */

/* chardev.c */
int ledkey_chardev_register(struct ledkey_panel *panel);

/* leds.c */
int ledkey_leds_register(struct ledkey_panel *panel);

/* panel.c */
struct ledkey_panel *devm_ledkey_panel_create(struct device *dev);
void ledkey_panel_put(struct ledkey_panel *panel);

/* power.c */
int ledkey_power_register(struct ledkey_panel *panel);

/* sysfs.c */
extern const struct attribute_group *ledkey_display_groups[];
extern const struct attribute_group *ledkey_icon_groups[];

#endif
