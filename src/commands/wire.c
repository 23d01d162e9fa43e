#include "amlfs/commands/wire.h"

#include "amlfs/base/limits.h"

#define REQUEST_WORD "task "

enum {
	SIZE_DIGITS = 12
};

static void add_field(struct buffer *out, const char *bytes, size_t size)
{
	buffer_printf(out, "%zu:", size);
	buffer_add(out, size ? bytes : "", size);
	buffer_putc(out, '\0');
}

static void add_string(struct buffer *out, const char *text)
{
	add_field(out, text, strlen(text));
}

static void add_strings(struct buffer *out, const struct list *strings)
{
	SCOPED(buffer) fields = { 0 };

	list_each (const char, text, strings)
		add_string(&fields, text);
	add_field(out, fields.data, fields.size);
}

static void skip(struct rope_piece *rest, size_t size)
{
	rest->bytes += size;
	rest->size -= size;
}

static bool take_size(struct rope_piece *rest, uint64_t *size)
{
	size_t digits = 0;

	*size = 0;
	while (digits < rest->size && digits < SIZE_DIGITS && text_is_digit(rest->bytes[digits]))
		*size = *size * 10 + (uint64_t)(rest->bytes[digits++] - '0');
	if (!digits || digits == rest->size || rest->bytes[digits] != ':')
		return false;
	skip(rest, digits + 1);
	return true;
}

static bool take_bytes(struct rope_piece *rest, uint64_t size, struct rope_piece *field)
{
	if (size >= rest->size || rest->bytes[size])
		return false;
	*field = (struct rope_piece){ .bytes = rest->bytes, .size = size };
	skip(rest, size + 1);
	return true;
}

static bool take_field(struct rope_piece *rest, struct rope_piece *field)
{
	uint64_t size;

	return take_size(rest, &size) && take_bytes(rest, size, field);
}

static bool take_string(struct rope_piece *rest, const char **text)
{
	struct rope_piece field;

	if (!take_field(rest, &field))
		return false;
	*text = field.bytes;
	return strlen(field.bytes) == field.size;
}

static bool take_strings(struct rope_piece *rest, struct list *strings)
{
	struct rope_piece fields;

	if (!take_field(rest, &fields))
		return false;
	for (const char *text; fields.size; list_add(strings, text))
		if (!take_string(&fields, &text))
			return false;
	return true;
}

static struct rope_piece all_of(const struct buffer *buffer)
{
	return (struct rope_piece){ .bytes = buffer_string(buffer), .size = buffer->size };
}

void wire_add_request(struct buffer *out, const struct task *task)
{
	SCOPED(buffer) fields = { 0 };

	add_string(&fields, task->command);
	add_string(&fields, task->directory);
	add_strings(&fields, &task->operands);
	add_strings(&fields, &task->options);
	add_field(&fields, task->input.bytes, task->input.size);
	buffer_puts(out, REQUEST_WORD);
	add_field(out, fields.data, fields.size);
}

bool wire_begins_request(const char *bytes, size_t size)
{
	return size >= strlen(REQUEST_WORD) &&
	       memcmp(bytes, REQUEST_WORD, strlen(REQUEST_WORD)) == 0;
}

static bool take_task(struct rope_piece *fields, struct task *task)
{
	return take_string(fields, &task->command) && take_string(fields, &task->directory) &&
	       take_strings(fields, &task->operands) && take_strings(fields, &task->options) &&
	       take_field(fields, &task->input);
}

int wire_read_request(const struct buffer *request, struct task *task, struct diag *why)
{
	struct rope_piece rest = all_of(request), fields;
	uint64_t size;

	skip(&rest, strlen(REQUEST_WORD));
	if (!take_size(&rest, &size))
		return refuse(why, EINVAL, "control", "a task must begin with its size");
	if (size > LIMIT_SCRATCH_SIZE)
		return refuse(why, EFBIG, "size-limit", "a task is limited to %zu MiB",
			      LIMIT_SCRATCH_SIZE / MEBIBYTE);
	if (rest.size <= size)
		return 0;
	if (!take_bytes(&rest, size, &fields) || rest.size || !take_task(&fields, task))
		return refuse(why, EINVAL, "control", "the task is malformed");
	return 1;
}

void wire_add_reply(struct buffer *out, const struct task_result *result)
{
	char status = (char)('0' + result->status);

	add_field(out, &status, 1);
	add_field(out, result->output.data, result->output.size);
	add_field(out, result->messages.data, result->messages.size);
}

bool wire_read_reply(const struct buffer *reply, struct task_result *result)
{
	struct rope_piece rest = all_of(reply), status, output, messages;

	if (!take_field(&rest, &status) || status.size != 1 || !text_is_digit(*status.bytes) ||
	    !take_field(&rest, &output) || !take_field(&rest, &messages))
		return false;
	result->status = (enum exit_status)(*status.bytes - '0');
	buffer_add(&result->output, output.bytes, output.size);
	buffer_add(&result->messages, messages.bytes, messages.size);
	return true;
}
