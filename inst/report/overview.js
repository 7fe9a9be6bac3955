// People by days: a strip for each person, in which each day is a link.

// The shades differ in lightness, so that they differ for colour-blind readers too.
const qualityFills = ["#08306B", "#74B3DC", colours.vermillion, colours.pale];
const valueFills = ["#FDE725", "#5EC962", "#21918C", "#3B528B", "#440154"];

const qualityShading = () => ({
  fills: qualityFills, names: report.states, shade: (row) => row.state,
  describe: (row) => report.states[row.state].toLowerCase(),
});

// The fifths of all valid values, as far as ties allow.
function valueShading(measure) {
  const value = (row) => (isValid(row) ? valueOf(row, measure).estimate : null);
  const values = ascending(report.people.flatMap((person) => person.windows.map(value)));
  const limits = [...new Set([0.2, 0.4, 0.6, 0.8, 1].map((share) => quantile(values, share)))].filter((limit) => limit !== undefined);
  const name = (limit, index) => (index && index === limits.length - 1 ? `Over ${amount(limits[index - 1], measure.unit)}` : `Up to ${amount(limit, measure.unit)}`);
  return {
    fills: [...valueFills.slice(0, limits.length), colours.pale],
    names: [...limits.map(name), "Not valid, or no value"],
    shade: (row) => (value(row) === null ? limits.length : limits.findIndex((limit) => value(row) <= limit)),
    describe: (row) => estimateText(row, measure) + (isValid(row) ? "" : ", not valid"),
  };
}

// People share the calendar unless they took part at very different times.
function overviewAxis(people) {
  const most = (value) => people.reduce((found, person) => Math.max(found, value(person)), -Infinity);
  const [first, longest] = [-most((person) => -person.first), most((person) => person.last - person.first + 1)];
  const span = most((person) => person.last) + 1 - first;
  return span <= 1.5 * longest ? { first, span } : { span: longest };
}

function drawOverview(measure) {
  const overview = document.getElementById("overview");
  const people = report.people.filter((person) => person.windows.length);
  if (!overview || !people.length || overview.dataset.shading === (measure?.column ?? "")) return;
  overview.dataset.shading = measure?.column ?? "";
  const shading = measure ? valueShading(measure) : qualityShading();
  const [legend, axis] = ["#overview-legend", "#overview .axis .strip"].map((selector) => document.querySelector(selector));
  legend.replaceChildren();
  addLegend(legend, shading.names.map((name, index) => [name, swatch(shading.fills[index])]));
  const { first, span } = overviewAxis(people);
  axis.replaceChildren();
  const label = first === undefined ? (day) => `Day ${day + 1}` : shortDate;
  addDayTicks(add(axis, "svg", { height: 20 }), first ?? 0, (first ?? 0) + span, 16, label);
  if (first === undefined) add(legend, "p", { class: "aside" }, "Each row begins on that participant's first day.");
  for (const strip of overview.querySelectorAll(".strip[data-person]")) {
    const person = report.people[strip.dataset.person];
    strip.replaceChildren();
    if (person.windows.length) addStrip(strip, person, shading, first ?? person.first, span);
  }
}

// One path for each shade keeps a large study quick, so the one link follows the pointer.
function addStrip(parent, person, shading, first, span) {
  const link = add(parent, "a");
  const svg = add(link, "svg", { height: 18, viewBox: `0 0 ${span} 1`, preserveAspectRatio: "none" });
  const paths = shading.fills.map(() => "");
  const width = report.daily && span <= 120 ? 0.88 : 1;
  for (const row of person.windows) {
    paths[shading.shade(row)] += `M${row.from - first},0h${width * row.length}v1h${-width * row.length}z`;
  }
  paths.forEach((d, index) => d && add(svg, "path", { d, fill: shading.fills[index] }));
  const cursor = add(svg, "rect", { width: 1, y: -0.15, height: 1.3, fill: "none", "stroke-width": 2, "vector-effect": "non-scaling-stroke" });
  let day;
  const point = (time) => {
    day = clamp(Math.floor(time), person.first, person.last);
    const row = person.windows.findLast((one) => one.from <= clamp(time, day, day + 0.999)) ?? person.windows[0];
    cursor.setAttribute("x", day - first);
    link.href = addressOf(person, day);
    link.ariaLabel = `${person.id}, ${windowName(row)}: ${shading.describe(row)}`;
  };
  const show = (shown) => {
    cursor.setAttribute("stroke", shown ? "black" : "none");
    document.getElementById("pointed").textContent = shown ? link.ariaLabel : "";
  };
  link.onpointermove = link.onpointerdown = (event) => {
    const box = svg.getBoundingClientRect();
    point(first + (span * (event.clientX - box.left)) / box.width);
    show(true);
  };
  link.onkeydown = (event) => {
    if (!(event.key in keySteps) || event.altKey || event.metaKey) return;
    event.preventDefault();
    point(day + keySteps[event.key]);
    show(true);
  };
  link.onfocus = () => show(true);
  link.onblur = link.onpointerleave = () => show(false);
  point(Math.floor(person.windows.findLast(isValid)?.from ?? person.last));
}
