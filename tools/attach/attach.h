/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ATTACH_H
#define ATTACH_H

#include "libledkey/libledkey.h"
#include "panel/panel.h"

/*
 * attach.c:
 * Panels that have no node in the running tree: attached through configfs, and stored to be
 * attached at each start. Whoever changes either holds root_lock().
 *
 * A function that returns text is silent, and returns NULL or the reason for its failure.
 * One that returns -1 has said why.
 */

#define STORE_FOLDER		LEDKEY_SYSCONFDIR "/ledkey/panels"
#define SAVED_FOLDER		LEDKEY_SYSCONFDIR "/ledkey/saved"

/* In an overlay's own root node: the words after `ledkeyctl install` that make it again */
#define SOURCE_PROPERTY		"ledkey,source"

/* Who holds which pin of @box, read once */
struct system {
	struct box *box;
	struct claims claims;
	struct panels attached;
};

struct unbound_device {
	const char *folder;
	const char *driver;	/* the folder of the driver that it had, or NULL for any */
};

/* overlay.c */

/* The box that an overlay's pins are in. If it names no SoC, its numbers are used unchanged. */
struct box *overlay_box(const void *overlay);

/* Appends the panels, checked by the driver's rules. @needs_tree is set if that is the reason. */
const char *overlay_panels(const void *overlay, struct panels *panels, bool *needs_tree);

/* What the driver would ignore in a panel's node, such as a misspelt property */
const char *overlay_mistake(const struct panel *panel);

/* The board that the overlay's compatible names, to follow "for"; or NULL */
const char *overlay_board(const void *overlay);
const char *overlay_soc_refusal(const void *overlay, const struct box *box);

/* The panel's overlay as it is stored: with its @replace, and any other panel switched off */
struct blob overlay_of(const struct panel *panel);

/* parameters.c: sets one "name=value" or "name" of those that __overrides__ declares. */
const char *overlay_set_parameter(const void **overlay, const char *setting);

/* configfs.c */

/* Loads the module and mounts configfs, if need be. */
const char *configfs_open(void);

/* Silent: the attached panels. Only root gets their pins, which are those of box_running(). */
struct panels configfs_panels(struct box *box);
int configfs_add(struct panel *panel);

/* Also removes what a killed run has left of a panel. */
int configfs_remove(const struct panel *panel);

/* unbind.c */

struct unbound_device device_as_bound(const char *folder);

/* With a panel's @label, no driver binds to the device until give_back_devices(). */
int device_unbind(const char *folder, const char *label);

/* Silent; fails with errno. */
int device_rebind(const struct unbound_device *device);

/* The folders in /sys/bus of the devices that were unbound for a panel */
struct strings devices_taken_by(const char *label);

/* Binds again each device that was unbound for a panel that is not among the @attached. */
void give_back_devices(const struct panels *attached);

/* attach.c. The pins of a panel are those of the system's box. */

struct system system_read(struct box *box);

/* The system's claims, less those of the panels that @panel would be chained to */
struct claims claims_against(const struct system *system, const struct panel *panel);

/* An attached panel on a pin, or NULL */
const struct panel *attached_on(const struct system *system, const struct pin *pin);

/* The path of the running tree's node whose lit panel has this label, or NULL */
const char *tree_panel_named(const char *label);

/* Keeps the panel's label apart from that of a panel of the running tree that stays lit. */
void attach_avoid_tree_label(const struct system *system, struct panel *panel);

/* Why a pin cannot be had, naming its holder. An attached panel is no obstacle. */
const char *attach_refusal(const struct system *system, const struct panel *panel);

/* Why the kernel cannot find a pin without a device tree */
const char *attach_needs_tree(const struct box *box, const struct panel *panel);

/*
 * For a panel that attach_refusal() has passed. It takes the place of the attached panels that
 * have its label or one of its pins, but for a chain's clock and data; they are back if it fails.
 */
int attach(struct system *system, struct panel *panel);
int detach(struct system *system, const struct panel *panel);

/* store.c */

/* The pins are those of each one's overlay. An unusable file is listed too, with its fault. */
struct panels store_panels(const struct root *root);

/* Whether the system's init runs `ledkeyctl attach --start` */
bool store_is_attached_at_start(const struct root *root);

/* Each keeps a copy of what it replaces or removes, and says how to get that back. */
int store_add(struct root *root, struct box *box, const struct panel *panel);
int store_remove(struct root *root, const struct panel *stored);

/* Keeps a file under a new name, where nothing removes it. Returns its path as shown, or NULL. */
const char *store_save(struct root *root, const char *label, const char *suffix,
		       struct blob content);

/* Records that a start with this panel has finished, so that no later one leaves it out. */
int store_trust(struct root *root, const char *label);

/* NULL if a stored panel is lit. @remedy gets what to do about it otherwise. */
const char *store_why_detached(const struct system *system, const struct panel *stored,
			       const char **remedy);

/* Attaches the stored panel called @label, or else all. */
int store_attach(const char *label, bool at_start);
int store_start_finished(void);

/* migrate.c: what earlier releases put into the boot files */

/* Moves it to the store where it can, and otherwise says why not. */
int migrate(struct root *root);

/* Undoes it, if @label is NULL or its only panel. */
int migrate_undo(struct root *root, const char *label);

/* The labels of its panels. @advice gets NULL, or why they stay and what to do. */
struct strings migrate_list(const struct root *root, const char **advice);

/* boot-entry.c */

/* Where a boot folder may be, then NULL */
extern const char *const boot_folders[];

enum boot_entry { ENTRY_NONE, ENTRY_SAFE, ENTRY_FILTERED, ENTRY_RISKY };

/* How the loaders' files in @folder refer to ours. A risky entry can keep the box from booting. */
enum boot_entry boot_entry_find(const struct root *root, const char *folder);
int boot_entry_remove(struct root *root, const char *folder, bool only_risky);

/* Puts the backup in the place of a loader's @file that is no text any more. */
int boot_file_repair(struct root *root, const char *folder, const char *file);

/* The steps that put the compiled overlay @file into this system's device tree */
const char *boot_steps_by_hand(const struct root *root, const char *file);

/*
 * bound.c:
 * What a panel that the driver has bound was made from: its node, or its files in configfs.
 */

/*
 * Fills in a zeroed @panel, with pins of @box, which is box_running(). On a bit-banged bus they
 * are the bus's. Returns 0, or -1 after a message, as on a hardware bus.
 */
int bound_panel_read(struct panel *panel, struct box *box, const struct display *display);

bool any_panel_is_bound(void);

#endif
