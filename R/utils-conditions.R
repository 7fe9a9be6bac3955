# Messages are pasted, never interpolated, so that braces and percent signs in users' text stay
# text.

fail <- function(..., class = NULL, ids = NULL) {
  stop(errorCondition(paste0(...), ids = ids, class = c(class, "mobimpute_error")))
}

# `note` is the entry of new_note() that a warning or message says.
warn <- function(..., note = NULL) {
  warning(warningCondition(paste0(...), note = note, class = "mobimpute_warning"))
}

inform <- function(..., note = NULL) {
  said <- simpleMessage(paste0(..., "\n"))
  said$note <- note
  class(said) <- c("mobimpute_message", class(said))
  message(said)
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
  paste0(capital(text), if (!grepl("[.?]$", text)) ".")
}

capital <- function(text) {
  paste0(toupper(substr(text, 1, 1)), substring(text, 2))
}

# A sentence to end a message, if the first of `given` is a slip away from some of `known`.
did_you_mean <- function(given, known, quote = "\"") {
  known <- unique(as.character(known[!is.na(known)]))
  if (!is.character(given) || anyNA(c(given[1], known[1]))) {
    return("")
  }
  plain <- function(text) sub("^0+(.)", "\\1", tolower(substr(valid_text(text), 1, 100)))
  given <- plain(given[1])
  edits <- drop(utils::adist(given, plain(known)))
  # Two letters that changed places are one slip.
  letters_of <- function(text) lapply(strsplit(text, ""), sort)
  edits[edits == 2 & letters_of(plain(known)) %in% letters_of(given)] <- 1
  near <- known[edits == min(edits) & edits <= min(nchar(given) %/% 3, 3)]
  if (!length(near) && nchar(given) >= 4) {
    near <- known[grepl(given, plain(known), fixed = TRUE)]
  }
  if (!length(near) %in% 1:3) {
    return("")
  }
  paste0(" Did you mean ", paste0(quote, near, quote, collapse = " or "), "?")
}

# "1 fix", "1,200 fixes".
count_of <- function(n, one, many = paste0(one, "s")) {
  paste(written_out(n), ifelse(n == 1, one, many))
}

# The first few values, for a message.
some_of <- function(values, most = 5) {
  more <- length(values) - most
  paste0(toString(utils::head(values, most)), if (more > 0) paste(" and", more, "more"))
}
