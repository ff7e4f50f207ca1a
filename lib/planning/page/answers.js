// The data that page_writer.c wrote. An answer is a set of sites with its proof and its loads.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const clientCount = data.client_names.length;
const mainPlan = data.answers[0];

const answersTo = (...questions) => data.answers.filter((one) => questions.includes(one.question));
const frontier = answersTo("k", "budget").sort((a, b) => a.subject - b.subject);
const [today] = answersTo("before");
const existingSites = new Set(today?.sites?.map((row) => row.site));

const weightOf = (client) => data.weights?.[client] ?? 1;
const totalWeight = data.weights?.reduce((sum, weight) => sum + weight, 0) ?? clientCount;
const hasCapacities = data.sourcing !== null;
const isProved = (answer) => answer.status === "optimal";

function haveSameSites(one, other) {
  const open = new Set(one.sites?.map((row) => row.site));
  return other.sites?.length === open.size && other.sites.every((row) => open.has(row.site));
}

/**
 * Each client's main site (or -1), distance and coverage; answers list only what they change.
 * `flowsOf` gives all of a client's sites, each with its share and distance.
 */
function assignmentsOf(answer) {
  const siteOf = new Int32Array(clientCount);
  const distanceOf = new Float64Array(clientCount);
  const isCovered = new Uint8Array(clientCount);
  for (const { changes = [] } of data.answers.slice(0, data.answers.indexOf(answer) + 1)) {
    for (let i = 0; i < changes.length; i += 4) {
      const client = changes[i];
      siteOf[client] = changes[i + 1];
      distanceOf[client] = changes[i + 2] ?? Infinity;
      isCovered[client] = changes[i + 3];
    }
  }
  const parts = new Map();
  for (const [client, site, share, distance] of answer.parts ?? []) {
    parts.set(client, [...(parts.get(client) ?? []), { site, share, distance: distance ?? Infinity }]);
  }
  for (const flows of parts.values()) flows.sort((a, b) => (a.site < 0) - (b.site < 0) || b.share - a.share);
  const flowsOf = (client) => parts.get(client) ?? [{ site: siteOf[client], share: 1, distance: distanceOf[client] }];
  return { siteOf, distanceOf, isCovered, parts, flowsOf };
}
