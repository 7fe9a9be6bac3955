#!/usr/bin/env sh
# Runs R CMD check --as-cran on the tarball in build/, offline, and fails on an error or a warning.
# Further arguments go to R CMD check.
set -eu
cd "$(dirname "$0")/../build"

# The check looks packages up in a repository, so it gets an empty one.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$PWD/repository'))" >Rprofile
env -u R_LIBS -u MOBIMPUTE_SHARED R_PROFILE_USER="$PWD/Rprofile" _R_CHECK_CRAN_INCOMING_=false \
  _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R CMD check --as-cran "$@" mobimpute_*.tar.gz
! grep -E '^Status: .*(ERROR|WARNING)' mobimpute.Rcheck/00check.log
