// The report: the chart, and Plotly's figures beneath it.

const { figures, scene, facts } = JSON.parse(byId("data").textContent);
const chart = new Chart((visit) => facts[visit.number]);

async function drawFigures() {
  for (const [name, figure] of Object.entries(figures)) {
    await new Promise((resume) => setTimeout(resume)); // The chart answers meanwhile.
    await Plotly.newPlot(name, figure.data, figure.layout, {
      responsive: true,
      displaylogo: false,
      showTips: false,
      doubleClick: "reset",
      modeBarButtons: [["toImage"]],
      toImageButtonOptions: { filename: name, width: null, height: null, scale: 2 },
    });
  }
}

// The figures of time follow the chart's zoom, and the chart follows theirs.
function linkZoom(figure) {
  const { origin, offset, unit } = scene.clock ?? {};
  const onAxis = (time) =>
    scene.clock ? new Date(origin + offset + time * unit).toISOString().slice(0, -1) : time;
  const fromAxis = (value) =>
    scene.clock ? (Date.parse(`${wholeDate(value)}Z`) - origin - offset) / unit : value;
  const wholeDate = (text) => text.replace(" ", "T") + "0000-01-01T00:00".slice(text.length);
  let waiting;
  chart.addEventListener("range", ({ detail }) => {
    clearTimeout(waiting);
    waiting = setTimeout(() => Plotly.relayout(figure, { "xaxis.range": detail.map(onAxis) }), 200);
  });
  figure.on("plotly_relayout", (change) => {
    if ("xaxis.range[0]" in change) chart.view.zoomTo(figure.layout.xaxis.range.map(fromAxis));
  });
  figure.on("plotly_doubleclick", () => chart.view.zoomTo());
}

// Plotly draws at a fixed width, which must be the paper's while it prints.
function resizeFigures(forPaper) {
  for (const name of Object.keys(figures)) {
    const width = PAGE.width * PAGE.zoom * (byId(name).closest(".pair") ? 0.49 : 1);
    const whole = forPaper && wholeRanges[name] ? { "xaxis.range": [...wholeRanges[name]] } : {};
    Plotly.relayout(name, { width: forPaper ? width : null, height: heights[name], ...whole });
  }
}

const ofTime = ["occupancy", "resources"].filter((name) => figures[name] && scene.timed);
const wholeRanges = Object.fromEntries(
  ofTime.map((name) => [name, [...figures[name].layout.xaxis.range]]),
);
const heights = Object.fromEntries(
  Object.entries(figures).map(([name, { layout }]) => [name, layout.height]),
);

chart.show(scene);
for (const link of document.querySelectorAll("#changes [data-visit]")) {
  link.addEventListener("click", () => chart.goTo(chart.thingAt(link)));
}
drawFigures().then(() => {
  for (const name of ofTime) linkZoom(byId(name));
  byId("costliest")?.on("plotly_click", ({ points }) =>
    chart.goTo(chart.model.visits[points[0].customdata]),
  );
  addEventListener("beforeprint", () => resizeFigures(true));
  addEventListener("afterprint", () => resizeFigures(false));
  document.body.dataset.ready = "true";
});
