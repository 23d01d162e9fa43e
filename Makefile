# `make` builds $(BUILD)/amlfs. HACKING.md describes the other targets.

VERSION := 0.1.0
BUILD ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

PACKAGES := fuse3 json-c libxml-2.0 libzip libxxhash uuid
PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
LIBS := $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lm -pthread

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings \
	-Wformat=2 -Wvla
COMPILE_FLAGS := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DFUSE_USE_VERSION=35 \
	-DAMLFS_VERSION=\"$(VERSION)\" -Iinclude $(PACKAGE_CFLAGS) -pthread

SOURCES := $(sort $(wildcard src/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
CORE := $(filter-out $(BUILD)/src/cli/% $(BUILD)/src/control/% $(BUILD)/src/shell/% $(BUILD)/src/fuse/%,$(OBJECTS))
UNITS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/unit/test_*.c)))

all: $(BUILD)/amlfs

$(BUILD)/amlfs: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(CC) $(COMPILE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/libamlfs.a: $(CORE)
	$(RM) $@
	$(AR) rcs $@ $^

$(BUILD)/tests/unit/%: tests/unit/%.c $(BUILD)/libamlfs.a
	@mkdir -p $(@D)
	$(CC) $(COMPILE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -MMD -MP -o $@ $< \
		$(BUILD)/libamlfs.a $(LIBS) -lcmocka

units: $(UNITS)

$(BUILD)/tests/fuzz/%: tests/fuzz/%.c tests/fuzz/fuzz.h $(BUILD)/libamlfs.a
	@mkdir -p $(@D)
	$(CC) $(COMPILE_FLAGS) $(CFLAGS) -fsanitize=fuzzer -o $@ $< $(BUILD)/libamlfs.a $(LIBS)

fuzz:
	scripts/fuzz $(BUILD)/fuzz $(TARGETS)

bench: $(BUILD)/amlfs
	scripts/bench $^ $(WORK)

# For the linters, which must see the sources as the compiler does.
print-flags:
	@echo $(COMPILE_FLAGS)

clean:
	$(RM) -r $(BUILD)

-include $(OBJECTS:.o=.d) $(UNITS:=.d)

.PHONY: all units fuzz bench print-flags clean

include contrib/packaging/install.mk
