// The script of the graph page. A user's text enters the page only through `make`, as a text node.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { components, problems } = data;
const [canvas, world, panel, search] = ["canvas", "world", "panel", "search"].map(byId);

function make(name, attributes, ...children) {
  const element = /^(g|rect|text|path|circle|title)$/.test(name)
    ? document.createElementNS(canvas.namespaceURI, name)
    : document.createElement(name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  element.append(...children);
  return element;
}

const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const classesOf = (component) => `${component.lifetime} ${component.problems.length ? "broken" : ""}`;

// Drawing

function drawComponent(component) {
  const { x, y, width, height, label } = component.box;
  const element = make(
    "g",
    {
      class: `component ${classesOf(component)}`,
      transform: `translate(${x} ${y})`,
      "data-key": component.key,
    },
    make("title", {}, component.key),
    make("rect", { width, height, rx: 6 }),
    make("text", { x: width / 2, y: height / 2 }, label),
  );
  if (component.problems.length) {
    element.append(make("circle", { cx: width, r: 8 }), make("text", { class: "mark", x: width }, "!"));
  }
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    if (!dragged) select(component);
  });
  byId("components").append(element);
  return element;
}

for (const { x, y, width, height, label } of data.folders) {
  byId("folders").append(make("rect", { x, y, width, height, rx: 10 }));
  byId("headings").append(make("text", { x: x + 14, y: y + 18 }, `${label}/`));
}
for (const component of components) {
  Object.assign(component, { element: drawComponent(component), neededBy: [] });
}
for (const from of components) {
  for (const edge of from.needs) {
    const target = components[edge.target];
    const element = make("path", {
      class: `edge ${edge.to} ${edge.lazy ? "lazy" : ""}`,
      d: edge.line,
    });
    byId("edges").append(element);
    target.neededBy.push(Object.assign(edge, { from, target, element }));
  }
}
canvas.classList.toggle("dense", byId("edges").childElementCount > 150);

// Panning and zooming

let view = { x: 0, y: 0, scale: 1 };
let dragged = false;

function show(next) {
  view = next;
  world.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  // From afar, the names of folders are all that can be read.
  byId("headings").style.setProperty("--heading", `${Math.min(Math.max(13, 11 / view.scale), 48)}px`);
}

/** Brings the boxes into view. If they would be smaller than `least`, it centres on the first. */
function frame(boxes, least = 0) {
  const { width, height } = canvas.getBoundingClientRect();
  const span = (start, size) => [
    boxes.reduce((found, box) => Math.min(found, box[start]), Infinity),
    boxes.reduce((found, box) => Math.max(found, box[start] + box[size]), -Infinity),
  ];
  const [[left, right], [top, bottom]] = [span("x", "width"), span("y", "height")];
  const fitting = Math.min((width - 56) / (right - left), (height - 56) / (bottom - top), 1.25);
  const scale = Math.max(fitting, least, 0.01);
  const [first] = boxes;
  const [x, y] =
    fitting < least ? [first.x + first.width / 2, first.y] : [(left + right) / 2, (top + bottom) / 2];
  show({ x: width / 2 - x * scale, y: height / 2 - y * scale, scale });
}

function fit() {
  frame([{ x: 0, y: 0, width: data.width, height: data.height }]);
}

function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const scale = Math.min(Math.max(view.scale * factor, 0.01), 4);
  const change = scale / view.scale;
  show({ x: x - (x - view.x) * change, y: y - (y - view.y) * change, scale });
}

canvas.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.clientX, event.clientY);
  },
  { passive: false },
);
canvas.addEventListener("pointerdown", (down) => {
  const [start, done] = [view, new AbortController()];
  const move = ({ clientX, clientY }) => {
    const [across, along] = [clientX - down.clientX, clientY - down.clientY];
    dragged ||= Math.hypot(across, along) > 4;
    if (dragged) show({ ...start, x: start.x + across, y: start.y + along });
  };
  dragged = false;
  window.addEventListener("pointermove", move, { signal: done.signal });
  for (const end of ["pointerup", "pointercancel"]) {
    window.addEventListener(end, () => done.abort(), { signal: done.signal });
  }
});
byId("in").addEventListener("click", () => zoom(1.4));
byId("out").addEventListener("click", () => zoom(1 / 1.4));
byId("fit").addEventListener("click", fit);

// The panel

const READABLE = 0.6;

function highlight(groups) {
  const names = ["selected", "near", "match", "needs", "needed"];
  for (const element of world.querySelectorAll(names.map((name) => `.${name}`).join())) {
    element.classList.remove(...names);
  }
  for (const [name, items] of Object.entries(groups)) {
    for (const { element } of items) element.classList.add(name);
  }
  canvas.classList.toggle("focused", Object.keys(groups).length > 0);
}

function leadingTo(component, element) {
  element.addEventListener("click", () => select(component, true));
  return element;
}

function row(component, edge) {
  const note = [edge?.lazy && "lazy", edge?.to === "constructor" && "constructor"].filter(Boolean).join(" ");
  const parts = [make("span", {}, component.key), make("small", {}, note)];
  return leadingTo(component, make("button", { class: `row ${classesOf(component)}` }, ...parts));
}

function inputRow({ text, to }) {
  const note = to === "parameter" ? "parameter" : "scope value";
  return make("div", { class: "row" }, make("span", {}, text), make("small", {}, note));
}

function problemRow(number) {
  const text = `${problems[number].code}: ${problems[number].message}`;
  const owner = components.find((component) => component.problems.includes(number));
  return owner
    ? leadingTo(owner, make("button", { class: "problem" }, text))
    : make("div", { class: "problem" }, text);
}

function section(id, heading, rows) {
  const element = make("section", { id }, make("h3", { class: id }, `${heading} (${rows.length})`));
  for (const item of rows) element.append(item);
  return element;
}

function select(component, move) {
  const { key, kind, lifetime, tags, file, needs, neededBy, inputs } = component;
  const near = [...needs.map(({ target }) => target), ...neededBy.map(({ from }) => from)];
  highlight({ selected: [component], near, needs, needed: neededBy });
  panel.replaceChildren(
    make("h2", {}, key),
    make(
      "p",
      {},
      make("span", { class: `chip ${lifetime}` }, lifetime),
      ` ${[kind, ...tags.map((tag) => `#${tag}`)].join(" ")}`,
    ),
    make("p", {}, file ?? ""),
    ...component.problems.map(problemRow),
    section("needs", "Needs", [...needs.map((edge) => row(edge.target, edge)), ...inputs.map(inputRow)]),
    section(
      "needed",
      "Needed by",
      neededBy.map((edge) => row(edge.from, edge)),
    ),
  );
  panel.scrollTop = 0;
  if (move || view.scale < READABLE) {
    frame(
      [component, ...near].map(({ box }) => box),
      READABLE,
    );
  }
}

/** The components that have every word of the search, those with one as their name first. */
function matches() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const textOf = ({ key, file, tags }) =>
    [key, file, ...tags.map((tag) => `#${tag}`)].join(" ").toLowerCase();
  const isNamed = ({ key }) => words.some((word) => `/${key.toLowerCase()}`.endsWith(`/${word}`));
  return components
    .filter((component) => words.every((word) => textOf(component).includes(word)))
    .sort((a, b) => isNamed(b) - isNamed(a));
}

function showList() {
  const [found, searching] = [matches(), !!search.value.trim()];
  highlight(searching ? { match: found } : {});
  panel.replaceChildren(
    ...(problems.length && !searching
      ? [section("problems", "Problems", [...problems.keys()].map(problemRow))]
      : []),
    section(
      "found",
      searching ? "Matches" : "Components",
      found.map((component) => row(component)),
    ),
  );
}

search.addEventListener("input", showList);
search.addEventListener("keydown", ({ key }) => {
  const [first] = key === "Enter" ? matches() : [];
  if (first) select(first, true);
});
canvas.addEventListener("click", () => dragged || showList());
window.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    search.value = "";
    showList();
  } else if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
});

document.title = `${data.title}: wirefold graph`;
byId("title").append(data.title);
byId("summary").append(`${count(components.length, "component")}, ${count(problems.length, "problem")}`);
showList();
fit();
