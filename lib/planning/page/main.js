// Fills the page, and shows whichever answer the reader chooses.
"use strict";

byId("map-card").hidden = places === null;
byId("overview").classList.toggle("single", places === null);
document.querySelector("main").hidden = false;

const map = places && createMap();
let shown = null;

function showHeader(answer) {
  const [verdict, reason] = proofWords(answer);
  const proof = byId("proof");
  byId("headline").textContent = headline(answer);
  proof.className = isProved(answer) ? "proved" : "open";
  proof.firstElementChild.textContent = verdict;
  proof.lastElementChild.textContent = reason + (data.notes.length > 0 ? " See the notes below." : "");
  // The curve's own slider leads back, and nothing may move under it.
  byId("detour").hidden = haveSameSites(answer, mainPlan) || (placeOnCurve(answer) >= 0 && placeOnCurve(mainPlan) >= 0);
  byId("figures").replaceChildren(
    ...keyFigures(answer).map(([name, text, remark = ""]) =>
      element("div", {}, element("dt", {}, name), element("dd", {}, text), element("dd", { class: "aside" }, remark)),
    ),
  );
}

function show(answer) {
  shown = sceneOf(answer);
  showHeader(answer);
  showFrontier(answer, show);
  showSpread(shown);
  showSites(shown, map);
  showSizes(answer, showFromTable);
  showAlternatives(answer, showFromTable);
  showClients(shown);
  map?.show(shown);
}

function showFromTable(answer) {
  show(answer);
  byId("headline").focus({ preventScroll: true });
  scrollTo({ top: 0 });
}

document.title = [headline(mainPlan), data.title].filter(Boolean).join(" · ");
byId("source").textContent = ["Location plan", data.title].filter(Boolean).join(" · ");
byId("goal").textContent = goalSentence();
byId("notes").hidden = data.notes.length === 0;
filled(byId("notes").lastElementChild, {}, data.notes.map((note) => element("li", {}, note)));
byId("colophon").textContent =
  `${data.reading ? `The table was read as: ${data.reading}. ` : ""}Figures are rounded. Made with libdc ${data.version}.`;
byId("back").addEventListener("click", () => showFromTable(mainPlan));
byId("search").addEventListener("input", () => showClients(shown));
showWhatIf();
show(mainPlan);
