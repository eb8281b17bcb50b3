// Some doors over a span of time. The screen scrolls over one sheet, and each printed page is one.

const LANE = 26; // Pixels, as in chart.css.
const TICK_ROOM = 56;
const LONG_BAR = 140; // Its name stays in sight as it scrolls.

class Sheet {
  // `scale` is in pixels for a unit of time. `dress` gives a visit's element its look.
  constructor(model, doors, [from, to], scale, dress) {
    Object.assign(this, { model, doors, from, to, scale, dress });
    this.made = new Map(); // By visit, its elements. Scrolling uses them again.
    this.tops = new Map();
    this.height = 0;
    for (const door of doors) {
      this.tops.set(door, this.height);
      this.height += door.lanes * LANE;
    }
    this.width = (to - from) * scale;
    this.tows = model.visits.filter(({ follows }) => follows).flatMap((visit) => this.tow(visit));
  }

  x(time) {
    return (time - this.from) * this.scale;
  }

  time(x) {
    return this.from + x / this.scale;
  }

  centre(visit) {
    if (!this.tops.has(visit.door)) return null;
    return [
      this.x((visit.start + visit.end) / 2),
      this.tops.get(visit.door) + (visit.lane + 0.5) * LANE,
    ];
  }

  doorsBetween(top, bottom) {
    return this.doors.filter(
      (door) => this.tops.get(door) <= bottom && top < this.tops.get(door) + door.lanes * LANE,
    );
  }

  // The ruler, the doors' names and the plot, each with only what lies in this part.
  parts(doors = this.doors, from = this.from, to = this.to, lines = []) {
    const { clock, now } = this.model;
    const ticks = clock
      .ticks(from, to, clock.roundLength(TICK_ROOM / this.scale))
      .filter((time) => time >= from);
    const within = ({ start, end }) => start < to && from < end;
    const visits = doors.flatMap((door) => door.visits.filter(within));
    const isNow = now !== null && from <= now && now <= to;
    return {
      ruler: [
        ...this.ticks(ticks),
        isNow && place(make("span.now", {}, "Now"), { left: this.x(now) }),
      ],
      names: doors.map((door) => this.row(door, make("div.name", { title: door.id }, door.id))),
      plot: [
        ...doors.map((door) => this.row(door, make("div.row"))),
        ...ticks.map((time) => place(make("div.gridline"), { left: this.x(time) })),
        ...doors.flatMap((door) =>
          door.shades.filter(within).map((shade) => this.shade(door, shade)),
        ),
        ...visits.flatMap((visit) => this.elements(visit).strips),
        drawing([...this.tows, ...lines]),
        isNow && place(make("div.now"), { left: this.x(now) }),
        ...visits.map((visit) => this.elements(visit).bar),
      ],
    };
  }

  // A date stands over the first tick of each day, and over every fourth so that one is in sight.
  ticks(times) {
    const { clock } = this.model;
    const [first, last] = this.model.span.map((time) => clock.day(time));
    return times.map((time, n) => {
      const isNew = !n || clock.day(time) !== clock.day(times[n - 1]);
      const isDue = first !== last && Math.round(time / (times[1] - times[0])) % 4 === 0;
      const crowded =
        n + 1 < times.length &&
        clock.day(time) !== clock.day(times[n + 1]) &&
        times[1] - times[0] < clock.dayLength;
      const day = (isNew || isDue) && !crowded && make("small", {}, clock.day(time));
      return place(make("span.tick", {}, day, clock.text(time)), { left: this.x(time) });
    });
  }

  row(door, node) {
    node.dataset.door = door.number;
    node.classList.toggle("odd", door.number % 2 === 1);
    return place(node, { top: this.tops.get(door), height: door.lanes * LANE });
  }

  // Cut at the sheet's edges, so that a name stays on the page.
  spanning(node, start, end, top) {
    const [left, right] = [Math.max(start, this.from), Math.min(end, this.to)].map((time) =>
      this.x(time),
    );
    return place(node, { left, top, width: Math.max(right - left, 0) });
  }

  shade(door, { kind, start, end, text }) {
    const node = place(make(`div.shade.${kind}`, { title: text }), { height: door.lanes * LANE });
    return this.spanning(node, start, end, this.tops.get(door));
  }

  elements(visit) {
    if (!this.made.has(visit)) {
      this.made.set(visit, { bar: this.bar(visit), strips: this.strips(visit) });
    }
    return this.made.get(visit);
  }

  bar(visit) {
    const width = (Math.min(visit.end, this.to) - Math.max(visit.start, this.from)) * this.scale;
    const name = visit.stay && width < 7 * visit.id.length ? visit.stay : visit.id;
    const node = make(
      "div.bar",
      {},
      width > LONG_BAR ? make("span", {}, name) : width >= 13 && name,
    );
    if (width < 7 * name.length + 4)
      node.classList.add(width < 5.8 * name.length ? "folded" : "tight");
    return this.spanning(
      this.dress(node, visit),
      visit.start,
      visit.end,
      this.centre(visit)[1] - LANE / 2,
    );
  }

  // Beneath a bar: the window that it could move in, and how long it waits.
  strips(visit) {
    const [opens, closes] = visit.window;
    const strip = (kind, end) =>
      this.spanning(make(`div.strip.${kind}`), opens, end, this.centre(visit)[1] - LANE / 2);
    return [
      closes - opens > visit.end - visit.start && strip("window", closes),
      visit.start > opens && strip("waiting", visit.start),
    ];
  }

  // From the end of one part of a stay to the start of the next. One on another page is off the edge.
  tow(visit) {
    const before = visit.follows;
    if (!before.door || !visit.door || before.door === visit.door) return [];
    const y = (part) =>
      this.centre(part)?.[1] ?? (part.door.number < this.doors[0].number ? 0 : this.height);
    return {
      kind: "tow",
      path: `M${this.x(before.end) - 2},${y(before)} L${this.x(visit.start) + 2},${y(visit)}`,
    };
  }
}

// The frame that holds a sheet's parts.
function frameOf(model) {
  const longest = Math.max(0, ...model.doors.map((door) => door.id.length));
  const [ruler, names, plot] = ["ruler", "names", "plot"].map((kind) => make(`div.${kind}`));
  const node = make(
    "div.sheet",
    {},
    make("div.corner", {}, capitalised(model.nouns.door)),
    ruler,
    names,
    plot,
  );
  const namesWidth = clamp(8 * longest + 16, 52, Math.min(150, innerWidth / 4));
  node.style.setProperty("--names", `${namesWidth}px`);
  const fit = (sheet) => place(plot, { width: sheet.width, height: sheet.height });
  const show = (parts) =>
    Object.entries({ ruler, names, plot }).forEach(([name, part]) => refill(part, parts[name]));
  return { node, plot, namesWidth, fit, show };
}
