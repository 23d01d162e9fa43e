#include "amlfs/shell/versions.h"

#include <pthread.h>

struct opening {
	const char *path;
	const struct store_options *options;
	struct tree **tree;
	pthread_t thread;
	bool has_thread;
};

static void *open_one(void *context)
{
	struct opening *opening = context;

	*opening->tree = input_open(opening->path, opening->options);
	return NULL;
}

bool versions_open(struct versions *versions, const struct store_options *options)
{
	struct opening openings[VERSION_LIMIT];
	bool are_open = true;

	for (size_t i = 0; i < VERSION_LIMIT; i++) {
		struct opening *opening = &openings[i];

		*opening = (struct opening){ .path = versions->paths[i],
					     .options = options,
					     .tree = &versions->trees[i] };
		opening->has_thread = opening->path && pthread_create(&opening->thread, NULL,
								      open_one, opening) == 0;
	}
	for (size_t i = 0; i < VERSION_LIMIT; i++) {
		if (openings[i].has_thread)
			pthread_join(openings[i].thread, NULL);
		else if (openings[i].path)
			open_one(&openings[i]);
		are_open = are_open && (versions->trees[i] || !versions->paths[i]);
	}
	return are_open;
}

bool version_is_readable(const char *path)
{
	struct tree *tree;
	struct diag why;

	if (input_try_open(path, &(struct store_options){ .standalone = true }, &tree, &why))
		return false;
	tree_free(tree);
	return true;
}

void versions_release(struct versions *versions)
{
	for (size_t i = 0; i < VERSION_LIMIT; i++)
		tree_free(versions->trees[i]);
}
