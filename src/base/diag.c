#include "amlfs/base/diag.h"

#include <stdio.h>

#include "amlfs/base/progress.h"
#include "amlfs/base/text.h"

static int store(struct diag *why, const struct buffer *text)
{
	size_t length = utf8_prefix(buffer_string(text), sizeof(why->text) - 1);

	memcpy(why->text, buffer_string(text), length);
	why->text[length] = '\0';
	return -why->code;
}

int diag_fail(struct diag *why, int code, const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	why->code = code;
	why->rule = NULL;
	why->awaits = false;
	why->culprit = NULL;
	return store(why, &text);
}

int diag_errno(struct diag *why, const char *format, ...)
{
	int code = errno ? errno : EIO;
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	return diag_fail(why, code, "%s: %s", buffer_string(&text), strerror(code));
}

int diag_prefix(struct diag *why, const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	buffer_puts(&text, why->text);
	return store(why, &text);
}

void diag_print(const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) safe = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	text_add_printable(&safe, buffer_string(&text));
	progress_wipe();
	fprintf(stderr, "amlfs: %s\n", buffer_string(&safe));
}

int refuse(struct diag *why, int code, const char *rule, const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	diag_fail(why, code, "%s", text.data);
	why->rule = rule;
	return -code;
}
