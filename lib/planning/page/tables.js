// The tables: sites, the frontier's plans, what-if, alternatives and clients.
"use strict";

const ROWS_AT_A_TIME = 500;

/**
 * Puts a table at the end of a section. A column has a `heading` and a `cell(row)`, and may have a
 * `total`, be `text`, or be `minor` and hidden on a phone; a column that is false is left out. A
 * button shows the rows past `limit`.
 */
function showTable(id, allColumns, rows, { limit, isChosen = () => false }) {
  const columns = allColumns.filter(Boolean);
  const classesOf = (column) => ["text", "minor"].filter((name) => column[name]).join(" ");
  const line = (tag, content, attributes = {}) =>
    element("tr", attributes, columns.map((column) => element(tag, { class: classesOf(column) }, content(column))));
  const body = rows.slice(0, limit).map((row) => line("td", (column) => column.cell(row), isChosen(row) ? { class: "chosen" } : {}));
  const table = element("table", {}, element("thead", {}, line("th", (column) => column.heading)), element("tbody", {}, body));
  if (columns[0].total && rows.length > 1) table.append(element("tfoot", {}, line("td", (column) => column.total ?? "")));
  const listing = element("div", { class: "listing" }, table);
  if (rows.length > limit) {
    const click = () => {
      showTable(id, columns, rows, { limit: limit + ROWS_AT_A_TIME, isChosen });
      byId(id).querySelector(".listing > button")?.focus({ preventScroll: true });
    };
    listing.append(
      element("p", { class: "aside" }, `The first ${figure(limit)} of ${figure(rows.length)}.`),
      element("button", { type: "button", click }, rows.length - limit > ROWS_AT_A_TIME ? "Show more" : "Show all"),
    );
  }
  byId(id).querySelector(".listing")?.remove();
  byId(id).append(listing);
}

const link = (text, click) => element("button", { type: "button", class: "link", click }, text);
const headed = (heading) => (data.unit ? `${heading} (${data.unit})` : heading);

/** Writes a column's numbers with the same decimal places, so that they line up. */
function aligned(numbers, digits) {
  const known = numbers.filter(Number.isFinite);
  const largest = known.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  const places = known.every(Number.isInteger) ? 0 : placesFor(largest, digits);
  return (number) =>
    !Number.isFinite(number) || places > 9 || largest >= 1e18 || (number !== 0 && Math.abs(number) < 10 ** -places)
      ? figure(number, 2)
      : formatted(number, { minimumFractionDigits: places, maximumFractionDigits: places });
}

/** The column of one key of the rows, with that of `whole` as its total. */
function numberColumn(heading, key, rows, whole = {}) {
  const text = aligned(rows.map((row) => row[key]), 4);
  return { heading, cell: (row) => text(row[key]), total: text(whole[key]) };
}

function distanceColumns(rows, whole) {
  return [
    numberColumn(headed(`Mean ${DISTANCE}`), "mean_distance", rows, whole),
    numberColumn(headed(data.has_places ? "Longest" : "Highest"), "worst_distance", rows, whole),
  ];
}

function showSites({ answer, sites }, map) {
  const rows = [...sites.values()];
  const name = ({ site, colour }) => element("div", { class: "named" }, [
    element("span", { class: `mark ${existingSites.has(site) ? "existing" : "site"}`, style: `background:${colour}` }),
    map ? link(data.site_names[site], () => map.visit(site)) : data.site_names[site],
    existingSites.has(site) ? element("span", { class: "aside" }, "existing") : "",
  ]);
  const share = (row) =>
    element("div", { class: "share" }, element("span", {}, percent(row.load / totalWeight)), bar((60 * row.load) / rows[0].load || 0, row.colour));
  const used = (row) =>
    element("div", { class: "share" }, element("span", {}, usedText(row)),
      row.used === null ? "" : element("div", { class: "gauge minor" }, bar(Math.min(100, 100 * row.used), row.colour)));
  const capacity = numberColumn("Capacity", "capacity", rows, answer);
  showTable("sites", [
    { heading: "Site", text: true, cell: name, total: "All sites" },
    numberColumn("Clients", "clients", rows, answer),
    (data.weights || data.sourcing === "split") && numberColumn(hasCapacities ? "Load" : "Demand", "load", rows, answer),
    hasCapacities && { ...capacity, minor: true, cell: (row) => (row.capacity === null ? "no limit" : capacity.cell(row)) },
    hasCapacities
      ? { heading: "Used", text: true, cell: used, total: element("div", { class: "share" }, element("span", {}, usedText(answer))) }
      : { heading: `Share of ${DEMAND}`, text: true, minor: true, cell: share },
    data.has_fixed_costs && numberColumn("Fixed cost", "fixed_cost", rows, answer),
    ...distanceColumns(rows, answer),
  ], rows, { limit: 50 });
}

function showSizes(answer, choose) {
  byId("sizes").hidden = frontier.length === 0;
  const change = (point) => {
    const previous = curvePoints[curvePoints.indexOf(point) - 1];
    return previous ? changeText(point.value, previous.value) : NO_NUMBER;
  };
  const chosen = curvePoints[placeOnCurve(answer)];
  showTable("sizes", [
    { heading: "Plan", text: true, cell: (point) => (point.value === null ? pointName(point) : link(pointName(point), () => choose(point))) },
    { heading: valueName, cell: valueText },
    { heading: "Against the row above", minor: hasRadius, cell: change },
    hasRadius && { heading: coveredHeading, cell: (point) => (point.sites ? coveredText(point) : NO_NUMBER) },
    chargesUnserved && { ...numberColumn("Unserved", "unserved", frontier), minor: true },
    ...distanceColumns(frontier).map((column) => ({ ...column, minor: true })),
    { heading: "Best?", cell: proofCell },
  ], frontier, { limit: 30, isChosen: (point) => point === chosen });
}

/** Rounded inward, so that it stays true, and with enough digits to hold today's cost. */
function fixedCostRange({ site_cost: cost, margin }, isOpen) {
  if (margin === undefined) return "not known";
  if (margin === null) return "any cost";
  if (!isOpen && cost >= 0 && margin > cost) return "any cost from 0";
  const end = isOpen ? cost + margin : cost - margin;
  let digits = 4;
  while (digits < 12 && 10 ** -placesFor(end, digits) > margin) digits++;
  return isOpen ? `${figure(end, digits, Math.floor)} or less` : `${figure(end, digits, Math.ceil)} or more`;
}

/** The open sites that matter most come first, then the closed sites that come nearest. */
function showWhatIf() {
  const open = new Set(mainPlan.sites.map((row) => row.site));
  const loss = ({ value }) => (value === null ? Number.MAX_VALUE : data.maximize ? -value : value);
  const rows = answersTo("what_if").filter((row) => !existingSites.has(row.subject)).sort(
    (a, b) => open.has(b.subject) - open.has(a.subject) || (open.has(a.subject) ? loss(b) - loss(a) : loss(a) - loss(b)),
  );
  const outcome = (row) => {
    if (row.value !== null) return valueText(row);
    if (row.status === "infeasible") return "no plan";
    return row.bound === null ? "not known" : `at best ${valueAndBound(row)[1]}`;
  };
  const hasRanges = rows.some((row) => "margin" in row);
  byId("what-if-caption").textContent = [
    `Each row reverses one decision of the main plan, which has ${counted(open.size, "site")}, and chooses the others anew.`,
    hasRanges && "A range of a fixed cost holds while all other costs stay as they are.",
    hasRanges && rows.some((row) => !isProved(row) && row.status !== "infeasible") && "In a row without a proof, the full range may be wider.",
  ].filter(Boolean).join(" ");
  byId("what-if").hidden = rows.length === 0;
  showTable("what-if", [
    { heading: "If this site", text: true, cell: (row) => data.site_names[row.subject] },
    { heading: "were", text: true, cell: (row) => (open.has(row.subject) ? "closed" : "opened") },
    { heading: valueName, minor: rows.every(isProved), cell: outcome },
    { heading: "Against the main plan", cell: (row) => (row.value === null ? NO_NUMBER : changeText(row.value, mainPlan.value)) },
    hasRanges && { ...numberColumn("Fixed cost", "site_cost", rows), minor: true },
    hasRanges && { heading: "The main plan stays best at", cell: (row) => fixedCostRange(row, open.has(row.subject)) },
    { heading: "Best?", minor: hasRanges && rows.every(isProved), cell: proofCell },
  ], rows, { limit: Math.min(50, open.size + 5) });
}

function showAlternatives(answer, choose) {
  const rows = answersTo("alternative").filter((row) => row.sites);
  const namesOnlyIn = (one, other) => {
    const shared = new Set(other.sites.map((row) => row.site));
    return one.sites.filter((row) => !shared.has(row.site)).map((row) => data.site_names[row.site]).join(", ") || NO_NUMBER;
  };
  byId("alternatives").hidden = rows.length === 0;
  showTable("alternatives", [
    { heading: "Plan", text: true, cell: (row) => link(`Number ${row.subject}`, () => choose(row)) },
    { heading: "Opens", text: true, cell: (row) => namesOnlyIn(row, mainPlan) },
    { heading: "Leaves closed", text: true, cell: (row) => namesOnlyIn(mainPlan, row) },
    { heading: valueName, minor: true, cell: valueText },
    { heading: "Against the main plan", cell: (row) => changeText(row.value, mainPlan.value) },
    { heading: "Rank", cell: proofCell },
  ], rows, { limit: 20, isChosen: (row) => haveSameSites(row, answer) });
}

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The flows that match the search: what is unserved for want of capacity first, then the furthest. */
function showClients({ isCovered, flowsOf }) {
  const wanted = folded(byId("search").value.trim());
  const siteName = ({ site }) => data.site_names[site] ?? (hasCapacities ? "not served" : NO_NUMBER);
  const matches = (row) => folded(`${data.client_names[row.client]}\n${siteName(row)}`).includes(wanted);
  const all = byWeight.flatMap((client) => flowsOf(client).map((flow) => ({ ...flow, client })));
  const lengthOf = (row) => (hasCapacities && row.site < 0 ? Infinity : row.distance);
  const rows = (wanted ? all.filter(matches) : all).sort((a, b) => lengthOf(b) - lengthOf(a) || 0);
  const amountOf = (row) => row.share * weightOf(row.client);
  const [distance, weight] = [aligned(all.map(lengthOf), 4), aligned(all.map((row) => Number(amountOf(row).toPrecision(14))), 4)];
  const demand = (row) => weight(amountOf(row)) + (row.share < 1 ? ` of ${figure(weightOf(row.client))}` : "");
  const covers = (row) => (row.share < 1 ? row.distance <= data.radius : isCovered[row.client]);
  showTable("clients", [
    { heading: "Client, furthest first", text: true, cell: (row) => data.client_names[row.client] },
    { heading: "Site", text: true, cell: siteName },
    (data.weights || all.length > clientCount) && { heading: "Demand", cell: demand },
    { heading: headed(DISTANCE[0].toUpperCase() + DISTANCE.slice(1)), cell: (row) => distance(lengthOf(row)) },
    hasRadius && { heading: "Covered", cell: (row) => (covers(row) ? "yes" : "no") },
  ], rows, { limit: all.length <= 15 ? 15 : 10 });
}
