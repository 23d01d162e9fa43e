/* Typed values in the spelling of another language: True, and -0,5. */
#include <ctype.h>
#include <strings.h>

#include "amlfs/check/check.h"
#include "amlfs/xml/datatype.h"
#include "menders.h"

#define DIGITS "0123456789"

enum {
	GROUP_SIZE = 3
};

static bool is_truth(const char *text)
{
	SCOPED_STRING word = text_trimmed(text);

	return strcasecmp(word, "true") == 0 || strcasecmp(word, "false") == 0;
}

/* 1,500 is one and a half to some, and fifteen hundred to others. */
static bool may_group_thousands(const char *text, const char *comma)
{
	const char *first = text + strcspn(text, DIGITS);

	return first < comma && comma - first <= GROUP_SIZE && *first != '0' &&
	       strspn(comma + 1, DIGITS) == GROUP_SIZE;
}

/* To be freed. It is the same text if there is no other that it must mean. */
static char *respelled(const struct datatype *type, const char *text)
{
	char *right = xstrdup(text), *comma = strchr(right, ',');

	if (type == datatype_find("xs:boolean") && is_truth(text))
		for (char *letter = right; *letter; letter++)
			*letter = (char)tolower((unsigned char)*letter);
	if (datatype_is_numeric(type) && comma && isdigit((unsigned char)comma[1]) &&
	    !may_group_thousands(right, comma))
		*comma = '.';
	return right;
}

static void mend_text(struct mending *mending, const struct datatype *type, struct xml_node *holder,
		      const char *what)
{
	if (!holder || holder->first || datatype_accepts(type, holder->text))
		return;

	SCOPED_STRING right = respelled(type, holder->text);

	if (!datatype_accepts(type, right))
		return;
	mending_tell(mending, "%s'%s' becomes '%s'", what, holder->text, right);
	edit_set_text(holder, right);
}

void mend_value(struct mending *mending, struct xml_node *attribute)
{
	const struct datatype *type = datatype_find(check_value_type(attribute));

	mend_text(mending, type, caex_child(attribute, CAEX_VALUE), "");
	mend_text(mending, type, caex_child(attribute, CAEX_DEFAULT_VALUE), "the default ");
	caex_each (constraint, attribute, CAEX_CONSTRAINT)
		xml_each_child (scale, constraint)
			if (scale->kind == CAEX_ORDINAL || scale->kind == CAEX_NOMINAL)
				xml_each_child (bound, scale)
					mend_text(mending, type, bound, "the bound ");
}
