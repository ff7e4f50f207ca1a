// Between coordinates and the flat plane of the map, whose y points north. The globe is drawn in
// Mercator's projection, in degrees, so that a scale holds in every direction.
"use strict";

const DEGREE = Math.PI / 180;
const GLOBE_UNIT = data.unit || "km";
const EARTH_RADIUS = 6371.0088 / { km: 1, mi: 1.609344, m: 0.001 }[GLOBE_UNIT];
const MOST_LATITUDE = 89;

const wrapped = (degrees) => degrees - 360 * Math.round(degrees / 360);

/** Cuts the globe in the widest gap between the places. */
function middleLongitude(...pointLists) {
  const longitudes = Float64Array.from(
    pointLists.flatMap((points) => points.filter((_, i) => i % 2 === 1)),
    wrapped,
  ).sort();
  let widest = { gap: -1 };
  longitudes.forEach((east, i) => {
    const gap = east - (i > 0 ? longitudes[i - 1] : longitudes.at(-1) - 360);
    if (gap > widest.gap) widest = { gap, east };
  });
  return wrapped(widest.east - widest.gap / 2 + 180);
}

function globeProjection(middle) {
  const northing = (latitude) =>
    Math.asinh(Math.tan(Math.max(-MOST_LATITUDE, Math.min(MOST_LATITUDE, latitude)) * DEGREE)) / DEGREE;
  const latitudeAt = (y) => Math.atan(Math.sinh(y * DEGREE)) / DEGREE;
  const angle = (degrees, places, [ahead, behind]) =>
    `${formatted(Math.abs(degrees), { maximumFractionDigits: places })}°${
      degrees === 0 ? "" : degrees > 0 ? ahead : behind
    }`;
  const degreeStep = (size) => (size > 10 ? 30 : roundStep(size));
  return {
    unit: GLOBE_UNIT,
    flatten: (latitude, longitude) => [middle + wrapped(longitude - middle), northing(latitude)],
    describe: (x, y) => `${angle(latitudeAt(y), 4, "NS")}, ${angle(wrapped(x), 4, "EW")}`,
    lengthAt: (y) => EARTH_RADIUS * DEGREE * Math.cos(latitudeAt(y) * DEGREE),
    columns: (left, right, count) =>
      multiples(left, right, degreeStep((right - left) / count)).map((x) => [x, angle(wrapped(x), 7, "EW")]),
    rows(bottom, top, count) {
      const [south, north] = [latitudeAt(bottom), latitudeAt(top)];
      return multiples(south, north, degreeStep((north - south) / count)).map((latitude) => [
        northing(latitude),
        angle(latitude, 7, "NS"),
      ]);
    },
    away(x, y, distance, bearing) {
      const arc = distance / EARTH_RADIUS;
      const from = latitudeAt(y) * DEGREE;
      const sine = Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(bearing);
      const east = Math.atan2(
        Math.sin(bearing) * Math.sin(arc) * Math.cos(from),
        Math.cos(arc) - Math.sin(from) * sine,
      );
      return [x + east / DEGREE, northing(Math.asin(sine) / DEGREE)];
    },
  };
}

function planeProjection() {
  const lines = (low, high, count) =>
    multiples(low, high, roundStep((high - low) / count)).map((at) => [at, figure(at, 12)]);
  return {
    unit: "",
    flatten: (x, y) => [x, y],
    describe: (x, y) => `x ${figure(x, 6)}, y ${figure(y, 6)}`,
    lengthAt: () => 1,
    columns: lines,
    rows: lines,
    away: (x, y, distance, bearing) => [x + distance * Math.sin(bearing), y + distance * Math.cos(bearing)],
  };
}

/** The projection with the flat positions of all places; null without coordinates. */
const places = (() => {
  if (data.client_points === null) return null;
  const projection = data.on_globe
    ? globeProjection(middleLongitude(data.client_points, data.site_points ?? []))
    : planeProjection();
  const flattened = (points) =>
    Array.from({ length: points.length / 2 }, (_, i) => projection.flatten(points[2 * i], points[2 * i + 1]));
  const clients = flattened(data.client_points);
  return { ...projection, clients, sites: data.site_points ? flattened(data.site_points) : clients };
})();

function extentOf(points) {
  const extent = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const [x, y] of points) {
    extent.left = Math.min(extent.left, x);
    extent.right = Math.max(extent.right, x);
    extent.bottom = Math.min(extent.bottom, y);
    extent.top = Math.max(extent.top, y);
  }
  return extent;
}

/** The convex hull, by Andrew's monotone chain. */
function hullOf(points) {
  const chain = (ordered) => {
    const kept = [];
    for (const point of ordered) {
      while (kept.length > 1) {
        const [a, b] = [kept.at(-2), kept.at(-1)];
        if ((b[0] - a[0]) * (point[1] - a[1]) > (b[1] - a[1]) * (point[0] - a[0])) break;
        kept.pop();
      }
      kept.push(point);
    }
    return kept;
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.reverse())];
}
