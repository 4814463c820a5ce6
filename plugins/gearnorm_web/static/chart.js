// Any Chart in SVG. It zooms along x, and names the point under the pointer or the arrow keys.
import { CHARACTER_WIDTH, axis, extent, nameMarks, numberMarks, padded, placeOf } from "./axes.js";
import { distance, path, sample, shape } from "./series.js";
import { all, clone, make, number } from "./words.js";

// Lengths are in pixels.
const MARGIN = { left: 62, right: 14, top: 10, bottom: 42 };
const HEIGHT = { usual: 250, tagged: 300, drawing: 460, row: 20 };
const TAG_WIDTH = 12;
const LEAST_DRAG = 5;
// A chart with tags is this many times as high as its highest point, to leave them room.
const ROOM_FOR_TAGS = 1.5;
const DEEPEST_ZOOM = 1e4;
const STEP_KEYS = { ArrowLeft: -1, ArrowRight: 1 };
const ZOOM_KEYS = { "+": 0.5, "=": 0.5, "-": 2, 0: 0 };

// A point has its values x and y, and its places `along` and `up` on the axes. One that has no place is left out.
function pointsOf(series, data) {
  const points = series.x.map((x, n) => ({
    series,
    x,
    y: series.y[n],
    along: placeOf(x, data.log_x),
    up: placeOf(series.y[n], data.log_y),
    tag: series.tags[n],
    name: series.names[n],
    afterGap: series.y[n - 1] === null,
  }));
  return points.filter(({ x, y, along, up }) => x !== null && y !== null && isFinite(along) && isFinite(up));
}

// A limit over a stem is told with that stem, and cells under other marks are only their background.
function pointable(points) {
  const stems = new Set(points.filter((point) => point.series.style === "stems").map((point) => point.x));
  const marks = points.filter(({ series, x }) => series.style !== "cells" && !(series.style === "limits" && stems.has(x)));
  return (marks.length ? marks : [...points]).sort((a, b) => a.along - b.along || a.up - b.up);
}

function shortened(text, pixels) {
  const most = Math.floor(pixels / CHARACTER_WIDTH);
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

class Plot {
  constructor(data, figure) {
    this.data = data;
    this.svg = figure.querySelector("svg");
    this.readout = figure.querySelector(".readout");
    this.lists = data.series.map((series) => pointsOf(series, data));
    this.points = this.lists.flat();
    this.pointable = pointable(this.points);
    this.tagged = this.points.filter((point) => point.tag).sort((a, b) => a.along - b.along);
    this.height = this.ownHeight();
    this.whole = this.wholeRange();
    this.range = this.whole;
    this.current = null;
    this.cursor = shape("circle", { class: "cursor", r: 0 });
    this.band = shape("rect", { class: "band", y: MARGIN.top, height: this.height - MARGIN.top - MARGIN.bottom });
    this.svg.setAttribute("height", this.height);
  }

  has(...styles) {
    return this.data.series.some((series) => styles.includes(series.style));
  }

  ownHeight() {
    if (this.data.to_scale) return HEIGHT.drawing;
    if (this.data.rows.length) return MARGIN.top + MARGIN.bottom + HEIGHT.row * this.data.rows.length;
    return this.tagged.length ? HEIGHT.tagged : HEIGHT.usual;
  }

  wholeRange() {
    if (this.data.categories.length) return [-0.5, this.data.categories.length - 0.5];
    const edges = this.points.flatMap(({ along, series }) =>
      ["bars", "cells"].includes(series.style) ? [along - series.width / 2, along + series.width / 2] : [along]);
    return padded(extent(edges.length ? edges : [0]), this.data.log_x || this.data.to_scale ? 0.04 : 0.01);
  }

  // The y axis fits the points that are in view.
  upRange() {
    const { data } = this;
    if (data.rows.length) return [-0.5, data.rows.length - 0.5];
    if (data.like_a_table) {
      return extent(this.points.flatMap(({ up, series }) => [up - series.height / 2, up + series.height / 2]));
    }
    const [first, last] = this.range;
    const seen = this.points.filter(({ along }) => along >= first && along <= last).map((point) => point.up);
    const fromZero = this.has("bars", "stems") && !data.log_y;
    if (fromZero || !seen.length) seen.push(0);
    const [low, high] = extent(seen);
    const ends = padded([low, this.tagged.length ? low + ROOM_FOR_TAGS * (high - low) : high], 0.06);
    return fromZero && low === 0 ? [0, ends[1]] : ends;
  }

  layOut() {
    const { data } = this;
    const width = this.svg.clientWidth;
    const namesWidth = CHARACTER_WIDTH * extent(data.rows.map((name) => name.length))[1] + 10;
    const left = Math.max(MARGIN.left, Math.min(namesWidth, 0.4 * width));
    const right = Math.max(width - MARGIN.right, left + 1);
    const top = MARGIN.top;
    const bottom = this.height - MARGIN.bottom;
    this.frame = { left, right, top, bottom };
    this.x = axis(this.range, [left, right]);
    this.y = axis(this.upRange(), data.like_a_table ? [top, bottom] : [bottom, top]);
    if (data.to_scale) {
      // Both axes take the coarser of their two scales, about their middles.
      const scale = Math.min(this.x.pixelsPerUnit, this.y.pixelsPerUnit);
      const about = ({ low, high }, pixels) => [-1, 1].map((side) => (low + high + side * pixels / scale) / 2);
      this.x = axis(about(this.x, right - left), [left, right]);
      this.y = axis(about(this.y, bottom - top), [bottom, top]);
    }
  }

  onScreen({ series, along, up, afterGap }) {
    return {
      afterGap,
      x: this.x.pixel(along),
      y: this.y.pixel(up),
      zero: this.data.log_y ? this.frame.bottom : this.y.pixel(0),
      width: series.width * this.x.pixelsPerUnit,
      height: series.height * this.y.pixelsPerUnit,
    };
  }

  inView(point) {
    return Boolean(point) && this.x.holds(point.along);
  }

  draw() {
    this.layOut();
    const { left, right, top, bottom } = this.frame;
    // An inner picture cuts the series off at the ends of the x axis.
    const box = { x: left, y: 0, width: right - left, height: bottom + 4 };
    const inner = shape("svg", { ...box, "aria-hidden": true, viewBox: Object.values(box).join(" ") });
    const paths = this.data.series.map((series, n) => path(series, this.lists[n].map((point) => this.onScreen(point))));
    inner.append(...paths, ...this.rules(), ...this.tags());
    this.svg.replaceChildren(
      ...this.xMarks(),
      ...this.yMarks(),
      shape("text", { x: (left + right) / 2, y: this.height - 6 }, this.data.x_label),
      shape("text", { transform: `translate(13 ${(top + bottom) / 2}) rotate(-90)` }, this.data.y_label),
      inner,
      this.band,
      this.cursor,
    );
    this.choose(this.current);
  }

  gridLine(d) {
    return this.data.like_a_table ? [] : [shape("path", { class: "grid", d })];
  }

  xMarks() {
    const { categories, log_x } = this.data;
    const { top, bottom } = this.frame;
    const marks = categories.length ? nameMarks(this.x, categories) : numberMarks(this.x, log_x, 8);
    return marks.flatMap(([place, text]) => {
      const x = this.x.pixel(place);
      return [...this.gridLine(`M${x} ${top}V${bottom}`), shape("text", { x, y: bottom + 16 }, text)];
    });
  }

  yMarks() {
    const { rows, log_y } = this.data;
    const { left, right } = this.frame;
    const marks = rows.length ? rows.map((name, row) => [row, shortened(name, left - 6)]) : numberMarks(this.y, log_y, 6);
    return marks.flatMap(([place, text]) => {
      const y = this.y.pixel(place);
      return [...this.gridLine(`M${left} ${y}H${right}`), shape("text", { class: "end", x: left - 6, y: y + 4 }, text)];
    });
  }

  // The lines between the columns of a chart of named rows.
  rules() {
    if (!this.data.rows.length) return [];
    const { top, bottom } = this.frame;
    const lines = this.data.categories.map((_, place) => `M${this.x.pixel(place - 0.5)} ${top}V${bottom}`);
    return [shape("path", { class: "rule", d: lines.join("") })];
  }

  // Close neighbours start over the highest of them, and each next one stands aside.
  tags() {
    const feet = this.tagged.filter((point) => this.inView(point)).map((point) => ({ ...this.onScreen(point), text: point.tag }));
    let x = -Infinity;
    return feet.map((foot) => {
      x = Math.max(foot.x, x + TAG_WIDTH);
      const y = Math.min(...feet.filter((other) => Math.abs(other.x - foot.x) <= TAG_WIDTH).map((other) => other.y));
      return shape("text", { class: "tag", transform: `translate(${x + 3.5} ${y - 9}) rotate(-90)` }, foot.text);
    });
  }

  choose(point) {
    this.current = point;
    this.cursor.setAttribute("r", this.inView(point) ? 6 : 0);
    if (!point) return;
    const { x, y } = this.onScreen(point);
    this.cursor.setAttribute("transform", `translate(${x} ${y})`);
    this.readout.replaceChildren(...this.description(point));
  }

  description(point) {
    const { x_label, y_label, categories, rows } = this.data;
    const where = point.name || `${x_label}: ${categories[Math.round(point.x)] ?? number(point.x, 6)}`;
    const value = rows[point.y] ?? `${y_label}: ${number(point.y)}`;
    const limits = this.points.filter((other) => other.series.style === "limits" && other.x === point.x && other !== point);
    return [
      make("b", "", where),
      ` · ${value}`,
      point.series.label && ` (${point.series.label})`,
      ...limits.map((limit) => ` · ${limit.series.label}: ${number(limit.y)}`),
    ];
  }

  chooseNearest(pointer) {
    let nearest = null;
    let least = Infinity;
    for (const point of this.pointable.filter((one) => this.inView(one))) {
      const away = distance(point.series.style, this.onScreen(point), pointer);
      if (away < least) [nearest, least] = [point, away];
    }
    this.choose(nearest);
  }

  // Along a curve a step is a hundredth of what is in view.
  step(direction) {
    const seen = this.pointable.filter((point) => this.inView(point));
    if (!this.current) return this.choose(seen[0]);
    const stride = this.current.series.style === "line" ? Math.ceil(seen.length / 100) : 1;
    this.choose(this.pointable[this.pointable.indexOf(this.current) + direction * stride] ?? this.current);
    if (!this.inView(this.current)) this.view(this.current.along, this.range[1] - this.range[0]);
  }

  view(centre, wantedSpan) {
    const [first, last] = this.whole;
    const span = Math.min(Math.max(wantedSpan, (last - first) / DEEPEST_ZOOM), last - first);
    const low = Math.min(Math.max(centre - span / 2, first), last - span);
    this.range = [low, low + span];
    this.draw();
  }

  // Zero times shows all.
  zoom(times) {
    const [low, high] = this.range;
    const centre = this.inView(this.current) ? this.current.along : (low + high) / 2;
    this.view(centre, times ? (high - low) * times : Infinity);
  }
}

function followPointer(plot) {
  const { svg, band } = plot;
  let dragFrom = null;
  const pointerOf = (event) => {
    const corner = svg.getBoundingClientRect();
    return { x: event.clientX - corner.left, y: event.clientY - corner.top };
  };
  svg.onpointerdown = (event) => {
    dragFrom = pointerOf(event).x;
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = (event) => {
    const pointer = pointerOf(event);
    plot.chooseNearest(pointer);
    if (dragFrom === null) return;
    band.setAttribute("x", Math.min(pointer.x, dragFrom));
    band.setAttribute("width", Math.abs(pointer.x - dragFrom));
  };
  svg.onpointerup = svg.onpointercancel = (event) => {
    const dragTo = pointerOf(event).x;
    if (event.type === "pointerup" && dragFrom !== null && Math.abs(dragTo - dragFrom) > LEAST_DRAG) {
      const [from, to] = [dragFrom, dragTo].map(plot.x.place);
      plot.view((from + to) / 2, Math.abs(to - from));
    }
    band.setAttribute("width", 0);
    dragFrom = null;
  };
}

function followKeys(plot) {
  plot.svg.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in STEP_KEYS) plot.step(STEP_KEYS[event.key]);
    else if (event.key in ZOOM_KEYS) plot.zoom(ZOOM_KEYS[event.key]);
    else return;
    event.preventDefault();
  };
}

export function chart(data) {
  const figure = clone("chart");
  const plot = new Plot(data, figure);
  figure.querySelector("h4").textContent = data.title;
  plot.svg.ariaLabel = data.title;
  const named = data.series.filter((series) => series.legend);
  figure.querySelector(".legend").append(...named.map((series) => make("span", "", sample(series), series.legend)));
  followPointer(plot);
  followKeys(plot);
  for (const button of all(figure, "button")) button.onclick = () => plot.zoom(Number(button.dataset.zoom));
  new ResizeObserver(() => plot.svg.clientWidth && plot.draw()).observe(figure);
  return figure;
}
