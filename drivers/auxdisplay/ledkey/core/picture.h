/* SPDX-License-Identifier: GPL-2.0-only */
/* What the digits, the icons and the brightness are to be. All calls work in any context. */
#ifndef LEDKEY_PICTURE_H
#define LEDKEY_PICTURE_H

#include <linux/spinlock.h>

#include "layout.h"

struct device;
struct ledkey_worker;

struct ledkey_digits {
	u16 patterns[LEDKEY_MAX_DIGITS];	/* as the segments file has them */
	u32 colons;				/* those that the text lights */
	u32 hidden_colons;			/* those that their own LED does not light */
};

struct ledkey_canvas {
	const struct ledkey_layout *layout;
	struct ledkey_worker *worker;
	spinlock_t lock; /* protects the rest */
	struct ledkey_digits digits;
	bool *icons;
	u8 brightness;
};

void ledkey_canvas_set_digits(struct ledkey_canvas *canvas, const struct ledkey_digits *digits);
void ledkey_canvas_set_icon(struct ledkey_canvas *canvas, unsigned int icon, bool on);
void ledkey_canvas_set_brightness(struct ledkey_canvas *canvas, u8 brightness);

void ledkey_canvas_get_digits(struct ledkey_canvas *canvas, struct ledkey_digits *digits);
bool ledkey_canvas_icon_is_lit(struct ledkey_canvas *canvas, unsigned int icon);

/* For probe alone, as it may sleep. */
int ledkey_canvas_init(struct ledkey_canvas *canvas, struct device *dev,
		       const struct ledkey_layout *layout, struct ledkey_worker *worker);

#endif
