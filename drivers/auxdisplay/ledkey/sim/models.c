// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips, from their datasheets. A comment names any other evidence, and what
 * is assumed. A chip whose sheet gives no power-on delay is assumed to have none.
 *
 * A new chip of a known family needs an entry here, its keys in keypads.h, and a
 * row in tools/lab/datasheets.py.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "keypads.h"
#include "model.h"

#define GRIDS(count)	GENMASK((count) - 1, 0)

/* GRID5, GRID6 and GRID7 take the pins of SEG14, SEG13 and SEG12 in turn. */
#define MODES_1628 \
	{ { GRIDS(4), 0x3bff }, { GRIDS(5), 0x1bff }, { GRIDS(6), 0x0bff }, { GRIDS(7), 0x03ff } }
#define MODES_1623 \
	{ { GRIDS(4), 0x3fff }, { GRIDS(5), 0x1fff }, { GRIDS(6), 0x0fff }, { GRIDS(7), 0x07ff } }
#define MODES_1620B \
	{ { GRIDS(4), 0x383f }, { GRIDS(5), 0x183f }, { GRIDS(6), 0x083f }, { GRIDS(7), 0x003f } }
#define MODES_1618 \
	{ { GRIDS(4), 0x381f }, { GRIDS(5), 0x181f }, { GRIDS(6), 0x081f }, { GRIDS(7), 0x001f } }

static const u8 standard_duty[] = { 1, 2, 4, 10, 11, 12, 13, 14 };
/* Assumed: level n has a duty of n/8. */
static const u8 duty_1650[] = { 16, 2, 4, 6, 8, 10, 12, 14 };
static const u8 duty_6551[] = { 14, 12, 10, 8, 6, 4, 2, 1 };
/* Level 3 is full duty without the current limit, so it outshines level 0. */
static const u8 duty_655[] = { 16, 4, 8, 20 };

#define STROBE_TIMING(pulse, wait) {	\
	.pulse_ns = (pulse),		\
	.period_ns = 1000,		\
	.setup_ns = 100,		\
	.hold_ns = 100,			\
	.strobe_ns = 1000,		\
	.wait_ns = (wait),		\
}

static const struct sim_timing timing_668 = STROBE_TIMING(500, 1000);
static const struct sim_timing timing_1618 = STROBE_TIMING(400, 1000);
static const struct sim_timing timing_1628 = STROBE_TIMING(500, 2000);
static const struct sim_timing timing_1638 = STROBE_TIMING(400, 2000);

/* On two wires, a START or STOP with no times in its sheet gets the 100 ns of setup and hold. */
static const struct sim_timing timing_658 = {
	.pulse_ns = 500,
	.period_ns = 1000,
	.setup_ns = 100,
	.start_stop_ns = 100,
	.wait_ns = 1000,
};

static const struct sim_timing timing_612 = {
	.pulse_ns = 400,
	.period_ns = 1000,
	.setup_ns = 100,
	.start_stop_ns = 100,
	.ack_pulse_ns = 1000,
	.wait_ns = 1000,
};

/* This sheet and the FD655's forbid a change of DIO as CLK falls. 10 ns is their hold time. */
static const struct sim_timing timing_1650 = {
	.pulse_ns = 100,
	.period_ns = 250,
	.setup_ns = 30,
	.fall_hold_ns = 10,
	.start_stop_ns = 100,
};

static const struct sim_timing timing_655 = {
	.pulse_ns = 100,
	.period_ns = 500,
	.setup_ns = 30,
	.fall_hold_ns = 10,
	.start_stop_ns = 100,
};

static const struct sim_timing timing_1637 = {
	.pulse_ns = 400,
	.period_ns = 2000,
	.read_period_ns = 4000,
	.setup_ns = 100,
	.start_stop_ns = 100,
	.wait_ns = 1000,
};

static const struct sim_timing timing_1640 = {
	.pulse_ns = 400,
	.period_ns = 1000,
	.setup_ns = 100,
	.start_stop_ns = 100,
	.wait_ns = 1000,
};

static const struct sim_pair_set pairs_fed1650 = {
	.first_digit = 0x68,
	.read_ignores = 0x06,
	.level_mask = 0x70,
	.sleep_bit = BIT(2),
	.seven_segment_bit = BIT(3),
};

/* openvfd sends 0x66 to the FD650 in each update. Assumed: it is acknowledged, and dropped. */
static const struct sim_pair_set pairs_tm1650 = {
	.first_digit = 0x68,
	.ignored_digit = 0x66,
	.read_ignores = 0x06,
	.level_mask = 0x70,
	.sleep_bit = BIT(2),
	.seven_segment_bit = BIT(3),
	.must_be_zero = BIT(7) | BIT(1),
};

/*
 * From the maker's reference code. openvfd sends a digit while the display is
 * off, with no harm. Assumed: bits 2 to 4 of the control parameter do nothing.
 */
static const struct sim_pair_set pairs_655 = {
	.first_digit = 0x66,
	.level_mask = 0x60,
	.sleep_bit = BIT(7),
	.loads_only_when_on = true,
};

/*
 * 0x01 is full light here, on the FD655 and on a 1650. The other levels dim
 * neither of those, and 0x05, 0x07, 0x0d and 0x0f set a 1650's sleep bit.
 */
static const struct sim_pair_set pairs_6551 = {
	.first_digit = 0x66,
	.level_mask = 0x0e,
	.must_be_zero = 0xf0,
	.bursts = true,
};

static const struct sim_model models[] = {
	{
		/*
		 * The commands are those of the maker's reference code. Assumed: it starts in
		 * 12 x 8 mode, has the usual duties, and scans its keys in two display frames.
		 */
		.name = "fd612",
		.framing = SIM_TWO_WIRE,
		.msb_first = true,
		.timing = &timing_612,
		.fixed_address_command = 0x4c,
		.ram_bytes = 12,
		.ram_starts_clear = true,
		.unused_ram_must_be_zero = true,
		.modes = {
			[0] = { GRIDS(12), 0xff },
			[3] = { GENMASK(11, 7) | GENMASK(4, 0), 0x7f },
		},
		.duty = standard_duty,
		.keypad = &keypad_612,
		.scan_us = 7700,
	}, {
		/* Assumed: no fixed-address command, and a key scan of two display frames. */
		.name = "fd620",
		.framing = SIM_STROBE,
		.timing = &timing_1618,
		.ram_bytes = 10,
		.two_bytes_a_grid = true,
		.odd_byte_shift = 6,
		.modes = { { GRIDS(4), BIT(13) | 0x7f }, { GRIDS(5), 0x7f } },
		.duty = standard_duty,
		.keypad = &keypad_620,
		.scan_us = 8000,
		.new_mode_stops_scan = true,
	}, {
		.name = "fd655",
		.framing = SIM_TWO_WIRE,
		.msb_first = true,
		.timing = &timing_655,
		.power_on_ms = 50,
		.pairs = &pairs_655,
		.ram_bytes = 5,
		.modes = { { GRIDS(5), 0x7f } },
		.duty = duty_655,
		.keypad = &keypad_655,
	}, {
		/* The owners of three boxes report that it does not acknowledge. */
		.name = "fd6551",
		.framing = SIM_TWO_WIRE,
		.msb_first = true,
		.never_seen_to_ack = true,
		.timing = &timing_612,
		.pairs = &pairs_6551,
		.ram_bytes = 5,
		.modes = { { GRIDS(5), 0x7f } },
		.duty = duty_6551,
	}, {
		/*
		 * Nothing but its sheet confirms it. Assumed: the FD628's display control
		 * and duties, and that it needs one control command before it scans.
		 */
		.name = "fd658",
		.framing = SIM_TWO_WIRE,
		.msb_first = true,
		.timing = &timing_658,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = MODES_1628,
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_658,
		.scan_us = 8000,
		.scan_needs_control = true,
		.new_mode_stops_scan = true,
	}, {
		/*
		 * The maker's reference code sends 0x44. Assumed: the other commands and
		 * the duties are the FD628's and TM1668's.
		 */
		.name = "fd668",
		.framing = SIM_STROBE,
		.timing = &timing_668,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = MODES_1628,
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_668,
		.scan_us = 9500,
		.new_mode_stops_scan = true,
	}, {
		/*
		 * Assumed to be as on the TM1650: the key byte's ninth clock, waking, no scan
		 * while off, and the key flag, which its sheet only names and has high at rest.
		 */
		.name = "fed1650",
		.framing = SIM_TWO_WIRE,
		.msb_first = true,
		.timing = &timing_1650,
		.power_on_ms = 60,
		.pairs = &pairs_fed1650,
		.ram_bytes = 4,
		.modes = { { GRIDS(4), 0xff }, { GRIDS(4), 0x7f } },
		.duty = duty_1650,
		.keypad = &keypad_1650,
		.scan_us = 26700,
		.scans_only_when_on = true,
	}, {
		.name = "fw1638",
		.framing = SIM_STROBE,
		.timing = &timing_1638,
		.fixed_address_command = 0x44,
		.ram_bytes = 16,
		.two_bytes_a_grid = true,
		.modes = { { GRIDS(8), 0x3ff } },
		.duty = standard_duty,
		.keypad = &keypad_1638,
		.scan_us = 4700,
	}, {
		/* All of it is from public drivers and the HBS-588's sheet. */
		.name = "hbs658",
		.framing = SIM_TWO_WIRE,
		.timing = &timing_1640,
		.fixed_address_command = 0x44,
		.ram_bytes = 5,
		.modes = { { GRIDS(5), 0xff } },
		.duty = standard_duty,
		.keypad = &keypad_hbs658,
	}, {
		/* Assumed: its four grids light in the power-on mode too. */
		.name = "tm1616",
		.framing = SIM_STROBE,
		.timing = &timing_1618,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = { [0] = { GRIDS(4), 0x7f }, [3] = { GRIDS(4), 0x7f } },
		.power_on_mode = 3,
		.no_command_for_power_on_mode = true,
		.duty = standard_duty,
	}, {
		/*
		 * Modes 2 and 3 are the AiP1618's. Assumed: it starts with the most grids,
		 * and scans its keys in two display frames.
		 */
		.name = "tm1618",
		.framing = SIM_STROBE,
		.timing = &timing_1618,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.odd_byte_shift = 6,
		.modes = MODES_1618,
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_1618,
		.scan_us = 8000,
	}, {
		/* Assumed: it starts with the most grids. */
		.name = "tm1620",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 12,
		.two_bytes_a_grid = true,
		.modes = {
			{ GRIDS(4), GENMASK(13, 12) | 0xff },
			{ GRIDS(5), BIT(12) | 0xff },
			{ GRIDS(6), 0xff },
		},
		.power_on_mode = 2,
		.duty = standard_duty,
	}, {
		/*
		 * Modes, segments and key bits are from maxint-rd/TM16xx. Assumed: the
		 * TM1628's times and duties, and that it starts with the most grids.
		 */
		.name = "tm1620b",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = MODES_1620B,
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_1620b,
		.scan_us = 8000,
	}, {
		/*
		 * maxint-rd/TM16xx, tested on this and the TM1624, confirms segments, modes
		 * and key mask. Assumed for both: the TM1628's times, duties and power-on mode.
		 */
		.name = "tm1623",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = MODES_1623,
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_1623,
		.scan_us = 8000,
	}, {
		.name = "tm1624",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = MODES_1623,
		.power_on_mode = 3,
		.duty = standard_duty,
	}, {
		/*
		 * Captures of a TM1668 (the-real-orca/LX79x_WiFi) confirm mode 3, a burst
		 * of 14 bytes, and that repeating the mode is harmless.
		 */
		.name = "tm1628",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 14,
		.two_bytes_a_grid = true,
		.modes = MODES_1628,
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_1628,
		.scan_us = 8000,
	}, {
		/*
		 * We have seen no sheet. RAM, key bits and joining DIN to DOUT are from
		 * maxint-rd/TM16xx and MahdaSystem/TM1629. Assumed: the TM1628's times and duties.
		 */
		.name = "tm1629",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 16,
		.two_bytes_a_grid = true,
		.modes = { { GRIDS(8), 0xffff } },
		.duty = standard_duty,
		.keypad = &keypad_1629,
		.scan_us = 8000,
	}, {
		/*
		 * Five grids are mode 3 in the sheet, and mode 1 in maxint-rd/TM16xx, which
		 * was tested on one. Assumed: it starts with five.
		 */
		.name = "tm1630",
		.framing = SIM_STROBE,
		.timing = &timing_1628,
		.fixed_address_command = 0x44,
		.ram_bytes = 10,
		.two_bytes_a_grid = true,
		.modes = {
			[0] = { GRIDS(4), BIT(13) | 0xfe },
			[1] = { GRIDS(5), 0xfe },
			[3] = { GRIDS(5), 0xfe },
		},
		.power_on_mode = 3,
		.duty = standard_duty,
		.keypad = &keypad_1630,
		.scan_us = 8000,
	}, {
		/* Assumed: it scans its keys in two display frames. */
		.name = "tm1637",
		.framing = SIM_TWO_WIRE,
		.timing = &timing_1637,
		.fixed_address_command = 0x44,
		.ram_bytes = 6,
		.modes = { { GRIDS(6), 0xff } },
		.duty = standard_duty,
		.keypad = &keypad_1637,
		.scan_us = 8000,
	}, {
		.name = "tm1638",
		.framing = SIM_STROBE,
		.timing = &timing_1638,
		.fixed_address_command = 0x44,
		.ram_bytes = 16,
		.two_bytes_a_grid = true,
		.modes = { { GRIDS(8), 0x3ff } },
		.duty = standard_duty,
		.keypad = &keypad_1638,
		.scan_us = 4700,
	}, {
		/* rjbatista's library shows that a byte takes effect as its eighth clock rises. */
		.name = "tm1640",
		.framing = SIM_TWO_WIRE_NO_ACK,
		.timing = &timing_1640,
		.fixed_address_command = 0x44,
		.ram_bytes = 16,
		.modes = { { GRIDS(16), 0xff } },
		.duty = standard_duty,
	}, {
		.name = "tm1650",
		.framing = SIM_TWO_WIRE,
		.msb_first = true,
		.timing = &timing_1650,
		.power_on_ms = 60,
		.pairs = &pairs_tm1650,
		.ram_bytes = 4,
		.modes = { { GRIDS(4), 0xff }, { GRIDS(4), 0x7f } },
		.duty = duty_1650,
		.keypad = &keypad_1650,
		.scan_us = 80000,
		.scans_only_when_on = true,
	}, {
		/* Assumed: the TM1637's duties, and its times other than the clock rates. */
		.name = "tm1651",
		.framing = SIM_TWO_WIRE,
		.ack_ends_at_rise = true,
		.timing = &timing_1637,
		.fixed_address_command = 0x44,
		.ram_bytes = 4,
		.modes = { { GRIDS(4), 0x7f } },
		.duty = standard_duty,
		.keypad = &keypad_1651,
		.scan_us = 8000,
	},
};

const struct sim_model *ledkey_sim_find_model(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(models[i].name, name))
			return &models[i];

	return NULL;
}
