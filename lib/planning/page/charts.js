// The curve of value against k or budget, and the spread of the clients' distances.
"use strict";

const isBySize = frontier[0]?.question === "k";
const curvePoints = frontier.filter((answer) => answer.value !== null);
const pointName = (answer) =>
  isBySize ? counted(answer.subject, "site") : `Budget ${figure(answer.subject, 12)}`;

/** The point of the curve that stands for this answer, or -1. */
function placeOnCurve(answer) {
  const place = curvePoints.indexOf(answer);
  // The main plan and its point come from two searches, which may break a tie differently.
  const isTwin = (point) =>
    answer === mainPlan && isBySize ? point.sites.length === answer.sites.length : haveSameSites(point, answer);
  return place >= 0 ? place : curvePoints.findLastIndex(isTwin);
}

function drawCurve(chosen, choose) {
  const [left, right, top, bottom] = [58, 328, 10, 164];
  const heights = curvePoints.flatMap((point) => [point.value, point.bound ?? point.value]);
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  // The axis starts at 0 unless the curve would then look flat.
  const floor = least > 0 && least < 0.7 * most ? 0 : least;
  const step = roundStep((most - floor || Math.abs(most) || 1) / 5);
  const low = step * Math.floor(floor / step);
  const high = Math.max(low + step, step * Math.ceil(most / step));
  const [first, last] = [curvePoints[0].subject, curvePoints.at(-1).subject];
  const x = (subject) => left + ((right - left) * (subject - first)) / (last - first || 1);
  const y = (value) => bottom - ((bottom - top) * (value - low)) / (high - low);
  const across = Math.max(isBySize ? 1 : 0, roundStep((last - first || 1) / (isBySize ? 10 : 5)));
  const width = (right - left) / (curvePoints.length - 1);
  const radius = Math.max(1.5, Math.min(4, width / 3));
  byId("frontier").replaceChildren(
    ...multiples(low - step / 2, high + step / 2, step).flatMap((value) => [
      shape("line", { class: "rule", x1: left - 8, x2: right + 8, y1: y(value), y2: y(value) }),
      shape("text", { x: left - 13, y: y(value) + 4, "text-anchor": "end" }, compact(value)),
    ]),
    ...multiples(first, last, across).map((subject) =>
      shape("text", { x: x(subject), y: bottom + 19, "text-anchor": "middle" }, compact(subject)),
    ),
    shape("polyline", { class: "curve", points: curvePoints.map((point) => [x(point.subject), y(point.value)]).join(" ") }),
    ...curvePoints.flatMap((point, place) => {
      const [cx, cy, mark] = [x(point.subject), y(point.value), place === chosen ? " chosen" : ""];
      const reach = Math.min(width, 40);
      return [
        shape("line", { class: "gap", x1: cx, x2: cx, y1: cy, y2: y(point.bound ?? point.value) }),
        shape("circle", { class: `point${mark}`, cx, cy, r: mark ? 5.5 : radius }),
        shape(
          "rect",
          { class: `target${mark}`, x: cx - reach / 2, y: top - 6, width: reach, height: bottom + 20, rx: 4, click: () => choose(point) },
          shape("title", {}, `${pointName(point)}: ${valueText(point)}, ${proofCell(point)}`),
        ),
      ];
    }),
  );
}

function showFrontier(answer, choose) {
  byId("frontier-card").hidden = curvePoints.length < 2;
  if (curvePoints.length < 2) return;
  const place = placeOnCurve(answer);
  const [point, previous] = [curvePoints[place], curvePoints[place - 1]];
  const gaps = curvePoints.every(isProved) ? "" : " Amber bars reach to the best that may be possible.";
  byId("frontier-heading").textContent = isBySize ? "What each further site brings" : "What each budget brings";
  byId("frontier-caption").textContent = `${valueName} by ${isBySize ? "number of sites" : "budget"}.${gaps}`;
  byId("frontier-label").textContent = point ? pointName(point) : "Choose";
  byId("frontier-step").textContent = previous
    ? `Against ${pointName(previous).toLowerCase()}: ${changeText(point.value, previous.value)}`
    : "\u00a0";
  const slider = byId("frontier-choice");
  slider.max = curvePoints.length - 1;
  slider.value = place;
  slider.setAttribute("aria-valuetext", byId("frontier-label").textContent);
  slider.oninput = () => choose(curvePoints[slider.value]);
  drawCurve(place, choose);
}

/** Gives at most about ten bands, of which one ends at the radius if it can. */
function bandWidth(range) {
  const least = range / 9;
  const widths = [10, 5, 4, 3, 2, 1].map((parts) => data.radius / parts);
  const isRound = (width) => width >= least && Number(width.toPrecision(2)) === width;
  return (data.radius < range && widths.find(isRound)) || roundStep(least);
}

/** The share of demand in each band of distance. A band includes its upper end, as a radius does. */
function showSpread({ flowsOf }) {
  const flows = byWeight.flatMap((client) =>
    flowsOf(client).map(({ site, share, distance }) => [hasCapacities && site < 0 ? Infinity : distance, share * weightOf(client)]),
  );
  const finite = flows.map(([distance]) => distance).filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), 0);
  const most = finite.reduce((a, b) => Math.max(a, b), 0);
  const step = bandWidth(most - least || 1);
  const first = Math.floor(least / step);
  const bandOf = (distance) => Math.max(0, Math.ceil(distance / step - 1e-9) - first - 1);
  const edge = (band) => figure((first + band) * step, 6);
  const bands = Array.from({ length: bandOf(most) + 1 }, (_, band) => ({
    name: withUnit(`${edge(band)} to ${edge(band + 1)}`),
    weight: 0,
  }));
  const stranded = { name: hasCapacities ? "Not served" : "No route", weight: 0 };
  for (const [distance, weight] of flows) (bands[bandOf(distance)] ?? stranded).weight += weight;
  if (finite.length < flows.length) bands.push(stranded);
  const fullest = Math.max(...bands.map((band) => band.weight));
  byId("spread-heading").textContent = data.has_places ? "How far clients are from a site" : "What clients cost";
  byId("spread-caption").textContent = `Share of ${DEMAND} by ${DISTANCE} to ${hasCapacities ? "its site" : "the nearest site"}.`;
  byId("spread").replaceChildren(
    ...bands.flatMap(({ name, weight }) => [
      element("span", {}, name),
      bar((100 * weight) / fullest || 0),
      element("span", {}, percent(weight / totalWeight)),
    ]),
  );
}
