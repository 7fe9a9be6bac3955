#!/usr/bin/env sh
# Installs the Debian packages listed in the given files, unless they are there already.
set -eu

if ! command -v cargo >/dev/null; then
  echo "mobimpute needs Rust: install it from https://rustup.rs" >&2
  exit 1
fi

if ! command -v apt-get >/dev/null; then
  wanted=$(sed -n 's/^r-cran-//p' "$@" | tr '\n' ' ')
  if ! command -v Rscript >/dev/null; then
    echo "Install R 4.2 or later with its build tools, and the R packages: $wanted" >&2
    exit 1
  fi
  # shellcheck disable=SC2086
  exec Rscript -e 'absent <- setdiff(commandArgs(TRUE), tolower(.packages(TRUE)))' \
    -e 'if (length(absent)) stop("Install these R packages: ", toString(absent), call. = FALSE)' $wanted
fi

absent=""
for package in $(cat "$@"); do
  dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q "ok installed" || absent="$absent $package"
done
[ -n "$absent" ] || exit 0

sudo=""
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing:$absent"
$sudo apt-get update -qq
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $absent >/dev/null
