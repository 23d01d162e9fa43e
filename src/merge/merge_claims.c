#include "merge_claims.h"

#include "amlfs/base/filepath.h"
#include "amlfs/store/part_name.h"

/* Cut the last component off. False if it is the only one. */
static bool shorten(char *path)
{
	char *slash = strrchr(path, '/');

	if (slash)
		*slash = '\0';
	return slash;
}

void claims_add(struct claims *claims, const char *path)
{
	SCOPED_STRING folded = filepath_folded(path);

	do
		if (!map_get(&claims->by_folded, folded))
			map_put(&claims->by_folded, arena_string(&claims->arena, folded), path);
	while (shorten(folded));
}

const char *claims_rival(const struct claims *claims, const char *path)
{
	SCOPED_STRING folded = filepath_folded(path);

	do {
		const char *other = map_get(&claims->by_folded, folded);

		if (other && part_name_clash(path, false, other))
			return other;
	} while (shorten(folded));
	return NULL;
}

void claims_release(struct claims *claims)
{
	map_release(&claims->by_folded);
	arena_release(&claims->arena);
}
