export PATH := $(PATH):$(HOME)/.cargo/bin
MANIFEST = --manifest-path src/rust/Cargo.toml
# The package is installed here, so that testing leaves the user's own library alone.
export R_LIBS := $(CURDIR)/build/library$(if $(R_LIBS),:$(R_LIBS))
export MOBIMPUTE_SHARED ?= $(abspath ../shared)
PYTHON ?= python3
CONDA_FOLDER ?= build/conda

.PHONY: demo test install setup lint generated dist check bench test-conda

demo:
	sh tools/setup.sh tools/apt-run.txt
	Rscript tools/install.R
	@Rscript tools/demo.R

test: install
	cargo test $(MANIFEST) --locked --profile develop -p mobimpute-core
	NOT_CRAN=true Rscript tools/test.R

# The R tests under R 4.5, from conda-forge.
test-conda:
	sh tools/conda.sh $(CONDA_FOLDER)

install: setup
	mkdir -p build/library
	R CMD INSTALL --library=build/library .

setup:
	sh tools/setup.sh tools/apt-run.txt tools/apt-develop.txt

lint: install
	cargo fmt $(MANIFEST) --all --check
	cargo check $(MANIFEST) --locked --workspace
	cargo clippy $(MANIFEST) --locked --workspace --all-targets -- -D warnings
	for crate in src/rust/fuzz bench/stages; do \
	  cargo fmt --manifest-path $$crate/Cargo.toml --check && \
	  cargo clippy --manifest-path $$crate/Cargo.toml --target-dir src/rust/target --locked \
	    --all-targets -- -D warnings || exit 1; \
	done
	Rscript tools/lint.R

# Fails unless the wrappers, NAMESPACE and man/ are what the sources generate.
generated: setup
	Rscript -e 'pkgbuild::compile_dll(force = TRUE, quiet = TRUE); devtools::document()'
	git diff --exit-code -- R/extendr-wrappers.R NAMESPACE man
	test -z "$$(git ls-files --others -- man)"

dist: setup
	sh tools/dist.sh

check: dist
	sh tools/check.sh --no-manual

bench: install
	Rscript bench/speed.R --python=$(PYTHON) --baseline=$(BASELINE)
	Rscript bench/scale.R
	Rscript bench/zones.R
	cargo bench --manifest-path bench/stages/Cargo.toml --locked
