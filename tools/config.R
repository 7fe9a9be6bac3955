# Run by configure: checks the Rust toolchain and fills in src/Makevars.

rust_version <- function() {
  cargo_bin <- file.path(Sys.getenv("HOME"), ".cargo", "bin")
  Sys.setenv(PATH = paste(Sys.getenv("PATH"), cargo_bin, sep = .Platform$path.sep))
  if (!all(nzchar(Sys.which(c("cargo", "rustc"))))) {
    return(NA_character_)
  }
  # rustup without a toolchain has both programs, but they only fail.
  said <- suppressWarnings(system2("rustc", "--version", stdout = TRUE))
  sub("^rustc ([0-9.]+).*", "\\1", grep("^rustc [0-9]", said, value = TRUE)[1])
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
vendored <- file.exists("src/rust/vendor.tar.xz")
windows <- .Platform$OS.type == "windows"
# Rtools links with the GNU toolchain, which is not rustup's default on Windows.
arm <- grepl("aarch64", R.version$platform)
target <- if (windows) ifelse(arm, "aarch64-pc-windows-gnullvm", "x86_64-pc-windows-gnu")
values <- c(
  PROFILE = if (developing) "develop" else if (vendored) "vendored" else "release",
  FOLDER = paste(c(target, if (developing) "develop" else "release"), collapse = "/"),
  TARGET = if (windows) paste0("--target=", target) else "",
  LIBS = if (windows) "-lws2_32 -ladvapi32 -luserenv -lbcrypt -lntdll" else ""
)
makevars <- readLines("src/Makevars.in")
for (name in names(values)) {
  makevars <- gsub(paste0("@", name, "@"), values[[name]], makevars, fixed = TRUE)
}
writeLines(makevars, if (windows) "src/Makevars.win" else "src/Makevars")
