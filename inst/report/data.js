// What R wrote into the page. R/report-data.R describes the tables.

const report = JSON.parse(document.getElementById("report-data").textContent);

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

// A table of columns as an array of rows.
function rowsOf(table) {
  const names = Object.keys(table);
  return (table[names[0]] ?? []).map((_, index) => {
    const row = {};
    for (const name of names) row[name] = table[name][index];
    return row;
  });
}

// A function that gives, for each of the packed tables, its rows of one day.
async function unpackByDay(packed) {
  const tables = Object.entries(packed ? await unpack(packed) : {}).map(([name, table]) => {
    const days = new Map();
    for (const row of rowsOf(table)) (days.get(row.day) ?? days.set(row.day, []).get(row.day)).push(row);
    return [name, days];
  });
  return (day) => Object.fromEntries(tables.map(([name, days]) => [name, days.get(day) ?? []]));
}

// Gives each person their `windows`, and the `first` and `last` day that those touch.
async function loadWindows() {
  const { windows } = await unpack(report.windows);
  for (const person of report.people) person.windows = [];
  for (const row of rowsOf(windows)) report.people[row.person].windows.push(row);
  for (const person of report.people.filter((one) => one.windows.length)) {
    person.first = Math.floor(person.windows[0].from);
    person.last = Math.ceil(person.windows.reduce((end, row) => Math.max(end, row.from + row.length), -Infinity) - 0.001) - 1;
  }
}

// Adds the other measures to a person's windows, and gives them `diaryOf` and `mapOf` a day.
function loadPerson(person) {
  return (person.loading ??= (async () => {
    if (person.more) {
      const rows = rowsOf((await unpack(person.more)).windows);
      const skipped = person.windows.length - rows.length;
      rows.forEach((row, index) => Object.assign(person.windows[skipped + index] ?? {}, row));
    }
    [person.diaryOf, person.mapOf] = await Promise.all([person.diary, person.map].map(unpackByDay));
  })());
}

function valueOf(row, measure) {
  const [estimate, lower, upper] = ["", "l", "u"].map((part) => row[measure.column + part] ?? null);
  return { estimate, lower, upper };
}

// A day is its number since 1970.
const dateOf = (day) => new Date(day * 864e5);
const isoDate = (day) => dateOf(day).toISOString().slice(0, 10);
const weekdays = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const months = "January February March April May June July August September October November December".split(" ");
const weekday = (day) => weekdays[dateOf(day).getUTCDay()];
const month = (day) => months[dateOf(day).getUTCMonth()];
const shortDate = (day) => `${dateOf(day).getUTCDate()} ${month(day).slice(0, 3)}`;
const dayName = (day) => `${weekday(day).slice(0, 3)} ${shortDate(day)}`;
const longDate = (day) => `${weekday(day)} ${dateOf(day).getUTCDate()} ${month(day)} ${dateOf(day).getUTCFullYear()}`;

function clockTime(minutes) {
  const whole = ((Math.round(minutes) % 1440) + 1440) % 1440;
  return [Math.floor(whole / 60), whole % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

// The clock at so many minutes into a day, which may begin after midnight.
const timeOfDay = (minutes) => clockTime(minutes + 60 * report.dayStart);

function windowName(row) {
  const instant = (days) => `${dayName(Math.floor(days + report.dayStart / 24 + 1e-4))} ${timeOfDay(1440 * days)}`;
  return report.daily ? dayName(row.from) : `${instant(row.from)} to ${instant(row.from + row.length)}`;
}

const formats = [0, 1, 2].map((digits) => new Intl.NumberFormat("en-US", { maximumFractionDigits: digits }));
const written = (x) => formats[Math.abs(x) >= 100 ? 0 : Math.abs(x) >= 1 ? 1 : 2].format(x + 0);
const counted = (n, one, many) => `${written(n)} ${n === 1 ? one : many}`;

function amount(x, unit) {
  if (unit === "clock") return clockTime(60 * x);
  return written(x) + (unit === "%" || !unit ? unit : "\u00a0" + unit);
}

function duration(minutes) {
  const whole = Math.round(minutes);
  return whole < 60 ? `${whole}\u00a0min` : `${Math.floor(whole / 60)}\u00a0h` + (whole % 60 ? `\u00a0${whole % 60}\u00a0min` : "");
}

function estimateText(row, measure) {
  const { estimate, lower, upper } = valueOf(row, measure);
  if (estimate === null) return "no value";
  const text = amount(estimate, measure.unit);
  const ends = [lower, upper].map((x) => amount(x ?? estimate, measure.unit === "clock" ? "clock" : ""));
  return ends[0] === ends[1] ? text : `${text} (${ends.join("\u00a0to\u00a0")})`;
}

// The address of a person's page, or of one of their days. R/report-html.R writes the same.
function addressOf(person, day) {
  const parts = report.study || day === undefined ? [`person=${encodeURIComponent(person.id)}`] : [];
  return "#" + [...parts, ...(day === undefined ? [] : [`day=${isoDate(day)}`])].join("&");
}
