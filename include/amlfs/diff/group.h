/* Bringing the items of two lists together by a key, in linear time. */
#ifndef AMLFS_DIFF_GROUP_H
#define AMLFS_DIFF_GROUP_H

#include "amlfs/base/list.h"

/* The items of two versions. A zeroed pair of lists is empty. */
struct sides {
	struct list old, new;
};

/* An item with the key 0 takes no part. */
typedef uint64_t group_key(void *context, const void *item);
typedef void group_found(void *context, const struct sides *group);

/*
 * Call `found` for each key that both sides have, in the order of the new side. All keys are
 * taken before the first call.
 */
void sides_group(const struct sides *sides, group_key *key, group_found *found, void *context);

static inline bool sides_are_single(const struct sides *sides)
{
	return sides->old.count == 1 && sides->new.count == 1;
}

void sides_release(struct sides *sides);

#endif
