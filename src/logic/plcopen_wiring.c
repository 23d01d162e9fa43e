#include "plcopen_wiring.h"

/* The elements of a diagram that a connection can name. */
struct producers {
	struct map by_local_id, connectors_by_name;
};

static void producers_release(struct producers *producers)
{
	map_release(&producers->by_local_id);
	map_release(&producers->connectors_by_name);
}

static void remember_first(struct map *map, const char *key, const struct xml_node *element)
{
	if (key && !map_get(map, key))
		map_put(map, key, element);
}

static void join(struct wiring *wiring, const struct map *producers, const char *key,
		 const struct xml_node *consumer)
{
	const struct xml_node *producer = key ? map_get(producers, key) : NULL;

	if (!producer)
		return;

	struct list *consumers = map_get_pointer(&wiring->consumers, producer);

	if (!consumers) {
		consumers = xcalloc(1, sizeof(*consumers));
		map_put_pointer(&wiring->consumers, producer, consumers);
	}
	list_add(consumers, consumer);
}

static void join_inputs(struct wiring *wiring, const struct producers *producers,
			const struct xml_node *element)
{
	/* A line that is not drawn runs from a connector to the continuations of its name. */
	if (xml_is(element, "continuation"))
		join(wiring, &producers->connectors_by_name, xml_attr(element, "name"), element);
	xml_each_named (input, element, "connectionPointIn")
		xml_each_named (connection, input, "connection")
			join(wiring, &producers->by_local_id, xml_attr(connection, "refLocalId"),
			     element);
}

void wiring_read(struct wiring *wiring, const struct xml_node *diagram)
{
	SCOPED(producers) producers = { 0 };

	xml_each_child (element, diagram)
		remember_first(&producers.by_local_id, xml_attr(element, "localId"), element);
	xml_each_named (connector, diagram, "connector")
		remember_first(&producers.connectors_by_name, xml_attr(connector, "name"),
			       connector);
	xml_each_child (element, diagram)
		join_inputs(wiring, &producers, element);
}

void wiring_release(struct wiring *wiring)
{
	map_each (slot, &wiring->consumers) {
		list_release(slot->value);
		free(slot->value);
	}
	map_release(&wiring->consumers);
}

static bool is_line_break(const struct xml_node *element)
{
	return xml_is(element, "connector") || xml_is(element, "continuation");
}

void wiring_follow(const struct wiring *wiring, const struct xml_node *start,
		   bool (*is_passage)(const struct xml_node *element), struct list *ends)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&pending, start);
	list_each (const struct xml_node, producer, &pending) {
		const struct list *consumers = map_get_pointer(&wiring->consumers, producer);

		if (!consumers)
			continue;
		list_each (const struct xml_node, consumer, consumers) {
			bool passes =
				is_line_break(consumer) || (is_passage && is_passage(consumer));

			if (map_add_pointer(&seen, consumer))
				list_add(passes ? &pending : ends, consumer);
		}
	}
}
