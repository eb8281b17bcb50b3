// The keyboard can do all that a drag can.

const KEY_HELP = [
  ["Arrows", "Select"],
  ["Enter", "Pick up, and drop"],
  ["Shift + Enter", "Drop as a swap"],
  ["P", "Pin or unpin"],
  ["Delete", "To the tray"],
  ["Ctrl + Z, Ctrl + Y", "Undo, redo"],
  ["Ctrl + wheel", "Zoom"],
  ["/", "Find"],
];

function listenToKeys(board) {
  const handle = (event) => {
    const isTyping = event.target.matches("input, select");
    const action = board.isCarrying
      ? whileCarrying(board, event)
      : !isTyping && atRest(board, event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener("keydown", handle, true);
}

// Each of these two gives what a key does, if it does anything.
function atRest(board, { key, target, ctrlKey, metaKey, shiftKey }) {
  const { chart, server } = board;
  const press = (id) => () => byId(id).click();
  if (ctrlKey || metaKey)
    return { z: press(shiftKey ? "redo" : "undo"), y: press("redo") }[key.toLowerCase()];
  if (key === "/") return () => byId("search").focus();
  const visit = chart.selected;
  if (target !== byId("gantt") || !board.mayMove(visit)) return null;
  const pickUp = () => board.pickUp(visit).aim({});
  const unassign = () => server.act({ action: "move", visit: visit.id, door: null });
  const pin = () => server.act({ action: "pin", visit: visit.id, on: !visit.pinned });
  return { enter: pickUp, " ": pickUp, p: pin, delete: unassign, backspace: unassign }[
    key.toLowerCase()
  ];
}

function whileCarrying({ carry, chart }, { key, shiftKey }) {
  if (key === "Escape" || key === "Tab") return () => carry.end();
  if (key === "Enter" || key === " ") {
    return () => {
      if (shiftKey) carry.aim({ other: carry.beneath });
      carry.drop();
    };
  }
  return key in ARROWS && (() => nudge(carry, chart, ...ARROWS[key]));
}

// Above the first door lies the tray.
function nudge(carry, { model: { doors, timed }, view }, across, down) {
  const number = (carry.door?.number ?? -1) + (timed ? down : down + across);
  const door = doors[Math.min(number, doors.length - 1)] ?? null;
  const round = across > 0 ? Math.floor : Math.ceil;
  const start =
    across && timed
      ? (round(carry.place.start / carry.stride) + across) * carry.stride
      : carry.start;
  carry.aim({ door, start });
  if (door) view.reveal(carry.place);
  carry.placeHint();
}
