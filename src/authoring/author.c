#include "amlfs/authoring/author.h"

#define AUTHOR(name) extern const struct author author_##name;
#include "authors.def"
#undef AUTHOR

static const struct author *const authors[] = {
#define AUTHOR(name) &author_##name,
#include "authors.def"
#undef AUTHOR
	NULL
};

const struct author *author_for(const struct logic_item *owner, const char *group)
{
	const struct author *const *author = authors;

	while (*author && !(*author)->serves(owner, group))
		author++;
	return *author;
}

const struct author *author_of(const struct logic_item *item)
{
	const struct logic_item *parent = item->parent;

	if (!parent)
		return NULL;
	return parent->node ? author_for(parent, NULL) : author_for(parent->parent, parent->name);
}
