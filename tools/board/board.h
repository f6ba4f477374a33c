/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BOARD_H
#define BOARD_H

#include <libfdt.h>
#include <linux/gpio.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "lib/lib.h"

/*
 * tree.c:
 * A tree is always a flat device tree that has passed tree_from(), so libfdt is safe on it.
 * A node is an offset in it, and negative where there is none; such a node has no properties.
 * All that is returned lives in the arena or in the tree.
 */

#define TREE_RUNNING	"/sys/firmware/devicetree/base"
#define TREE_MAX_DEPTH	32
#define TREE_MAX_BYTES	(16 << 20)

/* A property's 32-bit values */
struct numbers {
	const fdt32_t *all;
	size_t count;
};

#define tree_for_each_node(node, tree) \
	for (int node = 0; node >= 0; node = fdt_next_node(tree, node, NULL))

/* Silent; NULL if @content, which must be aligned as by malloc(), is no sound tree. */
const void *tree_from(struct blob content);
struct blob tree_blob(const void *tree);

/* Flattens a folder such as TREE_RUNNING, which needs no root. Silent; NULL if it is no tree. */
const void *tree_from_folder(const char *folder);

/* A copy with @room bytes to grow in, and one with none */
void *tree_copy(const void *tree, size_t room);
const void *tree_packed(const void *tree);

/* The node at exactly this path. libfdt's own search takes "display" for "display@0". */
int tree_find(const void *tree, const char *path);

const char *tree_name(const void *tree, int node);
const char *tree_path(const void *tree, int node);

/* Such as "/leds (gpio-leds)" */
const char *tree_describe(const void *tree, int node);

/* The names of a node's properties */
struct strings tree_properties(const void *tree, int node);
bool tree_has(const void *tree, int node, const char *property);

/* The first such name with this ending, or NULL. Other drivers have had several prefixes each. */
const char *tree_ending(const void *tree, int node, const char *ending);

/* These return NULL or nothing for a property that is missing or is not text. */
const char *tree_text(const void *tree, int node, const char *property);
struct strings tree_strings(const void *tree, int node, const char *property);

/* Past the last number, and for a missing property, these return 0. */
struct numbers tree_numbers(const void *tree, int node, const char *property);
uint32_t tree_number(const void *tree, int node, const char *property);
uint32_t number_at(struct numbers numbers, size_t index);

/* In an overlay: the label that number @index of a property stands for, or NULL */
const char *tree_fixup(const void *overlay, int node, const char *property, size_t index);

/* Whether @text can stand after an ampersand in device-tree source */
bool tree_is_label(const char *text);

/* Whether any of a node's compatibles contains @part */
bool tree_compatible_has(const void *tree, int node, const char *part);

bool tree_is_overlay(const void *tree);

/* "I2C" or "SPI" for a node that is such a bus, bit-banged or not; otherwise NULL */
const char *tree_bus_kind(const void *tree, int node);

/* The node's own status, and that of its parents too */
bool tree_is_okay(const void *tree, int node);
bool tree_is_enabled(const void *tree, int node);

/* The first child with a property, and the next one after @child; negative at the end */
int tree_child_with(const void *tree, int parent, const char *property);
int tree_next_with(const void *tree, int child, const char *property);

/* soc.c: SoC families: what they are called, and which pad each GPIO line is. */

enum soc_maker { SOC_OTHER, SOC_AMLOGIC, SOC_ROCKCHIP, SOC_ALLWINNER };

/* Whose list of lines an offset counts in */
enum numbering { NUMBERING_UNKNOWN, NUMBERING_VENDOR, NUMBERING_MAINLINE };

/* For each line NULL, or its pad's name and then the mux groups that use it, with spaces between */
struct soc_pads {
	const char *const *all;
	unsigned int count;
};

struct soc_controller {
	const char *label;	/* in mainline's trees; NULL if only vendor kernels have it */
	const char *gpiochip;	/* its label as a gpiochip, or NULL */
	const char *aliases;	/* in older and vendor kernels, with spaces between; or NULL */
	uint32_t address;	/* of its registers, where only that tells it from its siblings */
	struct soc_pads pads;
	struct soc_pads vendor_pads;	/* where the vendor's kernels have another order */
};

/* Chips that have the same pads on the same lines */
struct soc {
	const char *family;	/* as an overlay records it */
	enum soc_maker maker;
	const char *chips;	/* its other names, in lower case, with spaces between */
	const struct soc_controller *controllers;
	unsigned int num_controllers;
	bool vendor_only;	/* mainline Linux does not run on it */
};

/* Ends with an entry that has no family. */
extern const struct soc socs[];

/* Takes a family or a chip as people write it: "S905X3", "amlogic, Gxm", "rk3328". Or NULL. */
const struct soc *soc_find(const char *name);

/* One line for each family, with its chips */
void soc_list(FILE *out);

/* The SoC that a tree names, by its compatible, Amlogic's id or its pin controller. Or NULL. */
const struct soc *soc_of_tree(const void *tree);

/* Finds a controller by any of its names. Or NULL, as also without a @soc. */
const struct soc_controller *soc_controller(const struct soc *soc, const char *name);

const struct soc_pads *soc_pads(const struct soc_controller *controller, enum numbering numbering);

/* The name of the pad at an offset, or NULL */
const char *soc_pad_name(const struct soc_controller *controller, unsigned int offset,
			 enum numbering numbering);

/* Whether the pad at an offset is called @group, or is in the mux group of that name */
bool soc_pad_is_in(const struct soc_controller *controller, unsigned int offset,
		   enum numbering numbering, const char *group);

/*
 * box.c:
 * A box and its GPIO controllers, as a SoC's table, a tree or the running system has them.
 */

#define BANK_LINES	32

/* Allwinner's ports have letters, and its second controller starts at L. */
#define PORT_L		11
#define PORTS		16

/* In an overlay's own root node, which applying it does not copy: a soc.family */
#define BOX_SOC_PROPERTY	"ledkey,soc"
/* With this flag beside it, the overlay's offsets count as the vendor's kernel does. */
#define BOX_VENDOR_PROPERTY	"ledkey,vendor-numbering"

/* One GPIO controller of a box. What is not known is NULL or 0. */
struct controller {
	const char *name;	/* for messages and pin_parse(); never NULL */
	const char *label;	/* what an overlay calls it: the tree's label, or else @usual */
	const char *usual;	/* its label in mainline's source, also in a tree without symbols */
	int node;		/* in the box's tree; negative without one */
	const char *path;
	uint32_t phandle;
	uint32_t cells;		/* its #gpio-cells */
	bool banked;		/* a specifier has a bank and an index, as on Allwinner */
	enum soc_maker maker;
	const struct soc_controller *known;	/* its row of the SoC's table */
	enum numbering numbering;		/* which of that row's lists of pads it follows */
	unsigned int num_lines;
	const char *gpiochip;	/* its label as a gpiochip: "periphs-banks" */
	const char *device;	/* on the running system, its name in /dev: "gpiochip0" */
	int error;		/* the errno with which that device could not be opened */
	bool hides_outputs;	/* its driver may report an unrequested output as an input */
};

struct box {
	const void *tree;		/* or NULL */
	const struct soc *soc;		/* or NULL */
	enum numbering numbering;	/* of the tree's or the system's kernel, or as asked for */
	bool is_running;		/* it is this machine */
	bool is_open;			/* it has no whole tree, so it takes any label */
	struct {
		struct controller **all;
		size_t count;
	} controllers;
	struct {
		struct indexed_node *all;
		size_t count;
	} nodes;			/* in the tree's order */
};

/* @tree must be sound, as tree_from() checks, and must not change afterwards. */
void box_set_tree(struct box *box, const void *tree);

/* These three never fail, and print nothing. @soc may be NULL. */
struct box *box_of_soc(const struct soc *soc, enum numbering numbering);

/*
 * Mainline's tree or a vendor's, with symbols or without, or an overlay, whose SoC is its
 * "ledkey,soc". The tree's own SoC counts before @fallback, which may be NULL.
 */
struct box *box_of_tree(const void *tree, const struct soc *fallback);

/* The running tree, if there is one, joined with the /dev/gpiochipN as they are now */
struct box *box_running(void);

/*
 * The controller that goes by @name: a label with or without its ampersand, a gpiochip's label,
 * gpiochipN, a path to that device, or its node's path. NULL if none does, or several.
 */
const struct controller *box_controller(struct box *box, const char *name);

/* How many go by @name; @found gets the last of them. */
size_t box_count_named(const struct box *box, const char *name, const struct controller **found);

/* The controller of a node, or NULL */
const struct controller *box_controller_at(const struct box *box, int node);

/* chip-names.c: Chips by the name on their package, clones included. */

struct ledkey_chip;

struct chip_name {
	const char *name;		/* in lower case */
	const char *const *compatible;	/* the second is NULL where there is no fallback */
	const struct ledkey_chip *chip;	/* what the driver binds to it */
};

/* All of the driver's chips/list.h, sorted by name. It ends with an entry that has no name. */
extern const struct chip_name *const chip_names;

/* Takes a name in any case, with or without a vendor prefix. NULL if it is unknown. */
const struct chip_name *chip_name_find(const char *name);

/*
 * device.c:
 * The devices that the running kernel made of its tree's nodes. Any user can read them.
 */

struct node_device {
	const char *path;	/* its node's */
	const char *folder;	/* /sys/bus/BUS/devices/NAME */
	const char *bus;
	const char *name;
	bool is_read;		/* node_device_at() has filled in the rest */
	const char *driver;	/* NULL if none is bound */
	const char *module;	/* that driver's; NULL if it is built in */
	bool waiting;		/* for a device that its node refers to */
};

struct node_devices {
	struct node_device *all;
	size_t count;
};

/* All of them, as they are now */
struct node_devices node_devices_find(void);

/* The device of the node at @path, or NULL. Of several, one with a driver comes first. */
const struct node_device *node_device_at(const struct node_devices *devices, const char *path);

/* The path in the running tree that a sysfs folder's of_node link leads to, or NULL */
const char *node_path_of(const char *folder);

/*
 * gpio.c:
 * GPIO lines through version 2 of the kernel's character device, which every kernel since 5.10
 * has. libgpiod 1.6 needs version 1, which newer kernels leave out, and Debian 12 has no other.
 *
 * A controller and a line are file descriptors. A call that fails returns -1 and sets errno.
 */

struct gpio_line_info {
	char name[GPIO_MAX_NAME_SIZE];
	char consumer[GPIO_MAX_NAME_SIZE];
	bool used;
	bool output;
};

enum gpio_drive { GPIO_INPUT, GPIO_PUSH_PULL, GPIO_OPEN_DRAIN };

/* @device is a name in /dev. */
int gpio_open(const char *device, struct gpiochip_info *info);
int gpio_line_info(int controller, unsigned int offset, struct gpio_line_info *info);

/* An output starts high. */
int gpio_request(int controller, unsigned int offset, const char *consumer, enum gpio_drive drive);
int gpio_set_drive(int line, enum gpio_drive drive, bool high);
int gpio_set(int line, bool high);
int gpio_get(int line);

/* pin.c: A GPIO line: from text, from a specifier, to a specifier. Nothing here drives one. */

/* As in the kernel's dt-bindings/gpio/gpio.h */
#define PIN_ACTIVE_LOW	0x01
#define PIN_OPEN_DRAIN	0x06
#define PIN_PULL_UP	0x10
#define PIN_PULL_DOWN	0x20

/* One line of a box */
struct pin {
	const struct controller *controller;	/* NULL for no pin */
	unsigned int offset;	/* in the controller's own numbering; a bank counts BANK_LINES */
	uint32_t flags;		/* PIN_*, as a specifier has them */
};

struct pins {
	struct pin *all;
	size_t count;
};

/* Of one box, whatever their flags */
bool pin_same(const struct pin *a, const struct pin *b);

/* The first of @pins that is @pin, or NULL. It tells whether a line is used twice. */
const struct pin *pin_among(const struct pin *pin, const struct pin *pins, size_t count);

/*
 * A PIN of ledkeyctl(1). Each of the three is silent, and returns NULL or the reason, a
 * sentence that names what was asked for; a line past its controller's end is one.
 */
const char *pin_parse(struct box *box, const char *text, struct pin *pin);
const char *pin_at(struct box *box, const char *controller, unsigned int offset, struct pin *pin);

/* The same pad in another box, with its flags; an unknown pad goes by its controller's name. */
const char *pin_move(struct box *box, const struct pin *from, struct pin *pin);

/*
 * The one decoder: appends the lines of a property of a node of @box's tree to @pins. It follows
 * gpio-map, takes an overlay's labels and a hog's bare specifiers, and skips empty entries.
 * Silent; returns NULL, or why the rest is no GPIO, to follow the property's name.
 * It does not check an offset against num_lines.
 */
const char *pin_decode(struct box *box, int node, const char *property, struct pins *pins);

/* The one encoder: what follows the phandle, such as "5 0 16". NULL if the form is not known. */
const char *pin_encode(const struct pin *pin);

/* "GPIOX_0", or NULL */
const char *pin_pad(const struct pin *pin);

/* What pin_parse() takes: the pad's name, or else "gpio:65" */
const char *pin_text(const struct pin *pin);

/* For messages: "GPIOX_0 (&gpio 65)", "PH5 (&pio 7 5)" or "line 3 of /soc/gpio@1000" */
const char *pin_describe(const struct pin *pin);

/* The rest is for pins of box_running(). This one returns "gpiochip0:12". */
const char *pin_id(const struct pin *pin);

/* Silent. They fail with errno: ENODEV if the controller has no device, EINVAL past its end. */
int pin_open_device(const struct pin *pin);
int pin_line_info(const struct pin *pin, struct gpio_line_info *info);

/*
 * claims.c:
 * Who holds which pin.
 *
 * In a tree, every enabled node holds the lines that its GPIO properties and pinctrl groups name.
 * On the running system a node holds them only if it is a hog, has a driver bound, or is still to
 * get one: it waits for a supplier, a module matches it, or it is storage, network or power.
 * A line that is in use is held there too, whatever the tree says.
 */

/* The offset in a claim of a pinctrl group whose lines are not known */
#define CLAIM_UNKNOWN_LINE	UINT32_MAX

enum holder {
	/* These cannot be moved aside. */
	HOLDER_DEVICE,		/* also a bus that a panel shares with others */
	HOLDER_HOG,
	HOLDER_CONSUMER,	/* running: a program, or a driver that no node accounts for */

	/* These can be switched off in a tree, or unbound on the running system. */
	HOLDER_PANEL,		/* a node that ledkey takes, or its own bus; running: one bound */
	HOLDER_UNUSABLE_PANEL,	/* a tm16xx node that ledkey refuses, or its own bus */
	HOLDER_RIVAL,		/* openvfd's node; running: any other driver on a panel's node */
	HOLDER_EMPTY_BUS,	/* I2C or SPI, bit-banged or not */
	HOLDER_VENDOR_NODE,	/* in a tree: Android's fd628_dev or the like, with no driver */
};

/* One use of one line */
struct claim {
	struct pin pin;
	enum holder holder;
	int node;		/* that uses it; negative if there is none */
	const char *through;	/* such as "reset-gpios", "pinctrl group sdio_d0" or "GPIO hog" */
	bool is_group;		/* it is a pinctrl group's */
	int panel;		/* the panel's node: @node, or one on that bus; or negative */

	/* On the running system, or else NULL */
	const struct node_device *device;	/* of @node or the nearest above it */
	const char *consumer;	/* the name under which the line is in use, or "the kernel" */
};

struct claims {
	struct claim *all;
	size_t count;
};

/* Silent. A box without a tree has only the lines in use, or none. */
struct claims claims_find(struct box *box);

/* Only the claims on @pins, which is quicker; all if @pins is empty. */
struct claims claims_find_on(struct box *box, struct pins pins);

/* Those of the tree alone, also on the running system, whichever drivers are bound now */
struct claims claims_as_written(const struct box *box);

/* The claim on @pin, or NULL if it is free. Of several, one that cannot yield comes first. */
const struct claim *claims_on(const struct claims *claims, const struct pin *pin);

static inline bool claim_can_yield(const struct claim *claim)
{
	return claim->holder >= HOLDER_PANEL;
}

/* To follow "PIN belongs to": "/soc/mmc@4020000 (allwinner,...), through its pinctrl group x" */
const char *claim_describe(const struct box *box, const struct claim *claim);

/* Whether a property's name says that it holds GPIO lines */
bool claims_property_names_lines(const char *property);

/*
 * dtc.c:
 * Runs cpp and dtc, with limits on their time, memory and output. Neither gets to open a file
 * that the source names. Source has LF, CRLF or CR at the ends of its lines.
 */

/*
 * Returns the tree or overlay, or NULL after a message that names @path. Source that needs cpp
 * goes through it first: #include lines are dropped, and the macros of ledkey.h and the kernel's
 * GPIO_, KEY_, BTN_, LED_, RK_P and MATRIX_KEY ones are always known.
 */
const void *dtc_compile(struct blob source, const char *path);

/*
 * The two steps, in silence. On failure they return NULL, and @complaints has the reason.
 * @macros are further #define lines. With @force, only a syntax error stops dtc.
 */
bool cpp_is_needed(const char *source);
char *cpp_run(const char *source, const char *macros, const char **complaints);
const void *dtc_run(const char *source, bool force, const char **complaints);

/* node.c: Which nodes are panels, and whether the driver would take them. */

#define PANEL_OPENVFD		"open,vfd"

enum panel_line { PANEL_CLK, PANEL_DATA, PANEL_STB, PANEL_LINES };

/* "clk", "data" and "stb" */
extern const char *const panel_line_names[PANEL_LINES];

/*
 * The chip that a node's compatible names, or NULL. With @exact it is the one that the driver
 * would match; without, the first that is mentioned, with any vendor's prefix.
 */
const struct chip_name *panel_node_chip(const void *tree, int node, bool exact);

/* Whether the node is meant for this driver or for a tm16xx driver, be it usable or not */
bool panel_node_is_panel(const void *tree, int node);

/* What the driver calls its panel in /sys/class/leds */
const char *panel_node_label(const void *tree, int node);

/* Whether it is openvfd's */
bool panel_node_is_openvfd(const void *tree, int node);

/*
 * Silent. Returns NULL if the driver would take the node, and otherwise its refusal, from the
 * driver's own code. @tree may be an overlay. On SPI and I2C the node needs no GPIO lines.
 */
const char *panel_node_refusal(const void *tree, int node);

/* The same for all but its digits, icons and keys */
const char *panel_settings_refusal(const void *tree, int node);

/* The name under which a node has a line, such as "clk-gpios", or NULL */
const char *panel_line_property(const void *tree, int node, enum panel_line line);

/* Whether the node is a device on SPI or I2C */
bool panel_node_on_bus(const void *tree, int node);

/* Silent: the driver's refusal of a node's digits, icons and keys, or NULL */
const char *panel_layout_refusal(const void *tree, int node, const struct ledkey_chip *chip);

#endif
