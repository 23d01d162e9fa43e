/* Private to the layer: what stands before the root element. The text need not be well-formed. */
#ifndef AMLFS_XML_PROLOG_H
#define AMLFS_XML_PROLOG_H

#include <stdbool.h>

/* Whether the XML declaration begins at `at`, and not an instruction like <?xml-stylesheet?>. */
bool prolog_is_declaration(const char *at);
/* The encoding that a declaration at the very start of `text` names, to be freed, or NULL. */
char *prolog_encoding(const char *text);
/*
 * Past the instruction, comment or <!DECLARATION> at `at`; NULL if it does not end. A DOCTYPE
 * ends at its '[', and what it holds are items of their own.
 */
const char *prolog_skip_item(const char *at);
/* The '<' of the root element, or NULL if `text` does not get there as XML would. */
const char *prolog_find_root(const char *text);

#endif
