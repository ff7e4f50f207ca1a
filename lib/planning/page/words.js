// The page's sentences: the question, the proof and the key figures, in plain words.
"use strict";

const DISTANCE = data.has_places ? "distance" : hasCapacities ? "unit cost" : "cost";
const DEMAND = data.weights ? "demand" : "clients";
const hasRadius = data.radius !== null;
const radiusText = withUnit(figure(data.radius, 12));
const TIMES = data.times > 1 ? ` ${data.times} times` : "";
const coveredHeading = `${hasCapacities ? "Served within" : "Within"} ${radiusText}${data.times > 1 ? ` of ${data.times} sites` : ""}`;

const UNSERVED = hasCapacities && !hasRadius ? "Not fully served" : `Not covered${TIMES}`;
const chargesUnserved = data.may_leave_unserved && data.problem !== "max-cover";

const TOTAL_DISTANCE = data.weights ? "weighted distance" : "distance";
const COVER_TARGET =
  `${data.share !== null && data.share < 1 ? `at least ${figure(100 * data.share, 12)}%` : "all"} of the ${DEMAND}${TIMES}`;
const { valueName, goal } = {
  location: {
    valueName: "Total cost",
    goal: "the least cost of opening the sites and serving the clients",
  },
  median: {
    valueName: chargesUnserved ? "Total cost" : data.rate === null ? `Total ${TOTAL_DISTANCE}` : "Cost of service",
    goal: `the least total ${TOTAL_DISTANCE} from the clients to their ${hasCapacities ? "" : "nearest "}sites`,
  },
  cover: {
    valueName: mainPlan.fixed_cost === 0 ? "Sites needed" : "Fixed costs",
    goal: `the ${mainPlan.fixed_cost === 0 ? "fewest" : "cheapest"} that cover ${COVER_TARGET} within ${radiusText}`,
  },
  "max-cover": {
    valueName: data.weights ? "Demand covered" : "Clients covered",
    goal: `the most ${DEMAND} within ${radiusText} of a site`,
  },
  center: {
    valueName: "Longest distance",
    goal: "the shortest distance for the client that is furthest from a site",
  },
}[data.problem];

function headline(answer) {
  const kept = answer.sites.filter((row) => existingSites.has(row.site)).length;
  const added = counted(answer.sites.length - kept, "site");
  let action = kept > 0 ? `Add ${added} to the existing ${figure(kept)}` : `Open ${added}`;
  if (kept > 0 && kept === answer.sites.length) action = `Keep the ${counted(kept, "existing site")}`;
  if (chargesUnserved && answer.unserved > 0) {
    const served = Math.min(999, Math.floor((1000 * answer.load) / totalWeight + 1e-9)) / 1000;
    return `${action} to serve ${percent(served)} of the ${DEMAND}`;
  }
  if (chargesUnserved) return `${action} to serve ${counted(answer.clients, "client")}`;
  return answer.unserved_clients > 0 || data.problem === "cover"
    ? `${action} to cover ${coveredText(answer)} of the ${DEMAND}${TIMES}`
    : `${action} to serve ${counted(clientCount, "client")}`;
}

function goalSentence() {
  return [
    `Chosen from ${counted(data.site_names.length, "possible site")}, for ${goal}.`,
    hasCapacities && `No site may serve more than its capacity${data.has_least_loads ? ", or less than its least load" : ""}.`,
    { single: "Each client goes whole to one site.", split: "A client may be shared among sites." }[data.sourcing],
    chargesUnserved && "Demand may be left unserved, at a cost.",
    data.max_distance !== null && `No client may be further than ${withUnit(figure(data.max_distance, 12))} from its site.`,
    data.rate !== null && `Service costs ${figure(data.rate, 12)} for each ${data.weights ? "unit of demand" : "client"} and ${data.unit || "unit of distance"}.`,
    data.as_the_crow_flies && "Distances are straight lines, not routes.",
  ].filter(Boolean).join(" ");
}

/** The plans among which an answer is best. */
function rivals(answer) {
  const question = answer === mainPlan ? frontier[0]?.question : answer.question;
  const kind = {
    k: `plan of ${counted(answer.sites.length, "site")}`,
    budget: answer === mainPlan ? "plan" : `plan within a budget of ${figure(answer.subject, 12)}`,
    alternative: answer.subject > 1 ? "plan ranked below it" : "plan",
  }[question];
  return `${kind ?? "plan"} that meets the same conditions`;
}

/** A verdict, and the sentence that explains it. */
function proofWords(answer) {
  if (isProved(answer)) {
    const isRunnerUp = answer.question === "alternative" && answer.subject > 1;
    const verdict = isRunnerUp ? `Proved number ${answer.subject}.` : "Proved best.";
    return [verdict, `On these data, no ${rivals(answer)} does better.`];
  }
  const verdict = answer.status === "within_accuracy" ? "Close to the best." : "Not proved best.";
  if (answer.bound === null || answer.value === null) {
    return [verdict, "It is not known how much better another plan could be."];
  }
  const cause = {
    within_accuracy: "The search stopped at the accuracy that was asked for.",
    interrupted: "The search was interrupted.",
  }[answer.status] ?? "The search stopped before a proof.";
  const [value, bound] = valueAndBound(answer);
  const gap = gapText(answer);
  return [
    verdict,
    `${cause} This plan reaches ${value}, and no ${rivals(answer)} can beat ${bound}` +
      (gap === null ? "." : `, so the best is at most ${gap} better.`),
  ];
}

/** The proof in a table's cell. */
function proofCell(answer) {
  if (answer.status === "infeasible") return "proved impossible";
  if (isProved(answer)) return "proved";
  const gap = answer.value === null || answer.bound === null ? null : gapText(answer);
  return gap === null ? "not proved" : `within ${gap}`;
}

function valueText(answer) {
  const text = isProved(answer) ? figure(answer.value) : valueAndBound(answer)[0];
  return data.problem === "center" ? withUnit(text) : text;
}

/** Each is a name, a figure and a remark. */
function keyFigures(answer) {
  const figures = [];
  const ofAll = `of ${figure(data.site_names.length)} possible`;
  const ofWhich = existingSites.size > 0 ? `${figure(existingSites.size)} existing` : ofAll;
  if (valueName !== "Sites needed") figures.push(["Sites", figure(answer.sites.length), ofWhich]);
  const service = spoken(answer.value - answer.fixed_cost - answer.unserved_cost);
  const penalty = answer.unserved_cost > 0 ? ` + ${spoken(answer.unserved_cost)} unserved` : "";
  const remark = {
    location: `${spoken(answer.fixed_cost)} fixed + ${service} service${penalty}`,
    median: penalty ? `${service} service${penalty}` : data.rate !== null ? "" : data.weights ? `demand × ${data.unit || "distance"}` : data.unit,
    "max-cover": `of ${spoken(totalWeight)}`,
  }[data.problem];
  const value = Math.abs(answer.value) >= 1e6 ? spoken(answer.value) : valueText(answer);
  figures.push([valueName, value, valueName === "Sites needed" ? ofAll : remark]);
  if (today && today.value !== null && answer.value !== null) {
    const [change, share] = changeText(answer.value, today.value).split(/ \(|\)/);
    figures.push(["Against today", share ?? change, `from ${spoken(today.value)}${hasCapacities && !isProved(today) ? ", not proved their best use" : ""}`]);
  } else if (today?.status === "infeasible") {
    figures.push(["Against today", NO_NUMBER, "the existing sites alone cannot serve the demand"]);
  }
  if (hasCapacities && answer.used !== null) {
    figures.push(["Capacity used", usedText(answer), `${spoken(answer.load)} of ${spoken(answer.capacity)}`]);
  }
  if (chargesUnserved) figures.push(["Unserved", spoken(answer.unserved), `at ${counted(answer.unserved_clients, "client")}`]);
  if (hasRadius) {
    const clients = `${figure(answer.covered_clients)} of ${counted(clientCount, "client")}`;
    figures.push([coveredHeading, coveredText(answer), data.weights ? `of demand, at ${counted(answer.covered_clients, "client")}` : clients]);
  }
  const among = answer.unserved_clients > 0 ? `among the ${hasCapacities ? "served" : "covered"}` : "";
  const weighted = data.weights ? "weighted by demand" : "";
  figures.push([`Mean ${DISTANCE}`, distanceText(answer.mean_distance), among || weighted]);
  if (data.problem !== "center") {
    const name = data.has_places ? "Longest distance" : `Highest ${DISTANCE}`;
    figures.push([name, distanceText(answer.worst_distance), among || "of any client"]);
  }
  return figures;
}

function siteDetails(row) {
  const demand = data.weights ? `, demand ${figure(row.load)}` : "";
  const lines = [
    `${existingSites.has(row.site) ? "Existing site" : "Site"}: ${counted(row.clients, "client")}${demand}`,
  ];
  if (hasCapacities) lines.push(row.capacity === null ? "No limit" : `Capacity ${figure(row.capacity)}, ${usedText(row)} used`);
  if (row.clients > 0) {
    lines.push(`Mean ${distanceText(row.mean_distance)}, longest ${distanceText(row.worst_distance)}`);
  }
  if (data.has_fixed_costs) lines.push(`Fixed cost ${figure(row.fixed_cost)}`);
  return lines;
}

function clientDetails(client, { siteOf, distanceOf, isCovered, parts }) {
  const distance = distanceText(distanceOf[client]);
  const lines = data.weights ? [`Demand ${figure(weightOf(client))}`] : [];
  if (parts.has(client)) {
    const line = ({ site, share, distance: length }) =>
      `${figure(share * weightOf(client))} ${site < 0 ? "not served" : `from ${data.site_names[site]}, ${distanceText(length)} away`}`;
    return [...lines, ...parts.get(client).map(line)];
  }
  if (siteOf[client] >= 0) lines.push(`Served from ${data.site_names[siteOf[client]]}, ${distance} away`);
  else if (distance !== NO_NUMBER) lines.push(`The nearest site is ${distance} away`);
  if (!isCovered[client]) lines.push(hasCapacities && !hasRadius ? "Not served" : UNSERVED);
  return lines;
}
