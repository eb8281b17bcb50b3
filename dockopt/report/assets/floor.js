// A plan with no clock: each door as a card where it stands, with its visits and how full it is.

class Floor {
  constructor(box, chart) {
    Object.assign(this, { box, chart });
    new ResizeObserver(() => this.model && this.draw()).observe(box);
  }

  show(model) {
    this.model = model;
    this.draw();
  }

  draw() {
    const { chart } = this;
    const { scrollLeft, scrollTop } = this.box;
    this.node = floorOf(this.model, chart, this.box.clientWidth);
    fill(this.box, this.node).scrollTo(scrollLeft, scrollTop);
    this.node.append(
      drawing(flowLines(chart.selected, chart.flows, (visit) => this.centre(visit))),
    );
  }

  centre(visit) {
    const chip = this.node.querySelector(`[data-visit="${visit.number}"]`)?.getBoundingClientRect();
    const { left, top } = this.node.getBoundingClientRect();
    return chip && [chip.left + chip.width / 2 - left, chip.top + chip.height / 2 - top];
  }

  card(door) {
    return this.node.querySelector(`.card[data-door="${door.number}"]`);
  }

  reveal({ door }) {
    this.card(door).scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  at(x, y) {
    return {
      door:
        this.model.doors[document.elementFromPoint(x, y)?.closest(".card")?.dataset.door] ?? null,
      time: 0,
    };
  }

  mark(node, where) {
    this.marked?.remove();
    this.marked = node;
    if (where?.door) this.card(where.door).append(node);
  }

  zoomTo() {}
}

const NARROWEST_CARD = 96;

function floorOf(model, chart, width) {
  const cells = cellsOf(model.doors, Math.floor(width / NARROWEST_CARD));
  const cards = model.doors.map((door, n) => {
    const card = cardOf(door, chart);
    if (cells) card.style.gridArea = cells[n].join(" / ");
    return card;
  });
  const hasAisle = cells && Math.max(...cells.map(([row]) => row)) <= 3;
  return make(`div.floor${cells ? ".placed" : ""}${hasAisle ? ".aisled" : ""}`, {}, cards);
}

// Each door's [row, column] by the order of its position, with the long side downwards if it must be.
// There are none if doors lack positions, share one, or would leave the floor mostly empty.
function cellsOf(doors, mostColumns) {
  if (!doors.every((door) => door.position)) return null;
  const ranks = (axis, sign) => {
    const sorted = [...new Set(doors.map((door) => door.position[axis]))].sort(
      (one, other) => sign * (one - other),
    );
    return doors.map((door) => sorted.indexOf(door.position[axis]) + 1);
  };
  const turned = Math.max(...ranks(0, 1)) > mostColumns;
  const [rows, columns] = turned ? [ranks(0, 1), ranks(1, 1)] : [ranks(1, -1), ranks(0, 1)];
  const cells = rows.map((row, n) => [row, columns[n]]);
  const fits =
    Math.max(...columns) <= mostColumns &&
    Math.max(...rows) * Math.max(...columns) <= 8 * doors.length;
  return fits && new Set(cells.map(String)).size === doors.length ? cells : null;
}

function cardOf(door, chart) {
  const name = chart.dressDoor(make("div.name", { title: door.id }, door.id), door);
  const chips = door.visits.map((visit) => chart.dress(make("div.chip", {}, visit.id), visit));
  const card = make("div.card", {}, name, door.load !== null && meterOf(door.load), chips);
  card.dataset.door = name.dataset.door = door.number;
  return card;
}

function meterOf(load) {
  const level = make("span");
  level.style.width = `${Math.min(100 * load, 100)}%`;
  const percent = Math.ceil(100 * load - 1e-6) + 0;
  return make(
    percent > 100 ? "div.meter.over" : "div.meter",
    {},
    make("div", {}, level),
    `${percent}%`,
  );
}
