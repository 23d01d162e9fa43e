#include "amlfs/xml/sax.h"

#include <pthread.h>

xmlParserCtxtPtr sax_open(xmlSAXHandler *events, void *user, xmlInputReadCallback feed,
			  void *feeder)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	/* Documents may be parsed in several threads, and libxml2 must be set up by one. */
	pthread_once(&once, xmlInitParser);

	xmlParserCtxtPtr parser =
		xmlCreateIOParserCtxt(events, user, feed, NULL, feeder, XML_CHAR_ENCODING_NONE);

	/* NOENT decodes "&amp;" in attributes; xml_parse() sees to it that no others exist. */
	if (parser)
		xmlCtxtUseOptions(parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_HUGE |
						  XML_PARSE_IGNORE_ENC);
	return parser;
}

/* For a DOCTYPE, libxml2 may have begun a document of its own. */
void sax_close(xmlParserCtxtPtr parser)
{
	if (!parser)
		return;
#if LIBXML_VERSION >= 21400
	xmlFreeDoc(xmlCtxtGetDocument(parser));
#else
	xmlFreeDoc(parser->myDoc);
#endif
	xmlFreeParserCtxt(parser);
}

size_t sax_position(xmlParserCtxtPtr parser)
{
#if LIBXML_VERSION >= 21500
	unsigned long position = 0;

	xmlCtxtGetInputPosition(parser, 0, NULL, NULL, NULL, &position);
	return position;
#else
	const xmlParserInput *input = parser->input;

	return input->consumed + (size_t)(input->cur - input->base);
#endif
}

/* From 2.15 on, libxml2 has no code for the network. */
void sax_forbid_network(void)
{
#if LIBXML_VERSION < 21500
	xmlSetExternalEntityLoader(xmlNoNetExternalEntityLoader);
#endif
}
