"use strict";

const byId = (id) => document.getElementById(id);
const { figures, visits } = JSON.parse(byId("data").textContent);
const gantt = byId("gantt");
const wholeDay = [...figures.gantt.layout.xaxis.range];
let matches = [];
let shown = -1;

async function draw() {
  for (const [name, figure] of Object.entries(figures)) {
    const buttons = name === "gantt" ? ["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d"] : [];
    await Plotly.newPlot(name, figure.data, figure.layout, {
      responsive: true,
      displaylogo: false,
      showTips: false,
      doubleClick: "reset",
      modeBarButtons: [[...buttons, "toImage"]],
      toImageButtonOptions: { filename: name, width: null, height: null, scale: 2 },
    });
  }
}

// The charts of time lie under the Gantt chart, so each follows the other's zoom.
function follow(leader, follower) {
  leader.on("plotly_relayout", () => {
    const range = leader.layout.xaxis.range;
    if (String(range) !== String(follower.layout.xaxis.range)) zoom(follower, range);
  });
}

// A tall chart scrolls its own time axis out of sight, so a copy stays under the toolbar.
function drawRuler() {
  const ruler = byId("ruler");
  const { top, bottom } = gantt.querySelector(".nsewdrag").getBoundingClientRect();
  const edge = ruler.getBoundingClientRect().top;
  if (!ruler.classList.toggle("needed", top < edge + 20 && edge + 60 < bottom)) return;
  const { template, margin, xaxis } = gantt.layout;
  const tickformat = xaxis.type === "date" ? "%H:%M" : xaxis.tickformat;
  const layout = {
    template,
    width: gantt.clientWidth,
    height: 24,
    margin: { l: margin.l, r: margin.r, t: 0, b: 22 },
    xaxis: { ...xaxis, range: [...xaxis.range], tickformat, title: null, automargin: false },
    yaxis: { visible: false },
  };
  const state = JSON.stringify(layout);
  if (state !== ruler.dataset.state) Plotly.react(ruler, [], layout, { staticPlot: true });
  ruler.dataset.state = state;
}

function zoom(chart, range) {
  return Plotly.relayout(chart, { "xaxis.range": [...range] });
}

// Fades every visit but these; null fades none.
function highlight(numbers) {
  const chosen = new Set(numbers);
  const points = gantt.data.map(({ customdata }) =>
    numbers && customdata ? customdata.flatMap((n, point) => (chosen.has(n) ? [point] : [])) : null,
  );
  return Plotly.restyle(gantt, { selectedpoints: points });
}

function describe(visit) {
  const panel = byId("details");
  panel.hidden = !visit;
  const facts = visit ? [["Id", visit.id], ...visit.details, ...visit.columns] : [];
  panel.replaceChildren();
  for (const [label, text] of facts) {
    const fact = panel.appendChild(document.createElement("div"));
    fact.appendChild(document.createElement("dt")).textContent = label;
    fact.appendChild(document.createElement("dd")).textContent = text;
  }
}

async function goTo(number) {
  describe(visits[number]);
  await highlight([number]);
  await zoom(gantt, visits[number].range);
  const trace = gantt.data.find(({ customdata }) => customdata?.includes(number));
  const share = (trace.y[trace.customdata.indexOf(number)] + 0.5) / (gantt.layout.yaxis.range[0] + 0.5);
  const box = gantt.querySelector(".nsewdrag").getBoundingClientRect();
  window.scrollBy(0, box.top + share * box.height - window.innerHeight / 2);
}

// An id that matches in full wins; otherwise any part of an id or of the user's own columns does.
function find(words) {
  const numbers = [...visits.keys()];
  const has = (text) => text.toLowerCase().includes(words);
  const exact = numbers.filter((n) => visits[n].id.toLowerCase() === words);
  if (exact.length) return exact;
  return numbers.filter((n) => has(visits[n].id) || visits[n].columns.some(([, text]) => has(text)));
}

async function search() {
  const words = byId("search").value.trim().toLowerCase();
  matches = words ? find(words) : [];
  shown = -1;
  const count = matches.length > 1 ? `${matches.length} found; Enter goes to each` : `${matches.length} found`;
  byId("matches").textContent = words ? count : "";
  if (matches.length === 1) return goTo(matches[0]);
  describe(null);
  await highlight(words ? matches : null);
  return zoom(gantt, wholeDay);
}

function next() {
  if (!matches.length) return;
  shown = (shown + 1) % matches.length;
  byId("matches").textContent = `${shown + 1} of ${matches.length}`;
  goTo(matches[shown]);
}

function listen() {
  let typing;
  byId("search").addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(search, 200);
  });
  byId("search").addEventListener("keydown", ({ key }) => key === "Enter" && next());
  byId("reset").addEventListener("click", () => {
    byId("search").value = "";
    search();
  });
  for (const link of document.querySelectorAll("[data-visit]")) {
    link.addEventListener("click", () => goTo(Number(link.dataset.visit)));
  }
  gantt.on("plotly_click", ({ points }) => describe(visits[points[0].customdata]));
  byId("costliest")?.on("plotly_click", ({ points }) => goTo(points[0].customdata));
  gantt.on("plotly_afterplot", drawRuler);
  window.addEventListener("scroll", drawRuler, { passive: true });
  for (const name of ["occupancy", "resources"].filter((name) => figures[name])) {
    follow(gantt, byId(name));
    follow(byId(name), gantt);
  }
}

draw().then(() => {
  listen();
  document.body.dataset.ready = "true";
});
