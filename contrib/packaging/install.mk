# Installing and packaging: make install, uninstall, dist and deb.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/amlfs
BASHDIR ?= $(DATADIR)/bash-completion/completions
FISHDIR ?= $(DATADIR)/fish/vendor_completions.d
ZSHDIR ?= $(DATADIR)/zsh/site-functions
IS_SYSTEM_WIDE := $(filter /usr /usr/local,$(PREFIX:/=))
# mount(8) looks for its helpers in /sbin alone.
HELPERDIR ?= $(if $(IS_SYSTEM_WIDE),/sbin,$(PREFIX)/sbin)
UNITDIR ?= $(if $(IS_SYSTEM_WIDE),$(PREFIX)/lib,$(DATADIR))/systemd/user
INSTALL ?= install

EXAMPLES := $(sort contrib/pre-commit \
	$(shell find contrib/ci contrib/recipes contrib/sample -type f ! -name '*.pyc' ! -name '.*'))

# $(call each_installed,ACTION) calls ACTION with the mode, source and destination of each file.
define each_installed
$(call $1,755,$(BUILD)/amlfs,$(BINDIR)/amlfs)
$(call $1,755,contrib/system/mount.amlfs.in,$(HELPERDIR)/mount.amlfs)
$(call $1,755,contrib/system/umount.fuse.amlfs.in,$(HELPERDIR)/umount.fuse.amlfs)
$(call $1,644,contrib/system/amlfs@.service.in,$(UNITDIR)/amlfs@.service)
$(call $1,644,contrib/system/mime.xml,$(DATADIR)/mime/packages/amlfs.xml)
$(call $1,644,contrib/completion/amlfs.bash,$(BASHDIR)/amlfs)
$(call $1,644,contrib/completion/amlfs.fish,$(FISHDIR)/amlfs.fish)
$(call $1,644,contrib/completion/amlfs.zsh,$(ZSHDIR)/_amlfs)
$(foreach page,$(wildcard man/*.[1-8]),
$(call $1,644,$(page),$(MANDIR)/man$(subst .,,$(suffix $(page)))/$(notdir $(page))))
$(call $1,644,man/mount.amlfs.8,$(MANDIR)/man8/umount.fuse.amlfs.8)
$(foreach text,$(wildcard README.md BENCHMARKS.md),
$(call $1,644,$(text),$(DOCDIR)/$(text)))
$(foreach file,$(EXAMPLES),
$(call $1,$(if $(shell test -x $(file) && echo yes),755,644),$(file),$(DOCDIR)/examples/$(file:contrib/%=%)))
endef

# A source that ends in .in names the installed program.
install_file = $(if $(filter %.in,$2),sed 's|@BINDIR@|$(BINDIR)|g' $2 |) \
	$(INSTALL) -D -m $1 $(if $(filter %.in,$2),/dev/stdin,$2) "$(DESTDIR)$3"
remove_file = $(RM) "$(DESTDIR)$3"

# A staged tree is left to its package manager.
refresh_mime_types = $(if $(DESTDIR),,! command -v update-mime-database >/dev/null || \
	! test -d "$(DATADIR)/mime/packages" || \
	XDG_DATA_DIRS="$(DATADIR)" update-mime-database "$(DATADIR)/mime")

install: $(BUILD)/amlfs
	$(call each_installed,install_file)
	$(refresh_mime_types)

uninstall:
	$(call each_installed,remove_file)
	$(RM) -r "$(DESTDIR)$(DOCDIR)/examples/recipes/__pycache__"
	! test -d "$(DESTDIR)$(DOCDIR)" || find "$(DESTDIR)$(DOCDIR)" -type d -empty -delete
	$(refresh_mime_types)

DIST := amlfs-$(VERSION)
# An unpacked tarball has the commit's time on its files, and so packs to the same bytes again.
DIST_TIME = $(or $(SOURCE_DATE_EPOCH), \
	$(shell test -e .git && git log -1 --format=%ct || stat -c %Y Makefile))
list_dist = $(if $(wildcard .git),git ls-files -z, \
	find . \( -path ./build -o -samefile $(BUILD) -o -name __pycache__ \) -prune -o \
		! -type d -printf '%P\0')

dist:
	@mkdir -p $(BUILD)
	$(list_dist) >$(BUILD)/$(DIST).files
	LC_ALL=C sort -z $(BUILD)/$(DIST).files | tar -c -f $(BUILD)/$(DIST).tar --format=ustar \
		--owner=0 --group=0 --numeric-owner --mode=u+w,go=u-w,a-s --mtime=@$(strip $(DIST_TIME)) \
		--transform='s|^|$(DIST)/|S' --null -T -
	gzip -9nf $(BUILD)/$(DIST).tar
	@$(RM) $(BUILD)/$(DIST).files

# The package is built from the tarball, with Debian's flags and none of this make's variables.
deb: dist
	$(RM) -r $(BUILD)/deb
	mkdir $(BUILD)/deb
	tar -x -f $(BUILD)/$(DIST).tar.gz -C $(BUILD)/deb
	cd $(BUILD)/deb/$(DIST) && cp -R contrib/packaging/debian . && \
		sed -e 's/@VERSION@/$(VERSION)/' -e "s/@DATE@/$$(date -uR -r Makefile)/" \
			debian/changelog.in >debian/changelog && \
		env -u MAKEFLAGS -u BUILD -u CFLAGS -u CPPFLAGS -u LDFLAGS -u PREFIX -u DESTDIR \
			dpkg-buildpackage --build=binary --no-sign
	cp $(BUILD)/deb/amlfs_$(VERSION)_*.deb $(BUILD)

.PHONY: install uninstall dist deb
