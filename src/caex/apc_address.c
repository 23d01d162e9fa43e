/* The addresses of nodes, modules, channels and tags. */
#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "amlfs/caex/apc.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"

/* In the order of enum apc_area, from APC_INPUT on. */
static const char area_letters[] = "IQM", german_letters[] = "EAM";
/* For 8, 16, 32 and 64 bits. */
static const char width_letters[] = "BWDL";

static const char *skip_space(const char *text)
{
	while (text_is_space(*text))
		text++;
	return text;
}

/* Numbers stay below 2^31, so that no address that is made of them overflows. */
static bool take_number(const char **text, uint64_t *number)
{
	if (!text_is_digit(**text))
		return false;
	for (*number = 0; text_is_digit(**text) && *number <= INT32_MAX; ++*text)
		*number = *number * 10 + (uint64_t)(**text - '0');
	return *number <= INT32_MAX;
}

/* The place of the next character in `letters`, counted from 1; 0 if it is none of them. */
static unsigned take_letter(const char **text, const char *letters)
{
	const char *found = **text ? strchr(letters, toupper((unsigned char)**text)) : NULL;

	if (!found)
		return 0;
	++*text;
	return (unsigned)(found - letters) + 1;
}

static bool read_number(const struct xml_node *node, const char *name, uint64_t *number)
{
	const char *text = skip_space(text_or(inherit_value(node, name), ""));

	return take_number(&text, number) && !*skip_space(text);
}

bool apc_ip_parse(const char *text, uint32_t *ip)
{
	uint64_t part;

	text = skip_space(text_or(text, ""));
	*ip = 0;
	for (unsigned i = 0; i < 4; i++) {
		if ((i && !take_letter(&text, ".")) || !take_number(&text, &part) || part > 255)
			return false;
		*ip = *ip << 8 | (uint32_t)part;
	}
	return !*skip_space(text);
}

const char *apc_io_type(enum apc_area area)
{
	if (area == APC_INPUT)
		return "Input";
	return area == APC_OUTPUT ? "Output" : NULL;
}

enum apc_area apc_area_of(const struct xml_node *node)
{
	SCOPED_STRING type = text_trimmed(text_or(inherit_value(node, APC_IO_TYPE), ""));

	for (enum apc_area area = APC_INPUT; area <= APC_OUTPUT; area++)
		if (strcasecmp(type, apc_io_type(area)) == 0)
			return area;
	return APC_NO_AREA;
}

bool apc_address_parse(const char *text, struct apc_address *address)
{
	uint64_t byte, bit = 0;

	text = skip_space(text_or(text, ""));
	take_letter(&text, "%");

	unsigned area = take_letter(&text, area_letters);

	if (!area)
		area = take_letter(&text, german_letters);

	unsigned width = take_letter(&text, width_letters);

	if (!width)
		take_letter(&text, "X");
	text = skip_space(text);
	if (!take_number(&text, &byte))
		return false;
	if (!width && !(take_letter(&text, ".") && take_number(&text, &bit) && bit < 8))
		return false;
	*address = (struct apc_address){ area, byte * 8 + bit, width ? 4U << width : 1 };
	return !*skip_space(text);
}

static void write_bare(struct buffer *out, const struct apc_address *address)
{
	for (unsigned i = 0; width_letters[i] && address->bit % 8 == 0; i++) {
		if (address->bits == 8U << i) {
			buffer_printf(out, "%c%" PRIu64, width_letters[i], address->bit / 8);
			return;
		}
	}
	buffer_printf(out, "%" PRIu64 ".%u", address->bit / 8, (unsigned)(address->bit % 8));
}

void apc_address_write(struct buffer *out, const struct apc_address *address)
{
	apc_address_write_like(out, address, "%I");
}

void apc_address_write_like(struct buffer *out, const struct apc_address *address,
			    const char *model)
{
	model = skip_space(text_or(model, ""));

	bool has_percent = take_letter(&model, "%");
	const char *letters = take_letter(&model, area_letters) ? area_letters : NULL;

	if (!letters && take_letter(&model, german_letters))
		letters = german_letters;
	if (letters && address->area) {
		buffer_printf(out, "%s%c", has_percent ? "%" : "", letters[address->area - 1]);
		if (address->bits == 1 && take_letter(&model, "X"))
			buffer_putc(out, 'X');
	}
	write_bare(out, address);
}

bool apc_next_range(const struct xml_node *item, struct apc_range *range)
{
	const struct xml_node *list = caex_named_child(item, CAEX_ATTRIBUTE, "Address");
	const struct xml_node *last =
		range->start_attribute ? range->start_attribute->parent : NULL;
	const struct xml_node *entry = list;

	if (last)
		entry = last == list ? NULL : caex_next(last);
	/* A lone range may stand in Address itself. */
	else if (!caex_named_child(list, CAEX_ATTRIBUTE, APC_START_ADDRESS))
		entry = caex_child(list, CAEX_ATTRIBUTE);
	for (; entry; entry = entry == list ? NULL : caex_next(entry)) {
		struct xml_node *start = caex_named_child(entry, CAEX_ATTRIBUTE, APC_START_ADDRESS);

		if (!start || !read_number(entry, APC_START_ADDRESS, &range->start))
			continue;
		range->start_attribute = start;
		range->area = apc_area_of(entry);
		if (!read_number(entry, APC_LENGTH, &range->bits))
			range->bits = 0;
		if (!read_number(entry, "BitOffset", &range->bit_offset))
			range->bit_offset = 0;
		return true;
	}
	return false;
}

/* The first range of this area, of `item` or of an item around it up to its module. */
static bool find_range(const struct xml_node *item, enum apc_area area, struct apc_range *range)
{
	for (; item; item = item == apc_module(item) ? NULL : apc_nearest(item->parent, APC_ITEM))
		for (*range = (struct apc_range){ 0 }; apc_next_range(item, range);)
			if (range->area == area)
				return true;
	return false;
}

bool apc_channel_address(const struct xml_node *channel, struct apc_address *address)
{
	enum apc_area area = apc_area_of(channel);
	struct apc_range range;
	uint64_t number, bits;

	if (!read_number(channel, APC_NUMBER, &number) ||
	    !read_number(channel, APC_LENGTH, &bits) || !bits ||
	    !find_range(plant_owner(channel), area, &range))
		return false;
	*address = (struct apc_address){ area, range.start * 8 + range.bit_offset + number * bits,
					 (unsigned)bits };
	return true;
}

bool apc_tag_address(const struct xml_node *tag, struct apc_address *address)
{
	if (!apc_address_parse(inherit_value(tag, APC_LOGICAL_ADDRESS), address))
		return false;
	if (!address->area)
		address->area = apc_area_of(tag);
	return true;
}
