#include "amlfs/shell/lfs.h"

#include "amlfs/base/text.h"
#include "amlfs/shell/git.h"

bool lfs_is_pointer(const struct buffer *bytes)
{
	static const char start[] = "version https://git-lfs.github.com/spec/v1";
	const char *text = buffer_string(bytes);

	return bytes->size <= LFS_POINTER_LIMIT && strncmp(text, start, strlen(start)) == 0 &&
	       strstr(text, "\noid sha256:");
}

static int filter(const char *git_dir, const char *action, struct buffer *bytes, struct diag *why)
{
	struct buffer filtered = { 0 };
	int err = git_exchange(git_dir, WORDS("lfs", action), bytes, &filtered, why);

	buffer_release(bytes);
	*bytes = filtered;
	return err;
}

int lfs_smudge(const char *git_dir, struct buffer *bytes, struct diag *why)
{
	if (filter(git_dir, "smudge", bytes, why))
		return diag_prefix(why, "Git LFS cannot supply the file: ");
	if (lfs_is_pointer(bytes))
		return diag_fail(why, EIO, "Git LFS has not fetched the file; run 'git lfs fetch'");
	return 0;
}

int lfs_clean(struct buffer *bytes, struct diag *why)
{
	if (filter(NULL, "clean", bytes, why))
		return diag_prefix(why, "Git LFS cannot store the file: ");
	return 0;
}
