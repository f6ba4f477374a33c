// SPDX-License-Identifier: GPL-2.0-only
/* /dev/ledkeyN: each file that is open for writing is a layer, and shows its last line. */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/uaccess.h>

#include "ioctl.h"
#include "panel.h"

#define MAX_LINE	(PAGE_SIZE - 1)

static_assert(sizeof_field(struct ledkey_segments, patterns) >= LEDKEY_MAX_DIGITS);

static DEFINE_IDA(node_numbers);

/**
 * struct writer - one open file
 * @panel: holds a reference, so the device may go first
 * @layer: what it shows
 * @lock: threads may share the file
 * @span: the digits that it writes to
 * @line: what has come since the last newline
 * @len: its length
 * @skipping: the line was too long, and is dropped up to its newline
 */
struct writer {
	struct ledkey_panel *panel;
	struct ledkey_layer layer;
	struct mutex lock; /* protects the rest */
	struct ledkey_span span;
	char *line;
	size_t len;
	bool skipping;
};

static bool writes_all_digits(const struct writer *writer)
{
	return writer->span.count == writer->panel->layout.face.digits;
}

static int end_line(struct writer *writer)
{
	struct ledkey_panel *panel = writer->panel;
	bool skipped = writer->skipping;
	size_t len = writer->len;
	struct ledkey_part part;
	int ret;

	writer->len = 0;
	writer->skipping = false;

	if (skipped)
		return 0;
	if (writes_all_digits(writer))
		return ledkey_layer_write(&panel->layers, &writer->layer,
					  ledkey_content_of_line(writer->line, len));

	ret = ledkey_part_of_line(&part, &panel->layout.face, writer->span, writer->line, len);
	if (ret)
		return ret;

	return ledkey_layer_write_part(&panel->layers, &writer->layer, &part);
}

/* Takes bytes up to the first newline, and returns their count. */
static ssize_t take_line(struct writer *writer, const char __user *data, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		char byte;

		if (get_user(byte, data + i))
			return i ?: -EFAULT;
		if (byte == '\n')
			return end_line(writer) ?: i + 1;
		if (writer->skipping)
			continue;
		/* There is room for the CR of a CRLF after the longest line. */
		if (writer->len >= MAX_LINE + (byte == '\r'))
			return -EMSGSIZE;

		writer->line[writer->len++] = byte;
	}

	return count;
}

static ssize_t node_write(struct file *file, const char __user *data, size_t count, loff_t *pos)
{
	struct writer *writer = file->private_data;
	size_t done = 0;
	ssize_t ret = 0;
	char last;

	if (!READ_ONCE(writer->panel->text.scroller))
		return -ENODEV;

	guard(mutex)(&writer->lock);

	while (done < count && !(done && signal_pending(current))) {
		ret = take_line(writer, data + done, min(count - done, 2 * PAGE_SIZE));
		if (ret < 0)
			break;

		done += ret;
		cond_resched();
	}

	if (ret == -EMSGSIZE) {
		writer->len = 0;
		/* After a short count the line comes again; after the error, only its rest. */
		writer->skipping = !done && !get_user(last, data + count - 1) && last != '\n';
	}

	return done ?: ret;
}

static int set_segments(struct writer *writer, bool is_16_bit, const void __user *argument)
{
	const struct ledkey_face *face = &writer->panel->layout.face;
	struct ledkey_layers *layers = &writer->panel->layers;
	struct ledkey_segments16 picture;
	struct ledkey_segments narrow;
	struct ledkey_part part;

	if (is_16_bit) {
		if (copy_from_user(&picture, argument, sizeof(picture)))
			return -EFAULT;
	} else {
		if (copy_from_user(&narrow, argument, sizeof(narrow)))
			return -EFAULT;

		picture.colons = narrow.colons;
		for (unsigned int i = 0; i < face->digits; i++)
			picture.patterns[i] = face->wide ?
				ledkey_widen_pattern(narrow.patterns[i]) : narrow.patterns[i];
	}

	guard(mutex)(&writer->lock);

	if (picture.colons & ~ledkey_face_part(face, writer->span.first, writer->span.count).colons)
		return -EINVAL;
	if (writes_all_digits(writer))
		return ledkey_layer_write(layers, &writer->layer,
					  ledkey_content_of_segments(face, picture.patterns,
								     picture.colons));

	ledkey_part_of_segments(&part, writer->span, picture.patterns, picture.colons);

	return ledkey_layer_write_part(layers, &writer->layer, &part);
}

static int set_span(struct writer *writer, const void __user *argument)
{
	unsigned int digits = writer->panel->layout.face.digits;
	struct ledkey_span span;

	if (copy_from_user(&span, argument, sizeof(span)))
		return -EFAULT;
	if (!span.count || span.first >= digits || span.count > digits - span.first)
		return -EINVAL;

	guard(mutex)(&writer->lock);
	writer->span = span;

	return 0;
}

static long node_ioctl(struct file *file, unsigned int request, unsigned long argument)
{
	struct writer *writer = file->private_data;

	switch (request) {
	case LEDKEY_SET_TEMPORARY:
		if (!writer)
			return -EBADF;

		return ledkey_layer_make_temporary(&writer->panel->layers, &writer->layer);
	case LEDKEY_SET_SEGMENTS:
	case LEDKEY_SET_SEGMENTS16:
		if (!writer)
			return -EBADF;

		return set_segments(writer, request == LEDKEY_SET_SEGMENTS16,
				    (const void __user *)argument);
	case LEDKEY_SET_SPAN:
		if (!writer)
			return -EBADF;

		return set_span(writer, (const void __user *)argument);
	default:
		return -ENOTTY;
	}
}

static int node_open(struct inode *inode, struct file *file)
{
	struct ledkey_panel *panel = container_of(file->private_data, struct ledkey_panel, node);
	struct writer *writer;
	int ret;

	file->private_data = NULL;
	stream_open(inode, file);
	if (!(file->f_mode & FMODE_WRITE))
		return 0;

	writer = kzalloc(sizeof(*writer), GFP_KERNEL_ACCOUNT);
	if (!writer)
		return -ENOMEM;

	writer->line = kmalloc(MAX_LINE + 1, GFP_KERNEL_ACCOUNT);
	ret = writer->line ? ledkey_layer_open(&panel->layers, &writer->layer) : -ENOMEM;
	if (ret) {
		kfree(writer->line);
		kfree(writer);
		return ret;
	}

	/* misc_deregister() waits for this function, so the panel is still there. */
	kref_get(&panel->ref);
	writer->panel = panel;
	writer->span.count = panel->layout.face.digits;
	mutex_init(&writer->lock);
	file->private_data = writer;

	return 0;
}

static int node_release(struct inode *inode, struct file *file)
{
	struct writer *writer = file->private_data;

	if (!writer)
		return 0;

	if (writer->len)
		end_line(writer);

	ledkey_layer_close(&writer->panel->layers, &writer->layer);
	ledkey_panel_put(writer->panel);
	kfree(writer->line);
	kfree(writer);

	return 0;
}

static const struct file_operations node_fops = {
	.owner = THIS_MODULE,
	.open = node_open,
	.release = node_release,
	.write = node_write,
	.unlocked_ioctl = node_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

/* udev splits a link's name at a space and turns other signs into '_', but it keeps \xNN. */
static ssize_t link_name_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ledkey_panel *panel = dev_get_drvdata(dev);
	int len = 0;

	for (const char *at = dev_name(panel->display.dev); *at; at++)
		if (!isascii(*at) || isalnum(*at) || strchr("#+-.:=@_", *at))
			len += sysfs_emit_at(buf, len, "%c", *at);
		else
			len += sysfs_emit_at(buf, len, "\\x%02x", *at);

	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(link_name);

static struct attribute *link_attrs[] = {
	&dev_attr_link_name.attr,
	NULL
};

static const struct attribute_group link_group = {
	.attrs = link_attrs,
};

static void chardev_unregister(void *data)
{
	struct ledkey_panel *panel = data;

	misc_deregister(&panel->node);
	ledkey_layers_watch(&panel->layers, NULL);
	ida_free(&node_numbers, panel->node_number);
}

int ledkey_chardev_register(struct ledkey_panel *panel)
{
	struct miscdevice *node = &panel->node;
	int ret;

	/* udev reads this when the text node or the event node appears, so it comes before both. */
	ret = devm_device_add_group(panel->dev, &link_group);
	if (ret || !panel->layout.face.digits)
		return ret;

	panel->node_number = ida_alloc(&node_numbers, GFP_KERNEL);
	if (panel->node_number < 0)
		return panel->node_number;

	snprintf(panel->node_name, sizeof(panel->node_name), "ledkey%d", panel->node_number);
	node->name = panel->node_name;
	node->minor = MISC_DYNAMIC_MINOR;
	node->fops = &node_fops;
	node->parent = panel->dev;

	ret = misc_register(node);
	if (ret) {
		ida_free(&node_numbers, panel->node_number);
		return ret;
	}

	ledkey_layers_watch(&panel->layers, &panel->display.dev->kobj);

	return devm_add_action_or_reset(panel->dev, chardev_unregister, panel);
}
