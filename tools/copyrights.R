# Prints the authors and licence of every crate in the folder vendor/, for inst/COPYRIGHTS.

# Cargo writes each manifest in one form when it publishes a crate. A list may span lines.
manifest_field <- function(manifest, name) {
  package <- sub("(?s)^.*?\\[package\\](.*?)(\n\\[.*)?$", "\\1", manifest, perl = TRUE)
  text <- "\"(?:[^\"\\\\]|\\\\.)*\""
  field <- sprintf("(?m)^%s = (?:%s|\\[(?:\\s*%s,?)*\\s*\\])", name, text, text)
  value <- regmatches(package, regexpr(field, package, perl = TRUE))
  values <- unlist(regmatches(value, gregexpr(text, value, perl = TRUE)))
  gsub("^\"|\"$|\\\\", "", values)
}

describe_crate <- function(folder) {
  lines <- function(file) readLines(file, encoding = "UTF-8", warn = FALSE)
  manifest <- paste(lines(file.path(folder, "Cargo.toml")), collapse = "\n")
  field <- function(name) manifest_field(manifest, name)
  if (!length(field("license"))) {
    stop("The crate in ", folder, " names no licence.", call. = FALSE)
  }
  licences <- list.files(folder, "^(licen[cs]e|copy)", full.names = TRUE, ignore.case = TRUE)
  texts <- trimws(unlist(lapply(licences[utils::file_test("-f", licences)], lines)))
  notices <- unique(grep("^Copyright (\\([cC]\\) |[0-9]{4})", texts, value = TRUE))
  authors <- field("authors")
  c(
    "", paste(field("name"), field("version")),
    paste("  Authors:", if (length(authors)) toString(authors) else "its contributors"),
    sprintf("  %s", notices), paste("  Licence:", field("license")),
    sprintf("  Source: %s", field("repository"))
  )
}

writeLines(useBytes = TRUE, c(
  "The source package holds these Rust crates in src/rust/vendor.tar.xz, each with its licence",
  "text. Some serve only tests or other platforms, and are not part of the compiled code.",
  unlist(lapply(list.dirs("vendor", recursive = FALSE), describe_crate))
))
