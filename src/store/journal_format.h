/* The bytes of a journal. Reading them is journal_parse(). */
#ifndef AMLFS_STORE_JOURNAL_FORMAT_H
#define AMLFS_STORE_JOURNAL_FORMAT_H

#include "amlfs/store/journal.h"

/* Version 1, or version 2 for a journal that tells of files. Both have one length. */
void journal_format_header(struct buffer *out, bool has_files);
/* Append `record` in its frame. `chain` is what the call before returned, or 0 for the first. */
uint64_t journal_format_record(struct buffer *out, uint64_t chain, const struct buffer *record);

#endif
