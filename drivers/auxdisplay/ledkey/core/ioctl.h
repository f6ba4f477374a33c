/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The requests that /dev/ledkeyN takes, on a file that is open for writing. */
#ifndef LEDKEY_IOCTL_H
#define LEDKEY_IOCTL_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * struct ledkey_segments - a picture for the digits
 * @colons: a bit for each digit whose following colon is lit
 * @patterns: leftmost first: a to g, then the point; those past the last digit are ignored
 */
struct ledkey_segments {
	__u32 colons;
	__u8 patterns[28];
};

/**
 * struct ledkey_segments16 - the same, with room for digits of 14 segments
 * @colons: as above
 * @patterns: as in the segments file, in the CPU's byte order
 */
struct ledkey_segments16 {
	__u32 colons;
	__u16 patterns[30];
};

/**
 * struct ledkey_span - digits that stand side by side
 * @first: the position of the leftmost, from 0
 * @count: how many
 */
struct ledkey_span {
	__u32 first;
	__u32 count;
};

/* From now on, what this file shows covers all older files, and goes when it is closed. */
#define LEDKEY_SET_TEMPORARY	_IO('L', 0x70)

/* Shows a picture of 7 segments in the place of a line, on any panel. */
#define LEDKEY_SET_SEGMENTS	_IOW('L', 0x71, struct ledkey_segments)

/* Shows a picture in the panel's own segments. */
#define LEDKEY_SET_SEGMENTS16	_IOW('L', 0x72, struct ledkey_segments16)

/* From now on, this file's lines and pictures go to these digits, and leave the others. */
#define LEDKEY_SET_SPAN		_IOW('L', 0x73, struct ledkey_span)

#endif
