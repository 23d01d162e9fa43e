#include "datatype_number.h"

#include "datatype_scan.h"

/* Far beyond any double, and small enough that adding a count of digits cannot overflow. */
#define EXPONENT_LIMIT INT64_C(1000000000000000000)

static int take_sign(const char **at)
{
	if (scan_take(at, '-'))
		return -1;
	scan_take(at, '+');
	return 1;
}

static bool take_mantissa(struct number *number, const char **at)
{
	const char *start = *at, *point = scan_past_digits(start);
	bool has_point = *point == '.';

	number->form = has_point ? NUMBER_DECIMAL : NUMBER_INTEGER;
	number->end = *at = has_point ? scan_past_digits(point + 1) : point;
	number->digits = start;
	while (number->digits < number->end && (*number->digits == '0' || *number->digits == '.'))
		number->digits++;
	if (number->digits == number->end)
		number->sign = 0;
	number->exponent = point - number->digits + (number->digits > point);
	return number->end - start > has_point;
}

static bool take_exponent(struct number *number, const char **at)
{
	if (!scan_take(at, 'e') && !scan_take(at, 'E'))
		return true;

	int sign = take_sign(at);

	if (!text_is_digit(**at))
		return false;
	number->form = NUMBER_SCIENTIFIC;
	number->exponent += sign * scan_count(at, EXPONENT_LIMIT);
	return true;
}

bool number_parse(struct number *number, const char *text)
{
	const char *at = scan_past_space(text);

	*number = (struct number){ .form = NUMBER_NAN };
	if (*at == 'N')
		return scan_is_word(at, "NaN");
	number->sign = take_sign(&at);
	if (*at == 'I') {
		number->form = NUMBER_INFINITE;
		number->exponent = INT64_MAX;
		return scan_is_word(at, "INF");
	}
	return take_mantissa(number, &at) && take_exponent(number, &at) && scan_is_done(at);
}

/* Zeros follow the last digit without end. */
static char next_digit(const char **at, const char *end)
{
	if (*at != end)
		scan_take(at, '.');
	if (*at == end)
		return '0';
	return *(*at)++;
}

static enum datatype_order compare_magnitudes(const struct number *a, const struct number *b)
{
	enum datatype_order order = order_of(a->exponent, b->exponent);
	const char *in_a = a->digits, *in_b = b->digits;

	while (order == DATATYPE_EQUAL && (in_a != a->end || in_b != b->end))
		order = order_of(next_digit(&in_a, a->end), next_digit(&in_b, b->end));
	return order;
}

enum datatype_order number_compare(const struct number *a, const struct number *b)
{
	if (a->form == NUMBER_NAN || b->form == NUMBER_NAN)
		return a->form == b->form ? DATATYPE_EQUAL : DATATYPE_UNORDERED;
	if (a->sign != b->sign || !a->sign)
		return order_of(a->sign, b->sign);
	return a->sign > 0 ? compare_magnitudes(a, b) : compare_magnitudes(b, a);
}
