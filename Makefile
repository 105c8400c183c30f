# pumpd. `make help` lists the targets. CC, CPPFLAGS, CFLAGS, LDFLAGS and LDLIBS are yours.

VERSION := 1.0.0
PREFIX ?= /usr/local
BUILD ?= build
OPENMP ?= 1
MPI ?= 0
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

ISAS := portable $(if $(filter x86_64-% amd64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := -mavx512f -mavx512dq -mavx2 -mfma -mprefer-vector-width=512

SIMD := $(wildcard lib/*/*.simd.c)
PLAIN := $(filter-out $(SIMD) %.mpi.c,$(wildcard lib/*/*.c formats/*.c tools/common/*.c))
OBJECTS := $(PLAIN:%.c=$(BUILD)/obj/%.o) $(foreach isa,$(ISAS),$(SIMD:%.simd.c=$(BUILD)/obj/%.$(isa).o))
LIBRARY := $(BUILD)/libpumpd.a
TOOLS := $(patsubst tools/%.c,%,$(wildcard tools/*.c))
PIPELINES := $(patsubst pipelines/%.sh,%,$(wildcard pipelines/*.sh))
PROGRAMS := $(addprefix $(BUILD)/bin/,$(TOOLS) $(PIPELINES))

.PHONY: all clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS)

# Other flags mean other objects.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LINK) $(LIBS) $(MPI)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@printf '%s\n' "$$FLAGS" | cmp -s - $@ || printf '%s\n' "$$FLAGS" > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define ISA_RULE
$$(BUILD)/obj/%.$(1).o: %.simd.c $$(BUILD)/flags
	@mkdir -p $$(@D)
	$$(COMPILE) -ffp-contract=fast -DISA=$(1) $$(ISA_FLAGS_$(1)) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call ISA_RULE,$(isa))))

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/bin/%: pipelines/%.sh pipelines/common.inc Makefile
	@mkdir -p $(@D)
	sed -e '/^\. pipelines\/common.inc$$/{r pipelines/common.inc' -e 'd;}' $< | \
	    sed -e 's/@VERSION@/$(VERSION)/' -e '/^# shellcheck s/d' > $@
	@chmod +x $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
