// One measure of one person over time. Every point is a link to its day.

const [plotTop, plotBottom] = [10, 120];

// One long journey must not flatten the other days, so the axis stops at three times the upper
// quartile, and what lies beyond is marked at its top.
function chartRange(person, measure) {
  const known = person.windows.filter((row) => valueOf(row, measure).estimate !== null);
  const rows = known.some(isValid) ? known.filter(isValid) : known;
  const estimates = ascending(rows.map((row) => valueOf(row, measure).estimate));
  const highest = ascending([...estimates, ...rows.map((row) => valueOf(row, measure).upper)]).at(-1) ?? 0;
  const usual = quantile(estimates.filter((value) => value > 0), 0.75) ?? Infinity;
  const bottom = Math.min(0, estimates[0] ?? 0);
  const top = Math.min(highest, measure.unit === "h" && highest <= 25 ? Infinity : 3 * usual);
  return [bottom, top > bottom ? top : bottom + 1];
}

const isValid = (row) => row.reason === null;

function addPoint(parent, x, y, { valid = true, beyond = false, size = 3.5 }) {
  const colour = valid ? colours.blue : colours.vermillion;
  const look = { fill: valid ? colour : "white", stroke: colour, "stroke-width": 1.3 };
  if (beyond) addShape(parent, x, y, "M0,-6L5,3H-5Z", look);
  else add(parent, "circle", { cx: x, cy: y, r: size, ...look });
}

// A path cannot be placed in percent, but a drawing that holds it can.
function addShape(parent, x, y, d, look) {
  add(add(parent, "svg", { x, y }), "path", { d, ...look });
}

const addAlarm = (parent, x, y) => addShape(parent, x, y, "M0,-5L4,0L0,5L-4,0Z", { fill: "black" });

function addChartLegend(parent, person) {
  const line = (look) => (svg) => add(svg, "line", { x1: 0, x2: 22, y1: 7, y2: 7, ...look });
  addLegend(parent, [
    ["Valid", (svg) => addPoint(svg, 11, 7, {})],
    ["Not valid", (svg) => addPoint(svg, 11, 7, { valid: false })],
    ["Above the axis", (svg) => addPoint(svg, 11, 8, { beyond: true })],
    ...(report.interval ? [[report.interval, (svg) => add(svg, "rect", { x: 9, width: 4, height: 14, fill: colours.sky })]] : []),
    ...(person.windows.some((row) => row.alarm) ? [["Alarm", (svg) => addAlarm(svg, 11, 7)]] : []),
    ...(person.event === undefined ? [] : [["Baseline", line(baselineLook)]]),
  ]);
}

const baselineLook = { stroke: "black", "stroke-dasharray": "5 4" };

function addMeasureName(parent, person, measure) {
  const mark = person.marks[measure.column];
  if (mark) add(parent, "span", { class: "mark" }, mark);
  add(parent, "small", {}, measure.definition);
}

function addCharts(parent, person, measures) {
  const charts = add(parent, "div", { class: "charts" });
  for (const measure of measures) addChart(charts, person, measure);
}

function addChart(parent, person, measure) {
  const figure = add(parent, "figure", person.marks[measure.column] ? { class: "unsupported" } : {});
  const caption = add(figure, "figcaption");
  add(caption, "b", {}, measure.heading);
  addMeasureName(caption, person, measure);
  if (person.windows.every((row) => valueOf(row, measure).estimate === null)) {
    return add(figure, "p", { class: "aside" }, "No value on any day.");
  }
  const svg = add(add(figure, "div", { class: "plot" }), "svg", { height: plotBottom + 22, role: "group", "aria-label": measure.label });
  const [bottom, top] = chartRange(person, measure);
  const end = person.last + 1;
  const x = across(person.first, end);
  const y = (value) => plotBottom - ((plotBottom - plotTop) * (clamp(value, bottom, top) - bottom)) / (top - bottom);
  const step = ["h", "clock"].includes(measure.unit) && top > 12 && top < 40 ? 6 : roundStep((top - bottom) / 2.5);
  for (let n = Math.ceil(bottom / step); n * step <= top; n++) {
    add(svg, "line", { x1: 0, x2: "100%", y1: y(n * step), y2: y(n * step), stroke: colours.pale });
    const label = measure.unit === "clock" ? clockTime(60 * n * step) : String(+(n * step).toPrecision(3));
    add(svg, "text", { x: -6, y: y(n * step) + 4, "text-anchor": "end" }, label);
  }
  addDayTicks(svg, person.first, end, plotBottom + 19);
  addEvent(svg, person, x);
  const baseline = person.baselines?.[measure.column] ?? null;
  if (baseline > top) add(caption, "small", {}, `The baseline, ${amount(baseline, measure.unit)}, lies above the axis.`);
  else if (baseline !== null) add(svg, "line", { x1: 0, x2: "100%", y1: y(baseline), y2: y(baseline), ...baselineLook });
  const size = person.windows.length > 120 ? 1.5 : person.windows.length > 45 ? 2.5 : 3.5;
  const links = person.windows.map((row) => {
    const { estimate, lower, upper } = valueOf(row, measure);
    const middle = x(row.from + row.length / 2);
    const link = add(svg, "a", { href: addressOf(person, Math.floor(row.from)), tabindex: -1 });
    add(link, "title", {}, `${windowName(row)}: ${estimateText(row, measure)}${isValid(row) ? "" : ", not valid"}`);
    add(link, "rect", { x: x(row.from), width: x(person.first + row.length), y: 0, height: plotBottom + 4, fill: "transparent" });
    if (lower !== null) add(link, "line", { x1: middle, x2: middle, y1: y(lower), y2: y(upper), stroke: colours.sky, "stroke-width": size });
    if (estimate !== null) addPoint(link, middle, y(estimate), { valid: isValid(row), beyond: estimate > top, size });
    if (row.alarm) addAlarm(link, middle, 0);
    return link;
  });
  walkWithArrows(svg, links, Math.max(0, person.windows.findLastIndex(isValid)));
}

function addEvent(svg, person, x) {
  if (person.event >= person.first && person.event <= person.last) {
    const at = x(person.event + 0.5);
    add(svg, "line", { x1: at, x2: at, y1: 0, y2: plotBottom, stroke: "black" });
    add(svg, "text", { x: at, y: -2, "text-anchor": "middle" }, "Event");
  }
}

// Tab reaches one of the links, and the arrow keys the others.
function walkWithArrows(parent, links, current) {
  links[current].setAttribute("tabindex", 0);
  parent.addEventListener("keydown", (event) => {
    if (!(event.key in keySteps) || event.altKey || event.metaKey) return;
    event.preventDefault();
    links[current].setAttribute("tabindex", -1);
    current = clamp(links.indexOf(event.target) + keySteps[event.key], 0, links.length - 1);
    links[current].setAttribute("tabindex", 0);
    links[current].focus();
  });
}
