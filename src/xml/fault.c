#include "fault.h"

#include "amlfs/base/alloc.h"
#include "amlfs/base/text.h"

static const char *cause_of(int code)
{
	switch (code) {
	case XML_ERR_DOCUMENT_EMPTY:
		return FAULT_NOT_XML;
	case XML_ERR_DOCUMENT_END:
		return "something follows the end of the root element";
	case XML_ERR_ENTITYREF_SEMICOL_MISSING:
	case XML_ERR_ENTITYREF_NO_NAME:
		return "a bare '&'; write it as '&amp;'";
	case XML_ERR_LT_IN_ATTRIBUTE:
		return "a '<' in a value, or a quote is missing; write '<' as '&lt;'";
	case XML_ERR_MISPLACED_CDATA_END:
		return "']]>' in text; write '>' as '&gt;'";
	case XML_ERR_INVALID_CHARREF:
	case XML_ERR_INVALID_DEC_CHARREF:
	case XML_ERR_INVALID_HEX_CHARREF:
		return "a malformed character reference; expected one such as '&#228;'";
	case XML_ERR_ATTRIBUTE_NOT_STARTED:
	case XML_ERR_STRING_NOT_STARTED:
		return "a value lacks its quotes";
	case XML_ERR_SPACE_REQUIRED:
		return "a space is missing in a tag, or a quote is out of place";
	case XML_ERR_GT_REQUIRED:
		return "a tag is malformed; expected '>'";
	case XML_ERR_PI_NOT_STARTED:
	case XML_ERR_PI_NOT_FINISHED:
		return "a malformed processing instruction; expected '<?name ...?>'";
	case XML_ERR_RESERVED_XML_NAME:
		return "'<?xml' may stand only at the very start of the file, in lower case";
	case XML_ERR_CDATA_NOT_FINISHED:
		return "a CDATA section does not end, or has a character that is not legal in XML";
	case XML_ERR_HYPHEN_IN_COMMENT:
		return "'--' cannot stand in a comment";
	default:
		return NULL;
	}
}

/* Many of libxml2's messages begin with the name of the function that gave up. */
static const char *past_function_name(const char *message)
{
	size_t length = strcspn(message, " :");
	const char *rest = message + length + strspn(message + length, " ");

	return text_starts_with(message, "xml") && *rest == ':' ? rest + strspn(rest, ": ")
								: message;
}

static const char *cause_of_missing_name(char previous)
{
	if (previous == '&')
		return cause_of(XML_ERR_ENTITYREF_NO_NAME);
	if (previous == '<')
		return "a '<' that begins no tag; write it as '&lt;'";
	return "a name is missing in a tag, or a quote is out of place";
}

char *fault_describe(const xmlError *error, char previous)
{
	const char *message = text_or(error->message, ""), *name = text_or(error->str1, "");

	switch (error->code) {
	case XML_ERR_NAME_REQUIRED:
		return xstrdup(cause_of_missing_name(previous));
	case XML_ERR_INVALID_CHAR:
		return error->int1 ? xasprintf("not legal in XML: character U+%04X",
					       (unsigned)error->int1)
				   : xstrdup("a character is not legal in XML");
	case XML_ERR_ATTRIBUTE_REDEFINED:
		return xasprintf("a tag has '%s%s%s' twice", name, error->str2 ? ":" : "",
				 text_or(error->str2, ""));
	case XML_ERR_ATTRIBUTE_WITHOUT_VALUE:
		return xasprintf("'%s' in a tag lacks '=' and a value", name);
	case XML_ERR_UNDECLARED_ENTITY:
	case XML_WAR_UNDECLARED_ENTITY:
		return xasprintf("unknown entity '&%s;'; write the character itself", name);
	default:
		return cause_of(error->code)
			       ? xstrdup(cause_of(error->code))
			       : xasprintf("not well-formed: %s", past_function_name(message));
	}
}
