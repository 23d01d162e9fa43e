#include "seam.h"

#include "amlfs/base/limits.h"

/* NULL for a DOCTYPE, which bears on all that follows, and for markup that does not end. */
static const char *skip_markup(const char *markup, const char *end)
{
	const char *closer = markup[1] == '?'	? "?>"
			     : markup[2] == '-' ? "-->"
			     : markup[2] == '[' ? "]]>"
						: NULL;

	return closer ? memmem(markup, (size_t)(end - markup), closer, strlen(closer)) : NULL;
}

static const char *next_tag(const char *from, const char *end)
{
	return from ? memchr(from, '<', (size_t)(end - from)) : NULL;
}

static bool looks_empty(const char *tag, const char *next)
{
	const char *last = memrchr(tag, '>', (size_t)(next - tag));

	return last && last[-1] == '/';
}

static bool add_start_tag(struct buffer *out, const char *tag)
{
	const char *at = tag;

	for (; *at != '>'; at++) {
		if (*at == '"' || *at == '\'')
			at = strchrnul(at + 1, *at);
		if (!*at)
			return false;
	}
	if (memchr(tag + 1, '<', (size_t)(at - tag)))
		return false;
	buffer_add(out, tag, (size_t)(at + 1 - tag));
	return true;
}

static bool skim(struct seam *seam, const struct xml_source *source, size_t from)
{
	const char *end = source->bytes + source->size, *tag = next_tag(source->bytes, end);

	for (const char *next; tag && (next = next_tag(tag + 1, end)); tag = next) {
		seam->at = (uint32_t)(tag - source->bytes);
		if (tag[1] == '!' || tag[1] == '?') {
			next = next_tag(skip_markup(tag, end), end);
		} else if (tag[1] == '/') {
			if (seam->depth < 2)
				return false;
			seam->depth--;
		} else if (seam->at >= from) {
			return seam->depth;
		} else if (!looks_empty(tag, next)) {
			if (seam->depth == LIMIT_DEPTH)
				return false;
			seam->open =
				xgrow(seam->open, seam->depth, &seam->capacity, sizeof(uint32_t));
			seam->open[seam->depth++] = seam->at;
		}
	}
	return false;
}

bool seam_find(struct seam *seam, const struct xml_source *source, size_t from)
{
	if (!skim(seam, source, from))
		return false;
	for (size_t i = 0; i < seam->depth; i++)
		if (!add_start_tag(&seam->tags, source->bytes + seam->open[i]) ||
		    seam->tags.size > seam->at)
			return false;
	return true;
}

bool seam_is_at(const struct seam *seam, uint32_t at, const struct xml_node *parent)
{
	size_t depth = seam->depth;

	for (; parent && depth && parent->start == seam->open[depth - 1]; depth--)
		parent = parent->parent;
	return at == seam->at && !parent && !depth;
}

static void take_over(struct xml_node *node, const struct xml_node *twin, struct xml_node *child)
{
	node->end = twin->end;
	node->flags |= twin->flags;
	for (struct xml_node *next; child; child = next) {
		next = child->next;
		node_link(child, node, NULL);
	}
}

void seam_join(const struct seam *seam, struct xml_node *parent, struct xml_node *second_root)
{
	struct xml_node *twin = second_root;

	for (size_t i = 1; i < seam->depth; i++)
		twin = twin->first;
	take_over(parent, twin, twin->first);
	for (; twin->parent; twin = twin->parent) {
		parent = parent->parent;
		take_over(parent, twin->parent, twin->next);
	}
}

void seam_release(struct seam *seam)
{
	free(seam->open);
	buffer_release(&seam->tags);
}
