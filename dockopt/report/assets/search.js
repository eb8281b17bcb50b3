// Finding visits and doors by their ids, or by any of their columns.

class Search {
  constructor(chart) {
    this.chart = chart;
    this.found = null; // A set of visits and doors, while there is something to look for.
    byId("search").addEventListener("input", () => this.run());
    byId("search").addEventListener("keydown", ({ key }) => key === "Enter" && this.next());
  }

  // An id that matches in full wins; otherwise any part of an id or a column does.
  show({ doors, visits }) {
    const words = byId("search").value.trim().toLowerCase();
    const has = (text) => text.toLowerCase().includes(words);
    const all = words ? [...doors, ...visits] : [];
    const exact = all.filter(({ id }) => id.toLowerCase() === words);
    const found = exact.length
      ? exact
      : all.filter(({ id, columns }) => has(id) || columns.some(([, text]) => has(text)));
    this.found = words ? new Set(found) : null;
    this.shown = -1;
    const hint = found.length > 1 ? "; Enter goes to each" : "";
    byId("matches").textContent = words ? `${found.length} found${hint}` : "";
  }

  passes(visit) {
    return !this.found || this.found.has(visit) || this.found.has(visit.door);
  }

  run() {
    this.show(this.chart.model);
    this.chart.select(null);
    if (this.found?.size === 1) this.chart.goTo(...this.found);
  }

  next() {
    if (!this.found?.size) return;
    this.shown = (this.shown + 1) % this.found.size;
    byId("matches").textContent = `${this.shown + 1} of ${this.found.size}`;
    this.chart.goTo([...this.found][this.shown]);
  }

  clear() {
    byId("search").value = "";
    this.run();
  }
}
