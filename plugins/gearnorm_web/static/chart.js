// A chart in SVG that zooms along x, and names the point under the pointer or the arrow keys.
import { all, clone, make, number } from "./words.js";

const HEIGHT = 250, LEFT = 62, RIGHT = 14, TOP = 10, BOTTOM = 42;
const FROM_ZERO = ["bars", "stems", "failed"];

function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

const extent = (values) => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
const padded = ([low, high], share) => [low - ((high - low) * share || 0.5), high + ((high - low) * share || 0.5)];

function ticks(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * [1, 2, 5, 10].find((times) => (high - low) / (power * times) <= count), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step + 0);
}

function marksAlong(data, low, high) {
  if (data.categories.length) return data.categories.map((name, place) => [place, name]);
  const decades = Array.from({ length: 36 }, (_, n) => [1, 2, 5][n % 3] * 10 ** (Math.floor(n / 3) - 4));
  const values = !data.log ? ticks(low, high, 8) : high - low > 1 ? decades : ticks(10 ** low, 10 ** high, 6);
  return values.map((value) => [data.log ? Math.log10(value) : value, number(value, 8)]);
}

export function chart(data) {
  const figure = clone("chart"), svg = figure.querySelector("svg"), readout = figure.querySelector(".readout");
  const look = (series, place) => `${series.style} colour-${place % 6}`;
  const lists = data.series.map((series) => series.x.map((x, n) => ({ series, x, at: data.log ? Math.log10(x) : x, y: series.y[n], name: series.names?.[n] })).filter((p) => p.y !== null));
  const points = lists.flat().sort((a, b) => a.at - b.at), bars = data.series.some((series) => series.style === "bars");
  const gap = bars ? Math.min(...data.series.filter((s) => s.style === "bars").map((s) => Math.abs(s.x[1] - s.x[0]) || 1)) : 0;
  const whole = padded(extent(points.map((point) => point.at)), data.log ? 0.04 : 0.01).map((end, side) => end + (side - 0.5) * gap);
  let [low, high] = whole, width, X, Y, current, dragFrom;
  const inView = (point) => point.at >= low && point.at <= high;
  const cursor = shape("circle", { class: "cursor", r: 0 }), band = shape("rect", { class: "band", y: TOP, height: HEIGHT - TOP - BOTTOM });

  function draw() {
    width = svg.clientWidth;
    const seen = points.filter(inView).map((point) => point.y), fromZero = data.series.some((series) => FROM_ZERO.includes(series.style));
    const range = padded(extent([...(seen.length ? seen : [0]), ...(fromZero ? [0] : [])]), 0.06);
    const [bottom, top] = fromZero && seen.every((y) => y >= 0) ? [0, range[1]] : range;
    X = (at) => LEFT + (at - low) / (high - low) * (width - LEFT - RIGHT);
    Y = (y) => HEIGHT - BOTTOM - (y - bottom) / (top - bottom) * (HEIGHT - TOP - BOTTOM);
    const box = { x: LEFT, y: 0, width: Math.max(width - LEFT - RIGHT, 1), height: HEIGHT - BOTTOM + 4 };
    const inner = shape("svg", { ...box, "aria-hidden": true, viewBox: Object.values(box).join(" ") });
    inner.append(...data.series.map((series, place) => shape("path", { class: look(series, place), d: lists[place].map((p, n) => stroke(p, n)).join("") })));
    svg.replaceChildren(
      ...marksAlong(data, low, high).filter(([at]) => inView({ at })).flatMap(([at, text]) => [
        shape("path", { class: "grid", d: `M${X(at)} ${TOP}V${HEIGHT - BOTTOM}` }), shape("text", { x: X(at), y: HEIGHT - BOTTOM + 16 }, text)]),
      ...ticks(bottom, top, 6).flatMap((y) => [
        shape("path", { class: "grid", d: `M${LEFT} ${Y(y)}H${width - RIGHT}` }), shape("text", { class: "end", x: LEFT - 6, y: Y(y) + 4 }, number(y, 8))]),
      shape("text", { x: (LEFT + width) / 2, y: HEIGHT - 6 }, data.x_label),
      shape("text", { transform: `translate(13 ${(HEIGHT - BOTTOM) / 2 + 8}) rotate(-90)` }, data.y_label), inner, band, cursor);
    point(current);
  }

  function stroke({ series, at, y }, place) {
    const x = X(at), up = Y(y), half = 0.4 * (X(at + gap) - x), dot = `M${x - 3} ${up}a3 3 0 1 0 6 0a3 3 0 1 0 -6 0`;
    const stem = `M${x} ${Y(0)}V${up}${dot}`, bar = `M${x - half} ${Y(0)}V${up}h${2 * half}V${Y(0)}z`;
    return { points: dot, stems: stem, failed: stem, bars: bar, limits: `M${x - 7} ${up}h14` }[series.style] ?? `${place ? "L" : "M"}${x} ${up}`;
  }

  function point(chosen) {
    current = chosen;
    cursor.setAttribute("r", chosen && inView(chosen) ? 6 : 0);
    if (!chosen) return;
    cursor.setAttribute("transform", `translate(${X(chosen.at)} ${Y(chosen.y)})`);
    const where = chosen.name ?? `${data.x_label}: ${data.categories[chosen.x] ?? number(chosen.x, 6)}`;
    readout.replaceChildren(make("b", "", where), ` · ${data.y_label}: ${number(chosen.y)}`, chosen.series.label && ` (${chosen.series.label})`);
  }

  function view(centre, span) {
    span = Math.min(Math.max(span, (whole[1] - whole[0]) / 1e4), whole[1] - whole[0]);
    low = Math.min(Math.max(centre - span / 2, whole[0]), whole[1] - span);
    high = low + span;
    draw();
  }

  const zoom = (times) => view(current && inView(current) ? current.at : (low + high) / 2, times ? (high - low) * times : Infinity);
  const across = (event) => event.clientX - svg.getBoundingClientRect().left;
  svg.onpointerdown = (event) => { dragFrom = across(event); svg.setPointerCapture(event.pointerId); };
  svg.onpointermove = (event) => {
    const x = across(event), y = event.clientY - svg.getBoundingClientRect().top;
    const distance = (p) => inView(p) ? Math.hypot(X(p.at) - x, (Y(p.y) - y) / 4) : Infinity;
    point(points.reduce((best, p) => distance(p) < distance(best) ? p : best));
    if (dragFrom) for (const [key, value] of [["x", Math.min(x, dragFrom)], ["width", Math.abs(x - dragFrom)]]) band.setAttribute(key, value);
  };
  svg.onpointerup = svg.onpointercancel = (event) => {
    const [a, b] = [dragFrom, across(event)].map((x) => low + (x - LEFT) / (width - LEFT - RIGHT) * (high - low));
    band.setAttribute("width", 0);
    if (event.type === "pointerup" && dragFrom && Math.abs(across(event) - dragFrom) > 5) view((a + b) / 2, Math.abs(b - a));
    dragFrom = null;
  };
  svg.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key], times = { "+": 0.5, "=": 0.5, "-": 2, 0: 0 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || (!step && times === undefined)) return;
    event.preventDefault();
    if (!step) return zoom(times);
    // In a long curve a step is a hundredth of what is in view.
    const stride = current?.name ? 1 : Math.ceil(points.filter(inView).length / 100);
    point(current ? points[points.indexOf(current) + step * stride] ?? current : points.find(inView));
    if (current && !inView(current)) view(current.at, high - low);
  };
  for (const button of all(figure, "button")) button.onclick = () => zoom(Number(button.dataset.zoom));
  svg.ariaLabel = figure.querySelector("h4").textContent = data.title;
  const keys = data.series.map((series, place) => series.label && data.series[1] ? make("span", "", make("i", look(series, place)), series.label) : "");
  figure.querySelector(".legend").append(...keys);
  new ResizeObserver(() => svg.clientWidth && draw()).observe(figure);
  return figure;
}
