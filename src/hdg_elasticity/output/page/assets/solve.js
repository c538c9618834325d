// The page of a solve. Stresses are in the order 11, 22, 33, 12, 13, 23.
const WIDTHS = { x: 3, u: 3, stress: 6 };
const chosenCase = () => data.cases[$("case").selectedIndex];
const quantityName = () => $("quantity").selectedOptions[0].text;
const asText = (words) => words.replaceAll("&", "&amp;").replaceAll("<", "&lt;"); // for Plotly
let shown; // the body as it is drawn, with its `values`

function vonMises([a, b, c, d, e, f]) {
  return Math.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2 + 3 * (d * d + e * e + f * f));
}

// rank: 0 for the largest. By the cosine formula for the roots of a cubic.
function principal(stress, rank) {
  const mean = (stress[0] + stress[1] + stress[2]) / 3, radius = vonMises(stress) / 3;
  if (radius === 0) return mean;
  const [a, b, c, d, e, f] = stress.map((own, i) => (own - (i < 3 ? mean : 0)) / radius);
  const half = (a * b * c + 2 * d * e * f - a * f * f - b * e * e - c * d * d) / 2;
  const angle = Math.acos(Math.max(-1, Math.min(1, half))) / 3;
  return mean + 2 * radius * Math.cos(angle - (2 * Math.PI * rank) / 3);
}

function valueAt({ u, stress }, i, quantity) {
  if (quantity === "displacement") return Math.hypot(...row(u, i));
  if (quantity[0] === "u") return u[3 * i + (quantity[1] - 1)];
  if (quantity === "von_mises") return vonMises(row(stress, i, 6));
  if (quantity.length === 2) return principal(row(stress, i, 6), quantity[1] - 1);
  return stress[6 * i + ["s11", "s22", "s33", "s12", "s13", "s23"].indexOf(quantity)];
}

// Adds the face that the plane lays open: a triangle or a quadrilateral in each tetrahedron.
function addSection(into, block, plane) {
  for (let first = 0; first < block.x.length / 3; first += block.each) {
    const isAbove = Array.from({ length: block.each }, (_, i) => plane.height(block.x, first + i) > 0);
    if (!isAbove.includes(!isAbove[0])) continue;
    for (const corners of block.tetrahedra) {
      const above = corners.filter((i) => isAbove[i]), below = corners.filter((i) => !isAbove[i]);
      const crossings = above.flatMap((i, n) =>
        (n ? [...below].reverse() : below).map((j) =>
          addCrossing(into, block, WIDTHS, plane, first + i, first + j)));
      addPolygon(into, crossings);
    }
  }
}

// With no more digits than were stored.
function digitsOf(value, step) {
  const unit = 10 ** Math.ceil(Math.log10(step));
  return String(Number((Math.round(value / unit) * unit).toPrecision(4)));
}

function coordinate(along, direction) {
  const { centre, size } = data.frame, unit = 10 ** Math.floor(Math.log10(size) - 3);
  return Number((Math.round((dot(centre, direction) + size * along) / unit) * unit).toPrecision(12));
}

const scaleShown = () => ($("deformed").checked ? Number($("scale").value) || 0 : 0);

function moved({ x, u }) {
  const factor = scaleShown() / data.frame.size;
  return Array.from(x, (own, i) => own + factor * u[i]);
}

function singularTraces({ name, colour, x, u }, plane) {
  let body = { x, u, triangles: [], edges: [...Array(x.length / 3).keys()] };
  if (plane) body = clipped(body, { x: 3, u: 3 }, plane);
  const ends = endsOf(moved(body), body.edges);
  const isPoint = (i) => row(ends, i).every((own, c) => own === ends[3 * (i ^ 1) + c]);
  const points = ends.filter((_, n) => isPoint(Math.floor(n / 3)));
  return [linesTrace(ends, colour, 6, { name, showlegend: true }), pointsTrace(points, colour)];
}

function drawPart(camera) {
  const { name, surface, interior, places } = chosenCase();
  const quantity = $("quantity").value, plane = chosenPlane(), isStress = /^[sv]/.test(quantity);
  shown = plane ? clipped(surface, WIDTHS, plane) : { ...surface };
  if (plane) for (const block of interior) addSection(shown, block, plane);
  shown.values = Array.from({ length: shown.x.length / 3 }, (_, i) => valueAt(shown, i, quantity));
  shown.step = (isStress ? surface.stress : surface.u).step;

  const [low, high] = surface.ranges[quantity], x = moved(shown);
  const slack = high - low < 20 * shown.step ? 1000 * shown.step : 0; // do not paint round-off
  const colorbar = { title: { text: asText(quantityName()), side: "right" }, len: 0.8, thickness: 16, exponentformat: "power" };
  const colours = { intensity: shown.values, cmin: low - slack, cmax: high + slack, colorbar };
  const lighting = isFlat ? {} : { ambient: 0.85, diffuse: 0.2 };
  const traces = [
    surfaceTrace(x, shown.triangles, { ...colours, colorscale: "Viridis", lighting }),
    linesTrace(endsOf(x, shown.edges), isFlat ? "#222" : "#8a8f98", 3),
    ...(isStress ? surface.singular.flatMap((own) => singularTraces(own, plane)) : []),
  ];

  const usual = { von_mises: places[0], s1: places[1] }[quantity];
  const place = places[$("place").selectedIndex - 1] ?? usual;
  const arrow = { ax: 70, ay: -60, standoff: 6, arrowhead: 2, arrowwidth: 1.5, arrowcolor: "black" };
  const annotations = (place && !(plane?.height(place.x, 0) > 0) ? [place] : []).map((own) => {
    const text = [own.name, own.value].filter(Boolean).join("<br>");
    return { ...xyz(moved(own)), ...arrow, text, bgcolor: "rgba(255,255,255,0.85)" };
  });

  const isBeyond = shown.values.some((own) => own > high + 0.01 * (high - low) + 4 * shown.step);
  const across = plane && "xyz"[$("cut").value];
  $("caption").textContent = [
    `${name && `Case ${name}: `}${quantityName()}.`,
    scaleShown() && `Deformed × ${scaleShown()}.`,
    across && `Cut at ${across} = ${coordinate(plane.level, plane.normal)}.`,
    plane && !isFlat && "The section is drawn more coarsely than the surface, and is not averaged.",
    isBeyond && "Values beyond the scale have its last colour.",
  ].filter(Boolean).join(" ");
  return drawScene($("part"), traces, { camera, annotations });
}

function showReading({ points: [{ curveNumber, pointNumber: i }] }) {
  if (curveNumber !== 0) return;
  const at = AXES.slice(0, data.dim).map((axis, c) => coordinate(shown.x[3 * i + c], axis));
  const value = `${digitsOf(shown.values[i], shown.step)} ${data.units[$("quantity").value]}`;
  $("reading").textContent = `${value} at (${at.join(", ")}) ${data.length}`;
}

function jump() {
  const { places } = chosenCase(), place = places[$("place").selectedIndex - 1];
  return drawPart(place ? cameraAt(place.eye, moved(place), 0.4) : wholeView());
}

// From the side of the governing stress, but askew enough to show three faces of a box.
function wholeView() {
  return cameraAt(chosenCase().places[0].eye.map((own, c) => Math.sign(own) * [0.6, 0.68, 0.42][c]));
}

// Each is a line with two barbs.
function arrowsTrace({ x, colour }) {
  const ends = [];
  for (let i = 0; i < x.length / 3; i += 2) {
    const tail = row(x, i), tip = row(x, i + 1), step = tip.map((own, c) => own - tail[c]);
    const [a, b, c] = step, aside = Math.abs(c) > Math.hypot(a, b) ? [c, 0, -a] : [-b, a, 0];
    const barb = (side) => tip.map((own, n) => own - 0.25 * step[n] + side * aside[n]);
    ends.push(...tail, ...tip, ...barb(0.1), ...tip, ...barb(-0.1), ...tip);
  }
  return linesTrace(ends, colour, 3);
}

// A solid is drawn as glass, so that all its groups show, on paper too.
function drawSetup(camera) {
  const { name, conditions: own } = chosenCase(), { x, triangles, edges } = data.body;
  const patches = own.palette.map((color, index) => {
    const painted = triangles.filter((_, n) => own.paint[Math.floor(n / 3)] === index);
    const opacity = isFlat ? 1 : index < own.materials ? 0.3 : 0.7;
    return surfaceTrace(x, painted, { color, opacity, hoverinfo: "skip" });
  });
  const lifted = (ends) => ends.map((v, n) => (isFlat && n % 3 === 2 ? 0.002 : v));
  const traces = [
    ...patches.filter((patch) => patch.i.length),
    linesTrace(endsOf(x, edges), "#444", 2),
    ...own.lines.map(({ x, colour }) => linesTrace(lifted(x), colour, 8)),
    ...own.points.map(({ x, colour }) => pointsTrace(lifted(x), colour)),
    ...own.arrows.map(({ x, colour }) => arrowsTrace({ x: lifted(x), colour })),
    ...data.marks.map(({ name, x }) => pointsTrace(lifted(x.flat()), "black", {
      mode: "lines+markers+text", text: x.length > 1 ? ["", name] : [name], line: { color: "black" },
      textposition: x.length > 1 ? "bottom right" : "top center",
    })),
  ];
  const legend = $(`legend${$("case").selectedIndex}`).cloneNode(true);
  legend.removeAttribute("id");
  $("setup-caption").replaceChildren(name && `Case ${name}`, legend);
  return drawScene($("setup"), traces, { camera, height: 420 });
}

function drawChart(plot, traces, across, up) {
  const axis = (text) => ({ title: { text: asText(text) }, exponentformat: "power", minexponent: 5, zeroline: false });
  const size = { width: Math.min(WIDTH, 720), height: 260, margin: { t: 15, b: 45, r: 20 } };
  const layout = { ...size, xaxis: axis(across), yaxis: axis(up), showlegend: "name" in traces[0] };
  return Plotly.react(plot, traces, layout, { displayModeBar: false });
}

function drawPaths() {
  const across = `distance along the path${data.length && ` (${data.length})`}`;
  data.cases.forEach(({ paths }, n) => {
    const traces = paths.map(({ name, columns: own }) => (
      { name, x: own.distance, y: own[$("quantity").value], mode: "lines" }));
    if (paths.length) drawChart($(`paths${n}`), traces, across, quantityName());
  });
}

function drawHistory({ history }, n) {
  const [x, y, array] = [0, 1, 2].map((c) => history.map((own) => own[c]));
  const trace = { x, y, error_y: { array }, mode: "lines+markers" };
  if (history.length > 1) drawChart($(`history${n}`), [trace], "unknowns", $("quantity").options[0].text);
}

function showCase(camera) {
  const { places, surface } = chosenCase();
  $("scale").value = surface.magnification;
  $("place").replaceChildren(new Option("the whole part"), ...places.map(({ name }) => new Option(name)));
  return Promise.all([drawPart(camera), drawSetup(camera && wholeView())]);
}

showCase(wholeView()).then(() => {
  $("part").on("plotly_hover", showReading);
  $("part").on("plotly_unhover", () => ($("reading").textContent = ""));
  $("case").addEventListener("change", () => showCase());
  $("place").addEventListener("change", jump);
  $("quantity").addEventListener("change", drawPaths);
  for (const id of ["quantity", "deformed", "scale"]) $(id).addEventListener("change", () => drawPart());
  onCut(() => drawPart());
  drawPaths();
  data.cases.forEach(drawHistory);
  document.body.classList.add("drawn");
});
