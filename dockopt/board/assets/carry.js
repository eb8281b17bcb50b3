// A visit on its way to another place, by pointer or by keys. The server says what each place costs.

const SETTLE = 70; // Milliseconds at one place before the server is asked about it.

class Carry {
  constructor(chart, server, visit) {
    Object.assign(this, { chart, server, visit });
    this.door = visit.door; // Null for the tray.
    this.start = null; // Until the planner chooses one, the best that the door has.
    this.other = null; // The visit to swap with.
    this.ghost = make("div.ghost", {}, visit.id);
    this.offers = [];
    this.offered = offersFor(server, visit).then((offers) => {
      this.offers = offers;
      if (!this.isOver) this.showOffers();
    });
    document.body.classList.add("carrying");
    chart.view.keepNotesFrom?.(visit);
  }

  // Five minutes, unless that is too few pixels or too many. A multiple of the problem's own step.
  get stride() {
    const { clock, step } = this.chart.model;
    const { scale } = this.chart.view.sheet;
    const usual = clock.clock ? clock.dayLength / 288 : 0;
    return Math.ceil(clock.roundLength(clamp(usual, 3 / scale, 10 / scale)) / step) * step;
  }

  get place() {
    const { door, visit } = this;
    const start =
      this.start ?? (door !== visit.door ? this.offers[door?.number]?.start : null) ?? visit.start;
    return { door, start, end: start + visit.end - visit.start };
  }

  get edit() {
    const { visit, other, place } = this;
    if (other) return { action: "swap", visit: visit.id, other: other.id };
    return {
      action: "move",
      visit: visit.id,
      door: place.door?.id ?? null,
      start: place.door ? place.start : null,
    };
  }

  // The visit that the ghost covers most.
  get beneath() {
    const { door, start, end } = this.place;
    const overlap = (other) => Math.min(end, other.end) - Math.max(start, other.start);
    const others = door?.visits.filter((other) => other !== this.visit && overlap(other) > 0) ?? [];
    return others.sort((one, other) => overlap(other) - overlap(one))[0] ?? null;
  }

  aim(target) {
    const before = JSON.stringify(this.edit);
    Object.assign(this, target);
    if (JSON.stringify(this.edit) !== before || byId("hint").hidden) this.show();
    else this.placeHint();
  }

  showOffers() {
    this.chart.noteFor = (door) =>
      (door !== this.visit.door && noteOf(this.offers[door.number])) || null;
    this.chart.view.draw();
    this.show();
  }

  show() {
    const { chart, place, edit } = this;
    chart.view.mark(this.ghost, this.other ?? place);
    byId("tray").classList.toggle("target", !place.door);
    this.showHint(null);
    clearTimeout(this.timer);
    this.timer = setTimeout(async () => {
      const outcome = await this.server.advise("try", {}, edit);
      if (outcome && !this.isOver && JSON.stringify(edit) === JSON.stringify(this.edit))
        this.showHint(outcome);
    }, SETTLE);
  }

  showHint(outcome) {
    const { model } = this.chart;
    const where = this.other
      ? `Swap with ${this.other.id}`
      : capitalised(whereabouts(model, this.place));
    const faults = outcome?.faults.slice(0, 3) ?? [];
    const swap = !this.other && faults.length > 0 && this.beneath;
    fill(
      byId("hint"),
      make("p", {}, make("strong", {}, where), outcome && costOf(outcome.cost)),
      faults.map((fault) => make("p.fault", {}, fault)),
      swap && make("small", {}, `Hold Shift as you drop it to swap with ${swap.id}`),
    ).hidden = false;
    this.ghost.classList.toggle("refused", faults.length > 0);
    this.placeHint();
    if (outcome) speak([where, outcome.cost, ...faults].join(". "));
  }

  placeHint() {
    const hint = byId("hint");
    const { left, top, bottom } = (
      this.ghost.isConnected ? this.ghost : byId("tray")
    ).getBoundingClientRect();
    const fitsBelow = bottom + hint.offsetHeight + 20 < innerHeight;
    place(hint, {
      left: clamp(left, 4, innerWidth - hint.offsetWidth - 4),
      top: fitsBelow ? bottom + 12 : top - hint.offsetHeight - 12,
    });
  }

  // The ghost stays until the server has answered.
  async drop() {
    if (this.isOver) return;
    this.isOver = true;
    const hasLeeway =
      this.visit.window[1] - this.visit.window[0] > this.visit.end - this.visit.start;
    if (hasLeeway && this.start === null && this.chart.model.timed) await this.offered;
    const { door, start } = this.place;
    const stays = !this.other && door === this.visit.door && (!door || start === this.visit.start);
    this.chart.noteFor = () => null;
    const done = !stays && (await this.server.act(this.edit));
    this.end(done);
  }

  end(isDrawn = false) {
    this.isOver = true;
    clearTimeout(this.timer);
    this.chart.noteFor = () => null;
    this.chart.view.mark(null);
    if (!isDrawn) this.chart.view.draw();
    byId("hint").hidden = true;
    byId("tray").classList.remove("target");
    document.body.classList.remove("carrying");
  }
}

// By door. The last answer is kept, since the panel and a drag both ask.
function offersFor(server, visit) {
  if (offersFor.visit !== visit) {
    offersFor.visit = visit;
    offersFor.answer = server
      .advise("visit", { id: visit.id, doors: "" })
      .then((answer) => answer?.doors ?? []);
  }
  return offersFor.answer;
}

function costOf(text) {
  return make(text.startsWith("-") ? "span.cost.saving" : "span.cost", {}, text.replace("-", "−"));
}

function noteOf(offer) {
  if (!offer) return null;
  return offer.cost === undefined
    ? make("span.note.barred", {}, offer.faults[0])
    : make("span.note", {}, costOf(offer.cost));
}
