#include "amlfs/base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *checked(void *memory)
{
	if (!memory) {
		fputs("amlfs: out of memory\n", stderr);
		_exit(2);
	}
	return memory;
}

/* With small pages, their faults are nearly half the cost of loading a large document. */
static void *on_huge_pages(void *memory, size_t size)
{
	if (size < HUGE_PAGE_SIZE)
		return memory;

	/* All its pages, since advice on a part would split the mapping and make realloc() copy. */
	size_t lead = (uintptr_t)memory % (size_t)getpagesize();

	madvise((char *)memory - lead, lead + size, MADV_HUGEPAGE);
	return memory;
}

void *xmalloc(size_t size)
{
	return checked(malloc(size ? size : 1));
}

void *xmalloc_huge(size_t size)
{
	return on_huge_pages(checked(aligned_alloc(HUGE_PAGE_SIZE, size)), size);
}

void *xcalloc(size_t count, size_t size)
{
	return on_huge_pages(checked(calloc(count ? count : 1, size ? size : 1)), count * size);
}

void *xrealloc(void *memory, size_t size)
{
	return on_huge_pages(checked(realloc(memory, size ? size : 1)), size);
}

char *xstrdup(const char *text)
{
	return checked(strdup(text));
}

char *xstrndup(const char *text, size_t length)
{
	return checked(strndup(text, length));
}

char *xasprintf(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	int length = vasprintf(&text, format, arguments);
	va_end(arguments);
	return checked(length < 0 ? NULL : text);
}

void *xgrow(void *array, size_t count, size_t *capacity, size_t item_size)
{
	if (count < *capacity)
		return array;
	*capacity = count < 4 ? 8 : count * 2;
	return xrealloc(array, *capacity * item_size);
}

void string_release(char **text)
{
	free(*text);
	*text = NULL;
}
