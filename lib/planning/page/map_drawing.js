// Draws an answer on a canvas. A scene is what stays the same while the view moves.
"use strict";

const PALETTE = ["#2a6fbb", "#e07b1a", "#2a9468", "#b8479b", "#7a5cc7",
                 "#18a0b5", "#b39a12", "#8c5a3c", "#e0627a", "#1d5560"];
const INK = "#17222e";
const MUTED = "#566372";
const UNCOVERED = "#c0262d";
const MOST_LINKS = 1500; // in view; more would hide the clients
const MOST_NAMED = 150; // clients in view
const MOST_ROUND = 4000; // clients in view; more are drawn as squares, which is faster
const MOST_SPREAD = 1500; // sites whose colours are chosen by their distances

const rememberedColours = new Map();

/** Sites of one colour lie far apart, and a site keeps its colour from plan to plan if it can. */
function colourSites(sites) {
  const colours = new Map();
  const ordered = [...sites].sort((a, b) => rememberedColours.has(b) - rememberedColours.has(a));
  ordered.forEach((site, rank) => {
    let choice = rank % PALETTE.length;
    if (sites.length <= MOST_SPREAD) {
      const room = PALETTE.map(() => Infinity);
      const position = (one) => places?.sites[one] ?? [one, 0];
      const [x, y] = position(site);
      for (const [other, colour] of colours) {
        const [otherX, otherY] = position(other);
        room[colour] = Math.min(room[colour], Math.hypot(otherX - x, otherY - y));
      }
      const [most, before] = [Math.max(...room), rememberedColours.get(site)];
      choice = room[before] >= most / 2 ? before : room.indexOf(most);
    }
    colours.set(site, choice);
    if (!rememberedColours.has(site)) rememberedColours.set(site, choice);
  });
  return new Map([...colours].map(([site, colour]) => [site, PALETTE[colour]]));
}

/** The answer's assignments, and its sites, busiest first, each with its colour and clients. */
function sceneOf(answer) {
  const assignments = assignmentsOf(answer);
  const rows = [...answer.sites].sort((a, b) => b.load - a.load);
  const colours = colourSites(rows.map((row) => row.site));
  const sites = new Map(rows.map((row) => [row.site, { ...row, colour: colours.get(row.site), members: [] }]));
  const uncovered = [];
  assignments.siteOf.forEach((site, client) =>
    (assignments.isCovered[client] ? sites.get(site).members : uncovered).push(client),
  );
  for (const row of places ? sites.values() : []) {
    row.hull = hullOf([places.sites[row.site], ...row.members.map((client) => places.clients[client])]);
  }
  return { answer, ...assignments, sites, uncovered };
}

const byWeight = Array.from(data.client_names.keys()).sort((a, b) => weightOf(b) - weightOf(a));
const heaviest = weightOf(byWeight[0]) || 1;
const showsReach = hasRadius && data.as_the_crow_flies;

/** A view has the plane's point `x`, `y` in its middle, and `scale` pixels to a unit. */
function toPixels(view, [x, y]) {
  return [view.width / 2 + (x - view.x) * view.scale, view.height / 2 - (y - view.y) * view.scale];
}

function toPlane(view, [left, top]) {
  return [view.x + (left - view.width / 2) / view.scale, view.y - (top - view.height / 2) / view.scale];
}

function isInView(view, [left, top]) {
  return left > -15 && top > -15 && left < view.width + 15 && top < view.height + 15;
}

function trace(pen, pixels) {
  pixels.forEach((pixel, i) => (i === 0 ? pen.moveTo(...pixel) : pen.lineTo(...pixel)));
}

function setFont(pen, size, weight = 400) {
  pen.font = `${weight} ${size}px ${getComputedStyle(document.body).fontFamily}`;
}

function letter(pen, text, left, top, colour) {
  Object.assign(pen, { strokeStyle: "#ffffffd9", lineWidth: 3, fillStyle: colour });
  pen.strokeText(text, left, top);
  pen.fillText(text, left, top);
}

function graticuleOf(view) {
  const [left, top] = toPlane(view, [0, 0]);
  const [right, bottom] = toPlane(view, [view.width, view.height]);
  return {
    columns: places.columns(left, right, view.width / 90).map(([x, text]) => [toPixels(view, [x, 0])[0], text]),
    rows: places.rows(bottom, top, view.height / 80).map(([y, text]) => [toPixels(view, [0, y])[1], text]),
  };
}

function drawGraticule(pen, view, { columns, rows }) {
  Object.assign(pen, { strokeStyle: "#e6ebf0", lineWidth: 1 }).beginPath();
  for (const [left] of columns) trace(pen, [[left, 0], [left, view.height]]);
  for (const [top] of rows) trace(pen, [[0, top], [view.width, top]]);
  pen.stroke();
}

/** The numbers of the graticule, and the scale, which holds in the middle of the view. */
function drawMargins(pen, view, { columns, rows }) {
  setFont(pen, 11);
  for (const [left, text] of columns) letter(pen, text, left + 4, view.height - 10, MUTED);
  for (const [top, text] of rows) {
    if (top > 16 && top < view.height - 60) letter(pen, text, 6, top - 8, MUTED);
  }
  const perPixel = places.lengthAt(view.y) / view.scale;
  const length = roundStep(50 * perPixel);
  const [left, right, top] = [14, 14 + length / perPixel, view.height - 30];
  setFont(pen, 12);
  letter(pen, `${figure(length)} ${places.unit}`, left + 5, top - 10, INK);
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1.5 }).beginPath();
  trace(pen, [[left, top - 6], [left, top], [right, top], [right, top - 6]]);
  pen.stroke();
}

/** Tints the circle that each site reaches, or else the hull of its clients. */
function drawAreas(pen, view, scene) {
  const SIDES = 72;
  pen.setLineDash(showsReach ? [4, 4] : []);
  for (const { site, colour, hull } of scene.sites.values()) {
    const circle = (_, side) => places.away(...places.sites[site], data.radius, (2 * Math.PI * side) / SIDES);
    const outline = showsReach ? Array.from({ length: SIDES + 1 }, circle) : hull;
    Object.assign(pen, { fillStyle: `${colour}14`, strokeStyle: colour + (showsReach ? "99" : "40"), lineWidth: 1 });
    pen.beginPath();
    trace(pen, outline.map((point) => toPixels(view, point)));
    pen.fill();
    pen.stroke();
  }
  pen.setLineDash([]);
}

function drawLinks(pen, view, scene, pixels, count) {
  const isShown = (client) => clientCount <= MOST_NAMED || isInView(view, pixels[client]);
  pen.lineWidth = count > MOST_NAMED ? 0.6 : 1.2;
  for (const { site, colour, members } of scene.sites.values()) {
    const hub = toPixels(view, places.sites[site]);
    pen.strokeStyle = colour + (count > MOST_NAMED ? "30" : "80");
    pen.beginPath();
    for (const client of members) {
      if (!scene.parts.has(client) && isShown(client)) trace(pen, [hub, pixels[client]]);
    }
    pen.stroke();
  }
  pen.setLineDash([5, 4]);
  for (const [client, flows] of scene.parts) {
    for (const { site, share } of isShown(client) ? flows.filter((flow) => flow.site >= 0) : []) {
      Object.assign(pen, { strokeStyle: scene.sites.get(site).colour, lineWidth: 0.8 + 1.4 * share }).beginPath();
      trace(pen, [toPixels(view, places.sites[site]), pixels[client]]);
      pen.stroke();
    }
  }
  pen.setLineDash([]);
}

/** A dot's area grows with its client's weight, and all dots shrink in a crowd. */
function dotRadius(view, client, count) {
  const room = Math.max(0.22, Math.min(1, Math.sqrt((view.width * view.height) / count) / 45));
  return Math.max(0.9, room * (data.weights ? 2.5 + 10 * Math.sqrt(weightOf(client) / heaviest) : 4.5));
}

function drawClients(pen, view, scene, pixels, count) {
  const drawDots = (clients, isRing) => {
    for (const client of clients) {
      if (!isInView(view, pixels[client])) continue;
      const [left, top] = pixels[client];
      const radius = dotRadius(view, client, count);
      if (count > MOST_ROUND && radius < 2.5) {
        pen.fillRect(left - 0.9 * radius, top - 0.9 * radius, 1.8 * radius, 1.8 * radius);
      } else {
        pen.beginPath();
        pen.arc(left, top, radius, 0, 2 * Math.PI);
        pen.fill();
        if (isRing || count <= MOST_LINKS) pen.stroke();
      }
    }
  };
  Object.assign(pen, { strokeStyle: "white", lineWidth: 0.8 });
  for (const { colour, members } of scene.sites.values()) {
    pen.fillStyle = `${colour}cc`;
    drawDots(members, false);
  }
  const isCrowd = clientCount > MOST_ROUND; // where rings would be too small to see
  Object.assign(pen, { fillStyle: isCrowd ? "#aab2bb" : "white", strokeStyle: isCrowd ? "#aab2bb" : UNCOVERED, lineWidth: 1.3 });
  drawDots(scene.uncovered, !isCrowd);
}

function drawMarker(pen, [left, top], size, isSquare) {
  pen.beginPath();
  if (isSquare) pen.rect(left - 0.8 * size, top - 0.8 * size, 1.6 * size, 1.6 * size);
  else trace(pen, [[left, top - size], [left + size, top], [left, top + size], [left - size, top]]);
  pen.closePath();
  pen.fill();
  pen.stroke();
}

function drawSites(pen, view, scene) {
  Object.assign(pen, { fillStyle: "white", strokeStyle: MUTED, lineWidth: 0.8 });
  const candidates = data.sites_are_clients
    ? []
    : places.sites.map((point) => toPixels(view, point)).filter((pixel, site) => !scene.sites.has(site) && isInView(view, pixel));
  for (const pixel of candidates.length <= MOST_LINKS ? candidates : []) {
    drawMarker(pen, pixel, candidates.length > MOST_NAMED ? 2.5 : 4, false);
  }
  const size = scene.sites.size > 60 ? 5.5 : 9;
  for (const { site, colour } of scene.sites.values()) {
    const pixel = toPixels(view, places.sites[site]);
    for (const [strokeStyle, lineWidth] of [["white", size / 2 + 1], [INK, 1.5]]) {
      Object.assign(pen, { fillStyle: colour, strokeStyle, lineWidth });
      drawMarker(pen, pixel, size, existingSites.has(site));
    }
  }
}

const siteLabel = (row) => data.site_names[row.site] + (hasCapacities && row.used !== null ? ` (${usedText(row)})` : "");

/** Names the sites, then the heaviest clients, each on the first side where there is room. */
function drawNames(pen, view, scene, pixels, count, { rows }) {
  const hubs = [...scene.sites.keys()]
    .map((site) => [site, toPixels(view, places.sites[site])])
    .filter(([, pixel]) => isInView(view, pixel));
  const named = count <= MOST_NAMED ? byWeight.filter((client) => isInView(view, pixels[client])) : [];
  const around = ([left, top], radius) => [left - radius, top - radius, left + radius, top + radius];
  const taken = [
    [0, view.height - 50, 140, view.height], // the scale
    [view.width - 130, 0, view.width, 48], // the buttons
    ...rows.map(([top, text]) => [0, top - 14, 6 + 6.5 * text.length, top - 2]),
    ...hubs.map(([, pixel]) => around(pixel, 8)),
  ];
  const dots = named.map((client) => around(pixels[client], dotRadius(view, client, count) - 1));
  const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  const place = (name, [x, y], gap, size, colour, obstacles) => {
    const letters = [...name];
    const text = letters.length > 32 ? `${letters.slice(0, 30).join("")}…` : name;
    const width = pen.measureText(text).width;
    const sides = [[x + gap, y], [x - gap - width, y], [x - width / 2, y - gap - size / 2], [x - width / 2, y + gap + size / 2]];
    return sides.some(([left, middle]) => {
      const box = [left - 1, middle - size / 2 - 1, left + width + 1, middle + size / 2 + 1];
      const fits = box[0] > 0 && box[1] > 0 && box[2] < view.width && box[3] < view.height - 18;
      if (!fits || [...taken, ...obstacles].some((other) => overlap(other, box))) return false;
      taken.push(box);
      letter(pen, text, left, middle, colour);
      return true;
    });
  };
  setFont(pen, 14, 700);
  for (const [site, pixel] of hubs.length <= MOST_NAMED ? hubs : []) {
    // A site's name hides a client only if it must.
    [dots, []].some((obstacles) => place(siteLabel(scene.sites.get(site)), pixel, 14, 14, INK, obstacles));
  }
  setFont(pen, 11.5);
  for (const client of named) {
    if (data.sites_are_clients && scene.sites.has(client)) continue;
    place(data.client_names[client], pixels[client], dotRadius(view, client, count) + 3, 11, MUTED, dots);
  }
}

function drawMap(canvas, view, scene) {
  const density = Math.max(2, devicePixelRatio); // sharp on paper too
  canvas.width = Math.round(view.width * density);
  canvas.height = Math.round(view.height * density);
  const pen = canvas.getContext("2d");
  pen.scale(density, density);
  Object.assign(pen, { fillStyle: "#fbfcfd", lineJoin: "round", textBaseline: "middle" });
  pen.fillRect(0, 0, view.width, view.height);
  const pixels = places.clients.map((point) => toPixels(view, point));
  const count = pixels.reduce((sum, pixel) => sum + isInView(view, pixel), 0);
  const graticule = graticuleOf(view);
  drawGraticule(pen, view, graticule);
  drawAreas(pen, view, scene);
  if (count <= MOST_LINKS) drawLinks(pen, view, scene, pixels, count);
  drawClients(pen, view, scene, pixels, count);
  drawSites(pen, view, scene);
  drawMargins(pen, view, graticule);
  drawNames(pen, view, scene, pixels, count, graticule);
}

function showLegend(scene) {
  const entries = [
    ["site", existingSites.size > 0 ? "New site" : "Open site", true],
    ["existing", "Existing site", existingSites.size > 0],
    ["candidate", "Site not chosen", !data.sites_are_clients && scene.sites.size < places.sites.length],
    ["client", `Client, in its site's colour${data.weights ? " and sized by demand" : ""}`, true],
    [clientCount > MOST_ROUND ? "left-out" : "uncovered", UNSERVED, scene.uncovered.length > 0],
    ["part", "Part of a client's demand", scene.parts.size > 0],
    ["reach", `Within ${radiusText}`, showsReach],
  ];
  byId("legend").replaceChildren(
    ...entries.filter((entry) => entry[2]).map(([mark, text]) => element("li", {}, element("span", { class: `mark ${mark}` }), text)),
  );
}
