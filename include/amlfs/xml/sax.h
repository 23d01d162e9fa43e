/* Streaming UTF-8 through libxml2, by the calls that each of its versions wants. */
#ifndef AMLFS_XML_SAX_H
#define AMLFS_XML_SAX_H

#include <libxml/parser.h>
#include <stddef.h>

/* What an error handler is given. */
#if LIBXML_VERSION >= 21200
typedef const xmlError sax_error;
#else
typedef xmlError sax_error;
#endif

/*
 * A parser for xmlParseDocument(), or NULL. It reads through `feed`, which is given `feeder`,
 * and ignores the declared encoding.
 */
xmlParserCtxtPtr sax_open(xmlSAXHandler *events, void *user, xmlInputReadCallback feed,
			  void *feeder);
void sax_close(xmlParserCtxtPtr parser);

/* How many bytes the parser has consumed. For use in an event or an error handler. */
size_t sax_position(xmlParserCtxtPtr parser);

/* Keep libxml2 from fetching what a schema includes over the network. */
void sax_forbid_network(void);

#endif
