/*
 * AdditionalInformation holds anything in both versions. So what only one of them has a place
 * for waits there, alone in its wrapper, and the way back returns it to its place.
 */
#include "convert_steps.h"

#define VALUES                                                                                     \
	(CAEX_BIT(CAEX_DEFAULT_VALUE) | CAEX_BIT(CAEX_VALUE) | CAEX_BIT(CAEX_MAX_VALUE) |          \
	 CAEX_BIT(CAEX_REQUIRED_VALUE) | CAEX_BIT(CAEX_MIN_VALUE))
#define ONLY_IN_3 (CAEX_BIT(CAEX_SOURCE_OBJECT) | CAEX_BIT(CAEX_STANDARD))

void convert_set_aside(struct xml_node *node)
{
	struct xml_node *holder = node->parent;

	while (!caex_rules[holder->kind].has_header)
		holder = holder->parent;
	convert_move(node, edit_add(holder, CAEX_ADDITIONAL));
}

/* Whether a value of CAEX 2.15, which may be any XML, is also one of 3.0. */
static bool is_string(const struct xml_node *value)
{
	const char *type = xml_attr_ns(value, XSI_NAMESPACE, "type");
	size_t allowed = type && text_ends_with(type, ":string");

	return !value->first && xml_count_attrs(value) == allowed;
}

static void make_string(struct conversion *conversion, struct xml_node *value)
{
	struct xml_node *plain = edit_new(value->parent, value->kind, NULL);
	SCOPED(buffer) text = { 0 };

	convert_note(
		conversion, NOTE_WARNING, value,
		"<%s> is more than a string; its text stays, and the whole goes into <AdditionalInformation>",
		value->name->local);
	xml_add_all_text(&text, value);
	xml_place(edit_log(value), plain, value->parent, value);
	edit_set_text(plain, buffer_string(&text));
	convert_set_aside(value);
}

/* The element that is all that `wrapper` holds, if it is in the namespace of CAEX. */
static struct xml_node *wrapped(const struct xml_node *wrapper)
{
	struct xml_node *only = wrapper->first;

	return only && !only->next && !only->kind && !(wrapper->flags & XML_MIXED) &&
			       !xml_count_attrs(wrapper) &&
			       text_equal(only->name->uri, wrapper->name->uri)
		       ? only
		       : NULL;
}

/* The string that make_string() left for `value`, unless it has been edited since. */
static struct xml_node *stand_in_for(const struct xml_node *value, const struct xml_node *holder)
{
	SCOPED(buffer) text = { 0 };

	xml_add_all_text(&text, value);
	xml_each_child (child, holder->kind == CAEX_CONSTRAINT ? xml_last(holder) : holder)
		if (VALUES & CAEX_BIT(child->kind) && xml_is(child, value->name->local) &&
		    !child->first && !*child->attrs &&
		    text_equal(child->text, buffer_string(&text)) && !convert_has_comment(child))
			return child;
	return NULL;
}

static void take_value_back(struct xml_node *value)
{
	struct xml_node *wrapper = value->parent, *holder = wrapper->parent;
	bool may_be = holder->kind == CAEX_ATTRIBUTE || holder->kind == CAEX_CONSTRAINT;
	struct xml_node *plain = may_be && !is_string(value) ? stand_in_for(value, holder) : NULL;

	if (!plain)
		return;
	value->kind = plain->kind;
	xml_place(edit_log(holder), value, plain->parent, plain);
	xml_fit_namespaces(edit_log(holder), value, wrapper);
	edit_detach(plain);
	convert_drop_if_bare(wrapper, 0);
}

/* The kind that `node` would have in `holder` in CAEX 3.0, if it would be valid there. */
static enum caex_kind kind_in_3(const struct xml_node *node, const struct xml_node *holder)
{
	size_t attrs = xml_count_attrs(node);

	if (xml_is(node, caex_rules[CAEX_STANDARD].tag) && holder->kind == CAEX_FILE && !attrs)
		return CAEX_STANDARD;
	if (xml_is(node, caex_rules[CAEX_SOURCE_OBJECT].tag) && xml_attr(node, "OriginID") &&
	    attrs == (xml_attr(node, "SourceObjID") ? 2 : 1))
		return CAEX_SOURCE_OBJECT;
	return CAEX_FOREIGN;
}

static void take_field_back(struct xml_node *field)
{
	struct xml_node *wrapper = field->parent;

	field->kind = field->first ? CAEX_FOREIGN : kind_in_3(field, wrapper->parent);
	if (!field->kind)
		return;
	convert_move(field, wrapper->parent);
	convert_drop_if_bare(wrapper, 0);
}

/* The version of AutomationML itself has a form in 2.15, which the header's conversion gives it. */
static bool names_automationml(const struct xml_node *node)
{
	SCOPED_STRING text = text_trimmed(node->text);

	return node->kind == CAEX_STANDARD && text_starts_with(text, "AutomationML") &&
	       !convert_has_comment(node);
}

void convert_asides(struct conversion *conversion)
{
	bool is_up = conversion->version == CAEX_3;
	SCOPED(list) nodes = { 0 };

	convert_collect(conversion, CAEX_BIT(CAEX_ADDITIONAL) | (is_up ? VALUES : ONLY_IN_3),
			&nodes);
	list_each (struct xml_node, node, &nodes) {
		if (node->kind == CAEX_ADDITIONAL) {
			if (wrapped(node))
				(is_up ? take_field_back : take_value_back)(node->first);
		} else if (is_up && !is_string(node)) {
			make_string(conversion, node);
		} else if (!is_up && !names_automationml(node)) {
			convert_set_aside(node);
		}
	}
}
