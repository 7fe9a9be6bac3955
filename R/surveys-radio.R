# Radio buttons: the same choice gets the same text and number from every phone.

# The `answer` and `value` of answered radio buttons; `android` says where each row came from.
decode_radio <- function(answers, android) {
  options <- radio_options(answers, android)
  as_text <- mapply(match, tight(answers$answer), lapply(options, tight), USE.NAMES = FALSE)
  as_index <- match(answers$answer, seq_len(max(lengths(options))) - 1L)
  as_index[!android | as_index > lengths(options)] <- NA
  indexed <- android & writes_positions(answers$id, as_text, as_index, android)
  position <- ifelse(is.na(as_text) | (indexed & !is.na(as_index)), as_index, as_text)
  if (anyNA(position)) {
    warn(
      "No `value` for ", count_of(sum(is.na(position)), "answer"), " not among the options, to: ",
      some_of(unique(answers$question[is.na(position)])), "."
    )
  }
  score <- function(labels, chosen) {
    numbers <- plain_number(labels)
    if (anyNA(numbers)) chosen - 1 else numbers[chosen]
  }
  list(
    answer = ifelse(is.na(position), answers$answer, mapply(`[`, options, position)),
    value = mapply(score, options, position)
  )
}

tight <- function(text) {
  gsub("; +", ";", text)
}

# Each row's options. Android separates them by "; ", which is also what a comma in an option
# becomes. An iPhone separates them by ";" alone, so its spelling is used for everyone.
radio_options <- function(answers, android) {
  written <- sub("^\\[(.*)\\]$", "\\1", answers$options)
  question <- paste(answers$question_id, tight(written))
  rows <- split(seq_along(question), factor(question, unique(question)))
  options <- lapply(rows, function(row) {
    clear <- grep(";[^ ]", written[row[!android[row]]], value = TRUE)
    text <- c(clear, written[row])[1]
    # An answer with a semicolon in it shows that this semicolon is no separator.
    for (whole in grep(";", unique(answers$answer[row]), value = TRUE, fixed = TRUE)) {
      text <- gsub(whole, chartr(";", ",", whole), text, fixed = TRUE)
    }
    separator <- if (length(clear)) ";(?! )" else ";"
    chartr(",", ";", trimws(strsplit(text, separator, perl = TRUE)[[1]]))
  })
  unname(options[match(question, unique(question))])
}

# Whether each row's participant has an app that writes positions. That is taken to be so unless
# their answers show otherwise.
writes_positions <- function(id, as_text, as_index, android) {
  texts <- id %in% id[android & !is.na(as_text) & is.na(as_index)]
  positions <- id %in% id[is.na(as_text) & !is.na(as_index)]
  doubtful <- which(as_text != as_index & texts == positions)
  if (length(doubtful)) {
    warn(
      "Read ", count_of(length(doubtful), "Android answer"), " as the option's position from 0, ",
      "though the number could also be its text. Check participant ",
      some_of(unique(id[doubtful])), "."
    )
  }
  positions | !texts
}
