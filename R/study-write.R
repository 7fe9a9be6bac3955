# Files that are whole or absent. R does not report every write that fails as its file is closed, as
# on a full disk, so each is checked before it replaces anything.

save_whole <- function(value, file) {
  write_whole(file, function(part) {
    saveRDS(value, part, version = 3)
    if (is.null(read_saved(part))) stop(incomplete_write)
  })
}

incomplete_write <- "it was not written whole. Is the disk full, or the quota used up?"

# `lines` are written as the bytes that they are.
write_lines <- function(lines, file) {
  connection <- file(file, "wb")
  tryCatch(writeLines(lines, connection, useBytes = TRUE), finally = close(connection))
  if (!isTRUE(file.size(file) == sum(nchar(lines, "bytes") + 1))) stop(incomplete_write)
}

# Renaming within a folder is atomic, so a reader sees the old file or the whole new one.
write_whole <- function(file, write) {
  part <- tempfile(".mobimpute-", dirname(file), ".part")
  on.exit(unlink(part, expand = FALSE))
  # R reports a full disk and a failed rename only as warnings.
  outcome <- or_problem(write(part))
  if (!inherits(outcome, "condition")) {
    outcome <- or_problem(file.rename(part, file))
  }
  if (inherits(outcome, "condition")) {
    fail("Cannot write ", file, ": ", conditionMessage(outcome), class = "mobimpute_write_error")
  }
}
