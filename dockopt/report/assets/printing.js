// The chart as whole pages: one for each span of time and group of doors that has something to show.

// These fit both A4 and Letter on their side, at the zoom of .page in chart.css.
const PAGE = { width: 1130, lanes: 27, zoom: 0.9 };
const MOST_SPANS = 500;

function pagesOf(chart) {
  const { model } = chart;
  const status = byId("status").textContent;
  const page = (title, content) => {
    const legend = make(
      "div.legend",
      {},
      [...byId("legend").children].map((node) => node.cloneNode(true)),
    );
    return make(
      "div.page",
      {},
      make("h2", {}, model.name, make("small", {}, status), make("small", {}, title)),
      legend,
      content,
    );
  };
  const waiting = model.visits.filter((visit) => !visit.door);
  const chips = waiting.map((visit) =>
    chart.dress(make("div.chip", {}, chipText(model, visit)), visit),
  );
  const tray =
    waiting.length > 0 && page(`Without a ${model.nouns.door}`, make("div.tray", {}, chips));
  if (!model.timed) return [page("", floorOf(model, chart, PAGE.width)), tray];
  const width = PAGE.width - frameOf(model).namesWidth;
  const whole = (visit) => model.visits[visit.number];
  const dress = (node, visit) => chart.dress(node, whole(visit));
  const groups = groupsOfDoors(model.doors.flatMap(piecesOf));
  const sheets = spansOf(model, width).flatMap(([from, to]) =>
    groups.map((doors) => new Sheet(model, doors, [from, to], width / (to - from), dress)),
  );
  const hasSome = ({ doors, from, to }) =>
    doors.some((door) =>
      door.visits.some((one) => one.start < to && from < one.end && chart.standsOut(whole(one))),
    );
  const wanted = sheets.filter(hasSome);
  return [
    ...wanted.map((sheet, n) =>
      page(`${titleOf(sheet)} · ${n + 1} of ${wanted.length}`, framed(sheet)),
    ),
    tray,
  ];
}

function framed(sheet) {
  const frame = frameOf(sheet.model);
  frame.fit(sheet);
  frame.show(sheet.parts());
  return frame.node;
}

function titleOf({ model: { clock }, doors, from, to }) {
  const moment = (time) => `${clock.day(time)} ${clock.text(time)}`.trim();
  return `${doors[0].id} to ${doors.at(-1).id} · ${moment(from)} to ${moment(to)}`;
}

// As few spans of one round length as leave the names legible. Several days break at midnight.
function spansOf({ clock, span: [begin, end], legibleScale }, width) {
  const longest = Math.max(width / legibleScale, (end - begin) / MOST_SPANS);
  const cuts = end - begin > 2 * clock.dayLength ? [1, 2, 3, 4, 6, 8, 12] : [];
  const partOfDay = cuts
    .map((parts) => clock.dayLength / parts)
    .find((part) => part <= 1.15 * longest);
  const step = partOfDay ?? clock.roundLength(Math.min(longest, end - begin) / 20);
  const first = clock.floor(begin, step);
  const count = Math.ceil((end - first) / (partOfDay ?? longest));
  const length = Math.ceil((end - first) / count / step) * step;
  return Array.from({ length: count }, (_, n) => [first + n * length, first + (n + 1) * length]);
}

// A door with more lanes than a page holds, such as an apron, is printed as several.
function piecesOf(door) {
  if (door.lanes <= PAGE.lanes) return [door];
  return Array.from({ length: Math.ceil(door.lanes / PAGE.lanes) }, (_, n) => {
    const piece = { ...door, lanes: Math.min(PAGE.lanes, door.lanes - n * PAGE.lanes) };
    const own = door.visits.filter(({ lane }) => Math.floor(lane / PAGE.lanes) === n);
    piece.visits = own.map((visit) => ({ ...visit, door: piece, lane: visit.lane % PAGE.lanes }));
    return piece;
  });
}

// Groups of about the same height.
function groupsOfDoors(doors) {
  const lanes = (some) => some.reduce((sum, door) => sum + door.lanes, 0);
  const even = Math.ceil(lanes(doors) / Math.ceil(lanes(doors) / PAGE.lanes));
  const groups = [];
  for (const door of doors) {
    const last = groups.at(-1);
    if (last && lanes(last) < even && lanes(last) + door.lanes <= PAGE.lanes) last.push(door);
    else groups.push([door]);
  }
  return groups;
}
