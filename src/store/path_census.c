#include "path_census.h"

#include "amlfs/base/filepath.h"
#include "amlfs/base/text.h"

static uint64_t folded_hash(const char *path, size_t length)
{
	SCOPED_STRING start = xstrndup(path, length);
	SCOPED_STRING folded = filepath_folded(start);

	return hash_string(folded);
}

static int count_at(const struct map *counts, uint64_t key)
{
	const int *count = map_get_number(counts, key);

	return count ? *count : 0;
}

static void add(struct path_census *census, struct map *counts, uint64_t key, int change)
{
	int *count = map_get_number(counts, key);

	if (!count) {
		count = arena_alloc(&census->arena, sizeof(*count));
		map_put_number(counts, key, count);
	}
	*count += change;
}

void path_census_count(struct path_census *census, const char *path, int change)
{
	for (size_t end = 0;; end++) {
		end += strcspn(path + end, "/");
		add(census, path[end] ? &census->folders : &census->files, hash_bytes(path, end),
		    change);
		add(census, &census->folded, folded_hash(path, end), change);
		if (!path[end])
			return;
	}
}

bool path_census_clashes(const struct path_census *census, const char *path, bool is_folder)
{
	for (size_t end = 0;; end++) {
		end += strcspn(path + end, "/");

		const struct map *alike =
			path[end] || is_folder ? &census->folders : &census->files;

		if (count_at(&census->folded, folded_hash(path, end)) !=
		    count_at(alike, hash_bytes(path, end)))
			return true;
		if (!path[end])
			return false;
	}
}

void path_census_release(struct path_census *census)
{
	map_release(&census->files);
	map_release(&census->folders);
	map_release(&census->folded);
	arena_release(&census->arena);
}
