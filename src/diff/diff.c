#include "amlfs/base/progress.h"
#include "differ.h"

void differ_add(struct differ *differ, struct change change)
{
	struct change *kept = arena_alloc(differ->arena, sizeof(*kept));

	*kept = change;
	list_add(&differ->diff->changes, kept);
}

struct change differ_change_of(struct differ *differ, const struct pair *pair,
			       enum change_type type)
{
	const char *id = caex_id(pair->new);

	return (struct change){ .type = type,
				.path = describe_path(differ->arena, differ->new, pair->new),
				.old_path = describe_path(differ->arena, differ->old, pair->old),
				.object = caex_rules[pair->new->kind].noun,
				.id = id ? arena_string(differ->arena, id) : NULL };
}

/* What is in a directory comes straight after it, and the header comes first. */
static int path_weight(char byte)
{
	return byte == '/' ? 1 : byte ? (unsigned char)byte + 1 : 0;
}

static int by_path(const void *a, const void *b)
{
	const struct change *first = a, *second = b;
	const char *x = first->path + text_equal(first->path, ".");
	const char *y = second->path + text_equal(second->path, ".");

	while (*x && *x == *y)
		x++, y++;
	return *x != *y ? path_weight(*x) - path_weight(*y) : (int)first->type - (int)second->type;
}

int diff_trees(struct diff *diff, struct tree *old, struct tree *new, struct diag *why)
{
	SHOW_PROGRESS("comparing", NULL);
	struct differ differ = { .diff = diff, .arena = &diff->arena, .old = old, .new = new };
	bool is_plant = old->project->root->version;

	if (is_plant != (new->project->root->version != 0))
		return diag_fail(why, EINVAL,
				 "cannot compare a CAEX document with a logic document");

	int err = diff_files(&differ, why);

	if (is_plant) {
		matching_run(&differ.matching, old->project, new->project, true);
		diff_objects(&differ);
	}
	matching_release(&differ.matching);
	map_release(&differ.renewed_ids);
	map_release(&differ.file_partners);
	map_release(&differ.devices);
	list_sort(&diff->changes, by_path);
	return err;
}

void diff_release(struct diff *diff)
{
	list_release(&diff->changes);
	arena_release(&diff->arena);
	*diff = (struct diff){ 0 };
}
