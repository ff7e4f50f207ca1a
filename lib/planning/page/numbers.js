// Numbers as people read them. Rounding never hides a gap, and never turns nearly all into all.
"use strict";

const NO_NUMBER = "–";
const formats = new Map();

function formatted(number, options) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", options));
  return formats.get(key).format(number + 0).replace("-", "−");
}

/** The decimal places that show so many significant digits, and all of the whole part. */
function placesFor(number, digits) {
  return number === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(number))));
}

/** `round` is Math.round, Math.floor or Math.ceil. */
function figure(number, digits = 4, round = Math.round) {
  if (!Number.isFinite(number)) return NO_NUMBER;
  const places = placesFor(number, digits);
  if (places > 20 || Math.abs(number) >= 1e18) return number.toExponential(digits - 1);
  const scaled = Number((number * 10 ** places).toPrecision(15));
  return formatted(round(scaled) / 10 ** places, { maximumFractionDigits: places });
}

/** For a headline: 1.597 billion. */
function spoken(number) {
  const options = { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 4 };
  return Math.abs(number) >= 1e6 && Math.abs(number) < 1e15 ? formatted(number, options) : figure(number);
}

/** For an axis: 1.5M. */
function compact(number) {
  return formatted(number, { notation: "compact", maximumSignificantDigits: 6 });
}

const withUnit = (text) => (data.unit && text !== NO_NUMBER ? `${text}\u00a0${data.unit}` : text);
const distanceText = (distance) => withUnit(figure(distance, distance >= 100 ? 4 : 3));
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

function percent(fraction) {
  if (!Number.isFinite(fraction)) return NO_NUMBER;
  if (fraction > 0 && fraction < 0.001) return "<0.1%";
  if (fraction > 0.999 && fraction < 1) return ">99.9%";
  return `${formatted(100 * fraction, { minimumFractionDigits: 1, maximumFractionDigits: 1 })}%`;
}

/** The share of a capacity. A site is full within the tolerance of its limit. */
const usedText = ({ used }) => (used >= 1 - 1e-9 ? "100%" : percent(used ?? Number.NaN));

/** Rounded down, and 100% only if no client is left out. */
function coveredText(answer) {
  if (answer.covered_clients === clientCount) return "100%";
  if (answer.covered_share === null) return NO_NUMBER;
  return percent(Math.min(999, Math.floor(1000 * answer.covered_share + 1e-9)) / 1000);
}

/** The value and the bound with enough digits to differ. The bound is rounded to stay true. */
function valueAndBound({ value, bound }) {
  let digits = 4;
  while (digits < 15 && value !== bound && figure(value, digits) === figure(bound, digits)) digits++;
  return [figure(value, digits), figure(bound, digits, data.maximize ? Math.ceil : Math.floor)];
}

/** The gap as a share of the value, rounded up; null if that has no meaning. */
function gapText({ value, bound }) {
  const share = Math.abs((value - bound) / value);
  return Number.isFinite(share) ? `${figure(100 * share, 2, Math.ceil)}%` : null;
}

/** How `value` differs from `base`, as "+120 (+3.4%)". */
function changeText(value, base) {
  const change = value - base;
  if (Math.abs(change) <= 1e-12 * Math.abs(base)) return "no change";
  const sign = change > 0 ? "+" : "−";
  const share = base === 0 ? "" : ` (${sign}${figure(Math.abs((100 * change) / base), 2)}%)`;
  return sign + spoken(Math.abs(change)) + share;
}

/** The least of 1, 2, 5, 10, 20, ... that is at least `size`. */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/** The multiples of `step` from `low` to `high`. */
function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  const length = Math.min(100, Math.floor(high / step) - first + 1);
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}
