/* SPDX-License-Identifier: GPL-2.0-only */
/* How each chip reports its keys; for models.c alone. */
#ifndef LEDKEY_SIM_KEYPADS_H
#define LEDKEY_SIM_KEYPADS_H

#include "model.h"

/* Assumed: a pressed key reads 1, and idle bytes follow the last real one until a STOP. */
static const struct sim_keypad keypad_658 = {
	.rows = 3, .columns = 10, .bytes = 5,
	.bit = { { 7, 6, 5 }, { 4, 3, 2 } },
	.idle = 0x03,
	.stops = SIM_STOP_IN_CLOCK(7) | SIM_STOP_IN_CLOCK(8),
	.acks_own_bytes = true,
	.own_ack_unproven = true,
};

/* Assumed: it lets DIO go after its last key byte. */
static const struct sim_keypad keypad_612 = {
	.rows = 4, .columns = 8, .bytes = 4,
	.bit = { { 7, 6, 5, 4 }, { 3, 2, 1, 0 } },
	.stops = SIM_STOP_IN_CLOCK(9) | SIM_STOP_AFTER_LAST,
};

static const struct sim_keypad keypad_668 = {
	.rows = 2, .columns = 10, .bytes = 5,
	.bit = { { 0, 1 }, { 3, 4 } },
	.undefined = 0xe4,
};

static const struct sim_keypad keypad_1628 = {
	.rows = 2, .columns = 10, .bytes = 5,
	.bit = { { 0, 1 }, { 3, 4 } },
	.undefined = 0x24,
};

/* Assumed: the order of K1 to K3, and that bits 6 and 7 are undefined. */
static const struct sim_keypad keypad_1623 = {
	.rows = 3, .columns = 10, .bytes = 5,
	.bit = { { 0, 1, 2 }, { 3, 4, 5 } },
	.undefined = 0xc0,
};

/* Assumed: the bits without a key are undefined. */
static const struct sim_keypad keypad_1620b = {
	.first_row = 1, .rows = 2, .columns = 6, .bytes = 3,
	.bit = { { [1] = 1 }, { [1] = 4 } },
	.undefined = 0xed,
};

static const struct sim_keypad keypad_1630 = {
	.first_row = 1, .rows = 2, .first_column = 1, .columns = 8, .bytes = 4,
	.bit = { { [1] = 1 }, { [1] = 4 } },
	.undefined = 0x2d,
};

static const struct sim_keypad keypad_1629 = {
	.rows = 4, .columns = 8, .bytes = 4,
	.bit = { { 3, 2, 1, 0 }, { 7, 6, 5, 4 } },
};

static const struct sim_keypad keypad_1638 = {
	.rows = 3, .columns = 8, .bytes = 4,
	.bit = { { 2, 1, 0 }, { 6, 5, 4 } },
	.undefined = 0x88,
};

static const struct sim_keypad keypad_1618 = {
	.rows = 1, .columns = 5, .bytes = 3,
	.bit = { { 1 }, { 4 } },
};

static const struct sim_keypad keypad_620 = {
	.rows = 1, .columns = 7, .bytes = 4,
	.bit = { { 0 }, { 3 } },
};

/*
 * A desk's traffic (dong4j/desk-gateway) confirms the codes, 0x2e at power-on, that a
 * read clears no key, and that the ninth clock is high and may carry the STOP.
 */
static const struct sim_keypad keypad_1650 = {
	.coding = SIM_KEYS_1650,
	.rows = 4, .columns = 7, .bytes = 1,
	.idle = 0x2e,
	.stops = SIM_STOP_IN_CLOCK(9) | SIM_STOP_AFTER_LAST,
};

/* Its keys are unknown, and the byte that it answers is assumed. */
static const struct sim_keypad keypad_655 = {
	.coding = SIM_KEYS_1650,
	.bytes = 1,
	.idle = 0x2e,
	.stops = SIM_STOP_IN_CLOCK(9) | SIM_STOP_AFTER_LAST,
};

static const struct sim_keypad keypad_1637 = {
	.coding = SIM_KEYS_1637,
	.rows = 2, .columns = 8, .bytes = 1,
	.idle = 0xff,
	.stops = SIM_STOP_AFTER_LAST,
	.acks_own_bytes = true,
};

static const struct sim_keypad keypad_1651 = {
	.coding = SIM_KEYS_1637,
	.rows = 1, .columns = 7, .bytes = 1,
	.idle = 0xff,
	.stops = SIM_STOP_AFTER_LAST,
	.acks_own_bytes = true,
};

/* Its keys are unknown, and the byte that it answers is assumed. */
static const struct sim_keypad keypad_hbs658 = {
	.coding = SIM_KEYS_1637,
	.bytes = 1,
	.idle = 0xff,
	.stops = SIM_STOP_AFTER_LAST,
	.acks_own_bytes = true,
};

#endif
