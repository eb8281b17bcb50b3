// The board: shows each state that the server sends, and turns the buttons into actions.

class Board {
  constructor() {
    this.server = new Server(
      (...news) => this.show(...news),
      (pulse) => this.showPulse(pulse),
    );
    this.chart = new Chart((visit) => this.server.advise("visit", { id: visit.id }));
    this.chart.toolsFor = (thing) => toolsFor(this, thing);
    this.carry = null;
    listenToPointer(this);
    listenToKeys(this);
    this.listen();
  }

  get isCarrying() {
    return Boolean(this.carry) && !this.carry.isOver;
  }

  mayMove(visit) {
    return Boolean(visit) && !visit.cancelled && this.server.state.phase === "editing";
  }

  pickUp(visit) {
    if (this.isCarrying) this.carry.end();
    if (visit !== this.chart.chosen) this.chart.select(visit);
    byId("gantt").focus({ preventScroll: true });
    return (this.carry = new Carry(this.chart, this.server, visit));
  }

  // `edit` is what this page asked for, if that is why the state is new.
  show(state, before, edit) {
    if (before && before.scene.timed !== state.scene.timed) return location.reload();
    if (this.isCarrying) this.carry.end();
    if (state.phase !== "editing") this.chart.chosen = null;
    const hadFocus = byId("side").contains(document.activeElement);
    this.chart.show(state.scene);
    if (hadFocus) byId("gantt").focus({ preventScroll: true });
    this.showHeader(state, before);
    this.showBanners(state);
    fill(byId("overview"), overviewOf(this, state));
    if (edit && state.revision !== before.revision) {
      const told = { undo: `Undone: ${state.redo}`, reload: "Reloaded" };
      toast(told[edit.action] ?? `Saved: ${state.undo}`);
    }
    document.body.dataset.revision = state.revision;
    document.body.dataset.phase = state.phase;
    document.body.dataset.ready = "true";
  }

  showHeader(state, before) {
    const texts = {
      name: state.scene.name,
      subtitle: state.subtitle,
      status: state.headline,
      cost: state.cost,
    };
    for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
    byId("status").className = `badge ${state.valid ? "good" : "bad"}`;
    const change =
      before?.phase === "editing" && state.phase === "editing" ? state.amount - before.amount : 0;
    const signed = change.toLocaleString("en", { signDisplay: "always", maximumFractionDigits: 2 });
    fill(byId("change"), Math.abs(change) >= 0.005 && costOf(signed));
    const isEditing = state.phase === "editing";
    for (const id of ["undo", "redo"]) {
      byId(id).disabled = !isEditing || !state[id];
      byId(id).title = state[id] ?? "";
    }
    for (const id of ["solve", "replan", "now", "reload"]) byId(id).disabled = !isEditing;
    byId("now").value = state.now;
    byId("change-cost").placeholder = state.changeCost;
  }

  showBanners({ blank, phase, proposal }) {
    const { model } = this.chart;
    byId("blank").hidden = !blank || phase !== "editing";
    byId("replan").hidden = blank;
    byId("solve").classList.toggle("primary", blank);
    byId("searching").hidden = phase !== "searching";
    byId("deciding").hidden = !proposal;
    if (!proposal) return;
    fill(byId("proposal"), proposalText(proposal, model));
    byId("accept").hidden = !proposal.hasPlan;
  }

  showPulse(pulse) {
    byId("offline").hidden = Boolean(pulse);
    if (!pulse) return;
    byId("stale").hidden = !pulse.changedFiles.length;
    byId("stale-text").textContent = `Changed on disk: ${pulse.changedFiles.join(", ")}`;
    byId("progress-text").textContent = pulse.progress?.text ?? "";
    if (pulse.progress?.fraction) byId("progress").value = pulse.progress.fraction;
    else byId("progress").removeAttribute("value");
  }

  listen() {
    const { server } = this;
    const on = (id, name, handler) => byId(id).addEventListener(name, handler);
    const number = (id) => (byId(id).value ? Number(byId(id).value) : null);
    const solve = (change_cost) =>
      server.act({ action: "solve", seconds: number("seconds"), change_cost });
    for (const action of ["undo", "redo", "reload", "stop", "accept", "reject"])
      on(action, "click", () => server.act({ action }));
    on("solve", "click", () => solve(0));
    on("replan", "click", () => solve(number("change-cost") ?? server.state.changeCost));
    on("now", "change", ({ target }) =>
      server.act({ action: "now", time: target.value.trim() || null }),
    );
    on("now-form", "submit", (event) => event.preventDefault());
    on("print", "click", () => print());
    on("status", "click", () => this.chart.select(null));
    for (const link of document.querySelectorAll("[data-format]"))
      link.href = addressOf("export", { format: link.dataset.format });
    addEventListener("click", ({ target }) => {
      for (const menu of document.querySelectorAll(".menu[open]"))
        menu.open = menu.contains(target) && !target.matches("a, button");
    });
  }
}

function toast(text, isFault = false) {
  const node = Object.assign(byId("toast"), {
    textContent: text,
    hidden: false,
    className: isFault ? "bad" : "",
  });
  clearTimeout(toast.timer);
  toast.timer = setTimeout(() => (node.hidden = true), isFault ? 9000 : 2500);
}

const board = new Board();
board.server.refresh();
