// SPDX-License-Identifier: GPL-2.0-only
/* The chip's serial interface: edges in, frames and bytes out, and every timing rule. */
#include <linux/bits.h>
#include <linux/minmax.h>

#include "sim.h"

static __always_inline void require(struct sim *sim, const char *what, u64 took_ns,
				    unsigned int least_ns)
{
	least_ns *= sim->record.timing_scale;
	if (unlikely(took_ns + sim->record.tolerance_ns < least_ns))
		ledkey_sim_breach(sim, "%s: %llu ns, at least %u needed", what, took_ns, least_ns);
}

static void log_byte(struct sim_wire *wire, u8 byte)
{
	struct sim_frame *frame = &wire->frame;

	wire->bytes++;
	if (frame->length < SIM_FRAME_BYTES)
		frame->bytes[frame->length++] = byte;
	else
		frame->truncated = true;
}

static void begin_frame(struct sim *sim, u64 now)
{
	struct sim_wire *wire = &sim->wire;

	wire->frame = (struct sim_frame){};
	wire->damaged = false;
	wire->out_of_step = false;
	wire->bytes = 0;
	wire->clocks = 0;
	wire->bit = 0;
	wire->shift = 0;
	wire->began_at = now;
	wire->phase = sim->chip.powered && now >= sim->chip.ready_at ? SIM_RECEIVING : SIM_DEAF;

	if (sim->faults.stuck != SIM_RELEASED || !sim->chip.powered ||
	    (wire->phase == SIM_DEAF && !sim->chip.host_knows_power_on))
		sim_damage(sim);

	ledkey_sim_scan_keys(sim, now);
}

void ledkey_sim_end_frame(struct sim *sim, u64 now)
{
	struct sim_wire *wire = &sim->wire;

	if (wire->phase == SIM_IDLE)
		return;

	if (wire->phase == SIM_SENDING && wire->bits_sent)
		wire->last_read_bits = wire->bits_sent;
	if (wire->frame.length)
		ledkey_sim_log_frame(sim);
	/* A STOP may bring one clock of its own. */
	if (wire->clocks <= sim_is_two_wire(sim) && !wire->out_of_step)
		sim->counters.empty_frames++;

	sim->counters.busy_ns += now - wire->began_at;
	wire->phase = SIM_IDLE;
	wire->ended_at = now;
	wire->pulls_dio = false;
	wire->host_misreads = false;
	wire->hold_clocks = 0;
}

static void begin_read(struct sim *sim)
{
	struct sim_wire *wire = &sim->wire;
	u32 ppm = sim->faults.read_errors_ppm;

	ledkey_sim_encode_keys(sim, wire->key_bytes);
	wire->phase = SIM_SENDING;
	wire->key_index = 0;
	wire->bits_sent = 0;
	wire->bit_to_flip = -1;

	if (ppm && sim_random(sim) % SIM_PPM < ppm) {
		unsigned int bits = wire->last_read_bits ?:
				    sim->model->keypad->bytes * SIM_DATA_CLOCKS;

		wire->bit_to_flip = sim_random(sim) % bits;
	}
}

static void take_byte(struct sim *sim, u64 now)
{
	struct sim_wire *wire = &sim->wire;
	unsigned int position = wire->frame.length;
	u8 byte = wire->shift;

	wire->shift = 0;
	log_byte(wire, byte);
	if (!ledkey_sim_take_byte(sim, byte, position, now))
		return;

	wire->frame.is_read = true;
	sim->counters.reads++;
	/* A host that gets no ACK cannot know that the chip is about to send. */
	if (sim->faults.no_ack && sim_is_two_wire(sim)) {
		wire->damaged = true;
		wire->out_of_step = true;
	}
}

static bool acknowledges(const struct sim *sim)
{
	return !sim->faults.no_ack && !sim->readings.no_ack;
}

static bool acknowledges_key_bytes(const struct sim *sim)
{
	const struct sim_keypad *keypad = sim->model->keypad;

	if (keypad->own_ack_unproven && sim->readings.read_ack_high)
		return false;

	return keypad->acks_own_bytes && acknowledges(sim);
}

/* A chip that lets DIO go while CLK is high cannot take that for a STOP. */
static bool ack_has_ended(const struct sim *sim)
{
	const struct sim_wire *wire = &sim->wire;

	return sim->model->ack_ends_at_rise && wire->bit == SIM_ACK_CLOCK &&
	       (wire->phase == SIM_RECEIVING || wire->phase == SIM_SENDING);
}

static bool past_last_key_byte(const struct sim *sim)
{
	return sim->wire.key_index >= sim->model->keypad->bytes;
}

static void present_key_bit(struct sim *sim)
{
	const struct sim_keypad *keypad = sim->model->keypad;
	struct sim_wire *wire = &sim->wire;
	u8 byte;

	/* A chip that limits where a read may end goes on sending until it does. */
	if (past_last_key_byte(sim))
		byte = sim_is_two_wire(sim) && !(keypad->stops & SIM_STOP_AFTER_LAST) ?
		       keypad->idle : 0xff;
	else
		byte = wire->key_bytes[wire->key_index];

	wire->pulls_dio = !(byte & sim_bit_on_wire(sim, wire->bit));
	wire->host_misreads = !past_last_key_byte(sim) && wire->bit_to_flip == wire->bits_sent;
}

static void check_dio_released(struct sim *sim)
{
	if (sim->lines.host[SIM_DIO] != SIM_RELEASED)
		ledkey_sim_breach(sim, "dio-contention: DIO is driven while the chip sends");
}

static void sending_clk_rose(struct sim *sim, u64 period_ns)
{
	const struct sim_timing *timing = sim->model->timing;
	struct sim_wire *wire = &sim->wire;
	bool two_wire = sim_is_two_wire(sim);

	require(sim, "read-period", period_ns, timing->read_period_ns);
	/* The sheets do not say in which half of the ACK clock tWAIT lies: either will do. */
	if (two_wire && !wire->bits_sent && timing->wait_ns)
		require(sim, "read-wait", period_ns, timing->wait_ns + timing->pulse_ns);

	wire->bit++;
	if (past_last_key_byte(sim)) {
		/* On two wires the first clock may be the one that a STOP needs. */
		if (wire->key_index == sim->model->keypad->bytes && wire->bit == 1 + two_wire)
			ledkey_sim_breach(sim, "read-overrun: the chip has %u key bytes",
					  wire->key_index);
		return;
	}
	if (wire->bit > SIM_DATA_CLOCKS)
		return;

	if (wire->bit == 1)
		log_byte(wire, wire->key_bytes[wire->key_index]);
	if (wire->host_misreads) {
		wire->frame.bytes[wire->frame.length - 1] ^= sim_bit_on_wire(sim, wire->bit - 1);
		wire->damaged = true;
		sim->counters.flipped++;
	}
	wire->bits_sent++;
}

static void sending_clk_fell(struct sim *sim, u64 high_ns)
{
	struct sim_wire *wire = &sim->wire;

	if (sim_is_two_wire(sim) && wire->bit == SIM_DATA_CLOCKS) {
		wire->pulls_dio = acknowledges_key_bytes(sim);
		wire->host_misreads = false;
		return;
	}

	if (!sim_is_two_wire(sim) && !wire->bits_sent) {
		require(sim, "read-wait", high_ns, sim->model->timing->wait_ns);
		check_dio_released(sim);
	}
	if (wire->bit >= SIM_DATA_CLOCKS) {
		wire->bit = 0;
		wire->key_index++;
	}
	present_key_bit(sim);
}

static void receiving_clk_rose(struct sim *sim, u64 now)
{
	struct sim_wire *wire = &sim->wire;

	if (wire->bit < SIM_DATA_CLOCKS) {
		require(sim, "data-setup", now - wire->dio_changed_at,
			sim->model->timing->setup_ns);
		if (sim->lines.level[SIM_DIO])
			wire->shift |= sim_bit_on_wire(sim, wire->bit);
	}

	if (++wire->bit != SIM_DATA_CLOCKS || sim->model->framing == SIM_TWO_WIRE)
		return;

	wire->bit = 0;
	take_byte(sim, now);
	if (wire->frame.is_read)
		begin_read(sim);
}

/* Assumed: before an ACK a bit counts once CLK has fallen, as until then it may become a STOP. */
static void receiving_clk_fell(struct sim *sim, u64 now)
{
	struct sim_wire *wire = &sim->wire;

	if (wire->bit == SIM_DATA_CLOCKS) {
		take_byte(sim, now);
		wire->pulls_dio = acknowledges(sim);
	} else if (wire->bit == SIM_ACK_CLOCK) {
		wire->bit = 0;
		wire->pulls_dio = false;
		if (wire->frame.is_read) {
			begin_read(sim);
			present_key_bit(sim);
		}
	}
}

static void clk_rose(struct sim *sim, u64 now)
{
	const struct sim_timing *timing = sim->model->timing;
	struct sim_wire *wire = &sim->wire;
	u64 period_ns = now - wire->clk_rose_at;

	sim->counters.clocks++;
	wire->clk_rose_at = now;
	if (wire->phase == SIM_IDLE || wire->phase == SIM_LOST)
		return;

	require(sim, "clock-low", now - wire->clk_fell_at, timing->pulse_ns);
	if (wire->clocks++)
		require(sim, "clock-period", period_ns, timing->period_ns);

	if (wire->phase == SIM_RECEIVING)
		receiving_clk_rose(sim, now);
	else if (wire->phase == SIM_SENDING)
		sending_clk_rose(sim, period_ns);
	else if (wire->clocks == SIM_DATA_CLOCKS)
		ledkey_sim_breach(sim, "power-on: a frame within the first %u ms",
				  sim->model->power_on_ms);

	if (ack_has_ended(sim))
		wire->pulls_dio = false;

	if (unlikely(sim->faults.clocks_to_cut) && !--sim->faults.clocks_to_cut) {
		wire->phase = SIM_LOST;
		wire->host_misreads = false;
		sim_damage(sim);
	}
}

static void clk_fell(struct sim *sim, u64 now)
{
	const struct sim_timing *timing = sim->model->timing;
	struct sim_wire *wire = &sim->wire;
	u64 high_ns = now - wire->clk_rose_at;

	wire->clk_fell_at = now;
	if (wire->phase == SIM_IDLE)
		return;

	if (wire->phase == SIM_LOST) {
		if (wire->hold_clocks && !--wire->hold_clocks)
			wire->pulls_dio = false;
		return;
	}

	if (!wire->clocks)
		require(sim, "start-hold", now - wire->began_at, timing->start_stop_ns);
	else
		require(sim, "clock-high", high_ns, timing->pulse_ns);
	if (wire->bit == SIM_ACK_CLOCK)
		require(sim, "ack-pulse", high_ns, timing->ack_pulse_ns);

	if (wire->phase == SIM_RECEIVING)
		receiving_clk_fell(sim, now);
	else if (wire->phase == SIM_SENDING)
		sending_clk_fell(sim, high_ns);
}

static void check_read_may_end(struct sim *sim)
{
	const struct sim_keypad *keypad = sim->model->keypad;
	struct sim_wire *wire = &sim->wire;

	if (keypad->stops & SIM_STOP_IN_CLOCK(wire->bit))
		return;
	if ((keypad->stops & SIM_STOP_AFTER_LAST) && past_last_key_byte(sim))
		return;

	ledkey_sim_breach(sim, "misplaced-stop: in clock %u of key byte %u",
			  wire->bit, wire->key_index + 1);
}

/* Judged by what the host tries, since the chip may be holding DIO low against it. */
static void host_tries_stop(struct sim *sim)
{
	struct sim_wire *wire = &sim->wire;

	if (wire->phase == SIM_SENDING)
		check_read_may_end(sim);
	else if (wire->phase == SIM_RECEIVING && wire->bit == SIM_ACK_CLOCK)
		ledkey_sim_breach(sim, "misplaced-stop: in the ACK clock");
	else if (wire->phase == SIM_LOST && wire->pulls_dio && !wire->hold_clocks)
		wire->hold_clocks = 1 + sim_random(sim) % SIM_DATA_CLOCKS;
}

void ledkey_sim_host_moves_dio(struct sim *sim, enum sim_drive from, u64 now)
{
	const struct sim_lines *lines = &sim->lines;
	enum sim_drive to = lines->host[SIM_DIO];
	struct sim_wire *wire = &sim->wire;
	bool raises = from == SIM_LOW || (to == SIM_HIGH && !lines->level[SIM_DIO]);

	if (!sim_is_two_wire(sim)) {
		if (wire->phase == SIM_SENDING && (wire->bits_sent || !lines->level[SIM_CLK]))
			check_dio_released(sim);
	} else if (lines->level[SIM_CLK]) {
		if (raises)
			host_tries_stop(sim);
	} else if (wire->phase != SIM_IDLE && !wire->pulls_dio) {
		if (raises || (to == SIM_LOW && lines->level[SIM_DIO]))
			require(sim, "fall-hold", now - wire->clk_fell_at,
				sim->model->timing->fall_hold_ns);
	}
}

/* To be called after either side has changed what it does to DIO. */
void ledkey_sim_check_contention(struct sim *sim)
{
	struct sim_wire *wire = &sim->wire;
	bool contended = wire->pulls_dio && sim->lines.host[SIM_DIO] == SIM_HIGH;

	if (contended && !wire->contended && !wire->out_of_step && sim_is_two_wire(sim))
		ledkey_sim_wiring_breach(sim, "dio-contention: DIO is driven against the chip");

	wire->contended = contended;
}

static void start_or_stop(struct sim *sim, u64 now)
{
	unsigned int least_ns = sim->model->timing->start_stop_ns;
	struct sim_wire *wire = &sim->wire;

	if (sim->lines.level[SIM_DIO]) {
		if (wire->phase != SIM_IDLE)
			require(sim, "stop-setup", now - wire->clk_rose_at, least_ns);
		ledkey_sim_end_frame(sim, now);
		return;
	}

	if (wire->phase == SIM_SENDING)
		check_read_may_end(sim);
	ledkey_sim_end_frame(sim, now);
	begin_frame(sim, now);
	require(sim, "start-setup", now - max(wire->clk_rose_at, wire->dio_changed_at), least_ns);
}

static void dio_changed(struct sim *sim, u64 now)
{
	struct sim_wire *wire = &sim->wire;

	if (sim_is_two_wire(sim)) {
		if (sim->lines.level[SIM_CLK] && !ack_has_ended(sim))
			start_or_stop(sim, now);
	} else if (wire->phase != SIM_IDLE && wire->clocks) {
		require(sim, "data-hold", now - wire->clk_rose_at, sim->model->timing->hold_ns);
	}

	wire->dio_changed_at = now;
}

static void stb_changed(struct sim *sim, u64 now)
{
	unsigned int least_ns = sim->model->timing->strobe_ns;
	struct sim_wire *wire = &sim->wire;

	if (!sim->lines.level[SIM_STB]) {
		begin_frame(sim, now);
		require(sim, "strobe-pulse", now - wire->ended_at, least_ns);
		return;
	}

	if (wire->phase != SIM_IDLE && wire->clocks)
		require(sim, "clock-to-strobe", now - wire->clk_rose_at, least_ns);
	ledkey_sim_end_frame(sim, now);
}

/* The line has its new level already. The caller passes a change of pulls_dio on to DIO. */
void ledkey_sim_edge(struct sim *sim, enum sim_line line, u64 now)
{
	if (line == SIM_DIO)
		dio_changed(sim, now);
	else if (line == SIM_CLK && sim->lines.level[SIM_CLK])
		clk_rose(sim, now);
	else if (line == SIM_CLK)
		clk_fell(sim, now);
	else if (!sim_is_two_wire(sim))
		stb_changed(sim, now);
}
