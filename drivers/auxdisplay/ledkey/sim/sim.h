/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A virtual LED and key chip behind three GPIO lines.
 *
 * What the host does passes through lines.c (levels), wire.c (frames and bits)
 * and commands.c (meaning) into chip.c (RAM and light) and keys.c. These have no
 * timers: whatever happens with time alone is worked out, with its true time,
 * when somebody next looks. Time is ktime_get_ns(), so a run under QEMU's -icount
 * repeats exactly.
 *
 * Replay builds chip.c, commands.c, keys.c, models.c, record.c and wire.c outside
 * the kernel, so they may use only what tools/lab/replay/shim.h provides.
 */
#ifndef LEDKEY_SIM_H
#define LEDKEY_SIM_H

#include <linux/compiler.h>
#include <linux/gpio/driver.h>
#include <linux/spinlock.h>
#include <linux/sysfs.h>
#include <linux/types.h>

#include "model.h"

/* The logs are sized so that each fits one sysfs page. */
#define SIM_LOGGED_FRAMES	64
#define SIM_FRAME_BYTES		18
#define SIM_LOGGED_BREACHES	16
#define SIM_BREACH_CHARS	96

#define SIM_PPM			1000000
#define SIM_KEY(row, column)	((row) * SIM_MAX_KEY_COLUMNS + (column))

#define SIM_DATA_CLOCKS		8
#define SIM_ACK_CLOCK		9

enum sim_line { SIM_CLK, SIM_DIO, SIM_STB, SIM_LINES };
enum sim_drive { SIM_RELEASED, SIM_LOW, SIM_HIGH };

/* How a board differs from ideal lines */
struct sim_board {
	u32 tau_ns;
	u32 pull_up;		/* on DIO; the other lines always have one */
	u32 vdd_mv;
	u32 host_threshold_mv;
	u32 chip_threshold_percent;
	u32 release_tail_ns;
};

/* Where the sources conflict or are silent, these choose what the chip does. */
struct sim_readings {
	u32 second_read_blank;
	u32 read_ack_high;
	u32 x_bits_zero;
	u32 no_ack;
	u32 no_key_flag;
};

struct sim_rise {
	u64 since;
	u32 taus;		/* for how many time constants the line had charged by then */
	u64 host_sees_at;
	u64 chip_sees_at;
};

struct sim_lines {
	enum sim_drive host[SIM_LINES];
	bool level[SIM_LINES];		/* as the chip sees it */
	u8 charging;			/* mask of the lines that were low, and are left alone */
	u8 rising;			/* those of them that the chip is going to see rise */
	struct sim_rise rise[SIM_LINES];
};

enum sim_phase {
	SIM_IDLE,
	SIM_DEAF,	/* the frame began before the chip was ready */
	SIM_LOST,	/* the frame was cut */
	SIM_RECEIVING,
	SIM_SENDING,
};

struct sim_frame {
	u8 bytes[SIM_FRAME_BYTES];
	u8 length;
	bool is_read;
	bool truncated;
};

struct sim_wire {
	enum sim_phase phase;
	struct sim_frame frame;
	bool damaged;			/* by an injected fault, or by a slow line */
	bool out_of_step;		/* so that the host cannot know when the chip pulls DIO */
	bool contended;			/* the host drives DIO high, and the chip pulls it low */
	unsigned int bytes;		/* in this frame, sent or received */
	unsigned int clocks;		/* in this frame */
	unsigned int bit;		/* clocks of the current byte */
	u8 shift;
	bool pulls_dio;
	unsigned int hold_clocks;	/* until a chip that lost count lets DIO go */

	u8 key_bytes[SIM_MAX_KEY_BYTES];
	unsigned int key_index;
	unsigned int bits_sent;
	unsigned int last_read_bits;
	int bit_to_flip;		/* in this read, or -1 */
	bool host_misreads;		/* the bit now on DIO */

	u64 began_at;
	u64 ended_at;
	u64 clk_rose_at;
	u64 clk_fell_at;
	u64 dio_changed_at;
};

/* What a fault may have changed behind the host's back, until the host sets it again. */
#define SIM_DOUBT_DIRECTION	BIT(0)
#define SIM_DOUBT_MODE		BIT(1)
#define SIM_DOUBT_ALL		GENMASK(1, 0)

struct sim_control {
	bool on;
	bool sleep;
	u8 mode;
	u8 level;
};

struct sim_chip {
	bool powered;
	bool host_knows_power_on;
	u64 ready_at;
	u8 doubt;

	struct sim_control control;
	u8 ram[SIM_MAX_RAM];
	unsigned int address;
	bool fixed_address;
	bool set_to_read;
	bool awaits_control;
	bool scan_stopped;
	bool keys_were_read;	/* and no other command has come since */
	u8 command;		/* of this frame */
	bool ignores_rest;	/* of this frame */
};

struct sim_picture {
	u16 lit[SIM_MAX_GRIDS];
	u16 ever_lit[SIM_MAX_GRIDS];
	u8 light;
	u64 changes;
	u64 changed_at;
};

enum sim_scan { SIM_SCAN_OFF, SIM_SCAN_ON, SIM_SCAN_FOR_WAKE };

struct sim_keys {
	u64 held;		/* this and the next: one bit a SIM_KEY() */
	u64 scanned;
	u64 changed_at[SIM_MAX_KEY_ROWS * SIM_MAX_KEY_COLUMNS];
	enum sim_scan scan;
	u64 scan_since;
	u8 code;		/* on chips that report one code */
	bool flag_low;
	bool flag_fell;		/* and that has not been passed on as an interrupt */
};

struct sim_faults {
	bool absent;
	bool no_ack;
	enum sim_drive stuck;
	u32 rise_us;
	u32 read_errors_ppm;
	u32 clocks_to_cut;
	bool lose_power_in_suspend;
	int refuse_line;
};

struct sim_counters {
	u64 clocks;
	u64 frames;
	u64 reads;
	u64 calls;
	u64 busy_ns;
	u64 flipped;
	u64 driven_high;
	u64 empty_frames;
	u64 longest_frame;
	u64 missed_rises;
};

struct sim_record {
	struct sim_frame frames[SIM_LOGGED_FRAMES];
	unsigned int next_frame;
	char breaches[SIM_LOGGED_BREACHES][SIM_BREACH_CHARS];
	unsigned long breach_count;
	u32 timing_scale;	/* multiplies every minimum time; 0 checks none */
	u32 tolerance_ns;	/* by how much a measured time may be too short */
};

struct sim_suspend {
	bool active;
	unsigned int lit;
	unsigned int edges;
	bool sleep;
};

struct sim_flag;

struct sim {
	struct gpio_chip gpio;
	const struct sim_model *model;
	u32 offsets[SIM_LINES];		/* of the chip's lines, among the controller's */
	struct sim *next;		/* on the same CLK and DIO; locked inside the first */

	/* Protects everything below. Every ledkey_sim_*(sim) function needs it held. */
	spinlock_t lock;
	enum sim_drive *unconnected;	/* what the host does to the other lines, by offset */
	struct sim_lines lines;
	struct sim_wire wire;
	struct sim_board board;
	struct sim_readings readings;
	struct sim_faults faults;
	struct sim_counters counters;
	struct sim_chip chip;
	struct sim_picture picture;
	struct sim_suspend suspend;
	u64 keys_in_suspend;
	struct sim_flag *flag;		/* NULL unless the node is an interrupt controller */
	u32 random;
	struct sim_keys keys;
	struct sim_record record;
};

/* Our own generator, so that a seed means the same on every kernel. */
static inline u32 sim_random(struct sim *sim)
{
	u32 mixed = sim->random += 0x9e3779b9;

	mixed = (mixed ^ (mixed >> 16)) * 0x85ebca6b;
	mixed = (mixed ^ (mixed >> 13)) * 0xc2b2ae35;
	return mixed ^ (mixed >> 16);
}

/* Returns SIM_LINES for a line that is not connected to the chip. */
static inline enum sim_line sim_line_at(const struct sim *sim, unsigned int offset)
{
	enum sim_line line = 0;

	while (line < SIM_LINES && sim->offsets[line] != offset)
		line++;

	return line;
}

static inline bool sim_is_two_wire(const struct sim *sim)
{
	return sim->model->framing != SIM_STROBE;
}

static inline u8 sim_bit_on_wire(const struct sim *sim, unsigned int clock)
{
	return sim->model->msb_first ? 0x80 >> clock : 1 << clock;
}

/* The chip may have misheard the host: what follows from that is no breach. */
static inline void sim_garble(struct sim *sim)
{
	sim->wire.damaged = true;
	sim->chip.doubt = SIM_DOUBT_ALL;
}

/* A fault has come between host and chip: what follows from it is not the host's doing. */
static inline void sim_damage(struct sim *sim)
{
	sim_garble(sim);
	sim->wire.out_of_step = true;
}

/* lines.c */
void ledkey_sim_drive(struct sim *sim, enum sim_line line, enum sim_drive drive);
bool ledkey_sim_sense(struct sim *sim, enum sim_line line);
void ledkey_sim_update_dio(struct sim *sim, u64 now);
void ledkey_sim_change_setting(struct sim *sim, u32 *setting, u32 value, u64 now);
u64 ledkey_sim_catch_up(struct sim *sim);

/* wire.c */
void ledkey_sim_edge(struct sim *sim, enum sim_line line, u64 now);
void ledkey_sim_host_moves_dio(struct sim *sim, enum sim_drive from, u64 now);
void ledkey_sim_check_contention(struct sim *sim);
void ledkey_sim_end_frame(struct sim *sim, u64 now);

/* commands.c */
bool ledkey_sim_take_byte(struct sim *sim, u8 byte, unsigned int position, u64 now);

/* chip.c */
void ledkey_sim_start(struct sim *sim, u32 seed, u64 now);
void ledkey_sim_power_on(struct sim *sim, bool host_knows, u64 now);
void ledkey_sim_power_off(struct sim *sim, u64 now);
void ledkey_sim_store(struct sim *sim, unsigned int address, u8 byte, u64 now);
void ledkey_sim_load(struct sim *sim, const u8 *ram, unsigned int length, u64 now);
void ledkey_sim_set_control(struct sim *sim, struct sim_control control, u64 now);
void ledkey_sim_set_mode(struct sim *sim, u8 mode, u64 now);
int ledkey_sim_print_cells(const u16 *cells, char *buf, size_t size);

/* keys.c */
void ledkey_sim_hold_keys(struct sim *sim, u64 held, u64 now);
void ledkey_sim_scan_keys(struct sim *sim, u64 now);
void ledkey_sim_update_scan(struct sim *sim, u64 now);
void ledkey_sim_encode_keys(struct sim *sim, u8 *bytes);

/* chain.c */
int ledkey_sim_add_chain(struct device *dev, struct sim *first);
void ledkey_sim_drive_chain(struct sim *first, unsigned int offset, enum sim_drive drive);
bool ledkey_sim_sense_chain(struct sim *first, unsigned int offset);

/* flag.c */
int ledkey_sim_add_flag(struct device *dev, struct sim *sim);
void ledkey_sim_watch_flag(struct sim *sim);

/* record.c */
__printf(2, 3) void ledkey_sim_breach(struct sim *sim, const char *format, ...);
void ledkey_sim_wiring_breach(struct sim *sim, const char *text);
void ledkey_sim_log_frame(struct sim *sim);
int ledkey_sim_print_frames(struct sim *sim, char *page);
int ledkey_sim_print_breaches(struct sim *sim, char *page);

/* settings.c */
int ledkey_sim_read_settings(struct device *dev, struct sim *sim);

extern const struct attribute_group ledkey_sim_group;
extern const struct attribute_group ledkey_sim_board_group;
extern const struct attribute_group ledkey_sim_readings_group;
extern const struct attribute_group ledkey_sim_faults_group;

#endif
