/* Hardware exports: the address ranges and the tags of a PLC. */
#include "amlfs/base/list_map.h"
#include "apc.h"

/* The bits from `first` up to, but without, `end`. */
struct span {
	const struct xml_node *item, *start_attribute;
	enum apc_area area;
	uint64_t first, end;
};

/* Within what the addresses and names of `node` must differ. */
static const struct xml_node *scope_of(struct survey *survey, const struct xml_node *node)
{
	const struct xml_node *scope = apc_plc(node, &survey->plcs);

	if (!scope)
		scope = apc_nearest(node, APC_STATION);
	return scope ? scope : node->parent;
}

static const char *address_text(struct survey *survey, struct apc_address address)
{
	SCOPED(buffer) text = { 0 };

	apc_address_write(&text, &address);
	return arena_string(&survey->arena, buffer_string(&text));
}

static const char *span_text(struct survey *survey, const struct span *span)
{
	return arena_printf(
		&survey->arena, "%s to %s",
		address_text(survey, (struct apc_address){ span->area, span->first, 1 }),
		address_text(survey, (struct apc_address){ span->area, span->end - 1, 1 }));
}

static int span_order(const void *a, const void *b)
{
	const struct span *left = a, *right = b;

	if (left->area != right->area)
		return left->area < right->area ? -1 : 1;
	return (left->first > right->first) - (left->first < right->first);
}

static void check_overlaps(struct survey *survey, struct list *spans)
{
	const struct span *furthest = NULL;

	list_sort(spans, span_order);
	list_each (const struct span, span, spans) {
		if (furthest && furthest->area != span->area)
			furthest = NULL;
		if (furthest && span->first < furthest->end)
			report(survey->checker, RULE_APC_IO_OVERLAP, span->start_attribute,
			       "%s overlaps %s, the range of %s", span_text(survey, span),
			       span_text(survey, furthest), hardware_label(survey, furthest->item));
		if (!furthest || span->end > furthest->end)
			furthest = span;
	}
}

static void add_spans(struct survey *survey, const struct xml_node *item, struct map *by_scope)
{
	for (struct apc_range range = { 0 }; apc_next_range(item, &range);) {
		if (!range.area || !range.bits)
			continue;

		struct span *span = arena_alloc(&survey->arena, sizeof(*span));
		uint64_t first = range.start * 8 + range.bit_offset;

		*span = (struct span){ item, range.start_attribute, range.area, first,
				       first + range.bits };
		list_map_add(by_scope, (uintptr_t)scope_of(survey, item), span);
	}
}

void survey_io_ranges(struct survey *survey)
{
	struct map by_scope = { 0 };
	SCOPED(map) checked = { 0 };

	list_each (const struct xml_node, item, &survey->items)
		add_spans(survey, item, &by_scope);
	/* In the order of the items, so that every run gives the same order of findings. */
	list_each (const struct xml_node, item, &survey->items) {
		struct list *spans = map_get_number(&by_scope, (uintptr_t)scope_of(survey, item));

		if (spans && map_add_pointer(&checked, spans))
			check_overlaps(survey, spans);
	}
	list_map_release(&by_scope);
}

static bool is_at(const struct apc_address *tag, const struct apc_address *channel)
{
	return tag->bit == channel->bit &&
	       (!tag->area || !channel->area || tag->area == channel->area);
}

static void check_tag_address(struct survey *survey, const struct xml_node *tag)
{
	const char *text = text_or(inherit_value(tag, APC_LOGICAL_ADDRESS), "");
	struct apc_address own, expected;
	bool is_address = apc_tag_address(tag, &own);
	const struct xml_node *other = NULL;
	SCOPED(list) channels = { 0 };

	/* EPLAN writes only the area until an address is given. */
	if (!strpbrk(text, "0123456789"))
		return;
	apc_linked(tag, APC_CHANNEL, &channels);
	list_each (const struct xml_node, channel, &channels) {
		if (!apc_channel_address(channel, &expected))
			continue;
		if (is_address && is_at(&own, &expected))
			return;
		other = channel;
	}
	if (other)
		report(survey->checker, RULE_APC_TAG_ADDRESS,
		       hardware_place(tag, APC_LOGICAL_ADDRESS),
		       "the tag is at '%s', but its channel '%s' of '%s' is at %s",
		       is_address ? address_text(survey, own) : text, caex_name(other),
		       caex_name(other->parent), address_text(survey, expected));
}

void survey_tags(struct survey *survey)
{
	SCOPED(map) names = { 0 };

	list_each (const struct xml_node, tag, &survey->tags) {
		const struct xml_node *first = hardware_claim(
			survey, &names, scope_of(survey, tag->parent), caex_name(tag), tag);

		if (first)
			report(survey->checker, RULE_APC_TAG_NAME_UNIQUE, tag,
			       "the tag table '%s' has another tag named '%s'",
			       caex_name(first->parent), caex_name(first));
		check_tag_address(survey, tag);
	}
}
