chromium <- function() {
  found <- Sys.which(c("chromium", "chromium-browser", "google-chrome"))
  skip_on_cran()
  skip_if_not(any(nzchar(found)), "needs Chromium on the PATH")
  unname(found[nzchar(found)][1])
}

# Opens `page` as it is, in a frame of headless Chromium, and gives what the JavaScript `steps`
# return. They have `page`, its document, and `click()`, which clicks whatever lies uppermost at the
# middle of an element.
in_browser <- function(page, steps) {
  browser <- chromium()
  folder <- withr::local_tempdir()
  file.copy(page, file.path(folder, "page.html"))
  writeLines(con = file.path(folder, "driver.html"), c(
    "<!DOCTYPE html><meta charset='utf-8'><pre></pre>",
    "<iframe src='page.html' width='1000' height='800'></iframe><script>onload = () => {",
    "const page = frames[0].document, text = (id) => page.getElementById(id).textContent;",
    "const all = (selector) => [...page.querySelectorAll(selector)];",
    "const click = (element) => {",
    "  element.scrollIntoView({block: 'center'});",
    "  const box = element.getBoundingClientRect();",
    "  page.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)",
    "    .dispatchEvent(new MouseEvent('click', {bubbles: true}));",
    "};",
    "let found; try { found = (() => {", steps, "})() } catch (e) { found = {error: `${e}`} }",
    "document.querySelector('pre').textContent = encodeURIComponent(JSON.stringify(found));",
    "}</script>"
  ))
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update",
    "--allow-file-access-from-files", paste0("--user-data-dir=", file.path(folder, "profile")),
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox",
    "--dump-dom", paste0("file://", normalizePath(file.path(folder, "driver.html"), "/"))
  )
  dom <- system2(browser, shQuote(flags), stdout = TRUE, stderr = FALSE, timeout = 120)
  answer <- sub(".*<pre>([^<]*)</pre>.*", "\\1", grep("<pre>", dom, value = TRUE)[1])
  jsonlite::fromJSON(utils::URLdecode(answer))
}
