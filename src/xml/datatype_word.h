/*
 * The XML Schema types that are only a matter of spelling: names, language tags
 * and binary data.
 *
 * Each function steps over one such word at the start of `text` and returns
 * where it ends, or NULL if there is none. What follows is the caller's to judge.
 */
#ifndef AMLFS_XML_DATATYPE_WORD_H
#define AMLFS_XML_DATATYPE_WORD_H

const char *word_name(const char *text);
const char *word_ncname(const char *text);
/* The prefix need not be declared: a value is judged apart from its place. */
const char *word_qname(const char *text);
const char *word_nmtoken(const char *text);
const char *word_language(const char *text);
const char *word_hex(const char *text);
/* White space may stand anywhere in it. */
const char *word_base64(const char *text);

#endif
