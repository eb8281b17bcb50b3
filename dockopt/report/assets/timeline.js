// The Gantt chart on screen. Only what is in sight or near it is drawn, so a week scrolls like a day.

const RULER = 36; // Pixels, as in chart.css.
const SPARE = 0.25; // Of the visible part, drawn on each side of it.
const WIDEST = 2_000_000;

class Timeline {
  constructor(box, chart) {
    Object.assign(this, { box, chart });
    this.overlay = make("div.overlay");
    box.addEventListener("scroll", () => this.follow(), { passive: true });
    box.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => this.sheet && this.resize()).observe(box);
  }

  // A new model keeps the zoom and the time at the left edge.
  show(model) {
    const left = this.sheet && this.range()[0];
    if (
      model.doors.map((door) => door.id).join() !== this.model?.doors.map((door) => door.id).join()
    ) {
      this.frame = frameOf(model);
      fill(this.box, this.frame.node);
    }
    this.model = model;
    const [begin, end] = model.span;
    const margin = Math.max((end - begin) / 100, 1);
    const closes = model.visits.reduce((last, { window }) => Math.max(last, window[1]), end);
    this.whole = [begin - margin, end + margin];
    this.span = [begin - margin, Math.min(closes, 2 * end - begin) + margin]; // With room to move into.
    if (this.sheet) this.zoom(this.sheet.scale, left);
    else this.open();
  }

  // All of it if the names then fit. Otherwise from now, or from when the day gets going.
  open() {
    const { legibleScale, now, visits } = this.model;
    if (this.room() / (this.whole[1] - this.whole[0]) > 0.8 * legibleScale) return this.zoomTo();
    const starts = visits.map(({ start }) => start).sort((one, other) => one - other);
    const busy = starts[Math.min(starts.length >> 5, this.model.doors.length >> 2)] ?? 0;
    this.zoom(legibleScale, now ?? busy, this.room() / 6);
  }

  // What showed the whole plan still does.
  resize() {
    const showedAll =
      Math.abs(this.sheet.scale * (this.whole[1] - this.whole[0]) - this.zoomedFor) < 1;
    if (showedAll && this.room() !== this.zoomedFor) this.zoomTo();
    else this.draw();
  }

  room() {
    return Math.max(this.box.clientWidth - this.frame.namesWidth - 1, 50);
  }

  range() {
    return [0, this.room()].map((x) => this.sheet.time(this.box.scrollLeft + x));
  }

  // Puts `time` this many pixels from the plot's left edge.
  zoom(scale, time, x = 0) {
    const length = this.span[1] - this.span[0];
    const most = Math.min(30 * this.model.legibleScale, WIDEST / length);
    const kept = Math.max(Math.min(scale, most), this.room() / length);
    this.sheet = new Sheet(this.model, this.model.doors, this.span, kept, (node, visit) =>
      this.chart.dress(node, visit),
    );
    this.frame.fit(this.sheet);
    this.zoomedFor = this.room();
    this.box.scrollLeft = this.sheet.x(time) - x;
    this.draw();
    this.chart.tell("range", this.range());
  }

  zoomBy(factor, x = this.room() / 2) {
    this.zoom(this.sheet.scale * factor, this.sheet.time(this.box.scrollLeft + x), x);
  }

  zoomTo([from, to] = this.whole) {
    this.zoom(this.room() / (to - from), from);
  }

  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const x = event.clientX - this.box.getBoundingClientRect().left - this.frame.namesWidth;
    this.zoomBy(Math.exp(-clamp(event.deltaY, -50, 50) / 200), x);
  }

  follow() {
    this.chart.tell("range", this.range());
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.box;
    const [across, down] = [scrollLeft - this.drawnAt[0], scrollTop - this.drawnAt[1]].map(
      Math.abs,
    );
    if (across > SPARE * clientWidth || down > SPARE * clientHeight) this.drawNearby();
  }

  draw() {
    this.sheet.made.clear();
    this.drawNearby();
  }

  drawNearby() {
    const { sheet, chart } = this;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.box;
    this.drawnAt = [scrollLeft, scrollTop];
    const doors = sheet.doorsBetween(
      scrollTop - SPARE * clientHeight,
      scrollTop + (1 + SPARE) * clientHeight,
    );
    const [from, to] = [-SPARE, 1 + SPARE].map((share) =>
      sheet.time(scrollLeft + share * clientWidth),
    );
    const flows = flowLines(chart.selected, chart.flows, (visit) => sheet.centre(visit));
    const parts = sheet.parts(doors, Math.max(from, sheet.from), Math.min(to, sheet.to), flows);
    parts.names.forEach((node, n) => chart.dressDoor(node, doors[n]));
    parts.plot.push(this.overlay);
    this.frame.show(parts);
  }

  // Scrolls to a door, and to a span of time there, unless they are in sight.
  reveal({ door, lane = 0, start, end }) {
    const { box, sheet } = this;
    const y = sheet.tops.get(door) + lane * LANE;
    if (y < box.scrollTop || y + LANE > box.scrollTop + box.clientHeight - RULER) {
      box.scrollTop = y - (box.clientHeight - RULER) / 3;
    }
    const [from, to] = this.range();
    if (start < from || end > to) box.scrollLeft = sheet.x(start) - this.room() / 3;
  }

  // The door and the time under a point of the window.
  at(x, y) {
    const { left, top } = this.frame.plot.getBoundingClientRect();
    return {
      door: this.sheet.doorsBetween(y - top, y - top)[0] ?? null,
      time: this.sheet.time(x - left),
    };
  }

  // The doors' notes go to the side of the chart that the visit is not on.
  keepNotesFrom({ start }) {
    const x = this.sheet.x(start) - this.box.scrollLeft;
    this.frame.node.style.setProperty("--room", `${this.room()}px`);
    this.frame.node.classList.toggle("far", x < this.room() / 2);
  }

  // Lays an element over a place, or takes it away again.
  mark(node, where) {
    if (!where?.door) return fill(this.overlay);
    fill(
      this.overlay,
      this.sheet.spanning(node, where.start, where.end, this.sheet.tops.get(where.door)),
    );
  }
}
