// Making elements. Text is only ever set as text. Drawings place their marks in percent of the
// width, so that they fit any screen or sheet while their labels keep their size.

const { colours } = report;

function add(parent, name, attributes = {}, text = undefined) {
  const space = name === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const element = document.createElementNS(space, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

// A cell is text, or a function that fills it.
function addTable(parent, headings, rows) {
  const table = add(parent, "table", headings.length > 3 ? { class: "wide" } : {});
  const head = add(add(table, "thead"), "tr");
  for (const heading of headings) add(head, "th", {}, heading);
  const body = add(table, "tbody");
  for (const cells of rows) {
    const row = add(body, "tr");
    for (const cell of cells) typeof cell === "function" ? cell(add(row, "td")) : add(row, "td", {}, cell);
  }
  return labelCells(table);
}

// A narrow screen shows each cell after its heading.
function labelCells(table) {
  const headings = [...table.rows[0].cells].map((cell) => cell.textContent);
  for (const cell of table.querySelectorAll("td")) cell.dataset.heading = headings[cell.cellIndex];
  return table;
}

function addFolded(parent, summary) {
  const details = add(parent, "details");
  add(details, "summary", {}, summary);
  return details;
}

// `entries` are pairs of a text and a function that draws its symbol, 22 by 14 pixels.
function addLegend(parent, entries) {
  const legend = add(parent, "div", { class: "legend" });
  for (const [text, draw] of entries) {
    const entry = add(legend, "span");
    draw(add(entry, "svg", { "aria-hidden": true }));
    entry.append(text);
  }
}

const swatch = (...fills) => (svg) => {
  for (const fill of fills) add(svg, "rect", { width: 22, height: 14, fill });
};

// White stripes over a colour mark what was imputed.
const stripes = "url(#stripes)";

function definePatterns() {
  const svg = add(document.body, "svg", { class: "patterns", "aria-hidden": true });
  const pattern = add(svg, "pattern", {
    id: "stripes", width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)",
  });
  add(pattern, "rect", { width: 1.8, height: 5, fill: "white" });
}

// From a value between `from` and `to` to percent of the width.
const across = (from, to) => (value) => `${((100 * (value - from)) / (to - from)).toFixed(3)}%`;

// 1, 2 or 5 times a power of ten, and at most `most`.
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((factor) => factor * power <= most * 1.000001);
}

// At most five labels, whole weeks apart unless the span is short. They fit a phone.
function addDayTicks(svg, first, end, y, label = shortDate) {
  const span = end - first;
  const step = span <= 15 ? Math.ceil(span / 5) : 7 * Math.ceil(span / 35);
  for (let day = first; day < end - (span > 5 ? span / 12 : 0); day += step) {
    const x = across(first, end)(day + (report.daily ? 0.5 : 0));
    add(svg, "line", { x1: x, x2: x, y1: y - 15, y2: y - 11, stroke: colours.grey });
    add(svg, "text", { x, y, dx: day === first ? 6 : 0, "text-anchor": "middle" }, label(day));
  }
}

const quantile = (sorted, share) => sorted[Math.floor(share * (sorted.length - 1))];
const ascending = (values) => values.filter((value) => value !== null).sort((a, b) => a - b);

// How far an arrow key moves along a row of days.
const keySteps = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
