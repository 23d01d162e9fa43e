#include "link_name.h"

#include <ctype.h>

#include "amlfs/caex/reference.h"

enum {
	LONGEST_SEPARATOR = 3,
	LONGEST_SHORT_PATH = 2 /* an owner and its interface */
};

/* A stretch of a link's name that is the path of an end, or of its owner, or the tail of that. */
struct end_mention {
	const char *start, *end; /* NULL if there is none */
	const char *separator;
	size_t separator_size, name_count;
	const struct xml_node *top;
	bool is_of_owner;
};

static bool is_word_byte(char byte)
{
	return isalnum((unsigned char)byte) || (unsigned char)byte > 0x7f;
}

static bool has_named_parent(const struct xml_node *node)
{
	return node->parent && caex_is_object(node->parent->kind);
}

/* Take in the name of the next ancestor, if that stands just ahead in `text`. */
static bool extend(struct end_mention *mention, const char *text)
{
	const char *name = has_named_parent(mention->top) ? caex_name(mention->top->parent) : "";
	size_t length = strlen(name), room = (size_t)(mention->start - text);

	for (size_t gap = 1; length && gap <= LONGEST_SEPARATOR && gap + length <= room; gap++) {
		const char *separator = mention->start - gap, *start = separator - length;

		if (is_word_byte(*separator))
			break;
		if (strncmp(start, name, length) != 0 || (start > text && is_word_byte(start[-1])))
			continue;
		mention->start = start;
		mention->separator = separator;
		mention->separator_size = gap;
		mention->top = mention->top->parent;
		mention->name_count++;
		return true;
	}
	return false;
}

static void find_longer(struct end_mention *best, const char *text, const struct xml_node *node,
			bool is_of_owner)
{
	const char *name = caex_name(node);

	for (const char *at = *name ? strstr(text, name) : NULL; at; at = strstr(at + 1, name)) {
		struct end_mention found = { .start = at,
					     .end = at + strlen(name),
					     .name_count = 1,
					     .top = node,
					     .is_of_owner = is_of_owner };

		if ((at > text && is_word_byte(at[-1])) || is_word_byte(*found.end))
			continue;
		while (extend(&found, text))
			;
		if (found.name_count > best->name_count)
			*best = found;
	}
}

static struct end_mention find_mention(const char *text, const struct xml_node *interface)
{
	struct end_mention best = { 0 };

	if (interface) {
		find_longer(&best, text, interface, false);
		find_longer(&best, text, interface->parent, true);
	}
	return best;
}

/* A long path starts as far from the root as in the example. A short one has as many names. */
static void add_mention(struct buffer *out, const struct end_mention *like,
			const struct xml_node *interface)
{
	SCOPED(list) names = { 0 };
	const struct xml_node *node = like->is_of_owner ? interface->parent : interface;
	size_t count = like->name_count, depth = xml_depth(node), top_depth = xml_depth(like->top);

	if (count > LONGEST_SHORT_PATH && depth > top_depth)
		count = depth - top_depth + 1;
	for (; names.count < count && caex_is_object(node->kind); node = node->parent)
		list_add(&names, caex_name(node));
	for (size_t i = names.count; i--;) {
		buffer_puts(out, names.items[i]);
		if (i)
			buffer_add(out, like->separator, like->separator_size);
	}
}

bool link_name_imitate(struct buffer *out, const struct xml_node *example, const struct xml_node *a,
		       const struct xml_node *b)
{
	const char *name = caex_name(example);
	const struct xml_node *ends[] = { a, b };

	for (unsigned slot = SLOT_A; slot <= SLOT_B; slot++) {
		struct end_mention first = find_mention(name, reference_target(example, slot));

		if (!first.start)
			return false;

		struct end_mention second =
			find_mention(first.end, reference_target(example, !slot));

		if (!second.start)
			continue;
		buffer_add(out, name, (size_t)(first.start - name));
		add_mention(out, &first, ends[slot]);
		buffer_add(out, first.end, (size_t)(second.start - first.end));
		add_mention(out, &second, ends[!slot]);
		buffer_puts(out, second.end);
		return true;
	}
	return false;
}
