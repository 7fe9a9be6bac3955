#!/usr/bin/env sh
# Builds build/mobimpute_VERSION.tar.gz, with the crates inside, from the files that git tracks.
set -eu
cd "$(dirname "$0")/.."

rm -rf build/source build/mobimpute_*.tar.gz
mkdir -p build/source
git ls-files -z | tar -c --null -T - | tar -x -C build/source
(
  cd build/source/src/rust
  cargo vendor --quiet --locked --respect-source-config vendor >/dev/null
  Rscript ../../tools/copyrights.R >../../inst/COPYRIGHTS
  tar -c vendor | xz -6 -T2 >vendor.tar.xz
  rm -rf vendor
)
cd build
R CMD build source
rm -rf source
[ "$(cat mobimpute_*.tar.gz | wc -c)" -le 10000000 ] || { echo "The tarball is over 10 MB." >&2; exit 1; }
