// SPDX-License-Identifier: GPL-2.0-only
/* The key matrix: from a finger, through the chip's scan, to the bytes of a read. */
#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "sim.h"

#define CODE_1650_PRESSED	BIT(6)
#define CODE_1650_ALWAYS	BIT(2)
#define CODE_1650_KI_SHIFT	3
#define CODE_1650_KI1_AND_KI2	7
#define WAKING_1650_KEYS	0x000f000f000f000fULL	/* KI1..KI4 on each DIG */

#define CODE_1637_K1_KS1	0xf7
#define CODE_1637_K2_KS1	0xef

static bool is_scanned(const struct sim *sim, unsigned int row, unsigned int column)
{
	return sim->keys.scanned & BIT_ULL(SIM_KEY(row, column));
}

static u8 pressed_code_1650(unsigned int dig, unsigned int ki)
{
	return CODE_1650_PRESSED | ki << CODE_1650_KI_SHIFT | CODE_1650_ALWAYS | dig;
}

/* KI1 with KI2 comes first, then the lowest code. A release keeps the last code. */
static u8 code_1650(const struct sim *sim)
{
	const struct sim_keypad *keypad = sim->model->keypad;
	unsigned int dig, ki;

	for (dig = 0; dig < keypad->rows; dig++)
		if (is_scanned(sim, dig, 0) && is_scanned(sim, dig, 1))
			return pressed_code_1650(dig, CODE_1650_KI1_AND_KI2);

	for (ki = 0; ki < keypad->columns; ki++)
		for (dig = 0; dig < keypad->rows; dig++)
			if (is_scanned(sim, dig, ki))
				return pressed_code_1650(dig, ki);

	return sim->keys.code & ~CODE_1650_PRESSED;
}

/* Assumed: of several held keys, the lowest row and column wins. */
static u8 code_1637(const struct sim *sim)
{
	unsigned int key;

	if (!sim->keys.scanned)
		return sim->model->keypad->idle;

	key = __ffs64(sim->keys.scanned);
	return (key < SIM_MAX_KEY_COLUMNS ? CODE_1637_K1_KS1 : CODE_1637_K2_KS1) -
	       key % SIM_MAX_KEY_COLUMNS;
}

/* Returns the candidate that the scan notices first, and when. */
static unsigned int first_noticed(const struct sim *sim, u64 candidates, u64 *at)
{
	const struct sim_keys *keys = &sim->keys;
	unsigned int first = __ffs64(candidates);

	for (; candidates; candidates &= candidates - 1)
		if (keys->changed_at[__ffs64(candidates)] < keys->changed_at[first])
			first = __ffs64(candidates);

	*at = max(keys->changed_at[first], keys->scan_since) +
	      (u64)sim->model->scan_us * NSEC_PER_USEC;
	return first;
}

/*
 * A 1650 pulls DP/KP low when its scan finds a new press, in the 7-segment mode
 * with the display on. A key that wakes it counts, if the sleep command had both
 * of those bits. A key read, display-off or the 8-segment mode lets the pin go
 * high, and a release does not. Assumed: it falls once for each new code, and
 * never while the display is off.
 *
 * In the 8-segment mode the pin drives the decimal points; those pulses are not
 * modelled. no_key_flag is there because peter-kutak/FD650 got no usable signal
 * from a real FD650B.
 */
static bool can_flag(const struct sim *sim)
{
	const struct sim_control *control = &sim->chip.control;

	return sim_has_key_flag(sim->model) && control->mode && control->on &&
	       !sim->readings.no_key_flag;
}

static void latch(struct sim *sim, u64 changed)
{
	u8 before = sim->keys.code;

	sim->keys.scanned ^= changed;
	if (sim->model->keypad->coding == SIM_KEYS_1650)
		sim->keys.code = code_1650(sim);
	else if (sim->model->keypad->coding == SIM_KEYS_1637)
		sim->keys.code = code_1637(sim);

	if (can_flag(sim) && sim->keys.code != before && (sim->keys.code & CODE_1650_PRESSED)) {
		sim->keys.flag_fell |= !sim->keys.flag_low;
		sim->keys.flag_low = true;
	}
}

static void wake_on_key(struct sim *sim, u64 now)
{
	struct sim_control control = sim->chip.control;
	u64 waking = sim->keys.held & WAKING_1650_KEYS;
	u64 at;

	if (!waking)
		return;

	first_noticed(sim, waking, &at);
	if (at > now)
		return;

	latch(sim, sim->keys.scanned ^ waking);
	control.sleep = false;
	ledkey_sim_set_control(sim, control, at);
}

/* Keys that changed together are seen together, or a release would leave a false code. */
static u64 changed_with(const struct sim_keys *keys, u64 candidates, unsigned int key)
{
	u64 together = 0;

	for (; candidates; candidates &= candidates - 1)
		if (keys->changed_at[__ffs64(candidates)] == keys->changed_at[key])
			together |= BIT_ULL(__ffs64(candidates));

	return together;
}

void ledkey_sim_scan_keys(struct sim *sim, u64 now)
{
	struct sim_keys *keys = &sim->keys;

	if (keys->scan == SIM_SCAN_FOR_WAKE)
		wake_on_key(sim, now);

	while (keys->scan == SIM_SCAN_ON && keys->held != keys->scanned) {
		u64 at, unseen = keys->held ^ keys->scanned;
		unsigned int key = first_noticed(sim, unseen, &at);

		if (at > now)
			return;

		latch(sim, changed_with(keys, unseen, key));
	}
}

static enum sim_scan scan_state(const struct sim *sim)
{
	const struct sim_chip *chip = &sim->chip;

	if (!chip->powered || chip->awaits_control || chip->scan_stopped)
		return SIM_SCAN_OFF;
	if (chip->control.sleep)
		return SIM_SCAN_FOR_WAKE;
	if (sim->model->scans_only_when_on && !chip->control.on)
		return SIM_SCAN_OFF;

	return SIM_SCAN_ON;
}

/* To be called after any change that could start or stop the scan. */
void ledkey_sim_update_scan(struct sim *sim, u64 now)
{
	enum sim_scan scan = scan_state(sim);

	if (!can_flag(sim))
		sim->keys.flag_low = false;
	if (scan == sim->keys.scan)
		return;

	sim->keys.scan = scan;
	sim->keys.scan_since = now;
}

void ledkey_sim_hold_keys(struct sim *sim, u64 held, u64 now)
{
	u64 changed;

	for (changed = held ^ sim->keys.held; changed; changed &= changed - 1)
		sim->keys.changed_at[__ffs64(changed)] = now;

	sim->keys.held = held;
}

void ledkey_sim_encode_keys(struct sim *sim, u8 *bytes)
{
	const struct sim_keypad *keypad = sim->model->keypad;
	unsigned int i;
	u64 left;

	if (keypad->coding != SIM_KEYS_BITMAP) {
		bool blank = keypad->coding == SIM_KEYS_1637 && sim->readings.second_read_blank &&
			     sim->chip.keys_were_read;

		bytes[0] = blank ? keypad->idle : sim->keys.code;
		sim->chip.keys_were_read = true;
		sim->keys.flag_low = false;
		return;
	}

	memset(bytes, keypad->idle, keypad->bytes);
	for (left = sim->keys.scanned; left; left &= left - 1) {
		unsigned int row = __ffs64(left) / SIM_MAX_KEY_COLUMNS;
		unsigned int column = __ffs64(left) % SIM_MAX_KEY_COLUMNS;

		bytes[column / 2] |= BIT(keypad->bit[column % 2][row]);
	}

	if (!keypad->undefined || sim->readings.x_bits_zero)
		return;

	for (i = 0; i < keypad->bytes; i++) {
		bytes[i] |= sim_random(sim) & keypad->undefined;
		/* All ones is how a host tells a floating bus. */
		if (bytes[i] == 0xff)
			bytes[i] &= ~keypad->undefined;
	}
}
