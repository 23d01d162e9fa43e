#include "telling.h"

#include <strings.h>

/* A hint, such as a unit, does not tell by itself. Two do. */
enum {
	HINT = 1,
	PROOF = 2
};

enum {
	LONG_NUMBER = 4, /* characters */
	LONG_TEXT = 12
};

static bool states_meaning(const struct xml_node *node)
{
	return node->kind == CAEX_SEMANTIC || (node->kind == CAEX_DESCRIPTION && *node->text);
}

/* Nothing for a default such as 0, 1.0, 100 or false; proof for 1450 or an order number. */
static unsigned weigh_value(const char *text)
{
	size_t length = strlen(text), figures = 0;

	if (strspn(text, "01.+-") == length || !strcasecmp(text, "true") ||
	    !strcasecmp(text, "false"))
		return 0;
	for (const char *at = text; *at; at++)
		figures += text_is_digit(*at) && *at != '0';
	return length >= LONG_TEXT || (length >= LONG_NUMBER && figures > 1) ? PROOF : HINT;
}

static unsigned weigh(const struct xml_node *node)
{
	unsigned weight = 0;

	if (states_meaning(node))
		return PROOF;
	/* Of an ID in a value, the digest has only the name of its target, which may be common. */
	if (node->kind == CAEX_VALUE)
		return mentions_something(node) ? 0 : weigh_value(node->text);
	if (node->kind == CAEX_CONSTRAINT)
		return HINT;
	if (!node_is_member(node))
		return 0;
	if (!text_is_empty(xml_attr(node, "Unit")))
		weight += HINT;
	for (const struct xml_node *child = node->first; child && weight < PROOF;
	     child = child->next) {
		weight += weigh(child);
		if (node_is_member(child) &&
		    (child->kind != CAEX_ATTRIBUTE || caex_is_class(node->kind)))
			weight += HINT;
	}
	return weight;
}

bool content_is_telling(const struct xml_node *node)
{
	/* The signature of the attribute itself has the very target. */
	return weigh(node) >= PROOF ||
	       (node->kind == CAEX_ATTRIBUTE && mentions_something(caex_child(node, CAEX_VALUE)));
}

uint64_t meaning_digest(struct map *memo, const struct xml_node *node)
{
	uint64_t sum = 0;

	xml_each_child (child, node)
		if (states_meaning(child))
			sum += content_digest(memo, child);
	return sum;
}
