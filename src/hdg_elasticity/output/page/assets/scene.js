// What both pages share. Points are flat arrays of x, y, z, in which the part is one unit across.
"use strict";
const $ = (id) => document.getElementById(id);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const xyz = ([x, y, z]) => ({ x, y, z });
const row = (values, i, width = 3) => values.slice(width * i, width * i + width);

// Undoes packing.py. An array's `step` is the least difference that it can hold.
function unpack({ tree, arrays }) {
  const decoded = arrays.map(({ type, text, step }) => {
    const letters = atob(text), bytes = new Uint8Array(letters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
    const stored = new window[type](bytes.buffer);
    if (type !== "Int16Array") return stored;
    return Object.assign(new Float64Array(stored).map((own) => own * step), { step });
  });
  return JSON.parse(JSON.stringify(tree), (_, own) => (own?.array >= 0 ? decoded[own.array] : own));
}

const data = unpack(JSON.parse($("data").textContent));
const isFlat = data.dim === 2;
const WIDTH = Math.max(320, document.body.clientWidth - 34), PAPER = 670; // pixels
document.body.style.setProperty("--to-paper", Math.min(1, PAPER / WIDTH));

// WebGL forgets a picture once it is on the screen, and would print a blank. Plotly has no setting.
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, options) {
  return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
};

// As Plotly wants them: one array for each coordinate, or for each corner of the triangles.
function columns(flat, names) {
  const column = (c) => Array.from({ length: flat.length / 3 }, (_, i) => flat[3 * i + c]);
  return Object.fromEntries([...names].map((name, c) => [name, column(c)]));
}

function surfaceTrace(x, triangles, more) {
  const lighting = { ambient: 1, diffuse: 0, specular: 0, fresnel: 0 };
  Object.assign(lighting, { vertexnormalsepsilon: 0, facenormalsepsilon: 0 }, more.lighting);
  const shape = { ...columns(x, "xyz"), ...columns(triangles, "ijk") };
  return { type: "mesh3d", hoverinfo: "none", ...shape, ...more, lighting };
}

// ends: two points for each line
function linesTrace(ends, color, width, more) {
  const flat = [];
  for (let i = 0; i < ends.length / 6; i++) flat.push(...row(ends, i, 6), null, null, null);
  const style = { mode: "lines", line: { color, width }, hoverinfo: "skip", showlegend: false };
  return { type: "scatter3d", ...columns(flat, "xyz"), ...style, ...more };
}

function pointsTrace(x, color, more) {
  const style = { mode: "markers", marker: { color, size: 4 }, hoverinfo: "skip", showlegend: false };
  return { type: "scatter3d", ...columns(x, "xyz"), ...style, ...more };
}

const endsOf = (x, edges) => Array.from(edges).flatMap((i) => [...row(x, i)]);

function boundsOf(x, direction) {
  let low = Infinity, high = -Infinity;
  for (let i = 0; i < x.length; i += 3) {
    const own = x[i] * direction[0] + x[i + 1] * direction[1] + x[i + 2] * direction[2];
    [low, high] = [Math.min(low, own), Math.max(high, own)];
  }
  return [low, high];
}

const AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const HALF = AXES.map((axis) => boundsOf(data.body.x, axis)[1]); // of the part's box

function axesTraces() {
  const corner = HALF.map((half, c) => (c < data.dim ? -half - 0.05 : 0));
  const tips = AXES.slice(0, data.dim).map((axis) => corner.map((own, c) => own + 0.08 * axis[c]));
  const names = pointsTrace(tips.flat(), "#555", { mode: "text", text: [..."xyz"] });
  return [linesTrace(tips.flatMap((tip) => [...corner, ...tip]), "#555", 2), names];
}

// Looks at `centre` from the direction `eye`; by default from far enough to see the whole part.
function cameraAt(eye, centre = [0, 0, 0], distance = undefined) {
  const towards = isFlat ? [0, 0, 1] : eye;
  distance ??= isFlat ? 2.6 * Math.max(HALF[1] + 0.1, ((HALF[0] + 0.14) * 600) / WIDTH) : 1.25;
  const place = centre.map((own, c) => own + distance * towards[c]);
  return { eye: xyz(place), center: xyz(centre), up: xyz(isFlat ? [0, 1, 0] : [0, 0, 1]) };
}

// The camera stays where the reader left it, unless one is given.
function drawScene(plot, traces, { camera, height = 520, annotations = [] }) {
  const axis = () => ({ visible: false, showspikes: false, range: [-2, 2] });
  const scene = {
    ...{ xaxis: axis(), yaxis: axis(), zaxis: axis(), aspectratio: xyz([4, 4, 4]), annotations },
    camera: camera ?? plot.layout.scene.camera,
    dragmode: isFlat ? "pan" : "turntable",
  };
  const legend = { x: 0, y: 0, yanchor: "bottom", itemclick: false, itemdoubleclick: false };
  const layout = { scene, width: WIDTH, height, margin: { l: 0, r: 0, t: 0, b: 0 }, legend };
  const config = { displaylogo: false, modeBarButtons: [["toImage"]] };
  return Plotly.react(plot, [...traces, ...axesTraces()], { ...layout, showlegend: true }, config);
}

// The plane that the controls ask for, or null. What lies where `height` is positive is cut away.
let sightLine = [Math.SQRT1_2, Math.SQRT1_2, 0];
function chosenPlane() {
  if (!$("cut")?.value) return null;
  const normal = AXES[$("cut").value] ?? sightLine, sign = $("flip").checked ? -1 : 1;
  const [low, high] = boundsOf(data.body.x, normal), level = low + $("depth").value * (high - low);
  const [a, b, c] = normal;
  const height = (x, i) => sign * (a * x[3 * i] + b * x[3 * i + 1] + c * x[3 * i + 2] - level) - 1e-7;
  return { normal, level, height };
}

function onCut(redraw) {
  $("cut")?.addEventListener("change", () => {
    const { eye, center } = $("part").layout.scene.camera;
    const line = [eye.x - center.x, eye.y - center.y, eye.z - center.z];
    if (!isFlat) sightLine = line.map((own) => own / Math.hypot(...line));
    $("flip").checked = dot(AXES[$("cut").value] ?? sightLine, line) < 0; // face the section
  });
  for (const id of ["cut", "depth", "flip"]) $(id)?.addEventListener("change", redraw);
}

// A body is { x, triangles, edges } and further arrays by point, whose `widths` are given.
// This adds to `into` the point of `body` between its points i and j that lies in the plane.
function addCrossing(into, body, widths, plane, i, j) {
  const start = plane.height(body.x, i), share = start / (start - plane.height(body.x, j));
  for (const [key, n] of Object.entries(widths)) {
    const own = body[key];
    for (let c = 0; c < n; c++) into[key].push(own[n * i + c] + share * (own[n * j + c] - own[n * i + c]));
  }
  return into.x.length / 3 - 1;
}

function addPolygon(into, corners) {
  for (let c = 2; c < corners.length; c++) into.triangles.push(corners[0], corners[c - 1], corners[c]);
}

// What the plane leaves of a body, with an edge along the cut.
function clipped(body, widths, plane) {
  const kept = { triangles: [], edges: [] };
  for (const key in widths) kept[key] = Array.from(body[key]);
  const isKept = (i) => plane.height(body.x, i) <= 0;
  const crossing = (i, j) => addCrossing(kept, body, widths, plane, i, j);
  for (let t = 0; t < body.triangles.length; t += 3) {
    const corners = [], onPlane = [];
    for (let c = 0; c < 3; c++) {
      const i = body.triangles[t + c], j = body.triangles[t + ((c + 1) % 3)];
      if (isKept(i)) corners.push(i);
      if (isKept(i) !== isKept(j)) corners.push(onPlane[onPlane.push(crossing(i, j)) - 1]);
    }
    addPolygon(kept, corners);
    kept.edges.push(...onPlane);
  }
  for (let e = 0; e < body.edges.length; e += 2) {
    const ends = [body.edges[e], body.edges[e + 1]];
    if (ends.some(isKept)) kept.edges.push(...ends.map((i) => (isKept(i) ? i : crossing(...ends))));
  }
  return kept;
}
