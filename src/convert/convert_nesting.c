/* CAEX 2.15 nests no interfaces. They go beside their holder, so that their links last. */
#include "convert_steps.h"

static uint64_t place_of(const struct xml_node *holder, const char *name)
{
	return hash_mix((uintptr_t)holder, hash_string(name));
}

/* A link end names its interface, so a namesake would spoil the links of both. */
static char *take_name(struct map *places, const struct xml_node *outer,
		       const struct xml_node *inner)
{
	char *name = xasprintf("%s.%s", caex_name(outer), caex_name(inner));

	for (unsigned number = 2; map_get_number(places, place_of(outer->parent, name)); number++) {
		free(name);
		name = xasprintf("%s.%s-%u", caex_name(outer), caex_name(inner), number);
	}
	map_put_number(places, place_of(outer->parent, name), inner);
	return name;
}

static void flatten(struct conversion *conversion, struct xml_node *outer, struct map *places)
{
	struct xml_node *before = outer->next;

	for (struct xml_node *inner = caex_child(outer, CAEX_INTERFACE), *next; inner;
	     inner = next) {
		SCOPED_STRING name = take_name(places, outer, inner);

		next = caex_next(inner);
		convert_note(conversion, NOTE_LOSS, inner,
			     "the nesting of an interface; it moves out as '%s'", name);
		edit_set_attr(inner, "Name", name);
		xml_place(edit_log(outer), inner, outer->parent, before);
		xml_fit_namespaces(edit_log(outer), inner, outer);
	}
}

void convert_nesting(struct conversion *conversion)
{
	SCOPED(list) interfaces = { 0 };
	SCOPED(map) places = { 0 };

	/* In document order, each has moved out before those in it do. */
	convert_collect(conversion, CAEX_BIT(CAEX_INTERFACE), &interfaces);
	list_each (const struct xml_node, interface, &interfaces)
		map_put_number(&places, place_of(interface->parent, caex_name(interface)),
			       interface);
	list_each (struct xml_node, interface, &interfaces) {
		if (interface->parent->kind == CAEX_INTERFACE_CLASS) {
			convert_note(conversion, NOTE_LOSS, interface,
				     "the interface '%s' in an interface class",
				     caex_name(interface));
			edit_detach(interface);
		} else if (xml_document(interface)) {
			flatten(conversion, interface, &places);
		}
	}
}
