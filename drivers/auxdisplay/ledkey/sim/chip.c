// SPDX-License-Identifier: GPL-2.0-only
/* Power, RAM and display control, and the light that comes of them. */
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "sim.h"

static u16 lit_segments(const struct sim *sim, unsigned int grid)
{
	const struct sim_model *model = sim->model;
	const struct sim_mode *mode = &model->modes[sim->chip.control.mode];
	const u8 *ram = sim->chip.ram;
	u16 bits;

	if (!sim->picture.light || !(mode->grids & BIT(grid)))
		return 0;
	if (!model->two_bytes_a_grid)
		return ram[grid] & mode->ram_bits;

	bits = (ram[2 * grid] | ram[2 * grid + 1] << 8) & mode->ram_bits;
	return (bits & 0x00ff) | (bits & 0xff00) >> model->odd_byte_shift;
}

static bool redraw_grid(struct sim *sim, unsigned int grid)
{
	u16 lit = lit_segments(sim, grid);

	if (lit == sim->picture.lit[grid])
		return false;

	sim->picture.lit[grid] = lit;
	sim->picture.ever_lit[grid] |= lit;
	return true;
}

static void count_change(struct sim *sim, u64 now)
{
	sim->picture.changes++;
	sim->picture.changed_at = now;
}

static void redraw(struct sim *sim, u64 now)
{
	const struct sim_control *control = &sim->chip.control;
	u8 light = control->on && !control->sleep ? sim->model->duty[control->level] : 0;
	bool changed = light != sim->picture.light;
	unsigned int grid;

	sim->picture.light = light;
	for (grid = 0; grid < SIM_MAX_GRIDS; grid++)
		changed |= redraw_grid(sim, grid);

	if (changed)
		count_change(sim, now);
}

void ledkey_sim_store(struct sim *sim, unsigned int address, u8 byte, u64 now)
{
	sim->chip.ram[address] = byte;
	if (redraw_grid(sim, sim->model->two_bytes_a_grid ? address / 2 : address))
		count_change(sim, now);
}

void ledkey_sim_load(struct sim *sim, const u8 *ram, unsigned int length, u64 now)
{
	memcpy(sim->chip.ram, ram, length);
	redraw(sim, now);
}

void ledkey_sim_set_control(struct sim *sim, struct sim_control control, u64 now)
{
	sim->chip.control = control;
	if (control.on)
		sim->chip.scan_stopped = false;

	ledkey_sim_update_scan(sim, now);
	redraw(sim, now);
}

/* A new mode turns the display off. On the FD612 and TM1620 that is assumed from siblings. */
void ledkey_sim_set_mode(struct sim *sim, u8 mode, u64 now)
{
	struct sim_control control = sim->chip.control;

	if (mode == control.mode)
		return;

	control.mode = mode;
	control.on = false;
	sim->chip.scan_stopped = sim->model->new_mode_stops_scan;
	ledkey_sim_set_control(sim, control, now);
}

void ledkey_sim_power_off(struct sim *sim, u64 now)
{
	const struct sim_model *model = sim->model;

	sim->chip = (struct sim_chip){};
	sim_damage(sim);
	ledkey_sim_end_frame(sim, now);
	sim->keys.scanned = 0;
	sim->keys.code = model->keypad ? model->keypad->idle : 0;
	ledkey_sim_set_control(sim, (struct sim_control){ .mode = model->power_on_mode }, now);
	ledkey_sim_update_dio(sim, now);
}

/* A host knows of the power-on at boot and at resume, and must then wait and start afresh. */
void ledkey_sim_power_on(struct sim *sim, bool host_knows, u64 now)
{
	const struct sim_model *model = sim->model;
	struct sim_chip *chip = &sim->chip;
	unsigned int i;

	ledkey_sim_power_off(sim, now);

	chip->powered = true;
	chip->host_knows_power_on = host_knows;
	chip->doubt = host_knows ? 0 : SIM_DOUBT_ALL;
	chip->ready_at = now + (u64)model->power_on_ms * NSEC_PER_MSEC;
	chip->awaits_control = model->scan_needs_control;

	if (!model->ram_starts_clear)
		for (i = 0; i < model->ram_bytes; i++)
			chip->ram[i] = 1 + sim_random(sim) % U8_MAX;

	ledkey_sim_update_scan(sim, now);
}

/* Takes a zeroed simulator with a model. Nobody else can reach it yet, so this needs no lock. */
void ledkey_sim_start(struct sim *sim, u32 seed, u64 now)
{
	enum sim_line line;

	for (line = 0; line < SIM_LINES; line++)
		sim->lines.level[line] = true;

	sim->board = (struct sim_board){
		.pull_up = 1,
		.vdd_mv = 3300,
		.host_threshold_mv = 1650,
		.chip_threshold_percent = 70,
	};
	sim->readings.no_ack = sim->model->never_seen_to_ack;
	sim->random = seed;
	sim->faults.refuse_line = -1;
	sim->record.timing_scale = 1;
	ledkey_sim_power_on(sim, true, now);
}

int ledkey_sim_print_cells(const u16 *cells, char *buf, size_t size)
{
	unsigned int grid, segment;
	int length = 0;

	buf[0] = '\0';
	for (grid = 0; grid < SIM_MAX_GRIDS; grid++)
		for (segment = 0; cells[grid] >> segment; segment++)
			if (cells[grid] & BIT(segment))
				length += scnprintf(buf + length, size - length, "%s%u.%u",
						    length ? " " : "", grid, segment);

	return length;
}
