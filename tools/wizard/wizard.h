/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef WIZARD_H
#define WIZARD_H

#include "panel/panel.h"

/* wizard.c: Finding an unknown panel's chip, pins and layout, with a user who looks at it. */

struct wizard_request {
	struct box *box;	/* the running one */
	/* The chip, the pins and the settings to keep. Without a chip the catalogue is tried. */
	struct panel panel;
	const struct panel *bound;	/* the one that those come from, or NULL */
	bool pins_named;	/* by the user, and not by a bound panel */
	const char *output;	/* the overlay's file, or NULL for standard output */
	const char *answers;	/* the file that keeps them */
	bool restart;		/* drop the answers in it */
};

/* Both return 0, or -1 after a message. The wizard completes the panel of @request. */
int wizard_run(struct wizard_request *request);

/* Of a panel's settings, the label alone: all that still holds for another chip */
struct settings wizard_label_of(const struct panel *panel);

/* @pins are clock, data and perhaps a strobe. Without @may_ask nothing is lit. */
int probe_run(struct box *box, const struct pins *pins, bool may_ask);

#endif
