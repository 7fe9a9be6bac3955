# Lines of HTML. All text goes through html_escape().

html_escape <- function(text) {
  text <- valid_text(as.character(text))
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "'" = "&#39;")
  for (sign in names(entities)) {
    text <- gsub(sign, entities[[sign]], text, fixed = TRUE)
  }
  text
}

html_tag <- function(name, content) {
  sprintf("<%s>%s</%s>", name, content, name)
}

html_text <- function(paragraphs) {
  html_tag("p", html_escape(paragraphs))
}

html_table <- function(table, most = Inf) {
  listed <- utils::head(table, min(most, nrow(table)))
  cells <- lapply(unname(listed), function(column) html_tag("td", html_escape(column)))
  header <- paste(html_tag("th", html_escape(names(table))), collapse = "")
  c(
    "<table>", html_tag("tr", c(header, do.call(paste0, cells))), "</table>",
    if (nrow(table) > most) html_text(paste0("And ", count_of(nrow(table) - most, "more row"), "."))
  )
}

# A table that opens on a click.
html_folded <- function(summary, table) {
  c("<details>", html_tag("summary", html_escape(summary)), html_table(table), "</details>")
}

html_picture <- function(picture) {
  if (!capabilities("png")) {
    fail("The report needs an R that can draw PNG files: see capabilities().")
  }
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  close_png <- open_device(grDevices::png, file, width = 9, height = 6, units = "in", res = 150)
  tryCatch(draw_picture(picture), finally = close_png())
  sprintf(
    "<img alt=\"%s\" src=\"data:image/png;base64,%s\">",
    html_escape(picture$title), base64enc::base64encode(file)
  )
}

# `sections` is a list of lines, named by heading. Empty ones are left out.
html_page <- function(title, header, sections) {
  sections <- Filter(length, sections)
  policy <- paste("default-src 'none'; img-src data:; style-src 'unsafe-inline';", viewer_policy())
  c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    sprintf("<meta http-equiv=\"Content-Security-Policy\" content=\"%s\">", policy),
    html_tag("title", html_escape(title)), "<style>",
    "body { font: 16px/1.5 sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em }",
    "img { width: 100% } table { border-collapse: collapse; font-size: 14px; margin: 1em 0 }",
    "td:first-child { white-space: nowrap }",
    "th, td { text-align: left; padding: 2px 16px 2px 0; border-bottom: 1px solid #ddd }",
    "td { vertical-align: top } header p { margin: 0; color: #555 } summary { cursor: pointer }",
    "</style>", html_tag("h1", html_escape(title)),
    html_tag("header", paste(html_text(header), collapse = "")),
    unlist(Map(c, html_tag("h2", names(sections)), sections), use.names = FALSE), "</html>"
  )
}
