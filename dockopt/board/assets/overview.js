// The panel while nothing is selected: what is wrong, what was edited or would change, and the costs.

const MOST_CHANGES = 300;

function overviewOf(board, state) {
  const { chart } = board;
  const visits = new Map(chart.model.visits.map((visit) => [visit.id, visit]));
  const line = (...words) => make("p", {}, ...words);
  const fault = ([text, [id]]) =>
    make("p.fault", {}, visits.has(id) ? linkTo(chart, visits.get(id), text) : text);
  const change = ([id, before, after]) =>
    line(linkTo(chart, visits.get(id)), make("span.went", {}, `${before} → ${after}`));
  const edit = ({ text, back }) =>
    line(
      make("span", {}, text),
      back &&
        state.phase === "editing" &&
        actionButton(board, "Take back", back, "button.link.back"),
    );
  const { changes = [], reasons = [], status } = state.proposal ?? {};
  const more =
    changes.length > MOST_CHANGES ? [line(`and ${changes.length - MOST_CHANGES} more`)] : [];
  return [
    titled(
      status === "infeasible" ? "Proven impossible" : "From the search",
      reasons.map((text) => make("p.fault", {}, text)),
    ),
    titled("What would change", [...changes.slice(0, MOST_CHANGES).map(change), ...more]),
    titled(counted(state.faultCount, "broken rule"), state.faults.map(fault)),
    titled("Today's changes to the input", state.edits.map(edit)),
    titled("Cost", [factList(state.costs)]),
    titled("Figures", [factList(state.figures)]),
    titled(
      "Warnings",
      state.notices.map((text) => line(text)),
    ),
    make("details.help", {}, make("summary", {}, "Keys"), factList(KEY_HELP)),
    make(
      "details.help",
      {},
      make("summary", {}, `Saved in ${state.files.plan}`),
      checkCommand(state.files),
    ),
  ];
}

function checkCommand({ input, plan }) {
  const quoted = (path) => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);
  return make(
    "p",
    {},
    "This gives the same cost: ",
    make("code", {}, `dockopt check ${quoted(input)} ${quoted(plan)}`),
  );
}

function proposalText(
  { hasPlan, status, cost, wasValid, moved, retimed, bound },
  { nouns, timed },
) {
  if (!hasPlan) return [make("strong", {}, "The search gave no plan.")];
  const kind = {
    infeasible: "No valid plan exists. This is a partial one",
    unknown: "No valid plan was found. This is a partial one",
  };
  const starts = timed && retimed ? `, ${counted(retimed, "new start")}` : "";
  const price = `cost ${cost?.replace("-", "−")}${wasValid ? "" : " against a plan that breaks rules"}`;
  const changes =
    moved || retimed
      ? `${counted(moved, nouns.visit)} to another ${nouns.door}${starts}, ${price}`
      : "nothing would change";
  return [
    make("strong", {}, kind[status] ?? "Proposal", moved !== null && `: ${changes}`, ". "),
    bound,
  ];
}
