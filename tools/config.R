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

# devtools sets DEBUG to true. Such builds are incremental and rewrite R/extendr-wrappers.R. The
# source tarball is never built so: it must stay offline, whatever else uses that variable.
vendored <- file.exists("src/rust/vendor.tar.xz")
developing <- !vendored && tolower(Sys.getenv("DEBUG")) %in% c("true", "1")
windows <- .Platform$OS.type == "windows"

# Rust must build for R's machine, which may not be its own default: Rtools links with the GNU
# toolchain, and a Mac can run an R for Intel beside a Rust for Arm.
target <- if (windows) {
  if (R.version$arch == "aarch64") "aarch64-pc-windows-gnullvm" else "x86_64-pc-windows-gnu"
} else if (startsWith(R.version$os, "darwin")) {
  paste0(R.version$arch, "-apple-darwin")
}
if (length(target)) {
  libraries <- system2("rustc", c("--print", "target-libdir", "--target", target), stdout = TRUE)
  if (!length(list.files(libraries, "^libstd"))) {
    stop(
      "This Rust cannot build for ", target, ", as this R needs.\n",
      "Run `rustup target add ", target, "`, and try again.",
      call. = FALSE
    )
  }
}

# rustc links its build scripts with libgcc_eh, which Rtools lacks and does not need. An empty file
# stands in. Nor has Rtools a linker by the name that cargo expects.
rtools_linking <- function() {
  folder <- "src/rust/target/stand-in"
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  file.create(file.path(folder, "libgcc_eh.a"))
  paste0(
    "LIBRARY_PATH=\"$$LIBRARY_PATH;", normalizePath(folder, "/"), "\" ",
    "CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=gcc"
  )
}

values <- c(
  PROFILE = if (developing) "develop" else if (vendored) "vendored" else "release",
  FOLDER = paste(c(target, if (developing) "develop" else "release"), collapse = "/"),
  TARGET = if (length(target)) paste0("--target=", target) else "",
  LINKING = if (windows) rtools_linking() else "",
  LIBS = if (windows) "-lws2_32 -ladvapi32 -luserenv -lbcrypt -lntdll" else ""
)
makevars <- readLines("src/Makevars.in")
for (name in names(values)) {
  makevars <- gsub(paste0("@", name, "@"), values[[name]], makevars, fixed = TRUE)
}
# In text mode Windows would end the lines with CRLF, which breaks make's continued lines.
output <- file(if (windows) "src/Makevars.win" else "src/Makevars", "wb")
writeLines(makevars, output)
close(output)
