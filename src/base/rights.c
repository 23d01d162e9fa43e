#include "amlfs/base/rights.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>

#include "amlfs/base/file.h"
#include "amlfs/base/text.h"

#define NO_ID ((uint32_t)ACL_UNDEFINED_ID)

enum {
	ALL_RIGHTS = ACL_READ | ACL_WRITE | ACL_EXECUTE,
	MOST_STORED = XATTR_SIZE_MAX / sizeof(struct posix_acl_xattr_entry),
	MOST_ADDED = 4
};

/* An ACL as the kernel stores it, little-endian, and the number of its entries. */
struct acl {
	struct posix_acl_xattr_header header;
	struct posix_acl_xattr_entry entries[MOST_STORED + MOST_ADDED];
	size_t count;
};

/* The entries are sorted by tag, and then by ID. */
static size_t place_of(const struct acl *acl, unsigned tag, uint32_t id)
{
	size_t at = 0;

	while (at < acl->count &&
	       (le16toh(acl->entries[at].e_tag) < tag ||
		(le16toh(acl->entries[at].e_tag) == tag && le32toh(acl->entries[at].e_id) < id)))
		at++;
	return at;
}

static bool is_at(const struct acl *acl, size_t at, unsigned tag, uint32_t id)
{
	return at < acl->count && le16toh(acl->entries[at].e_tag) == tag &&
	       le32toh(acl->entries[at].e_id) == id;
}

static unsigned rights_of(const struct acl *acl, unsigned tag, uint32_t id, unsigned otherwise)
{
	size_t at = place_of(acl, tag, id);

	return is_at(acl, at, tag, id) ? le16toh(acl->entries[at].e_perm) : otherwise;
}

static void grant(struct acl *acl, unsigned tag, uint32_t id, unsigned rights)
{
	size_t at = place_of(acl, tag, id);

	if (!is_at(acl, at, tag, id))
		memmove(&acl->entries[at + 1], &acl->entries[at],
			(acl->count++ - at) * sizeof(*acl->entries));
	acl->entries[at] = (struct posix_acl_xattr_entry){ htole16((uint16_t)tag),
							   htole16((uint16_t)rights), htole32(id) };
}

static bool is_masked(const struct posix_acl_xattr_entry *entry)
{
	return le16toh(entry->e_tag) & (ACL_USER | ACL_GROUP_OBJ | ACL_GROUP);
}

/* Take from the entries what `mask` denies them, and return all that they have left. */
static unsigned apply_mask(struct acl *acl, unsigned mask)
{
	unsigned all = 0;

	for (size_t i = 0; i < acl->count; i++) {
		if (!is_masked(&acl->entries[i]))
			continue;
		acl->entries[i].e_perm &= htole16((uint16_t)mask);
		all |= le16toh(acl->entries[i].e_perm);
	}
	return all;
}

/* Returns whether the file has one. If not, it gets the entries that say what `mode` says. */
static bool read_acl(int folder, const char *name, mode_t mode, struct acl *acl)
{
	int from = openat(folder, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	ssize_t size = from < 0 ? -1 : fgetxattr(from, ACL_ATTRIBUTE, acl, XATTR_SIZE_MAX);

	if (from >= 0)
		close(from);
	acl->header.a_version = htole32(POSIX_ACL_XATTR_VERSION);
	acl->count = size > 0 ? ((size_t)size - sizeof(acl->header)) / sizeof(*acl->entries) : 0;
	grant(acl, ACL_USER_OBJ, NO_ID, mode >> 6 & ALL_RIGHTS);
	grant(acl, size > 0 ? ACL_MASK : ACL_GROUP_OBJ, NO_ID, mode >> 3 & ALL_RIGHTS);
	grant(acl, ACL_OTHER, NO_ID, mode & ALL_RIGHTS);
	return size > 0;
}

static int write_acl(int to, const struct acl *acl)
{
	size_t size = sizeof(acl->header) + acl->count * sizeof(*acl->entries);

	return fsetxattr(to, ACL_ATTRIBUTE, acl, size, 0) && file_is_disk_fault(errno) ? -errno : 0;
}

/* The new owner and group get what they had before, and the former ones are named. */
static void hand_over(struct acl *acl, const struct stat *former, const struct stat *present)
{
	apply_mask(acl, rights_of(acl, ACL_MASK, NO_ID, ALL_RIGHTS));

	unsigned owner = rights_of(acl, ACL_USER_OBJ, NO_ID, 0);
	unsigned group = rights_of(acl, ACL_GROUP_OBJ, NO_ID, 0);
	unsigned other = rights_of(acl, ACL_OTHER, NO_ID, 0);

	if (present->st_uid != former->st_uid) {
		grant(acl, ACL_USER, former->st_uid, owner);
		grant(acl, ACL_USER_OBJ, NO_ID, owner | ACL_READ | ACL_WRITE);
	}
	if (present->st_gid != former->st_gid) {
		grant(acl, ACL_GROUP, former->st_gid,
		      group | rights_of(acl, ACL_GROUP, former->st_gid, 0));
		grant(acl, ACL_GROUP_OBJ, NO_ID, rights_of(acl, ACL_GROUP, present->st_gid, other));
	}
	/* The kernel passes over an ACL whose mask is empty. */
	grant(acl, ACL_MASK, NO_ID, apply_mask(acl, ALL_RIGHTS) | ACL_READ);
}

static bool treats_all_alike(mode_t mode)
{
	return (mode & ACCESSPERMS) == (mode & S_IRWXO) * (S_IXUSR | S_IXGRP | S_IXOTH);
}

int rights_copy(int folder, const char *name, const struct stat *like, int to)
{
	struct acl *acl = xmalloc(sizeof(*acl));
	mode_t mode = like->st_mode & ALLPERMS;
	bool has_acl = read_acl(folder, name, mode, acl);
	struct stat made = *like;

	if (fchown(to, like->st_uid, like->st_gid) != 0) {
		mode &= ~(mode_t)(fchown(to, (uid_t)-1, like->st_gid) ? S_ISUID | S_ISGID
								      : S_ISUID);
		fstat(to, &made);
	}
	fremovexattr(to, ACL_ATTRIBUTE); /* inherited from the folder */

	int err = has_acl ? write_acl(to, acl) : 0;

	fchmod(to, mode);
	if (!err && (made.st_uid != like->st_uid || made.st_gid != like->st_gid) &&
	    (has_acl || !treats_all_alike(mode))) {
		hand_over(acl, like, &made);
		err = write_acl(to, acl);
	}
	free(acl);
	return err;
}
