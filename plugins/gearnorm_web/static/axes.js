// The axes of a chart: their ends, their marks, and the pixel of each value.
// A "place" is a value along an axis, or on a logarithmic axis its logarithm.
import { number } from "./words.js";

export const CHARACTER_WIDTH = 7.6;

export const placeOf = (value, logarithmic) => logarithmic ? Math.log10(value) : value;

export function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

export function padded([low, high], share) {
  const margin = (high - low) * share || 0.5;
  return [low - margin, high + margin];
}

// An axis on which the places from `low` to `high` lie between two pixels.
export function axis([low, high], [firstPixel, lastPixel]) {
  const pixelsPerUnit = (lastPixel - firstPixel) / (high - low);
  return {
    low,
    high,
    pixelsPerUnit: Math.abs(pixelsPerUnit),
    pixel: (place) => firstPixel + (place - low) * pixelsPerUnit,
    place: (pixel) => low + (pixel - firstPixel) / pixelsPerUnit,
    holds: (place) => place >= low && place <= high,
  };
}

// At most about `count` round numbers between two ends.
function roundNumbers(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * [1, 2, 5, 10].find((times) => (high - low) / (power * times) <= count);
  const first = Math.ceil(low / step);
  // Adding zero turns −0 into 0.
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step + 0);
}

function decades(low, high) {
  const values = [];
  for (let power = Math.floor(low); power <= high; power++) values.push(10 ** power, 2 * 10 ** power, 5 * 10 ** power);
  return values;
}

// The marks of an axis of numbers, each as [place, text].
export function numberMarks({ low, high, holds }, logarithmic, count) {
  let values;
  if (!logarithmic) values = roundNumbers(low, high, count);
  else if (high - low > 1) values = decades(low, high);
  else values = roundNumbers(10 ** low, 10 ** high, count);
  return values.map((value) => [placeOf(value, logarithmic), number(value, 8)]).filter(([place]) => holds(place));
}

// The marks of an axis of names: all of them where they fit, or else each n-th.
export function nameMarks({ holds, pixelsPerUnit }, names) {
  const longest = extent(names.map((name) => name.length))[1];
  const step = Math.ceil((longest + 1) * CHARACTER_WIDTH / pixelsPerUnit);
  return names.map((name, place) => [place, name]).filter(([place]) => place % step === 0 && holds(place));
}
