# Run by configure: checks the Rust toolchain and fills in src/Makevars.

rust_version <- function() {
  cargo_bin <- file.path(Sys.getenv("HOME"), ".cargo", "bin")
  Sys.setenv(PATH = paste(Sys.getenv("PATH"), cargo_bin, sep = .Platform$path.sep))
  if (!all(nzchar(Sys.which(c("cargo", "rustc"))))) {
    return(NA_character_)
  }
  sub("^rustc ([0-9.]+).*", "\\1", system2("rustc", "--version", stdout = TRUE)[1])
}

needed <- sub(".*rustc >= ([0-9.]+).*", "\\1", read.dcf("DESCRIPTION", "SystemRequirements"))
found <- rust_version()
if (is.na(found) || package_version(found) < needed) {
  stop(
    "mobimpute needs Rust ", needed, " or later (cargo and rustc), but found ",
    if (is.na(found)) "none" else found, ".\n",
    "Install it from https://rustup.rs, or run `rustup update`, and try again.",
    call. = FALSE
  )
}
message("Using rustc ", found)

# devtools sets DEBUG. Such builds are incremental and rewrite R/extendr-wrappers.R.
developing <- nzchar(Sys.getenv("DEBUG"))
makevars <- readLines("src/Makevars.in")
writeLines(
  gsub("@PROFILE@", if (developing) "develop" else "release", makevars, fixed = TRUE),
  "src/Makevars"
)
