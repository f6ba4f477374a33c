// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl import */

#include "ledkeyctl.h"

static const struct command import_command = {
	.name = "import",
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "make an overlay from a vfd.conf or from Android firmware",
	.options = OPTIONS_AND_WIRING({ "choose", 0, "NUMBER", "which of FILE's panels to take" }),
	.run = run_import,
};

REGISTER_COMMAND(import_command);
