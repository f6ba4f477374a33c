// SPDX-License-Identifier: GPL-2.0-only
/* Raspberry Pi's parameters: those that set a number, a text or a flag, or switch fragments. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "attach.h"

#define ROOM_BYTES	16384

static const char not_a_switch[] = "it takes on or off";
static const char unsupported[] = "it is declared in a form that ledkeyctl cannot set";

/* 1 or 0, or -1 if @value is neither */
static int truth(const char *value)
{
	if (strchr(value, ' '))
		return -1;

	return has_word("on yes true y 1 okay enable", value) ? 1 :
	       has_word("off no false n 0 disabled", value) ? 0 : -1;
}

static void switch_fragment(void *tree, unsigned long number, bool on)
{
	const char *from = arena_format("/fragment@%lu/%s", number,
					on ? "__dormant__" : "__overlay__");
	const char *name = on ? "__overlay__" : "__dormant__";
	int property, size;

	fdt_set_name(tree, tree_find(tree, from), name);

	/* The fixups have paths into it. Both names are equally long. */
	fdt_for_each_property_offset(property, tree, tree_find(tree, "/__fixups__")) {
		char *uses = (char *)fdt_getprop_by_offset(tree, property, NULL, &size), *at;

		while (uses && (at = memmem(uses, size, from, strlen(from))))
			memcpy(at + strlen(from) - strlen(name), name, strlen(name));
	}
}

/* "+1-2=3!4": fragment 1 on, 2 off, 3 as the value, 4 as its opposite */
static const char *set_fragments(void *tree, const char *target, const char *value)
{
	while (*target) {
		char sign = *target++, *end;
		unsigned long number = strtoul(target, &end, 10);

		if (end == target || !strchr("+-=!", sign))
			return unsupported;
		if (strchr("=!", sign) && truth(value) < 0)
			return not_a_switch;
		switch_fragment(tree, number,
				sign == '+' || (sign != '-' && truth(value) == (sign == '=')));
		target = end;
	}

	return NULL;
}

/* @place is a sign for the width, and the offset in bytes. */
static const char *set_number(void *tree, int node, const char *name, const char *place,
			      const char *value)
{
	static const char signs[] = ".;:#";
	size_t width = 1 << (strchr(signs, *place) - signs);
	size_t offset = strtoul(place + 1, NULL, 10);
	bool is_key = *place == ';' && !strcmp(name, "linux,keymap");
	unsigned long long number = truth(value);
	unsigned char *bytes;
	char *end;
	int size;

	if (is_key && !isdigit((unsigned char)*value) && key_code_find(value)) {
		number = key_code_find(value);
	} else if (truth(value) < 0) {
		errno = 0;
		number = strtoull(value, &end, starts_with(value, "0x") ? 16 : 10);
		if (!isdigit((unsigned char)*value) || *end)
			return is_key ? "it takes a key's name, such as KEY_MENU, or its code" :
					"it takes a number";
		if (errno || (width < sizeof(number) && number >> (8 * width)))
			return "the number is too large";
	}

	if (!tree_has(tree, node, name)) {
		/* Then it is only the unit address, which an attached panel does not have. */
		if (!strcmp(name, "reg"))
			return NULL;
		fdt_setprop(tree, node, name, &(uint64_t) { 0 }, width);
	}

	bytes = fdt_getprop_w(tree, node, name, &size);
	if (!bytes || offset > (size_t)size || width > size - offset)
		return unsupported;
	for (; width--; number >>= 8)
		bytes[offset + width] = number;

	return NULL;
}

static const char *set_property(void *tree, int node, const char *target, const char *value)
{
	const char *name = arena_part(target, strcspn(target, ".;:#?!"));
	const char *kind = target + strlen(name);

	if (node < 0 || strpbrk(target, "[{="))
		return unsupported;
	if (*kind && strchr(".;:#", *kind))
		return set_number(tree, node, name, kind, value);
	if (*kind) {
		if (truth(value) < 0)
			return not_a_switch;
		if (truth(value) == (*kind == '?'))
			return fdt_setprop_empty(tree, node, name) ? unsupported : NULL;
		fdt_delprop(tree, node, name);
		return NULL;
	}
	if (!strcmp(name, "status") && truth(value) >= 0)
		value = truth(value) ? "okay" : "disabled";

	return fdt_setprop_string(tree, node, name, value) ? "the value is too long" : NULL;
}

const char *overlay_set_parameter(const void **overlay, const char *setting)
{
	const char *name = arena_part(setting, strcspn(setting, "=")), *reason = NULL;
	const char *value = setting[strlen(name)] ? setting + strlen(name) + 1 : "on";
	int overrides = tree_find(*overlay, "/__overrides__"), size;
	const char *at = fdt_getprop(*overlay, overrides, name, &size), *end;
	struct strings names = tree_properties(*overlay, overrides);
	void *tree = tree_copy(*overlay, ROOM_BYTES);

	if (!at)
		return !names.count ? "there are no parameters" :
		       arena_format("the parameters are %s", strings_join(&names, " "));

	/* Each target is a phandle and a string, with no padding. */
	for (end = at + size; !reason && at < end; at += strlen(at) + 1) {
		uint32_t phandle;

		if (end - at <= (int)sizeof(phandle) || end[-1])
			return unsupported;
		memcpy(&phandle, at, sizeof(phandle));
		phandle = fdt32_to_cpu(phandle);
		at += sizeof(phandle);
		reason = !phandle ? set_fragments(tree, at, value) :
			 set_property(tree, fdt_node_offset_by_phandle(tree, phandle), at, value);
	}
	*overlay = tree_packed(tree);

	return reason;
}
