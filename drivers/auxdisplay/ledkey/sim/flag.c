// SPDX-License-Identifier: GPL-2.0-only
/*
 * The key flag pin of a 1650, as the only input of an interrupt controller. An
 * edge that comes while the interrupt is masked is kept.
 */
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/property.h>

#include "../compat/compat.h"
#include "sim.h"

struct sim_flag {
	struct sim *sim;
	struct irq_domain *domain;
	struct hrtimer timer;
	bool unmasked;
	bool by_level;
};

static void look_after(struct sim_flag *flag, u64 ns)
{
	hrtimer_start(&flag->timer, ns_to_ktime(ns), HRTIMER_MODE_REL);
}

/* Looks at the pin one scan from now, and after each further scan while a key is held. */
void ledkey_sim_watch_flag(struct sim *sim)
{
	if (sim->flag && sim->keys.held)
		look_after(sim->flag, (u64)sim->model->scan_us * NSEC_PER_USEC);
}

static enum hrtimer_restart look_at_pin(struct hrtimer *timer)
{
	struct sim_flag *flag = container_of(timer, struct sim_flag, timer);
	struct sim *sim = flag->sim;
	bool interrupts = false;
	unsigned long flags;

	spin_lock_irqsave(&sim->lock, flags);
	ledkey_sim_catch_up(sim);
	if (READ_ONCE(flag->unmasked)) {
		interrupts = READ_ONCE(flag->by_level) ? sim->keys.flag_low : sim->keys.flag_fell;
		sim->keys.flag_fell = false;
	}
	ledkey_sim_watch_flag(sim);
	spin_unlock_irqrestore(&sim->lock, flags);

	if (interrupts)
		generic_handle_irq(irq_find_mapping(flag->domain, 0));

	return HRTIMER_NORESTART;
}

static void flag_ack(struct irq_data *data)
{
}

static void flag_mask(struct irq_data *data)
{
	struct sim_flag *flag = irq_data_get_irq_chip_data(data);

	WRITE_ONCE(flag->unmasked, false);
}

static void flag_unmask(struct irq_data *data)
{
	struct sim_flag *flag = irq_data_get_irq_chip_data(data);

	WRITE_ONCE(flag->unmasked, true);
	look_after(flag, 0);
}

static int flag_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_flag *flag = irq_data_get_irq_chip_data(data);
	bool by_level = type == IRQ_TYPE_LEVEL_LOW;

	if (!by_level && type != IRQ_TYPE_EDGE_FALLING)
		return -EINVAL;

	WRITE_ONCE(flag->by_level, by_level);
	irq_set_handler_locked(data, by_level ? handle_level_irq : handle_edge_irq);
	return 0;
}

static struct irq_chip flag_irq_chip = {
	.name = "ledkey-sim",
	.irq_ack = flag_ack,
	.irq_mask = flag_mask,
	.irq_unmask = flag_unmask,
	.irq_set_type = flag_set_type,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int flag_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t input)
{
	irq_set_chip_data(irq, domain->host_data);
	irq_set_chip_and_handler(irq, &flag_irq_chip, handle_edge_irq);
	return 0;
}

static const struct irq_domain_ops flag_domain_ops = {
	.map = flag_map,
	.xlate = irq_domain_xlate_twocell,
};

static void remove_flag(void *data)
{
	struct sim_flag *flag = data;

	spin_lock_irq(&flag->sim->lock);
	flag->sim->flag = NULL;
	spin_unlock_irq(&flag->sim->lock);

	hrtimer_cancel(&flag->timer);
	irq_dispose_mapping(irq_find_mapping(flag->domain, 0));
	irq_domain_remove(flag->domain);
}

int ledkey_sim_add_flag(struct device *dev, struct sim *sim)
{
	struct sim_flag *flag;

	if (!device_property_present(dev, "interrupt-controller"))
		return 0;
	if (!sim_has_key_flag(sim->model))
		return dev_err_probe(dev, -EINVAL, "interrupt-controller: the %s has no key flag\n",
				     sim->model->name);

	flag = devm_kzalloc(dev, sizeof(*flag), GFP_KERNEL);
	if (!flag)
		return -ENOMEM;

	flag->sim = sim;
	hrtimer_setup(&flag->timer, look_at_pin, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	flag->domain = irq_domain_create_linear(dev_fwnode(dev), 1, &flag_domain_ops, flag);
	if (!flag->domain)
		return -ENOMEM;

	sim->flag = flag;
	return devm_add_action_or_reset(dev, remove_flag, flag);
}
