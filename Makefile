# pumpd. `make help` lists the targets. CC, CPPFLAGS, CFLAGS, LDFLAGS and LDLIBS are yours.

## all          build every program into build/bin (OPENMP=0, MPI=1 and STATIC=1 vary it)

VERSION := 1.0.0
PREFIX ?= /usr/local
BUILD ?= build
OPENMP ?= 1
MPI ?= 0
MPICC ?= mpicc
STATIC ?= 0
CFLAGS ?= -O3 -g

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wcast-qual -Wundef -Wwrite-strings
OWN_CPPFLAGS := -I. -D_POSIX_C_SOURCE=200809L -DPUMPD_VERSION='"$(VERSION)"'
# Geometry must round alike on every machine, so only the vector kernels fuse multiply and add.
OWN_CFLAGS := -std=c11 $(WARNINGS) -fno-math-errno -ffp-contract=off
OWN_LDFLAGS :=
ifeq ($(OPENMP),1)
OWN_CFLAGS += -fopenmp
OWN_LDFLAGS += -fopenmp
endif
ifeq ($(STATIC),1)
OWN_LDFLAGS += -static
endif
COMPILE = $(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(OWN_CFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(OWN_LDFLAGS) $(LDFLAGS)
LIBS = -lz -lm $(LDLIBS)

# uname stands in while `deps` has yet to install the compiler.
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null || uname -m)
ISAS := portable $(if $(filter x86_64% amd64%,$(MACHINE)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := -mavx512f -mavx512dq -mavx2 -mfma -mprefer-vector-width=512

# The wrappers of Open MPI and of MPICH both answer -show with a compiler and its flags.
MPI_COMMAND = $(shell $(MPICC) -show)
MPI_INCLUDES = $(patsubst -I%,-isystem %,$(filter -I% -D%,$(MPI_COMMAND)))
MPI_LIBS = $(filter-out -I% -D%,$(wordlist 2,$(words $(MPI_COMMAND)),$(MPI_COMMAND)))

LIBRARY_SOURCES := $(wildcard lib/*/*.c lib/*/*/*.c formats/*/*.c tools/common/*.c)
SIMD := $(filter %.simd.c,$(LIBRARY_SOURCES))
PLAIN := $(filter-out %.simd.c %.mpi.c,$(LIBRARY_SOURCES))
ifeq ($(MPI),1)
PLAIN := $(subst tools/common/team.c,tools/common/team.mpi.c,$(PLAIN))
$(BUILD)/obj/%.mpi.o: private OWN_CPPFLAGS += $(MPI_INCLUDES)
$(BUILD)/bin/pd-run: private LIBS += $(MPI_LIBS)
endif
OBJECTS := $(PLAIN:%.c=$(BUILD)/obj/%.o) $(foreach isa,$(ISAS),$(SIMD:%.simd.c=$(BUILD)/obj/%.$(isa).o))
LIBRARY := $(BUILD)/libpumpd.a
# A tool is one file, tools/NAME.c, or the files of a folder, tools/NAME/*.c.
TOOL_FOLDERS := $(filter-out common,$(patsubst tools/%/,%,$(sort $(dir $(wildcard tools/*/*.c)))))
TOOLS := $(patsubst tools/%.c,%,$(wildcard tools/*.c)) $(TOOL_FOLDERS)
PIPELINES := $(patsubst pipelines/%.sh,%,$(wildcard pipelines/*.sh))
PROGRAMS := $(addprefix $(BUILD)/bin/,$(TOOLS) $(PIPELINES))

DATA := $(shell find data -type f)
PAGES := $(wildcard tools/*.1 tools/*/*.1 pipelines/*.1 formats/*/*.5)

.PHONY: all help deps demo install uninstall dist static clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS) $(DATA:data/%=$(BUILD)/share/pumpd/%)

help:
	@sed -n 's/^## //p' Makefile test/targets.mk

# `make -j deps demo` must still install before it compiles.
$(BUILD)/flags: | $(filter deps,$(MAKECMDGOALS))

## deps         install what building and testing lack (Debian), or say what to install
deps:
	@CC='$(CC)' OPENMP=$(OPENMP) sh test/deps.sh

## demo         grow the crack through the square plate, into build/demo
demo: all
	rm -rf $(BUILD)/demo
	$(BUILD)/bin/pumpd-grow data/cases/square-plate.case $(BUILD)/demo
	@awk -F, 'NR > 1 { x[$$3] = $$6 } NR > 1 && !seen[$$3]++ { loads[++n] = $$3 } \
	    END { for (i = 2; i <= n; i++) if (x[loads[i]] != x[loads[i - 1]]) \
	              printf "load %s: the tip reaches x = %.2f\n", loads[i], x[loads[i]] }' $(BUILD)/demo/history.csv
	@echo 'See $(BUILD)/demo/crack.png and $(BUILD)/demo/history.csv'

# Other flags mean other objects.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LINK) $(LIBS) $(MPI)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@printf '%s\n' "$$FLAGS" | cmp -s - $@ || printf '%s\n' "$$FLAGS" > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

# Strict C11 would widen the floats of vector code on some processors.
define ISA_RULE
$$(BUILD)/obj/%.$(1).o: %.simd.c $$(BUILD)/flags
	@mkdir -p $$(@D)
	$$(COMPILE) -std=gnu11 -ffp-contract=fast -DISA=$(1) $$(ISA_FLAGS_$(1)) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call ISA_RULE,$(isa))))

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

define TOOL_RULE
$$(BUILD)/bin/$(1): $$(patsubst %.c,$$(BUILD)/obj/%.o,$$(wildcard tools/$(1).c tools/$(1)/*.c)) $$(LIBRARY)
	@mkdir -p $$(@D)
	$$(LINK) -o $$@ $$^ $$(LIBS)
endef
$(foreach tool,$(TOOLS),$(eval $(call TOOL_RULE,$(tool))))

$(BUILD)/bin/%: pipelines/%.sh pipelines/common.inc Makefile
	@mkdir -p $(@D)
	sed -e '/^\. pipelines\/common.inc$$/{r pipelines/common.inc' -e 'd;}' $< | \
	    sed -e 's/@VERSION@/$(VERSION)/' -e '/^# shellcheck s/d' > $@
	@chmod +x $@

$(BUILD)/share/pumpd/%: data/%
	@mkdir -p $(@D)
	@cp $< $@

# Through the environment, so that spaces and quotes in PREFIX and DESTDIR stay text.
install uninstall: export ROOT = $(DESTDIR)$(PREFIX)
INSTALLED = $(foreach p,$(PROGRAMS),$(p):bin/$(notdir $(p))) $(foreach d,$(DATA),$(d):$(d:data/%=share/pumpd/%)) \
            $(foreach p,$(PAGES),$(p):share/man/man$(subst .,,$(suffix $(p)))/$(notdir $(p))) \
            MANUAL:share/doc/pumpd/MANUAL README.md:share/doc/pumpd/README.md

## install      into PREFIX (default /usr/local), under DESTDIR; uninstall undoes it
install: all
	@for pair in $(INSTALLED); do \
	    to="$$ROOT/$${pair#*:}"; mode=644; case $$pair in *:bin/*) mode=755;; esac; \
	    mkdir -p "$${to%/*}" && rm -f "$$to" && cp "$${pair%:*}" "$$to" && chmod $$mode "$$to" || exit 2; \
	done; printf 'installed into %s\n' "$$ROOT"

uninstall:
	@for pair in $(INSTALLED); do rm -f "$$ROOT/$${pair#*:}"; done
	@for folder in "$$ROOT/share/pumpd" "$$ROOT/share/doc/pumpd"; do \
	    [ ! -d "$$folder" ] || find "$$folder" -depth -type d -exec rmdir {} \; ; done

## dist         the source archive, pumpd-VERSION.tar.gz
dist:
	rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/pumpd-$(VERSION)
	cp -R Makefile MANUAL README.md .ci .clang-format .clang-tidy data formats lib pipelines test tools $(BUILD)/dist/pumpd-$(VERSION)
	tar -C $(BUILD)/dist -czf pumpd-$(VERSION).tar.gz pumpd-$(VERSION)

## static       programs that need no library, in build/static, to copy to another machine
static:
	$(MAKE) BUILD=$(BUILD)/static STATIC=1 all

## clean        remove build/
clean:
	rm -rf $(BUILD)

include test/targets.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
