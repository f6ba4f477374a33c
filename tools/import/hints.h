/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMPORT_HINTS_H
#define IMPORT_HINTS_H

#include "panel/panel.h"

/* What a vendor's name tells: its chip or NULL, its line or PANEL_LINES, and if it is a panel's */
const struct chip_name *name_hints_chip(const char *text);
enum panel_line name_hints_line(const char *text);
bool name_hints_panel(const char *text);

#endif
