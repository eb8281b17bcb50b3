// The chart as a whole: the timeline or floor, the tray, the legend, the search and what is selected.

const MOST_IN_TRAY = 200;
const isDoor = (thing) => "lanes" in thing;

function chipText({ timed, clock }, visit) {
  return timed ? `${visit.id} · ${clock.text(visit.start)}` : visit.id;
}

class Chart extends EventTarget {
  // `factsOf` gives, or promises, what Python says of a visit. The board sets the two hooks.
  constructor(factsOf) {
    super();
    this.factsOf = factsOf;
    this.toolsFor = () => null;
    this.noteFor = () => null;
    this.chosen = null; // A visit or a door.
    this.flows = [];
    this.legend = new Legend(() => this.draw());
    this.search = new Search(this);
    this.listen();
  }

  get selected() {
    return this.chosen && !isDoor(this.chosen) ? this.chosen : null;
  }

  tell(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  show(scene) {
    const { chosen } = this;
    const model = (this.model = modelOf(scene));
    this.chosen =
      (chosen &&
        (isDoor(chosen) ? model.doors : model.visits).find(({ id }) => id === chosen.id)) ??
      null;
    this.flows = [];
    this.legend.show(model);
    this.search.show(model);
    this.view ??= new (model.timed ? Timeline : Floor)(byId("gantt"), this);
    this.drawTray();
    this.view.show(model);
    this.describe();
  }

  draw() {
    this.drawTray();
    this.view.draw();
  }

  drawTray() {
    const waiting = this.model.visits.filter((visit) => !visit.door);
    const rank = (visit) => !this.standsOut(visit) * 2 + visit.cancelled;
    const first = waiting
      .sort((one, other) => rank(one) - rank(other) || one.start - other.start)
      .slice(0, MOST_IN_TRAY);
    const chips = first.map((visit) =>
      this.dress(make("button.chip", {}, chipText(this.model, visit)), visit),
    );
    const more =
      waiting.length > first.length &&
      make("small", {}, `and ${waiting.length - first.length} more; search for them`);
    const title = make(
      "strong",
      {},
      `Unassigned (${waiting.filter((visit) => !visit.cancelled).length})`,
    );
    fill(byId("tray"), title, chips, more).classList.toggle("empty", !waiting.length);
  }

  standsOut(visit) {
    return this.legend.passes(visit) && this.search.passes(visit);
  }

  dress(node, visit) {
    const colour = this.legend.colour(visit);
    const states = {
      dark: isDark(colour),
      pinned: visit.pinned,
      broken: visit.faults.length > 0,
      cancelled: visit.cancelled,
      selected: visit === this.chosen,
      partner: this.flows.some(({ other }) => other === visit),
      faded: !this.standsOut(visit),
    };
    node.classList.add(...Object.keys(states).filter((state) => states[state]));
    node.style.backgroundColor = colour;
    node.dataset.visit = visit.number;
    node.title = [`${visit.id}: ${whereabouts(this.model, visit)}`, ...visit.faults].join("\n");
    return node;
  }

  dressDoor(node, door) {
    node.classList.toggle("found", door === this.chosen || Boolean(this.search.found?.has(door)));
    node.append(this.noteFor(door) ?? "");
    return node;
  }

  select(thing) {
    this.chosen = thing;
    this.flows = [];
    this.tell("select", thing);
    this.draw();
    if (thing)
      speak(
        isDoor(thing)
          ? thing.id
          : [thing.id, whereabouts(this.model, thing), ...thing.faults].join(". "),
      );
    return this.describe();
  }

  async goTo(thing) {
    await this.select(thing);
    if (isDoor(thing)) this.view.reveal({ door: thing });
    else if (thing.door) this.view.reveal(thing);
    byId("gantt").scrollIntoView({ block: "nearest" });
  }

  async describe() {
    const { chosen, model } = this;
    const facts = this.selected && (await this.factsOf(chosen));
    if (chosen !== this.chosen) return;
    byId("details").hidden = !chosen;
    if (facts) {
      this.flows = facts.flows.map(([other, amount, way, text]) => ({
        other: model.visits[other],
        amount,
        way,
        text,
      }));
      this.view.draw();
    }
    const body = !chosen
      ? []
      : isDoor(chosen)
        ? doorDetails(this, chosen)
        : facts && visitDetails(this, chosen, facts);
    fill(byId("details"), chosen && [headingOf(this, chosen), this.toolsFor(chosen)], body);
  }

  // The visit or door whose element this is.
  thingAt(node) {
    const { visit, door } = node?.closest("[data-visit], .name")?.dataset ?? {};
    return this.model.visits[visit] ?? this.model.doors[door] ?? null;
  }

  // The next visit at the same door, or the nearest in time at the next door that has any.
  neighbour(across, down) {
    const { doors } = this.model;
    const from = this.selected?.door ? this.selected : null;
    if (!from)
      return (
        doors.find((door) => door === this.chosen && door.visits.length) ??
        doors.find((door) => door.visits.length)
      )?.visits[0];
    if (across) return from.door.visits[from.door.visits.indexOf(from) + across];
    const beyond =
      down > 0 ? doors.slice(from.door.number + 1) : doors.slice(0, from.door.number).reverse();
    const distance = (visit) => Math.abs(visit.start + visit.end - from.start - from.end);
    return beyond
      .find((door) => door.visits.length)
      ?.visits.reduce((one, other) => (distance(other) < distance(one) ? other : one));
  }

  listen() {
    for (const id of ["gantt", "tray"]) {
      byId(id).addEventListener("click", async ({ target }) => {
        byId("gantt").focus({ preventScroll: true });
        await this.select(this.thingAt(target));
        const { door, lane } = this.selected ?? {};
        if (door) this.view.reveal({ door, lane }); // On a phone, the details take room from the chart.
      });
    }
    byId("gantt").addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.select(null);
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const next = this.neighbour(...ARROWS[event.key]);
      if (next) this.goTo(next);
    });
    byId("zoom-in").addEventListener("click", () => this.view.zoomBy(1.5));
    byId("zoom-out").addEventListener("click", () => this.view.zoomBy(1 / 1.5));
    byId("reset").addEventListener("click", () => {
      this.search.clear();
      this.legend.clear();
      byId("gantt").scrollTop = 0;
      this.view.zoomTo();
    });
    addEventListener("beforeprint", () => fill(byId("pages"), pagesOf(this)));
    addEventListener("afterprint", () => fill(byId("pages")));
  }
}

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
