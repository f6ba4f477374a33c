// SPDX-License-Identifier: GPL-2.0-only
/*
 * The level of each line, from what the host, the chip and the pull-up do to it.
 *
 * A driven line switches at once. A low line that is released charges through
 * its pull-up, as VDD * (1 - e^(-t / tau)), and host and chip each see it go
 * high as it passes their own threshold. A line's charge is kept as t / tau.
 *
 * A line is released while it is an input or nobody has requested it; gpiolib
 * emulates open drain by direction. With no pull-up, it leaks no charge.
 */
#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "sim.h"

#define NEVER		U64_MAX

/* Counts of time constants are fixed-point numbers. */
#define FRACTION_BITS	20
#define LN_2		726817
#define FULLY_CHARGED	(16 << FRACTION_BITS)

/* Squaring a number between 1 and 2 moves the next bit of its logarithm before the point. */
static u32 fixed_log2(u32 number)
{
	u32 result = __fls(number);
	u64 mantissa = (u64)number << (31 - result);
	unsigned int i;

	for (i = 0; i < FRACTION_BITS; i++) {
		mantissa = mantissa * mantissa >> 31;
		result = result << 1 | mantissa >> 32;
		mantissa >>= result & 1;
	}

	return result;
}

/* Returns when a charging line reaches threshold / supply of VDD. */
static u64 crossing_time(const struct sim *sim, const struct sim_rise *rise, u32 threshold,
			 u32 supply)
{
	u64 taus;

	if (threshold >= supply)
		return NEVER;
	if (!sim->board.tau_ns)
		return rise->since;

	taus = (u64)(fixed_log2(supply) - fixed_log2(supply - threshold)) * LN_2 >> FRACTION_BITS;
	taus -= min_t(u64, taus, rise->taus);
	return rise->since + (taus * sim->board.tau_ns >> FRACTION_BITS);
}

static bool has_pull_up(const struct sim *sim, enum sim_line line)
{
	return line != SIM_DIO || sim->board.pull_up;
}

/* A side that has seen the line high goes on doing so, whatever changes on the board. */
static void plan_rise(struct sim *sim, enum sim_line line, u64 now)
{
	const struct sim_board *board = &sim->board;
	struct sim_lines *lines = &sim->lines;
	struct sim_rise *rise = &lines->rise[line];
	bool pulled_up = has_pull_up(sim, line);

	if (rise->host_sees_at > now)
		rise->host_sees_at = pulled_up ?
			crossing_time(sim, rise, board->host_threshold_mv, board->vdd_mv) : NEVER;

	lines->rising &= ~BIT(line);
	if (pulled_up && !lines->level[line]) {
		lines->rising |= BIT(line);
		rise->chip_sees_at = crossing_time(sim, rise, board->chip_threshold_percent, 100);
	}
}

static enum sim_drive strongest_drive(const struct sim *sim, enum sim_line line)
{
	if (line == SIM_DIO) {
		if (sim->faults.stuck != SIM_RELEASED)
			return sim->faults.stuck;
		if (sim->wire.pulls_dio)
			return SIM_LOW;
	}

	return sim->lines.host[line];
}

static void set_level(struct sim *sim, enum sim_line line, bool level, u64 now)
{
	sim->lines.rising &= ~BIT(line);
	if (sim->lines.level[line] == level)
		return;

	sim->lines.level[line] = level;
	ledkey_sim_edge(sim, line, now);
}

static void update_line(struct sim *sim, enum sim_line line, u64 now)
{
	enum sim_drive drive = strongest_drive(sim, line);
	struct sim_lines *lines = &sim->lines;
	struct sim_rise *rise = &lines->rise[line];

	if (line == SIM_DIO)
		ledkey_sim_check_contention(sim);

	if (drive != SIM_RELEASED) {
		lines->charging &= ~BIT(line);
		set_level(sim, line, drive == SIM_HIGH, now);
		return;
	}
	if (lines->level[line] || (lines->charging & BIT(line)))
		return;

	lines->charging |= BIT(line);
	rise->since = now + (u64)sim->faults.rise_us * NSEC_PER_USEC;
	rise->taus = 0;
	rise->host_sees_at = NEVER;
	plan_rise(sim, line, now);

	/* An ideal line is done with, which spares each look at it a look at the clock. */
	if (rise->host_sees_at <= now && rise->chip_sees_at <= now) {
		lines->charging &= ~BIT(line);
		set_level(sim, line, true, now);
	}
}

void ledkey_sim_update_dio(struct sim *sim, u64 now)
{
	update_line(sim, SIM_DIO, now);
}

/* The order of arrival decides whether the chip sees a data bit or a STOP. */
static void finish_rises(struct sim *sim, u64 now)
{
	struct sim_lines *lines = &sim->lines;

	while (lines->rising) {
		enum sim_line line, first = SIM_LINES;
		u64 at = NEVER;

		for (line = 0; line < SIM_LINES; line++) {
			if ((lines->rising & BIT(line)) && lines->rise[line].chip_sees_at < at) {
				first = line;
				at = lines->rise[line].chip_sees_at;
			}
		}
		if (first == SIM_LINES || at > now)
			return;

		set_level(sim, first, true, at);
		update_line(sim, SIM_DIO, at);
	}
}

static void note_charge(struct sim *sim, enum sim_line line, u64 now)
{
	struct sim_rise *rise = &sim->lines.rise[line];
	u64 charged_ns = now - rise->since;
	u32 tau_ns = sim->board.tau_ns;

	if (now < rise->since)
		return;

	rise->since = now;
	if (!has_pull_up(sim, line))
		return;

	if (charged_ns >= (u64)tau_ns * (FULLY_CHARGED >> FRACTION_BITS))
		rise->taus = FULLY_CHARGED;
	else
		rise->taus += div_u64(charged_ns << FRACTION_BITS, tau_ns);

	rise->taus = min_t(u32, rise->taus, FULLY_CHARGED);
}

/* Sets a member of sim->board or sim->readings. A line on its way up goes on from where it is. */
void ledkey_sim_change_setting(struct sim *sim, u32 *setting, u32 value, u64 now)
{
	unsigned long charging = sim->lines.charging;
	unsigned int line;

	for_each_set_bit(line, &charging, SIM_LINES)
		note_charge(sim, line, now);

	*setting = value;
	for_each_set_bit(line, &charging, SIM_LINES)
		plan_rise(sim, line, now);
}

static bool overtakes_a_rise(const struct sim_lines *lines, enum sim_line line,
			     enum sim_drive drive)
{
	/* Driving a line high ends its rise. While CLK is low, the chip ignores DIO. */
	if (drive == SIM_HIGH || (line == SIM_DIO && !lines->level[SIM_CLK]))
		return lines->rising & ~BIT(line);

	return lines->rising;
}

void ledkey_sim_drive(struct sim *sim, enum sim_line line, enum sim_drive drive)
{
	struct sim_lines *lines = &sim->lines;
	enum sim_drive before = lines->host[line];
	bool pulled;
	u64 now;

	if (drive == before)
		return;

	now = ktime_get_ns();
	if (unlikely(lines->rising)) {
		finish_rises(sim, now);
		if (overtakes_a_rise(lines, line, drive)) {
			sim->counters.missed_rises++;
			sim_garble(sim);
		}
	}
	if (unlikely(sim->suspend.active) && (before == SIM_LOW || drive == SIM_LOW))
		sim->suspend.edges++;

	lines->host[line] = drive;
	if (line == SIM_DIO) {
		sim->counters.driven_high += drive == SIM_HIGH;
		ledkey_sim_host_moves_dio(sim, before, now);
	}

	pulled = sim->wire.pulls_dio;
	update_line(sim, line, now);
	if (sim->wire.pulls_dio != pulled)
		update_line(sim, SIM_DIO, now);
}

static bool host_sees_high(struct sim *sim, enum sim_line line)
{
	struct sim_lines *lines = &sim->lines;
	u64 now;

	if (likely(!lines->charging))
		return lines->level[line];

	now = ktime_get_ns();
	finish_rises(sim, now);
	if (lines->charging & BIT(line))
		return now >= lines->rise[line].host_sees_at;

	return lines->level[line];
}

bool ledkey_sim_sense(struct sim *sim, enum sim_line line)
{
	bool high = host_sees_high(sim, line);

	if (unlikely(sim->wire.host_misreads) && line == SIM_DIO &&
	    sim->faults.stuck == SIM_RELEASED)
		return !high;

	return high;
}

/* Brings all that depends on time alone up to the present, and returns that time. */
u64 ledkey_sim_catch_up(struct sim *sim)
{
	u64 now = ktime_get_ns();

	finish_rises(sim, now);
	ledkey_sim_scan_keys(sim, now);
	return now;
}
