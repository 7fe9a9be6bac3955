# Messages are pasted, never interpolated, so that braces and percent signs in users' text stay
# text.

fail <- function(..., class = NULL, ids = NULL) {
  stop(errorCondition(paste0(...), ids = ids, class = c(class, "mobimpute_error")))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "mobimpute_warning"))
}

inform <- function(...) {
  note <- simpleMessage(paste0(..., "\n"))
  class(note) <- c("mobimpute_message", class(note))
  message(note)
}

# The value of `code`, or else its first warning or error. The code runs on after a warning: leaving
# at the one that R gives for an absent file would leak a connection, of which R has only 125.
or_problem <- function(code) {
  warned <- NULL
  note <- function(warning) {
    warned <<- warned %||% warning
    tryInvokeRestart("muffleWarning")
  }
  value <- tryCatch(withCallingHandlers(code, warning = note), error = identity)
  warned %||% value
}

or_null <- function(code) {
  value <- or_problem(code)
  if (!inherits(value, "condition")) value
}

sentence <- function(text) {
  paste0(toupper(substr(text, 1, 1)), substring(text, 2), if (!grepl("[.?]$", text)) ".")
}

# "1 fix", "1,200 fixes".
count_of <- function(n, one, many = paste0(one, "s")) {
  paste(format(n, big.mark = ",", scientific = FALSE, trim = TRUE), ifelse(n == 1, one, many))
}

# The first few values, for a message.
some_of <- function(values, most = 5) {
  more <- length(values) - most
  paste0(toString(utils::head(values, most)), if (more > 0) paste(" and", more, "more"))
}
