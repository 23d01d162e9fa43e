/* CAEX 2.15 nests no interfaces. They go beside their holder, so that their links last. */
#include "convert_steps.h"

static void flatten(struct conversion *conversion, struct xml_node *outer)
{
	struct xml_node *before = outer->next;

	for (struct xml_node *inner = caex_child(outer, CAEX_INTERFACE), *next; inner;
	     inner = next) {
		SCOPED_STRING name = xasprintf("%s.%s", caex_name(outer), caex_name(inner));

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

	/* In document order, each has moved out before those in it do. */
	convert_collect(conversion, CAEX_BIT(CAEX_INTERFACE), &interfaces);
	list_each (struct xml_node, interface, &interfaces) {
		if (interface->parent->kind == CAEX_INTERFACE_CLASS) {
			convert_note(conversion, NOTE_LOSS, interface,
				     "the interface '%s' in an interface class",
				     caex_name(interface));
			edit_detach(interface);
		} else if (xml_document(interface)) {
			flatten(conversion, interface);
		}
	}
}
