/* Links: their ends, and what the interfaces there allow. */
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "topics.h"

/* In CAEX 2.15 a Port is an element, which says these things, or has its role say them. */
static const struct xml_node *port_of(const struct xml_node *interface)
{
	const struct xml_node *owner = interface->parent;

	return owner && owner->kind == CAEX_ELEMENT && inherit_is_a(interface, "PortConnector")
		       ? owner
		       : NULL;
}

static const struct xml_node *holder_of(const struct xml_node *interface, const char *name)
{
	if (inherit_member(interface, CAEX_ATTRIBUTE, name))
		return interface;

	const struct xml_node *port = port_of(interface);

	return !port || inherit_member(port, CAEX_ATTRIBUTE, name) ? port
								   : caex_child(port, CAEX_ROLE);
}

static const char *value_at(const struct xml_node *interface, const char *name)
{
	return inherit_value(holder_of(interface, name), name);
}

const char *cardinality_bound(const struct xml_node *cardinality, const char *name)
{
	SCOPED(list) definitions = { 0 };

	if (cardinality)
		inherit_definitions(cardinality, &definitions);
	list_each (const struct xml_node, definition, &definitions)
		if (caex_named_child(definition, CAEX_ATTRIBUTE, name))
			return inherit_value(definition, name);
	return NULL;
}

/* A variable's or a datagram's Direction is as the controller sees it, so both ends agree. */
static bool directions_oppose(const struct xml_node *interface)
{
	return !inherit_is_a(interface, "ExternalDataConnector") &&
	       !inherit_is_a(interface, "DatagrammObject");
}

static void check_ends_fit(struct checker *checker, const struct xml_node *link,
			   const struct xml_node *a, const struct xml_node *b)
{
	const char *direction = value_at(a, "Direction"), *category = value_at(a, "Category");
	const char *other_category = category ? value_at(b, "Category") : NULL;

	if ((text_equal(direction, "In") || text_equal(direction, "Out")) &&
	    text_equal(direction, value_at(b, "Direction")) && directions_oppose(a) &&
	    directions_oppose(b))
		report(checker, RULE_LINK_DIRECTION, link, "both ends have the Direction '%s'",
		       direction)
			->awaits = true;
	if (other_category && !text_equal(category, other_category))
		report(checker, RULE_LINK_CATEGORY, link,
		       "the ends differ in Category: '%s' and '%s'", category, other_category)
			->awaits = true;
}

/* Append what an end that finds no interface does lead to, if anything. */
static void add_near_miss(struct buffer *out, const struct xml_node *link, const char *text)
{
	const struct xml_node *object = index_find_id(document_of(link), text, 0);
	SCOPED(list) readings = { 0 };

	if (object) {
		buffer_printf(out, "; that is the ID of the %s '%s'", caex_rules[object->kind].noun,
			      caex_name(object));
		return;
	}
	link_end_readings(text, &readings);
	list_each (const char, id, &readings)
		if (!object)
			object = index_find_id(document_of(link), id, 0);
	list_free_items(&readings);
	if (object)
		buffer_printf(out, "; the %s '%s' has none of that name",
			      caex_rules[object->kind].noun, caex_name(object));
}

/* One interface that is gone, or that has a double, is one cause for all its links. */
static void report_end(struct checker *checker, const struct xml_node *link, unsigned slot,
		       bool is_ambiguous)
{
	const char *text = reference_text(link, slot);
	SCOPED_STRING cause = xasprintf("%p %s", (const void *)document_of(link), text);
	SCOPED(buffer) detail = { 0 };

	/* An edit would seem to add a fault if it changed what the message says of other nodes. */
	if (!is_ambiguous || checker->is_surveying)
		buffer_printf(&detail, ": '%s'", text);
	if (!is_ambiguous && checker->is_surveying)
		add_near_miss(&detail, link, text);

	struct finding *finding =
		report_cause(checker, RULE_LINK_RESOLVES, link, cause, "end %c %s%s", "ab"[slot],
			     is_ambiguous ? "fits more than one interface" : "finds no interface",
			     buffer_string(&detail));

	if (!is_ambiguous)
		mark_awaiting(finding);
}

void check_link(struct checker *checker, const struct xml_node *link)
{
	const struct xml_node *ends[2];

	for (unsigned slot = SLOT_A; slot <= SLOT_B; slot++) {
		struct resolution found = reference_resolve(link, slot);
		const char *text = reference_text(link, slot);

		ends[slot] = found.target;
		if (!*text && checker->mode == CHECK_PARTIAL)
			continue;
		/* The absent document is the finding. */
		if (found.state == REFERENCE_NO_DOCUMENT && checker->mode == CHECK_ALL)
			continue;
		if (!*text)
			report(checker, RULE_LINK_RESOLVES, link, "end %c is not given",
			       "ab"[slot]);
		else if (!found.target || found.is_ambiguous)
			report_end(checker, link, slot, found.target);
	}
	if (ends[SLOT_A] && ends[SLOT_B])
		check_ends_fit(checker, link, ends[SLOT_A], ends[SLOT_B]);
}

/* 0 if there is no limit. */
static unsigned long most_links(const struct xml_node *interface)
{
	const struct xml_node *cardinality =
		inherit_member(holder_of(interface, "Cardinality"), CAEX_ATTRIBUTE, "Cardinality");

	return strtoul(text_or(cardinality_bound(cardinality, "MaxOccur"), "0"), NULL, 10);
}

void check_link_count(struct checker *checker, const struct xml_node *interface)
{
	SCOPED(references) links = { 0 };

	/* Each new link on a bus would count all the others. */
	if (checker->mode != CHECK_ALL && !most_links(interface))
		return;
	/* One link is never too many, and this spares most interfaces a look at their classes. */
	links_of(interface, &links);

	unsigned long most = links.count < 2 ? 0 : most_links(interface);

	if (most && links.count > most)
		report(checker, RULE_LINK_COUNT, interface,
		       "%zu links end on '%s', but its Cardinality allows %lu", links.count,
		       caex_name(interface), most)
			->awaits = true;
}
