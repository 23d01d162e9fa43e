/* Finding the references to files that read differently only because a file has moved. */
#include "amlfs/caex/file_reference.h"
#include "amlfs/store/uri.h"
#include "differ.h"

static bool is_same_file(struct differ *differ, const struct part *old, const struct part *new)
{
	const struct document *before = old->user, *after = new->user;

	if (before && before->version && after && after->version)
		return matching_partner(&differ->matching, before->xml->root) == after->xml->root;
	return map_get_pointer(&differ->file_partners, old) == new;
}

static bool have_same_fragment(const char *old, const char *new)
{
	SCOPED(uri) before;
	SCOPED(uri) after;

	uri_parse(&before, old);
	uri_parse(&after, new);
	return text_equal(before.fragment, after.fragment);
}

static bool has_same_way(const struct file_reference *old, const struct file_reference *new)
{
	SCOPED(buffer) before = { 0 };
	SCOPED(buffer) after = { 0 };

	uri_add_relative(&before, old->from->part->path, old->target->path);
	uri_add_relative(&after, new->from->part->path, new->target->path);
	return buffer_equals(&before, &after) && text_equal(old->target->path, new->target->path);
}

bool differ_has_followed_file(struct differ *differ, const struct pair *pair)
{
	struct file_reference old = file_reference_at(pair->old),
			      new = file_reference_at(pair->new);

	return old.target && new.target &&is_same_file(differ, old.target, new.target) &&
	       !has_same_way(&old, &new) && have_same_fragment(old.text, new.text);
}
