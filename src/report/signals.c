#include "amlfs/report/signals.h"

#include "amlfs/base/list_map.h"
#include "amlfs/caex/apc.h"
#include "amlfs/caex/inherit.h"

const char *const signal_headings[SIGNAL_COLUMNS] = {
	"address", "station", "slot", "order number", "channel", "tag", "type", "comment",
};

const char *signal_tag_text(const struct xml_node *tag, enum signal_column column)
{
	if (!tag)
		return "";
	if (column == SIGNAL_TAG)
		return caex_name(tag);
	return text_or(inherit_value(tag, column == SIGNAL_TYPE ? APC_DATA_TYPE : APC_COMMENT), "");
}

static char *address_of(const struct signal *signal)
{
	struct buffer text = { 0 };
	struct apc_address address;

	if (apc_channel_address(signal->channel, &address) ||
	    apc_tag_address(signal->tag, &address))
		apc_address_write(&text, &address);
	return buffer_detach(&text);
}

static const char *number_of(const struct xml_node *channel)
{
	return channel ? text_or(inherit_value(channel, APC_NUMBER), caex_name(channel)) : "";
}

static void add_signal(struct signals *signals, struct xml_node *channel, struct xml_node *tag,
		       const char *number)
{
	struct signal *signal = xcalloc(1, sizeof(*signal));
	const struct xml_node *station = apc_nearest(channel ? channel : tag, APC_STATION);

	signal->channel = channel;
	signal->tag = tag;
	signal->cells[SIGNAL_ADDRESS] = address_of(signal);
	signal->cells[SIGNAL_STATION] = xstrdup(station ? caex_name(station) : "");
	signal->cells[SIGNAL_SLOT] = xstrdup(text_or(apc_slot(channel), ""));
	signal->cells[SIGNAL_ORDER_NUMBER] = xstrdup(text_or(apc_order_number(channel), ""));
	signal->cells[SIGNAL_CHANNEL] = xstrdup(number);
	for (enum signal_column column = SIGNAL_TAG; column < SIGNAL_COLUMNS; column++)
		signal->cells[column] = xstrdup(signal_tag_text(tag, column));
	list_add(&signals->all, signal);
}

/* `alike` has lists of the channels so far, by what their rows would show if they were spare. */
static char *unique_number(struct xml_node *channel, struct map *alike)
{
	const struct xml_node *station = apc_nearest(channel, APC_STATION);
	SCOPED_STRING address = address_of(&(struct signal){ .channel = channel });
	SCOPED_STRING look = xasprintf("%s\n%s\n%s\n%s", address, station ? caex_name(station) : "",
				       text_or(apc_slot(channel), ""), number_of(channel));

	list_map_add(alike, hash_string(look), channel);

	const struct list *channels = map_get_number(alike, hash_string(look));

	return channels->count > 1 ? xasprintf("%s~%zu", number_of(channel), channels->count)
				   : xstrdup(number_of(channel));
}

static void add_channels(struct signals *signals, const struct project *project, struct map *linked)
{
	SCOPED(list) channels = { 0 };
	struct map alike = { 0 };

	apc_collect(project, APC_CHANNEL, &channels);
	list_each (struct xml_node, channel, &channels) {
		SCOPED(list) tags = { 0 };
		SCOPED_STRING number = unique_number(channel, &alike);

		apc_linked(channel, APC_TAG, &tags);
		if (!tags.count)
			add_signal(signals, channel, NULL, number);
		list_each (struct xml_node, tag, &tags) {
			add_signal(signals, channel, tag, number);
			map_add_pointer(linked, tag);
		}
	}
	list_map_release(&alike);
}

/* 2 in one module, 1 in one station, else 0. */
static int closeness(const struct signal *signal, const struct signal *other)
{
	if (!other)
		return 0;
	if (signal->channel->parent == other->channel->parent)
		return 2;
	return apc_nearest(signal->channel, APC_STATION) ==
	       apc_nearest(other->channel, APC_STATION);
}

static void find_neighbours(const struct list *channels, bool is_backwards)
{
	const struct signal *last = NULL;

	for (size_t i = 0; i < channels->count; i++) {
		struct signal *signal = channels->items[is_backwards ? channels->count - 1 - i : i];

		if (signal->tag)
			last = signal;
		else if (closeness(signal, last) > closeness(signal, signal->neighbour))
			signal->neighbour = last;
	}
}

static bool is_below(struct tree *tree, const struct entry *directory, const struct signal *signal)
{
	if (directory == tree->root)
		return true;

	const struct entry *channel = signal->channel ? tree_entry_of(tree, signal->channel) : NULL;
	const struct entry *tag = signal->tag ? tree_entry_of(tree, signal->tag) : NULL;

	return (channel && entry_contains(directory, channel)) ||
	       (tag && entry_contains(directory, tag));
}

void signals_collect(struct signals *signals, struct tree *tree, const struct entry *directory)
{
	SCOPED(map) linked = { 0 };
	SCOPED(list) tags = { 0 };

	add_channels(signals, tree->project, &linked);
	find_neighbours(&signals->all, false);
	find_neighbours(&signals->all, true);
	apc_collect(tree->project, APC_TAG, &tags);
	list_each (struct xml_node, tag, &tags)
		if (!map_get_pointer(&linked, tag))
			add_signal(signals, NULL, tag, "");
	list_each (const struct signal, signal, &signals->all)
		if (is_below(tree, directory, signal))
			list_add(&signals->shown, signal);
}

void signals_write(const struct signals *signals, struct buffer *out, enum table_style style)
{
	struct table_writer writer = { .out = out, .style = style };

	table_write_row(&writer, signal_headings, SIGNAL_COLUMNS);
	list_each (const struct signal, signal, &signals->shown)
		table_write_row(&writer, (const char *const *)signal->cells, SIGNAL_COLUMNS);
}

void signals_release(struct signals *signals)
{
	list_each (struct signal, signal, &signals->all)
		for (size_t column = 0; column < SIGNAL_COLUMNS; column++)
			free(signal->cells[column]);
	list_free_items(&signals->all);
	list_release(&signals->shown);
}
