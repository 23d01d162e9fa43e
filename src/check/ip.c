/* The IP settings of an Ethernet node in a hardware export. */
#include <arpa/inet.h>

#include "amlfs/caex/apc.h"
#include "topics.h"

static bool is_address(const char *text)
{
	SCOPED_STRING trimmed = text_trimmed(text);
	struct in6_addr ipv6;
	uint32_t ip;

	return apc_ip_parse(text, &ip) || inet_pton(AF_INET6, trimmed, &ipv6) == 1;
}

static bool is_mask(const char *text)
{
	uint32_t mask;

	/* Adding one to the host bits clears them all only if they are the last ones. */
	return apc_ip_parse(text, &mask) && !(~mask & (~mask + 1));
}

void check_ip_setting(struct checker *checker, const struct xml_node *attribute)
{
	const char *name = caex_name(attribute);
	bool wants_mask = text_equal(name, APC_SUBNET_MASK);

	if (!wants_mask && !text_equal(name, APC_NETWORK_ADDRESS) &&
	    !text_equal(name, "RouterAddress"))
		return;

	const char *value = text_or(caex_value(attribute), "");

	if (text_is_blank(value, strlen(value)) ||
	    (wants_mask ? is_mask(value) : is_address(value)) ||
	    apc_kind_of(attribute->parent) != APC_NODE || !apc_is_ethernet(attribute->parent))
		return;
	report(checker, RULE_APC_IP_FORM, attribute, "%s is '%s'; expected %s", name, value,
	       wants_mask ? "a subnet mask such as 255.255.255.0"
			  : "an IP address such as 192.168.0.1");
}
