// Colouring and filtering by status, or by any column of the visits or their doors.

const STATUS = "status";
const BLANK = "(blank)";
const OTHER_COLOUR = "#c3ccd8";
const RAMP = ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"]; // Viridis, light to dark.
const KEYS = {
  window: "Window",
  waiting: "Waiting",
  closed: "Closed",
  blocked: "Blocked",
  limited: "Blocked for some",
  earlier: "Moved from",
  tow: "Same stay",
};

class Legend {
  constructor(onChange) {
    this.onChange = onChange;
    this.column = STATUS;
    this.filters = new Map(); // By column, the values that stand out.
    byId("colour-by").addEventListener("change", ({ target }) => {
      this.column = target.value;
      this.changed();
    });
  }

  show(model) {
    this.model = model;
    this.columns = columnsOf(model);
    if (!this.columns.has(this.column)) this.column = STATUS;
    for (const name of this.filters.keys()) if (!this.columns.has(name)) this.filters.delete(name);
    fill(
      byId("colour-by"),
      [...this.columns.keys()].map((name) => make("option", { value: name }, name)),
    );
    byId("colour-by").value = this.column;
    this.draw();
  }

  colour(visit) {
    return this.colours.get(this.value(this.column, visit)) ?? OTHER_COLOUR;
  }

  passes(visit) {
    return [...this.filters].every(([name, values]) => values.has(this.value(name, visit)));
  }

  value(column, visit) {
    return this.columns.get(column)[visit.number] ?? BLANK;
  }

  // Filters by these values too, or no longer if it did.
  toggle(column, values) {
    const chosen = this.filters.get(column) ?? new Set();
    const isOn = values.every((value) => chosen.has(value));
    for (const value of values) chosen[isOn ? "delete" : "add"](value);
    if (chosen.size) this.filters.set(column, chosen);
    else this.filters.delete(column);
    this.changed();
  }

  clear() {
    this.filters.clear();
    this.changed();
  }

  changed() {
    const focused = [...byId("legend").children].indexOf(document.activeElement);
    this.draw();
    byId("legend").children[focused]?.focus();
    this.onChange();
  }

  draw() {
    const counts = new Map();
    for (const visit of this.model.visits) {
      const value = this.value(this.column, visit);
      counts.set(value, (counts.get(value) ?? 0) + 1);
    }
    const groups =
      this.column === STATUS
        ? this.model.kinds.map(([kind, colour]) => single(kind, colour))
        : groupsOf(counts, this.model.palette);
    this.colours = new Map(
      groups.flatMap(({ values, colour }) => values.map((value) => [value, colour])),
    );
    const entries = groups.map((group) => this.entry(group, counts));
    const isWhole = groups.every(({ values }) => values.length === 1);
    fill(
      byId("legend"),
      entries,
      !isWhole && this.anyValue(counts),
      this.chosen(isWhole),
      keysOf(this.model),
    );
  }

  entry({ label, values, colour }, counts) {
    const count = values.reduce((sum, value) => sum + counts.get(value), 0);
    const swatch = make("i");
    swatch.style.background = colour;
    const ariaPressed = values.every((value) => this.filters.get(this.column)?.has(value));
    const onclick = () => this.toggle(this.column, values);
    return make(
      "button.entry",
      { onclick, ariaPressed, title: "Show only these" },
      swatch,
      `${label} (${count.toLocaleString("en")})`,
    );
  }

  anyValue(counts) {
    const options = sortedValues(counts).map((value) =>
      make("option", { value }, `${value} (${counts.get(value)})`),
    );
    const onchange = ({ target }) => this.toggle(this.column, [target.value]);
    return make(
      "select",
      { onchange, ariaLabel: "Show only" },
      make("option", {}, "Show only…"),
      options,
    );
  }

  // The filters that the entries do not show.
  chosen(isWhole) {
    return [...this.filters].flatMap(([name, values]) => {
      if (name === this.column && isWhole) return [];
      const text = values.size > 3 ? counted(values.size, "value") : [...values].join(", ");
      return make(
        "button.filter",
        { onclick: () => this.toggle(name, [...values]) },
        `${name}: ${text} ×`,
      );
    });
  }
}

// By name, each visit's value.
function columnsOf({ visits, nouns }) {
  const columns = new Map([[STATUS, visits.map((visit) => visit.kind)]]);
  const add = (name, visit, value) => {
    if (!columns.has(name)) columns.set(name, []);
    columns.get(name)[visit.number] = value;
  };
  for (const visit of visits) {
    for (const [name, value] of visit.columns)
      add(name === STATUS ? `${nouns.visit}: ${name}` : name, visit, value);
  }
  for (const visit of visits) {
    for (const [name, value] of visit.door?.columns ?? [])
      add(`${nouns.door}: ${name}`, visit, value);
  }
  return columns;
}

const single = (value, colour) => ({ label: value, values: [value], colour });
const sortedValues = (counts) =>
  [...counts.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);

// A colour for each value. With too many, numbers form ranges and the rarest texts share one.
function groupsOf(counts, palette) {
  const values = sortedValues(counts).filter((value) => value !== BLANK);
  const blank = counts.has(BLANK) ? [single(BLANK, "#eef1f5")] : [];
  if (values.length > palette.length && values.every((value) => Number.isFinite(+value))) {
    return [...ranges(values.sort((one, other) => one - other)), ...blank];
  }
  const common = new Set(
    [...values].sort((one, other) => counts.get(other) - counts.get(one)).slice(0, palette.length),
  );
  const rare = values.filter((value) => !common.has(value));
  return [
    ...values.filter((value) => common.has(value)).map((value, n) => single(value, palette[n])),
    ...(rare.length
      ? [{ label: rare.length > 1 ? "Others" : rare[0], values: rare, colour: OTHER_COLOUR }]
      : []),
    ...blank,
  ];
}

function ranges(numbers) {
  return RAMP.map((colour, n) => {
    const values = numbers.slice(
      ...[n, n + 1].map((edge) => Math.round((edge * numbers.length) / RAMP.length)),
    );
    return { label: `${values[0]} to ${values.at(-1)}`, values, colour };
  });
}

// What the chart's other marks mean, if it has them.
function keysOf({ timed, shades, visits }) {
  const drawn = new Set(shades.map((shade) => shade.kind));
  for (const { door, start, end, window, follows } of timed ? visits : []) {
    if (door && window[1] - window[0] > end - start) drawn.add("window");
    if (door && start > window[0]) drawn.add("waiting");
    if (door && follows?.door && follows.door !== door) drawn.add("tow");
  }
  const kinds = Object.keys(KEYS).filter((kind) => drawn.has(kind));
  return kinds.map((kind) => make("span.key", {}, make(`i.${kind}`), KEYS[kind]));
}

function isDark(colour) {
  const [red, green, blue] = [1, 3, 5].map(
    (at) => (parseInt(colour.slice(at, at + 2), 16) / 255) ** 2.2,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.2;
}
