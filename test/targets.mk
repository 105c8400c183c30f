# Tests, lint and benchmarks; included by the Makefile.

.PHONY: test validate references bench fuzz portability layers lint typecheck

UNIT := $(BUILD)/unit-tests
SOURCES := $(wildcard lib/*/*.c lib/*/*/*.c formats/*/*.c tools/*.c tools/*/*.c)
TEST_SOURCES := $(wildcard test/*/*.c test/*/*/*.c)
HEADERS := $(wildcard lib/*/*.h lib/*/*/*.h formats/*/*.h tools/*/*.h test/*/*.h test/*/*/*.h)
SCRIPTS := .ci/run $(wildcard pipelines/*.sh pipelines/*.inc test/*.sh test/*/*.sh)
RUN := BUILD='$(abspath $(BUILD))' MAKE='$(MAKE)' sh test/run.sh

$(UNIT): $(patsubst %.c,$(BUILD)/obj/%.o,$(filter test/unit/%,$(TEST_SOURCES))) $(LIBRARY)
	$(LINK) -o $@ $^ -lcunit $(LIBS)

$(BUILD)/measure $(BUILD)/peak: $(BUILD)/%: $(BUILD)/obj/test/bench/%.o
	$(LINK) -o $@ $^

## test         unit and pipeline tests (WITHOUT=names leaves scripts out)
test: all $(UNIT)
	@JOBS=2 $(RUN) test/unit/run.sh $(filter-out $(WITHOUT:%=test/pipe/%.sh),$(wildcard test/pipe/*.sh))

## validate     the long checks behind the MANUAL's figures (ONLY=name picks a script; JOBS=2 runs two at once)
validate: all $(UNIT)
	@$(RUN) $(wildcard test/validate/$(or $(ONLY),*).sh)

## references   compute data/peaks.csv and data/paths anew, with Gmsh and SciPy, and compare
references:
	@$(RUN) test/references/compare.sh

## bench        speed and memory beside LAMMPS and GetFEM (ONLY=name picks a script)
bench: all $(BUILD)/measure $(BUILD)/peak
	@$(RUN) $(wildcard test/bench/$(or $(ONLY),*).sh)

## portability  busybox, a static build, and aarch64 and s390x under qemu-user
portability: all
	@$(RUN) test/portability.sh

## fuzz         every parser under libFuzzer and ASan, for FUZZ_SECONDS each
FUZZ_SECONDS ?= 600
fuzz: all
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang OPENMP=0 $(BUILD)/fuzz/fuzzer \
	    CFLAGS='-O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all'
	@FUZZ_SECONDS=$(FUZZ_SECONDS) $(RUN) test/fuzz/fuzz.sh

$(BUILD)/fuzzer: $(BUILD)/obj/test/fuzz/fuzzer.o $(LIBRARY)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

## layers       that includes and calls point down the layers, and form no circle
layers: all
	sh test/layers.sh $(BUILD)/obj

## lint         that, and clang-format, clang-tidy, shellcheck and mandoc, on tests too
lint: layers
	clang-format --dry-run --Werror $(SOURCES) $(TEST_SOURCES) $(HEADERS)
	printf '%s\n' $(SOURCES) $(TEST_SOURCES) | xargs -P 2 -I {} \
	    clang-tidy --quiet {} -- -std=c11 $(OWN_CPPFLAGS) $(MPI_INCLUDES) 2>$(BUILD)/tidy.log
	shellcheck -x $(SCRIPTS)
	mandoc -T lint -W warning $(PAGES)

## typecheck    the source alone, by gcc and clang, with warnings as errors
typecheck: typecheck-gcc typecheck-clang
typecheck-%: FORCE
	@check="$* -fsyntax-only -std=c11 -Werror $(WARNINGS)"; echo "$$check"; \
	for openmp in -fopenmp ''; do $$check $(OWN_CPPFLAGS) $(MPI_INCLUDES) $$openmp $(SOURCES) || exit 1; done; \
	$(foreach isa,$(ISAS),$$check $(OWN_CPPFLAGS) $(ISA_FLAGS_$(isa)) $(SIMD) || exit 1;)

## test-install install from the archive and from a clone, and run an example
.PHONY: test-install
test-install:
	@$(RUN) test/install.sh
