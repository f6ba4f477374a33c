// SPDX-License-Identifier: GPL-2.0-only
/* Draws the digits and the icons into the chip's RAM, and gives that picture to the worker. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/string.h>

#include "../compat/compat.h"
#include "picture.h"
#include "worker.h"

static bool icon_is_lit(const struct ledkey_canvas *canvas, unsigned int icon)
{
	u32 colon = canvas->layout->icons[icon].colon;

	if (colon & canvas->digits.colons)
		return true;

	return canvas->icons[icon] && !(colon & canvas->digits.hidden_colons);
}

static void publish_picture(const struct ledkey_canvas *canvas)
{
	struct ledkey_picture picture = { .brightness = canvas->brightness };
	const struct ledkey_layout *layout = canvas->layout;

	for (unsigned int digit = 0; digit < layout->face.digits; digit++)
		for (unsigned long lit = canvas->digits.patterns[digit]; lit; lit &= lit - 1)
			ledkey_ram_set(picture.ram, layout->digit_bits[digit][__ffs(lit)]);

	for (unsigned int icon = 0; icon < layout->num_icons; icon++)
		if (icon_is_lit(canvas, icon))
			for (unsigned int byte = 0; byte < LEDKEY_MAX_RAM; byte++)
				picture.ram[byte] |= layout->icons[icon].ram[byte];

	ledkey_worker_show(canvas->worker, &picture);
}

void ledkey_canvas_set_digits(struct ledkey_canvas *canvas, const struct ledkey_digits *digits)
{
	const struct ledkey_layout *layout = canvas->layout;

	scoped_guard(spinlock_irqsave, &canvas->lock) {
		canvas->digits = *digits;
		for (unsigned int i = 0; i < layout->face.digits; i++)
			canvas->digits.patterns[i] =
				ledkey_digit_lit(layout, i, digits->patterns[i]);
		publish_picture(canvas);
	}
}

void ledkey_canvas_set_icon(struct ledkey_canvas *canvas, unsigned int icon, bool on)
{
	scoped_guard(spinlock_irqsave, &canvas->lock) {
		canvas->icons[icon] = on;
		publish_picture(canvas);
	}
}

void ledkey_canvas_set_brightness(struct ledkey_canvas *canvas, u8 brightness)
{
	scoped_guard(spinlock_irqsave, &canvas->lock) {
		canvas->brightness = brightness;
		publish_picture(canvas);
	}
}

void ledkey_canvas_get_digits(struct ledkey_canvas *canvas, struct ledkey_digits *digits)
{
	scoped_guard(spinlock_irqsave, &canvas->lock)
		memcpy(digits, &canvas->digits, sizeof(*digits));
}

bool ledkey_canvas_icon_is_lit(struct ledkey_canvas *canvas, unsigned int icon)
{
	bool lit = false;

	scoped_guard(spinlock_irqsave, &canvas->lock)
		lit = icon_is_lit(canvas, icon);

	return lit;
}

int ledkey_canvas_init(struct ledkey_canvas *canvas, struct device *dev,
		       const struct ledkey_layout *layout, struct ledkey_worker *worker)
{
	spin_lock_init(&canvas->lock);
	canvas->layout = layout;
	canvas->worker = worker;
	canvas->icons = devm_kcalloc(dev, layout->num_icons, sizeof(*canvas->icons), GFP_KERNEL);

	return canvas->icons ? 0 : -ENOMEM;
}
