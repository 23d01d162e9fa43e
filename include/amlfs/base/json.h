/* JSON output through json-c, valid whatever bytes a name or message holds. */
#ifndef AMLFS_BASE_JSON_H
#define AMLFS_BASE_JSON_H

#include <json-c/json.h>

#include "amlfs/base/buffer.h"

/* Add a member to `object`. Text has U+FFFD for each byte that is not UTF-8; NULL gives null. */
void json_put_text(struct json_object *object, const char *key, const char *text);
void json_put_count(struct json_object *object, const char *key, size_t count);

/* Append `value`, indented and with a final newline, and free it. No control is left raw. */
void json_finish(struct buffer *out, struct json_object *value);

#endif
