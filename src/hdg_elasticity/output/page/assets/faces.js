// The page on which faces are picked. The boxes in its table hold which are in the group.
const rows = [...$("faces").tBodies[0].rows], boxes = rows.map((own) => own.querySelector("input"));
const PALE = ["#c9d6e3", "#d8d2c0", "#c5d9c8", "#d9cbd9", "#bfd8dc", "#dcdcdc", "#cfcbe6"];
const DARK = ["#2b6cc4", "#1fa187", "#7a52b3", "#555d68", "#79b82f"], PICKED = "#f26a1b";
let finished = []; // the entries of earlier groups
let faceOf, pointedAt; // by point of the picture; and the face under the pointer

function described(face) {
  const [, ...keys] = $("faces").tHead.rows[0].cells, [, ...cells] = rows[face].cells;
  const facts = cells.map((own, c) => own.textContent && `${c ? keys[c].textContent : ""} ${own.textContent}`);
  return `Face ${boxes[face].value}:${facts.filter(Boolean).join(", ")}`;
}

function entries() {
  const numbers = boxes.filter((box) => box.checked).map((box) => box.value);
  const name = $("name").value.trim() || "group";
  const key = /^[a-z_][\w-]*$/i.test(name) ? name : JSON.stringify(name);
  return numbers.length ? [...finished, `${key}: {faces: [${numbers.join(", ")}]}`] : finished;
}

const showGroups = () => ($("groups").textContent = `groups: {${entries().join(", ")}}`);

function drawSolid(camera) {
  const plane = chosenPlane();
  const body = plane ? clipped(data.body, { x: 3, face: 1 }, plane) : data.body;
  faceOf = body.face;
  const vertexcolor = Array.from(faceOf, (own) => (boxes[own].checked ? PICKED : PALE[own % PALE.length]));
  const surface = surfaceTrace(body.x, body.triangles, { vertexcolor, lighting: { ambient: 0.85, diffuse: 0.25 } });
  return drawScene($("part"), [surface, linesTrace(endsOf(body.x, body.edges), "#222", 2)], { camera });
}

// Plotly finds only the points of a line, so each piece gets several.
function drawOutline() {
  const { x, edges, face } = data.body, { centre, size } = data.frame;
  const traces = boxes.map((box, own) => {
    const line = { color: box.checked ? PICKED : DARK[own % DARK.length], width: box.checked ? 6 : 3 };
    return { x: [], y: [], mode: "lines", hoverinfo: "none", line };
  });
  for (let e = 0; e < edges.length; e += 2) {
    const [start, end] = [row(x, edges[e]), row(x, edges[e + 1])];
    for (const share of [0, 0.25, 0.5, 0.75, 1, NaN]) {
      for (const c of [0, 1]) {
        traces[face[edges[e]]]["xy"[c]].push(centre[c] + size * (start[c] + share * (end[c] - start[c])));
      }
    }
  }
  const axes = { xaxis: { zeroline: false }, yaxis: { zeroline: false, scaleanchor: "x" } };
  const frame = { width: WIDTH, height: 520, margin: { t: 20, b: 40 }, showlegend: false };
  const layout = { ...axes, ...frame, hovermode: "closest", dragmode: "pan", uirevision: 1 };
  const config = { displaylogo: false, scrollZoom: true, modeBarButtons: [["resetScale2d"]] };
  return Plotly.react($("part"), traces, layout, config);
}

function draw(camera) {
  showGroups();
  return isFlat ? drawOutline() : drawSolid(camera);
}

function point({ points: [{ curveNumber, pointNumber }] }) {
  pointedAt = isFlat ? curveNumber : curveNumber === 0 ? faceOf[pointNumber] : pointedAt;
  if (pointedAt !== undefined) $("reading").textContent = described(pointedAt);
}

function pick() {
  if (pointedAt !== undefined) boxes[pointedAt].click();
}

function startAfresh(earlier) {
  finished = earlier;
  for (const box of boxes) box.checked = false;
  $("name").value = `group${finished.length + 1}`;
  draw();
}

// In 3D, Plotly reports a click whenever a button is down, also while the part is turned.
function listenForClicks() {
  let down;
  $("part").addEventListener("pointerdown", (event) => (down = event));
  $("part").addEventListener("pointerup", ({ x, y, button }) => {
    const isClick = down && button === 0 && Math.hypot(x - down.x, y - down.y) < 4;
    if (isClick) requestAnimationFrame(() => requestAnimationFrame(pick)); // Plotly looks first
  });
}

draw(cameraAt([0.6, -0.68, 0.42])).then(() => {
  $("part").on("plotly_hover", point);
  $("part").on("plotly_click", (event) => (point(event), isFlat && pick()));
  $("part").on("plotly_unhover", () => ([pointedAt, $("reading").textContent] = [undefined, ""]));
  if (!isFlat) listenForClicks();
  boxes.forEach((box, face) => box.addEventListener("change", () => {
    $("picked").textContent = described(face);
    draw();
  }));
  $("name").addEventListener("input", showGroups);
  $("next").addEventListener("click", () => startAfresh(entries()));
  $("clear").addEventListener("click", () => startAfresh([]));
  $("copy").addEventListener("click", () => {
    getSelection().selectAllChildren($("groups"));
    document.execCommand("copy"); // the newer clipboard needs a permission that a file may lack
  });
  onCut(() => draw());
  document.body.classList.add("drawn");
});
