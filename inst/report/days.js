// Draws the report's days from #days-data. Text is only ever set as text.
"use strict";
(() => {
  const part = (name) => document.getElementById("days-" + name);
  const data = JSON.parse(part("data").textContent);
  const colours = Object.values(data.keys);
  const { Home: blue, Walk: vermillion } = data.keys;
  const [left, right] = [70, 880];
  const chosen = (name) => part(name).selectedIndex;
  const person = () => data.people[chosen("person")];
  const written = (x) => x.toLocaleString("en-US", { maximumSignificantDigits: 4 });

  // Each kind of fix has its own shape as well as colour. A day's fixes come in the order of `kinds`.
  const looks = {
    kept: { row: "Kept", colour: blue, shape: "m-1,0a1,1 0 1 0 2,0a1,1 0 1 0 -2,0", width: 2 },
    coarse_used: { row: "Coarse", colour: "#009E73", shape: "m-3,-3h6v6h-6z", width: 1 },
    coarse_unused: { row: "Unused", colour: "#777", shape: "m0,-4l4,7h-8z", width: 1 },
    stale: { row: "Stale", colour: "#AA4499", shape: "m-5,0h10m-5,-5v10", width: 2 },
    false: { row: "False", colour: "black", shape: "m-4,-4l8,8m0,-8l-8,8", width: 2 },
  };
  const kinds = Object.entries(data.kinds).map(([name, reason], index) => ({ name, reason, index, ...looks[name] }));
  const kindsOf = (day) => kinds.filter((kind) => kind.name === "kept" || day.counts[kind.index]);

  function add(parent, name, attributes, text) {
    const element = document.createElementNS(parent.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    if (text !== undefined) element.textContent = text;
    return parent.appendChild(element);
  }

  function emptied(name) {
    part(name).replaceChildren();
    return part(name);
  }

  function fill(name, texts) {
    const menu = emptied(name);
    for (const text of texts) add(menu, "option", {}, text);
  }

  // 1, 2 or 5 times a power of ten, and at most `most`.
  function roundStep(most) {
    const power = 10 ** Math.floor(Math.log10(most));
    return power * [5, 2, 1].find((factor) => factor * power <= most * 1.000001);
  }

  // The axis fits the chosen person. Other people's points are faint, and can be clicked too.
  function drawChart() {
    const svg = emptied("chart");
    const values = (day) => day.values[chosen("measure")];
    const offset = (one, day) => day.number - one.days[0].number;
    const span = Math.max(...data.people.map((one) => offset(one, one.days.at(-1)))) + 1;
    const shown = person().days.flatMap(values).filter((value) => value !== null);
    const bottom = Math.min(0, ...shown);
    const top = Math.max(0, ...shown) > bottom ? Math.max(0, ...shown) : bottom + 1;
    const x = (days) => left + ((right - left) * (days + 0.5)) / span;
    const y = (value) => Math.max(6, Math.min(212, 210 - (190 * (value - bottom)) / (top - bottom)));
    const step = roundStep((top - bottom) / 3);
    for (let n = Math.ceil(bottom / step); n * step <= top; n++) {
      add(svg, "path", { d: `M${left},${y(n * step)}H${right}`, stroke: "#ddd" });
      add(svg, "text", { x: left - 6, y: y(n * step) + 4, "text-anchor": "end" }, written(n * step + 0));
    }
    for (let days = 0; days < span; days += Math.ceil(span / 15)) {
      add(svg, "text", { x: x(days), y: 245, "text-anchor": "middle" }, "Day " + (days + 1));
    }
    add(svg, "text", { x: left - 6, y: 228, "text-anchor": "end" }, "no value");
    const others = data.people.filter((one) => one !== person());
    for (const one of [...others, person()]) {
      one.days.forEach((day, index) => {
        const [value, lower, upper] = values(day);
        const [own, cx] = [one === person(), x(offset(one, day))];
        if (own && lower !== null) {
          add(svg, "path", { d: `M${cx},${y(lower)}V${y(upper)}`, stroke: blue, opacity: 0.5 });
        }
        const open = own && index === chosen("day");
        const colour = open ? vermillion : own ? blue : "#bbb";
        const point = add(svg, "circle", {
          cx, cy: value === null ? 224 : y(value), r: open ? 6.5 : own ? 4.5 : 2.5,
          fill: day.valid === false ? "white" : colour, stroke: colour, opacity: own ? 1 : 0.6,
        });
        add(point, "title", {}, `${one.id} ${day.date}`.trim());
        point.onclick = () => openDay(data.people.indexOf(one), index);
      });
    }
  }

  function drawTimeline(day) {
    const svg = emptied("timeline");
    const x = (minute) => left + ((right - left) * minute) / 1440;
    // The top and the height of stays, trips, outages and imputed time.
    const bands = [[14, 20], [14, 20], [6, 36], [6, 36], [6, 36], [44, 5], [5, 38]];
    for (const [from, to, key] of day.bars) {
      add(svg, "rect", {
        x: x(Math.min(from, to)), width: Math.abs(x(to) - x(from)),
        y: bands[key][0], height: bands[key][1], fill: colours[key] ?? "#ffffff80",
      });
    }
    let y = 54;
    for (const kind of kindsOf(day)) {
      const d = day.fixes[kind.index].map((minute) => `M${x(minute + 0.5)},${y}v10`).join("");
      add(add(svg, "path", { d, class: kind.name, stroke: kind.colour }), "title", {}, kind.reason);
      add(svg, "text", { x: left - 6, y: y + 9, "text-anchor": "end" }, kind.row);
      y += 14;
    }
    svg.setAttribute("viewBox", `0 0 900 ${y + 18}`);
    for (let hour = 0; hour <= 24; hour += 3) {
      const label = String((hour + day.start) % 24).padStart(2, "0") + ":00";
      add(svg, "text", { x: x(60 * hour), y: y + 14, "text-anchor": "middle" }, label);
    }
  }

  function addMark(svg, kind, point) {
    const attributes = { class: kind.name, fill: "none", stroke: kind.colour, "stroke-width": kind.width };
    add(add(svg, "path", { d: `M${point}${kind.shape}`, ...attributes }), "title", {}, kind.reason);
  }

  function listFixes(name, day) {
    const list = emptied(name);
    for (const kind of kindsOf(day)) {
      const entry = add(list, "span", {});
      const icon = entry.appendChild(document.createElementNS(part("map").namespaceURI, "svg"));
      icon.setAttribute("viewBox", "-7 -7 14 14");
      addMark(icon, kind, [0, 0]);
      const count = day.counts[kind.index];
      entry.append(`${count.toLocaleString("en-US")} ${count === 1 ? "fix" : "fixes"} (${kind.reason})`);
    }
  }

  function drawMap(map) {
    const svg = emptied("map");
    const [west, south, side] = map.box;
    const scale = 540 / side;
    const at = ([east, north]) => [10 + (east - west) * scale, 550 - (north - south) * scale];
    add(svg, "rect", { x: 10, y: 10, width: 540, height: 540, fill: "none", stroke: "#999" });
    for (const d of map.draws) {
      add(svg, "path", {
        d, class: "draw", fill: "none", stroke: "#E69F00", opacity: 0.6, "stroke-width": 1.5,
        "vector-effect": "non-scaling-stroke",
        transform: `translate(${at([0, 0])}) scale(${scale},${-scale})`,
      });
    }
    for (const kind of kinds) {
      for (const point of map.fixes[kind.index]) addMark(svg, kind, at(point));
    }
    map.stays.map(at).forEach(([cx, cy], index) => {
      add(svg, "circle", { cx, cy, r: 8, fill: "none", stroke: "#555" });
      add(svg, "text", { x: cx + 10, y: cy - 6 }, map.labels[index]);
    });
    const metres = roundStep(side / 4);
    add(svg, "path", { d: `M20,540h${metres * scale}`, stroke: "black", "stroke-width": 2 });
    add(svg, "text", { x: 20, y: 534 }, metres < 1000 ? `${metres} m` : `${written(metres / 1000)} km`);
  }

  function describe(day) {
    const [value, lower, upper] = day.values[chosen("measure")];
    const interval = lower === null ? "" : ` (${written(lower)} to ${written(upper)})`;
    const figure = value === null ? "no value" : written(value) + interval;
    const validity = day.valid === false ? " The day is not valid." : "";
    return `${data.measures[chosen("measure")]}: ${figure}.${validity}`;
  }

  function openDay(personIndex, dayIndex) {
    part("person").selectedIndex = personIndex;
    fill("day", person().days.map((day) => day.date));
    part("day").selectedIndex = dayIndex;
    part("previous").disabled = dayIndex === 0;
    part("next").disabled = dayIndex === person().days.length - 1;
    const day = person().days[dayIndex];
    part("title").textContent = person().id ? `${person().id}, ${day.date}` : day.date;
    part("value").textContent = describe(day);
    for (const name of ["fixes", "marks"]) listFixes(name, day);
    const diary = emptied("diary");
    for (const cells of day.rows) {
      const row = add(diary, "tr", {});
      for (const cell of cells) add(row, "td", {}, cell);
    }
    drawChart();
    drawTimeline(day);
    part("mapped").hidden = !day.map;
    if (day.map) drawMap(day.map);
  }

  fill("person", data.people.map((one) => one.id));
  part("person").parentNode.hidden = !data.people[0].id;
  fill("measure", data.measures);
  part("measure").selectedIndex = Math.max(0, data.measures.indexOf("DistTravelled (m)"));
  for (const [name, colour] of Object.entries(data.keys)) {
    add(part("keys"), "span", {}, name).style.borderColor = colour;
  }
  const move = (days) => () => openDay(chosen("person"), chosen("day") + days);
  part("person").onchange = () => openDay(chosen("person"), 0);
  part("measure").onchange = part("day").onchange = move(0);
  part("previous").onclick = move(-1);
  part("next").onclick = move(1);
  document.getElementById("days").hidden = false;
  openDay(0, 0);
})();
