#include "amlfs/shell/revision.h"

#include <sys/stat.h>

#include "amlfs/base/arena.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/map.h"
#include "amlfs/base/text.h"
#include "amlfs/shell/git.h"
#include "amlfs/shell/lfs.h"

enum {
	MODE_SUBMODULE = 0160000
};

struct item {
	const char *path;
	mode_t type; /* MODE_SUBMODULE until its files have been listed */
	const char *object;
	const char *git_dir; /* of the submodule that holds it, or NULL */
	bool is_fetched;
	struct buffer content;
	const char *fault; /* why it could not be fetched, or NULL */
};

struct revision {
	struct overlay overlay; /* first, so that it leads to its revision */
	struct arena arena;
	struct map items;     /* by path */
	struct map namesakes; /* the same, by namesake_key() */
};

/* The colon before the path. Those in "main@{10:30}" and ":2" do not count. */
static const char *find_separator(const char *operand)
{
	int depth = 0;

	if (operand[0] == ':' && operand[1] >= '0' && operand[1] <= '3' && operand[2] == ':')
		return operand + 2;
	for (const char *at = operand; *at; at++) {
		depth += (*at == '{') - (*at == '}' && depth);
		if (*at == ':' && !depth)
			return at;
	}
	return NULL;
}

bool is_revision_operand(const char *operand)
{
	struct stat status;

	return !strchr("/.-", *operand) && find_separator(operand) &&
	       lstat(operand, &status) != 0 && errno == ENOENT;
}

static char *namesake_key(const char *path)
{
	SCOPED_STRING name = filepath_folded(text_after_last(path, '/'));

	return xasprintf("%.*s%s", (int)filepath_folder_length(path), path, name);
}

static void add_item(struct revision *revision, struct item like)
{
	struct item *item = arena_alloc(&revision->arena, sizeof(*item));
	SCOPED_STRING key = namesake_key(like.path);
	const struct item *rival = map_get(&revision->namesakes, key);

	*item = like;
	map_put(&revision->items, item->path, item);
	if (!rival || strcmp(item->path, rival->path) < 0)
		map_put(&revision->namesakes, arena_string(&revision->arena, key), item);
}

static void add_folders_above(struct revision *revision, const char *path)
{
	SCOPED_STRING folder = xstrdup(path);

	for (char *slash; (slash = strrchr(folder, '/'));) {
		*slash = '\0';
		if (map_get(&revision->items, folder))
			return;
		add_item(revision, (struct item){ .path = arena_string(&revision->arena, folder),
						  .type = S_IFDIR });
	}
}

/* A line is "MODE TYPE OBJECT\tPATH" for a tree, and "MODE OBJECT STAGE\tPATH" for the index. */
static void add_line(struct revision *revision, char *line, const char *stage, const char *prefix,
		     const char *git_dir)
{
	const char *mode = strsep(&line, " "), *second = strsep(&line, " ");
	const char *third = strsep(&line, "\t");

	/* A file without a conflict is the same at every stage. */
	if (!line || (stage && !text_equal(third, "0") && !text_equal(third, stage)))
		return;

	struct item item = { .path = arena_printf(&revision->arena, "%s%s", prefix, line),
			     .type = (mode_t)strtoul(mode, NULL, 8) & S_IFMT,
			     .object = arena_string(&revision->arena, stage ? second : third),
			     .git_dir = git_dir };

	add_folders_above(revision, item.path);
	add_item(revision, item);
}

static void add_listing(struct revision *revision, struct buffer *listing, const char *stage,
			const char *prefix, const char *git_dir)
{
	for (size_t at = 0, length; at < listing->size; at += length + 1) {
		length = strlen(listing->data + at);
		add_line(revision, listing->data + at, stage, prefix, git_dir);
	}
}

static int add_tree(struct revision *revision, const char *git_dir, const char *name,
		    const char *prefix, struct diag *why)
{
	SCOPED(buffer) listing = { 0 };
	int err = git_exchange(git_dir, WORDS("ls-tree", "-r", "-z", "--full-tree", name), NULL,
			       &listing, why);

	add_listing(revision, &listing, NULL, prefix, git_dir);
	return err;
}

static int add_index(struct revision *revision, const char *stage, struct diag *why)
{
	SCOPED(buffer) listing = { 0 };
	int err = git_exchange(NULL,
			       WORDS(GIT_WITHOUT_MONITOR, "--no-literal-pathspecs", "ls-files",
				     "-s", "-z", "--full-name", ":/"),
			       NULL, &listing, why);

	add_listing(revision, &listing, stage, "", NULL);
	return err;
}

/* Its repository is in its folder if it is checked out, and else may be kept by ours. */
static void enter_submodule(struct revision *revision, struct item *item)
{
	SCOPED_STRING prefix = xasprintf("%s/", item->path);
	SCOPED_STRING module = xasprintf("modules/%s", item->path);
	SCOPED(buffer) kept = { 0 };
	struct arena *arena = &revision->arena;
	struct diag why;

	item->type = S_IFDIR;
	if (!add_tree(revision, arena_printf(arena, "%s/%s.git", revision->overlay.top, prefix),
		      item->object, prefix, &why))
		return;
	if (git_run(WORDS("rev-parse", "--git-path", module), &kept, &why) ||
	    add_tree(revision, arena_string(arena, kept.data), item->object, prefix, &why))
		diag_print(
			"warning: %s%s: the submodule's commit %s is not here; 'git submodule update --init' fetches it",
			revision->overlay.label_prefix, item->path, item->object);
}

static mode_t type_of(struct overlay *overlay, const char *path)
{
	struct revision *revision = (struct revision *)overlay;
	struct item *item = map_get(&revision->items, path);

	if (item && item->type == MODE_SUBMODULE)
		enter_submodule(revision, item);
	return item ? item->type : 0;
}

static const char *namesake_of(struct overlay *overlay, const char *path)
{
	SCOPED_STRING key = namesake_key(path);
	const struct item *item = map_get(&((struct revision *)overlay)->namesakes, key);

	return item ? text_after_last(item->path, '/') : NULL;
}

static void fetch(struct revision *revision, struct item *item)
{
	struct diag why;

	item->is_fetched = true;
	if (git_exchange(item->git_dir, WORDS("cat-file", "blob", item->object), NULL,
			 &item->content, &why) ||
	    (lfs_is_pointer(&item->content) && lfs_smudge(item->git_dir, &item->content, &why)))
		item->fault = arena_string(&revision->arena, why.text);
}

static const struct buffer *content_of(struct overlay *overlay, const char *path, struct diag *why)
{
	struct revision *revision = (struct revision *)overlay;
	struct item *item = map_get(&revision->items, path);

	if (!item || !item->object) {
		diag_fail(why, ENOENT, "%s", strerror(ENOENT));
		return NULL;
	}
	if (!item->is_fetched)
		fetch(revision, item);
	if (item->fault)
		diag_fail(why, EIO, "%s", item->fault);
	return item->fault ? NULL : &item->content;
}

static void destroy(struct overlay *overlay)
{
	struct revision *revision = (struct revision *)overlay;

	map_each (slot, &revision->items)
		buffer_release(&((struct item *)slot->value)->content);
	map_release(&revision->items);
	map_release(&revision->namesakes);
	arena_release(&revision->arena);
	free(overlay->top);
	free(overlay->given);
	free(overlay->label_prefix);
	free(revision);
}

/* As in git, a path starts at the top of the repository unless it begins with "./" or "../". */
static int locate(struct overlay *overlay, const char *path, struct diag *why)
{
	bool is_from_here = strncmp(path, "./", 2) == 0 || strncmp(path, "../", 3) == 0;
	SCOPED(buffer) top = { 0 };
	SCOPED(buffer) here = { 0 };

	if ((git_run(WORDS("rev-parse", "--show-toplevel"), &top, why) &&
	     git_run(WORDS("rev-parse", "--absolute-git-dir"), &top, why)) ||
	    (is_from_here && git_run(WORDS("rev-parse", "--show-prefix"), &here, why)))
		return -why->code;
	overlay->top = buffer_detach(&top);
	overlay->given = xasprintf("%s%s", buffer_string(&here), path);
	return 0;
}

int revision_open(const char *operand, struct overlay **opened, struct diag *why)
{
	const char *path = find_separator(operand) + 1;
	SCOPED_STRING name = xstrndup(operand, (size_t)(path - 1 - operand));
	const char *stage = *name == ':' ? name + 1 : *name ? NULL : "0";
	struct revision *revision = xcalloc(1, sizeof(*revision));

	revision->overlay = (struct overlay){ .label_prefix = xasprintf("%s:", name),
					      .users = 1,
					      .type_of = type_of,
					      .namesake_of = namesake_of,
					      .content_of = content_of,
					      .destroy = destroy };
	*opened = &revision->overlay;
	if (!locate(*opened, path, why) &&
	    !(stage ? add_index(revision, stage, why) : add_tree(revision, NULL, name, "", why)))
		return 0;
	destroy(*opened);
	*opened = NULL;
	return diag_prefix(why, "%s: %s, and git cannot read it as REV:PATH: ", operand,
			   strerror(ENOENT));
}
