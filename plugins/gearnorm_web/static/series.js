// How each style of series is drawn, and how near a pointer is to one of its points. All lengths are in pixels.

export function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

const circle = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const rectangle = ({ left, right, top, bottom }) => `M${left} ${top}H${right}V${bottom}H${left}z`;
const MARKERS = {
  circle: (x, y) => circle(x, y, 3),
  dot: (x, y) => circle(x, y, 1.5),
  cross: (x, y) => `M${x} ${y - 2}l3 -3 2 2 -3 3 3 3 -2 2 -3 -3 -3 3 -2 -2 3 -3 -3 -3 2 -2z`,
  up: (x, y) => `M${x} ${y - 4}l4 7h-8z`,
  down: (x, y) => `M${x} ${y + 4}l4 -7h-8z`,
};

// A point on the screen is { x, y, zero, width, height }: its pixel, that of y = 0, and the size of its bar or cell.
// This gives the box that it covers, which for a stem has no width and for a mark no size at all.
function boxOf(style, { x, y, zero, width, height }) {
  const halfWidth = style === "bars" || style === "cells" ? width / 2 : 0;
  const across = { left: x - halfWidth, right: x + halfWidth };
  if (style === "cells") return { ...across, top: y - height / 2, bottom: y + height / 2 };
  if (style === "bars" || style === "stems") return { ...across, top: Math.min(y, zero), bottom: Math.max(y, zero) };
  return { ...across, top: y, bottom: y };
}

// Height counts for little beside a curve, which is read by running the pointer along it.
export function distance(style, point, pointer) {
  const box = boxOf(style, point);
  const across = Math.max(box.left - pointer.x, 0, pointer.x - box.right);
  const down = Math.max(box.top - pointer.y, 0, pointer.y - box.bottom);
  return Math.hypot(across, style === "line" ? down / 4 : down);
}

function outline({ style, marker }, point, first) {
  const { x, y, zero } = point;
  switch (style) {
    case "points": return MARKERS[marker](x, y);
    case "stems": return `M${x} ${zero}V${y}${MARKERS[marker](x, y)}`;
    case "limits": return `M${x - 7} ${y}h14`;
    case "bars":
    case "cells": return rectangle(boxOf(style, point));
    default: return `${first ? "M" : "L"}${x} ${y}`;
  }
}

export function path(series, points) {
  return shape("path", {
    class: `${series.style} tone-${series.tone ?? "none"}`,
    color: series.colour,
    d: points.map((point, n) => outline(series, point, n === 0 || point.afterGap)).join(""),
  });
}

// A small picture of the series, for the legend.
export function sample(series) {
  const joined = series.style === "line" || series.style === "dashed";
  const middle = { x: 9, y: 6, zero: 6, width: 18, height: 10 };
  const points = joined ? [{ x: 0, y: 6 }, { x: 18, y: 6 }] : [middle];
  const picture = shape("svg", { width: 18, height: 12, "aria-hidden": true });
  picture.append(path(series.style === "bars" ? { ...series, style: "cells" } : series, points));
  return picture;
}
