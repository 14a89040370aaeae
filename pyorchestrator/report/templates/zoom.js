// Lays a Bokeh plot over each fixed picture of a time series, once it comes into sight.
// zoom.py writes the data. Users' text is never given to Bokeh, which would read HTML and TeX in it.

const MOST_SAMPLES = 3000;  // in view; more are drawn as their mean and range over intervals
const MOST_INTERVALS = 650;
const MOST_DOTS = 120;
const FEWEST_SAMPLES = 8;  // the zoom ends here
const ZOOM_STEP = 0.49;  // of the view; Bokeh cannot zoom out by a half or more
const QUIET = "#5b6876", RULE = "#e9edf1", BAD = "#b3261e";

const page = JSON.parse(document.getElementById("samples").textContent);
const inSight = new Set();
let whole, view;  // [start, end] of all plots, and of what they show

async function inflate(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

// The reverse of packing.py.
async function unpack(series) {
  const planes = new Uint8Array(await (await inflate(series.codes)).arrayBuffer());
  const numbers = new Float64Array(planes.length / 4), count = numbers.length;
  for (let i = 0, slope = 0, code = 0; i < count; i++) {
    const bend = planes[i] | planes[count + i] << 8 | planes[2 * count + i] << 16 | planes[3 * count + i] << 24;
    slope += (bend >>> 1) ^ -(bend & 1);
    code += slope;
    numbers[i] = "start" in series ? series.start + scaled(code, series.power) : valueOf(code, series);
  }
  return numbers;
}

function valueOf(code, {digits, power, gap}) {
  if (code === gap) return NaN;
  const first = 10 ** (digits - 1), size = Math.abs(code);
  const decade = Math.max(0, Math.floor((size - first) / (9 * first)));
  return Math.sign(code) * scaled(size - decade * 9 * first, power + decade);
}

function scaled(number, power) {
  return power < 0 ? number / 10 ** -power : number * 10 ** power;
}

function numbersOf(place) {
  return page.series[place].numbers ??= unpack(page.series[place]);
}

async function readLine(line) {
  const places = [line.times, line.values, line.least ?? line.values, line.greatest ?? line.values];
  const [times, values, least, greatest] = await Promise.all(places.map(numbersOf));
  const spacing = (times.at(-1) - times[0]) / (times.length - 1) || 1;
  const {digits} = page.series[line.values];
  return {...line, times, values, least, greatest, spacing, digits, isCoarse: "least" in line};
}

function firstFrom(times, time) {
  let low = 0, high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1; else high = middle;
  }
  return low;
}

// Days halve and double, so that no interval beats against the daily cycle.
function intervalWidth() {
  return 2 ** Math.ceil(Math.log2((view[1] - view[0]) / MOST_INTERVALS));
}

// Returns the columns to draw: the samples in view and one to each side, or their intervals.
function visible(line) {
  const first = Math.max(firstFrom(line.times, view[0]) - 1, 0);
  const end = Math.min(firstFrom(line.times, view[1]) + 1, line.times.length);
  const width = end - first > MOST_SAMPLES ? intervalWidth() : 0;
  const rows = {time: [], value: [], least: [], greatest: [], width: []};
  for (let from = first, to; from < end; from = to) {
    const slack = line.spacing / 100;  // for the rounding of a time on an interval's edge
    const edge = width && (Math.floor((line.times[from] + slack) / width) + 1) * width - slack;
    to = width ? Math.max(firstFrom(line.times, edge), from + 1) : from + 1;
    let sum = 0, least = Infinity, greatest = -Infinity;
    for (let i = from; i < to; i++) {
      sum += line.values[i];
      least = Math.min(least, line.least[i]);
      greatest = Math.max(greatest, line.greatest[i]);
    }
    rows.time.push((line.times[from] + line.times[to - 1]) / 2);
    rows.value.push(sum / (to - from));
    rows.least.push(least);
    rows.greatest.push(greatest);
    rows.width.push(to - from > 1 || line.isCoarse ? (to - from) * line.spacing : 0);
  }
  return rows;
}

function written(number, digits) {
  const notation = number && Math.abs(number) < 1e-4 ? "scientific" : "standard";
  return number.toLocaleString("en", {maximumSignificantDigits: digits, notation});
}

function timeText(time, spacing) {
  const decimals = Math.min(Math.max(Math.ceil(2 - Math.log10(spacing)), 0), 20);
  const text = String(Number(time.toFixed(decimals)));
  if (page.timeUnit !== "d") return `${text} ${page.timeUnit}`;
  const clock = new Date(Math.round(time * 86400) * 1000).toISOString();
  return `day ${text}, ${clock.slice(11, clock.slice(17, 19) === "00" ? 16 : 19)}`;
}

// Returns what a line says nearest to a time, and when that is. Beyond its ends it says nothing.
function reading(line, rows, time, unit) {
  const after = Math.min(firstFrom(rows.time, time), rows.time.length - 1);
  const row = after && time - rows.time[after - 1] < rows.time[after] - time ? after - 1 : after;
  const width = rows.width[row];
  if (!Number.isFinite(rows.value[row]) || Math.abs(rows.time[row] - time) > (width || line.spacing)) return null;
  const [value, least, greatest] = [rows.value, rows.least, rows.greatest].map((column) => written(column[row], line.digits));
  if (!width) return {what: `${value} ${unit}`, when: timeText(rows.time[row], line.spacing)};
  const middle = timeText(rows.time[row], 10 * width).split(",")[0];
  return {what: `mean ${value} ${unit}\nfrom ${least} to ${greatest}`, when: `in the ${written(width, 3)} ${page.timeUnit} around ${middle}`};
}

function tooltip(drawn, time, unit) {
  const box = document.createElement("div"), times = new Map();
  box.className = "reading";
  for (const {line, source} of drawn) {
    const {what, when} = reading(line, source.data, time, unit) ?? {};
    if (!what) continue;
    if (!times.has(when)) times.set(when, box.appendChild(document.createTextNode(when)));
    const entry = box.insertBefore(document.createElement("div"), times.get(when));
    entry.style.cssText = `white-space: pre-line; padding-left: 6px; border-left: 3px solid ${line.colour}`;
    entry.textContent = `${line.label}: ${what}`;
  }
  return box;
}

// Returns the points that the one tooltip of all lines may stand on.
function anchors(drawn) {
  const values = new Map();
  for (const {source: {data}} of [...drawn].reverse()) {
    data.time.forEach((time, row) => Number.isFinite(data.value[row]) && values.set(time, data.value[row]));
  }
  const time = [...values.keys()].sort((a, b) => a - b);
  return {time, value: time.map((key) => values.get(key))};
}

// Bokeh reads values under a pointer that hovers, which a finger does not.
function pointWhereTapped(tap) {
  const where = {view: window, clientX: tap.clientX, clientY: tap.clientY, isPrimary: true};
  tap.composedPath()[0].dispatchEvent(new PointerEvent("pointermove", where));
}

class Plot {
  constructor(element, settings, lines) {
    Object.assign(this, {element, settings, lines});
    const closest = FEWEST_SAMPLES * Math.min(...lines.map((line) => line.spacing));
    this.x = new Bokeh.Range1d({
      start: view[0], end: view[1], reset_start: whole[0], reset_end: whole[1], bounds: whole,
      min_interval: Math.min(closest, whole[1] - whole[0]),
    });
    this.y = new Bokeh.Range1d({start: 0, end: 1});
    this.figure = Bokeh.Plotting.figure({
      x_range: this.x, y_range: this.y, tools: [], toolbar_location: "right", sizing_mode: "stretch_both",
      min_border_left: 52, min_border_top: 12, min_border_bottom: 22, outline_line_color: RULE,
    });
    this.styleAxes();
    this.addTools();
    this.drawn = lines.map((line) => this.addLine(line));
    this.addTooltip();
    this.addMarks();
    this.refresh();
    this.x.change.connect(() => showAll([this.x.start, this.x.end]));
    this.y.change.connect(() => showAll(view));  // the tools set this range too
  }

  styleAxes() {
    for (const axis of [...this.figure.xaxes, ...this.figure.yaxes]) {
      axis.setv({
        axis_line_color: null, major_tick_line_color: null, minor_tick_line_color: null, major_tick_out: 0,
        major_label_text_color: QUIET, major_label_text_font_size: "12px",
        major_label_text_font: getComputedStyle(document.body).fontFamily,
      });
      axis.ticker.desired_num_ticks = 5;
      axis.formatter.setv({power_limit_high: 7, power_limit_low: -5});
    }
    for (const grid of this.figure.center) grid.grid_line_color = RULE;
  }

  // The wheel, and a finger, scroll the page until the reader asks for something else.
  addTools() {
    const box = new Bokeh.BoxZoomTool({dimensions: "width"});
    const wheel = new Bokeh.WheelZoomTool({dimensions: "width", modifiers: {ctrl: true}, visible: false, maintain_focus: false});
    this.figure.add_tools(
      box, wheel, new Bokeh.PanTool({dimensions: "width"}),
      new Bokeh.ZoomInTool({dimensions: "width", factor: ZOOM_STEP}),
      new Bokeh.ZoomOutTool({dimensions: "width", factor: ZOOM_STEP, maintain_focus: false}),
      new Bokeh.ResetTool(),
    );
    const isTouched = matchMedia("(pointer: coarse)").matches;
    this.figure.toolbar.setv({logo: null, active_drag: isTouched ? null : box, active_scroll: wheel});
  }

  addLine(line) {
    const source = new Bokeh.ColumnDataSource({data: visible(line)});
    const x = {field: "time"}, y = {field: "value"}, color = line.colour;
    this.figure.varea({x, y1: {field: "least"}, y2: {field: "greatest"}, source, color, alpha: 0.32, level: "underlay"});
    if (line.style !== "points") this.figure.line({x, y, source, color, line_width: 1.4, line_join: "round"});
    const dots = this.figure.scatter({x, y, source, color, size: line.style === "points" ? 6 : 4});
    return {line, source, dots};
  }

  addTooltip() {
    const source = this.anchors = new Bokeh.ColumnDataSource({data: {time: [], value: []}});
    const guide = this.figure.line({x: {field: "time"}, y: {field: "value"}, source, line_color: null});
    this.figure.add_tools(new Bokeh.HoverTool({
      renderers: [guide], mode: "vline", line_policy: "nearest", attachment: "vertical", visible: false,
      tooltips: (_, {index}) => tooltip(this.drawn, source.data.time[index], this.settings.unit),
    }));
  }

  addMarks() {
    const {limit, window} = this.settings;
    if (window) {
      const veil = {fill_color: "#eef0f3", fill_alpha: 0.65, line_color: null};
      this.figure.add_layout(new Bokeh.BoxAnnotation({right: window[0], ...veil}));
      this.figure.add_layout(new Bokeh.BoxAnnotation({left: window[1], ...veil}));
    }
    if (limit !== null) {
      this.figure.add_layout(new Bokeh.Span({location: limit, line_color: BAD, line_dash: [6, 4], line_width: 1.2}));
      this.figure.add_layout(new Bokeh.Label({
        x: 4, x_units: "screen", y: limit, y_offset: 2, text: `limit ${limit}`, text_color: BAD, text_font_size: "12px",
        background_fill_color: "white", background_fill_alpha: 0.8,
      }));
    }
  }

  refresh() {
    const isWhole = view[1] - view[0] > 0.99 * (whole[1] - whole[0]);
    const levels = isWhole && this.settings.limit !== null ? [this.settings.limit] : [];
    for (const {line, source, dots} of this.drawn) {
      source.data = visible(line);
      dots.visible = line.style === "points" || source.data.time.length <= MOST_DOTS;
      levels.push(...source.data.least.filter(Number.isFinite), ...source.data.greatest.filter(Number.isFinite));
    }
    this.anchors.data = anchors(this.drawn);
    this.x.setv({start: view[0], end: view[1]});
    if (!levels.length) return;
    const low = levels.reduce((a, b) => Math.min(a, b)), high = levels.reduce((a, b) => Math.max(a, b));
    const margin = (high - low || Math.abs(high) || 1) / 10;
    this.y.setv({start: low - margin / 2, end: high + margin});
  }

  async show() {
    const place = document.createElement("div");
    place.className = "live";
    this.element.querySelector(".plot").append(place);
    place.addEventListener("click", pointWhereTapped);
    await Bokeh.Plotting.show(this.figure, place);
    this.element.classList.add("zoomable");
    if (this.lines.some((line) => line.isCoarse)) {
      const note = document.createElement("p");
      note.className = "note coarse";
      note.textContent = "The single samples of this plot did not fit on the page. The CSV files have them.";
      this.element.querySelector("figure").append(note);
    }
  }
}

const plots = new Map();  // of an element, once it has been in sight
let isDue = false;

function showAll(range) {
  view = range;
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    for (const element of inSight) plots.get(element)?.refresh();
    isDue = false;
  });
}

async function enliven(element) {
  if (plots.has(element)) return plots.get(element)?.refresh();
  plots.set(element, null);
  const settings = page.plots[element.dataset.plot];
  const plot = new Plot(element, settings, await Promise.all(settings.lines.map(readLine)));
  plots.set(element, plot);
  await plot.show();
}

async function start() {
  const script = document.createElement("script");  // the page's policy knows it by its hash
  script.textContent = await (await inflate(document.getElementById("bokeh").textContent)).text();
  document.head.append(script);
  // By default, a reader who waits 0.3 s between pressing and dragging gets no zoom.
  Bokeh.require("core/ui_gestures").UIGestures.press_threshold = 60_000;
  const places = new Set(page.plots.flatMap((plot) => plot.lines.map((line) => line.times)));
  const times = await Promise.all([...places].map(numbersOf));
  view = whole = [Math.min(...times.map((list) => list[0])), Math.max(...times.map((list) => list.at(-1)))];
  const observer = new IntersectionObserver((entries) => {
    for (const {target, isIntersecting} of entries) {
      if (isIntersecting) {
        inSight.add(target);
        enliven(target);
      } else {
        inSight.delete(target);
      }
    }
  }, {rootMargin: "100px"});
  for (const element of document.querySelectorAll("[data-plot]")) observer.observe(element);
  document.body.classList.add("scripted");
}

// An older browser keeps the fixed pictures.
if ("DecompressionStream" in window) start();
