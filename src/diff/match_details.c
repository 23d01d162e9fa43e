/* Pairing the details of two objects, or of two details. */
#include "amlfs/diff/matching.h"

static uint64_t word_key(const struct xml_node *node, const char *word)
{
	return hash_mix(node->kind, hash_string(text_or(word, "")));
}

static uint64_t writer_key(const struct xml_node *node)
{
	const struct xml_node *name = xml_child(node->first, "WriterName");

	return word_key(node, name ? name->text : xml_attr(node, "OriginName"));
}

static bool stands_alone(const struct xml_node *node)
{
	int rank;
	const struct caex_child_rule *rule = caex_child_rule(node->parent->kind, node->kind, &rank);

	return rule && !rule->repeats;
}

uint64_t matching_detail_key(struct matching *matching, const struct xml_node *node)
{
	uint64_t key = node->kind;

	if (node_is_writer(node))
		return writer_key(node);
	if (node->kind == CAEX_CONSTRAINT)
		return word_key(node, caex_name(node));
	if (node->kind == CAEX_EXTERNAL_REFERENCE)
		return word_key(node, xml_attr(node, "Alias"));
	if (!reference_count(node->kind) && !stands_alone(node))
		return content_digest(&matching->digests, node);
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
		key = hash_mix(key, matching_target_key(matching, node, slot));
	return key;
}

static bool is_free_detail(const struct matching *matching, const struct xml_node *node)
{
	return !node_is_member(node) && !matching_find(matching, node);
}

/* A reference that reads the same needs no resolving. */
static uint64_t spelling_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	if (!is_free_detail(context, node) || !reference_count(node->kind))
		return 0;
	return hash_mix(word_key(node, reference_text(node, 0)),
			hash_string(reference_text(node, 1)));
}

static uint64_t identity_key(void *context, const void *node)
{
	return is_free_detail(context, node) ? matching_detail_key(context, node) : 0;
}

/* What stays of a detail when its identity changes. Items of a plain list have none. */
static uint64_t remnant_key(void *context, const void *item)
{
	struct matching *matching = context;
	const struct xml_node *node = item;

	if (!is_free_detail(matching, node) || node_is_writer(node))
		return 0;
	switch (node->kind) {
	case CAEX_CONSTRAINT:
		return content_digest(&matching->digests, node);
	case CAEX_EXTERNAL_REFERENCE:
		return word_key(node, xml_attr(node, "Path"));
	case CAEX_SOURCE_OBJECT:
		return word_key(node, xml_attr(node, "OriginID"));
	case CAEX_REVISION:
		return word_key(node, node->first ? node->first->text : NULL);
	case CAEX_ADDITIONAL:
	case CAEX_FOREIGN:
		return word_key(node, node->name->local);
	default:
		return 0;
	}
}

static uint64_t outline_key(void *context, const void *item)
{
	const struct xml_node *node = item;
	uint64_t key = remnant_key(context, node);

	return key && node->first ? hash_mix(key, hash_string(node->first->name->local)) : key;
}

void match_details(struct matching *matching, const struct sides *children)
{
	sides_group(children, spelling_key, join_namesakes, matching);
	sides_group(children, identity_key, join_namesakes, matching);
	sides_group(children, outline_key, join_namesakes, matching);
	sides_group(children, remnant_key, join_single, matching);
}
