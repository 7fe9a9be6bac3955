#!/usr/bin/env sh
# Runs the R tests under conda-forge's R 4.5, with current versions of the suggested packages.
# It needs micromamba. The folder is kept for the next run.
#
#   sh tools/conda.sh FOLDER [prepare]
set -eu
root=$(realpath -m "${1:?Usage: sh tools/conda.sh FOLDER [prepare]}")
cd "$(dirname "$0")/.."

if [ ! -x "$root/env/bin/R" ]; then
  # All that DESCRIPTION imports or suggests, but for what comes with R. The one test that needs
  # future.batchtools skips without it.
  packages=$(sed -n '/^Imports:/,/^VignetteBuilder:/s/^ \{1,\}\([A-Za-z0-9.]*\).*/r-\1/p' DESCRIPTION |
    tr '[:upper:]' '[:lower:]' | grep -vxE 'r-(graphics|grdevices|parallel|stats|tools|utils|future.batchtools)')
  # shellcheck disable=SC2086
  micromamba create --yes --prefix "$root/env" --override-channels --channel conda-forge \
    r-base=4.5 $packages
fi
[ "${2:-}" != prepare ] || exit 0

# No package or object file of another R may come in.
mkdir -p "$root/library"
export R_LIBS="$root/library" R_LIBS_USER="$root/library" NOT_CRAN=true
micromamba run --prefix "$root/env" sh -ec '
  R --version | head -n 1
  R CMD INSTALL --preclean --clean --library="$R_LIBS" .
  Rscript tools/test.R'
