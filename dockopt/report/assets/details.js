// The panel beside the chart: a visit's facts, its flows and its columns, or a door's visits.

function factList(pairs) {
  const fact = ([label, text]) => make("div", {}, make("dt", {}, label), make("dd", {}, text));
  return pairs.length > 0 && make("dl.facts", {}, pairs.map(fact));
}

function linkTo(chart, thing, text = thing.id) {
  return make("button.link", { onclick: () => chart.goTo(thing) }, text);
}

function titled(title, rows) {
  return rows.length > 0 && make("div.list", {}, make("h3", {}, title), rows);
}

function headingOf(chart, thing) {
  const close = make(
    "button.close",
    { onclick: () => chart.select(null), ariaLabel: "Close" },
    "×",
  );
  return make("h2", {}, make("span", {}, thing.id), close);
}

function visitDetails(chart, visit, { details, moreFlows }) {
  const { model } = chart;
  const row = (other, ...words) =>
    make("p", {}, make("span", {}, ...words), make("small", {}, whereabouts(model, other)));
  const parts = model.visits.filter(
    (other) => other.stay && other.stay === visit.stay && other !== visit,
  );
  const flows = chart.flows.map(({ other, way, text }) =>
    make(
      "p",
      {},
      make("span", {}, `${way} `, linkTo(chart, other), ` at ${other.door.id}`),
      make("small", {}, text),
    ),
  );
  return [
    factList(details),
    titled(
      "Same stay",
      parts.map((part) => row(part, linkTo(chart, part))),
    ),
    titled("Flows", moreFlows ? [...flows, make("p", {}, `and ${moreFlows} lighter ones`)] : flows),
    visit.columns.length > 0 && titled("Columns", [factList(visit.columns)]),
  ];
}

function doorDetails(chart, door) {
  const { clock, nouns, timed } = chart.model;
  const rows = door.visits.map((visit) =>
    make(
      "p",
      {},
      linkTo(chart, visit),
      timed && make("small", {}, clock.span(visit.start, visit.end)),
    ),
  );
  return [factList(door.columns), titled(counted(rows.length, nouns.visit), rows)];
}
