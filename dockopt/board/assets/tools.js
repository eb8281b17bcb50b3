// What the details panel offers to do with the selected visit or door.

const MOST_SUGGESTIONS = 5;

function toolsFor(board, thing) {
  if (board.server.state.phase !== "editing") return null;
  return make("div.tools", {}, isDoor(thing) ? doorTools(board, thing) : visitTools(board, thing));
}

// A row of fields and its button. `editOf` gets the fields' values, with null for a blank.
function formOf({ server }, label, fields, editOf) {
  const onsubmit = (event) => {
    event.preventDefault();
    server.act(editOf(...fields.map((field) => field.value.trim() || null)));
  };
  return make("form", { onsubmit }, fields, make("button", {}, label));
}

function field(ariaLabel, properties = {}) {
  return make("input", { ariaLabel, placeholder: ariaLabel, autocomplete: "off", ...properties });
}

function choice(ariaLabel, things, chosen) {
  const options = things.map((thing, n) =>
    make("option", { value: n, selected: thing === chosen }, thing.id),
  );
  return make("select", { ariaLabel }, options);
}

function actionButton({ server }, label, edit, kind = "button") {
  return make(kind, { onclick: () => server.act(edit) }, label);
}

function visitTools(board, visit) {
  const { clock, doors, nouns, timed } = board.chart.model;
  const own = (action, fields) => ({ action, visit: visit.id, ...fields });
  const button = (label, action, fields) => actionButton(board, label, own(action, fields));
  if (visit.cancelled) return [button("Restore", "cancel", { on: false })];
  const where = [
    choice(capitalised(nouns.door), doors, visit.door),
    ...(timed ? [field(clock.text(visit.start), { ariaLabel: "Start" })] : []),
  ];
  const lateness = field(clock.clock ? "Minutes late" : "Late by", {
    type: "number",
    required: true,
  });
  return [
    make(
      "div.buttons",
      {},
      (visit.door || visit.pinned) &&
        button(visit.pinned ? "Unpin" : "Pin", "pin", { on: !visit.pinned }),
      visit.door && button("Unassign", "move", { door: null }),
      button(`Cancel ${nouns.visit}`, "cancel"),
    ),
    doors.length > 0 &&
      formOf(board, "Move", where, (n, start) => own("move", { door: doors[n].id, start })),
    swapForm(board, visit),
    timed && formOf(board, "Delay", [lateness], (by) => own("delay", { by: Number(by) })),
    suggestions(board, visit),
  ];
}

// With those at other doors at the same time.
function swapForm(board, visit) {
  const { doors, timed } = board.chart.model;
  const meets = (other) => !timed || (other.start < visit.end && visit.start < other.end);
  const others = doors.flatMap((door) => (door === visit.door ? [] : door.visits.filter(meets)));
  const named = others.map((other) => ({ id: `${other.id} at ${other.door.id}` }));
  const editOf = (n) => ({ action: "swap", visit: visit.id, other: others[n].id });
  return others.length > 0 && formOf(board, "Swap", [choice("Swap with", named)], editOf);
}

// The cheapest other doors, once the server has tried them all.
function suggestions(board, visit) {
  const { chart, server } = board;
  const { clock, doors, nouns, timed } = chart.model;
  const list = make("div");
  const row = ({ door, cost, start }) => {
    const edit = { action: "move", visit: visit.id, door: door.id, start };
    const label = timed ? `${door.id} at ${clock.text(start)}` : door.id;
    return make("p", {}, actionButton(board, label, edit, "button.link"), costOf(cost));
  };
  setTimeout(async () => {
    if (!list.isConnected) return; // The planner has moved on.
    const offers = (await offersFor(server, visit)).map((offer, n) => ({
      ...offer,
      door: doors[n],
    }));
    const open = offers.filter(({ door, cost }) => door !== visit.door && cost !== undefined);
    const rows = open
      .sort((one, other) => one.amount - other.amount)
      .slice(0, MOST_SUGGESTIONS)
      .map(row);
    if (offers.length)
      fill(
        list,
        titled(
          `Best other ${nouns.door}s`,
          rows.length ? rows : [make("p", {}, "None is free for it.")],
        ),
      );
  }, 250);
  return list;
}

function doorTools(board, door) {
  const times = board.chart.model.timed ? [field("From"), field("Until")] : [];
  const isClosed = board.server.state.edits.some(({ back }) => back?.door === door.id);
  return [
    formOf(board, "Close", times, (start, end) => ({ action: "close", door: door.id, start, end })),
    isClosed && actionButton(board, "Reopen", { action: "reopen", door: door.id }),
  ];
}
