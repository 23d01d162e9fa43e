/* Between a file's encoding and the UTF-8 in which it is held. */
#ifndef AMLFS_XML_ENCODING_H
#define AMLFS_XML_ENCODING_H

#include "amlfs/xml/document.h"

/* The name, to be freed, of the encoding that the bytes mark or declare; NULL for UTF-8. */
char *encoding_detect(const char *bytes, size_t size);
/*
 * Append the bytes as UTF-8, as far as they go. Returns 0, -ENOTSUP for an
 * unknown encoding, or -EILSEQ if it stopped at bytes that the encoding lacks.
 */
int encoding_decode(const char *encoding, const char *bytes, size_t size, struct buffer *out);
/*
 * Append the UTF-8 string `text` in `encoding`. A character that it lacks becomes
 * a reference, for which a CDATA section is interrupted.
 */
void encoding_encode(const char *encoding, const char *text, size_t size, struct buffer *out);

#endif
