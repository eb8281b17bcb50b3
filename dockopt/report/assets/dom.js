// Making elements. Strings only ever become text nodes, so users' text stays text.

const byId = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// As in make("button.link", { onclick }, "text"). A child that is null or false is left out.
function make(kind, properties = {}, ...children) {
  const [tag, ...classes] = kind.split(".");
  const node = Object.assign(document.createElement(tag), properties);
  node.classList.add(...classes);
  return fill(node, ...children);
}

function fill(node, ...children) {
  node.replaceChildren(...children.flat().filter(Boolean));
  return node;
}

// Like `fill`, but the children that stay are not laid out again. They must keep their order.
function refill(node, children) {
  const wanted = new Set(children.filter(Boolean));
  for (const child of [...node.children]) if (!wanted.has(child)) child.remove();
  let next = node.firstChild;
  for (const child of wanted) {
    if (child === next) next = next.nextSibling;
    else node.insertBefore(child, next);
  }
}

// Sets lengths in pixels, as in place(node, { left: 10, width: 40 }).
function place(node, lengths) {
  for (const [name, length] of Object.entries(lengths)) node.style[name] = `${length}px`;
  return node;
}

// A drawing of lines, each with a kind, an SVG path and perhaps a width.
function drawing(lines) {
  const svg = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const paths = lines.map(({ kind, path, width }) => {
    const line = svg("path");
    line.setAttribute("class", kind);
    line.setAttribute("d", path);
    if (width) line.setAttribute("stroke-width", width);
    return line;
  });
  return fill(svg("svg"), paths);
}

// A visit's flows as curves. `centre` gives the [x, y] of a visit, or null if it is not drawn.
function flowLines(visit, flows, centre) {
  const from = visit && centre(visit);
  const most = Math.max(...flows.map((flow) => flow.amount));
  return flows.flatMap(({ other, amount }) => {
    const to = centre(other);
    if (!from || !to) return [];
    const bend = [
      (from[0] + to[0]) / 2 + Math.abs(to[1] - from[1]) / 3,
      (from[1] + to[1]) / 2 - 18,
    ];
    return { kind: "flow", path: `M${from} Q${bend} ${to}`, width: 1 + (3 * amount) / most };
  });
}

function speak(text) {
  byId("spoken").textContent = text;
}
