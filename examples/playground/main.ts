/** Runs the stages that a change of the controls calls for: read, join and solve, style, draw. */

import { attachTooltip } from "../../ts/html/player/tooltip.js";
import { BREAK_METHODS } from "../../ts/svg/colour/breaks.js";
import { PALETTES } from "../../ts/svg/colour/embedded.js";
import { percent } from "../../ts/warnings.js";
import { chosenFilters, element, offer, offerFilters, showControl, slider } from "./controls.js";
import { download } from "./downloads.js";
import { showError, showJoin, showPictureWarnings, showWarnings } from "./messages.js";
import { SAMPLES } from "./samples.js";
import { type Scene, sceneOf } from "./scene.js";
import { type Solution, solve } from "./solve.js";
import { type Files, readSource, type Source, withDropped } from "./sources.js";

/** The height in pixels that the window needs for everything above and below the map. */
const SURROUND = 330;
/** The map's least height, in pixels. */
const LOWEST_MAP = 360;

const tooltip = attachTooltip(element("map"), element("tooltip"));
// A stage runs again when its result has been cleared.
let files: Promise<Files>;
let source: Source | undefined;
let solution: Solution | undefined;
let scene: Scene | undefined;
let running: AbortController | undefined;
let isStale = false;

/** While a slider moves, the solve under way finishes and the latest position comes next. */
async function update(stage: string): Promise<void> {
  if (stage === "read") source = undefined;
  if (stage !== "style") solution = undefined;
  isStale = true;
  if (running) return;
  element("map").ariaBusy = "true";
  while (isStale) {
    isStale = false;
    running = new AbortController();
    await runStages(running.signal).catch((error) => isStale || fail(error));
  }
  running = undefined;
  element("map").ariaBusy = "false";
}

async function runStages(signal: AbortSignal): Promise<void> {
  if (!source) {
    showJoin(undefined);
    showWarnings([]);
    const own = await files;
    const read = await readSource(own);
    signal.throwIfAborted();
    source = read;
    own.settings = undefined;
  }
  const started = performance.now();
  const solved = solution ?? (await solve(source, signal));
  if (solved !== solution) showStatus(solved, performance.now() - started);
  if (!isStale) solution = solved;
  scene = sceneOf(solved);
  showPictureWarnings(scene.warnings);
  showError(undefined);
  element("result").disabled = false;
  draw();
}

function showStatus({ frames }: Solution, elapsed: number): void {
  const error = percent(Math.max(...frames.map((frame) => frame.report.maxError)));
  const { regions, tile } = frames[0].report;
  element("status").textContent =
    `${regions.length} regions in ${Math.round(elapsed)} ms. Largest area error ${error}${tile ? ", from rounding to whole tiles" : ""}.`;
  const frame = element("frame");
  const last = String(frames.length - 1);
  if (frame.max !== last) Object.assign(frame, { max: last, value: last });
  showControl("frame", frames.length > 1);
}

/** Shows the error and clears the old map, which could be mistaken for the new result. */
function fail(error: unknown): void {
  scene = undefined;
  tooltip.hide();
  element("map").replaceChildren();
  if (!solution) element("status").textContent = "";
  element("result").disabled = true;
  element<HTMLProgressElement>("progress").value = 1;
  showError(error);
}

function draw(): void {
  if (!scene) return;
  const map = element("map");
  const time = slider("frame");
  element("frame-value").textContent = scene.solution.frameNames?.[Math.round(time)] ?? "";
  // The renderer escapes all of the user's text.
  map.innerHTML = scene.draw(
    time,
    slider("morph"),
    Math.max(100, map.clientWidth),
    Math.max(LOWEST_MAP, innerHeight - SURROUND),
  );
  for (const path of map.querySelectorAll<SVGElement>("[data-feature]")) {
    const error = scene.errorAt(time, Number(path.dataset.feature));
    if (error) path.firstElementChild?.append(`\narea error ${error}`);
  }
  tooltip.adopt();
}

/** Opens new files: resets the controls, and aborts any solve that is under way. */
function open(opening: Promise<Files>): void {
  files = opening;
  element<HTMLFormElement>("controls").reset();
  for (const id of ["value", "where"]) element(id).replaceChildren();
  element("morph").value = "1";
  running?.abort();
  update("read");
}

function openSample(): void {
  const sample = SAMPLES.get(element("sample").value);
  if (sample) open(sample());
}

function openFiles(list: FileList | null | undefined): void {
  const dropped = [...(list ?? [])];
  const samples = element<HTMLSelectElement>("sample");
  if (dropped.length === 0) return;
  const isSample = samples.selectedIndex >= 0;
  const object = element("object").value;
  samples.selectedIndex = -1;
  open(files.catch(() => ({ map: [] })).then((before) => withDropped(before, dropped, isSample, object)));
}

function onControl({ target, type }: Event): void {
  const control = target as HTMLInputElement;
  // These wait until typing is done, since half a name, a language tag or a number could be an error.
  const waits = ["exclude", "match", "ranges", "filter", "multiply", "encoding", "locale", "valuePerTile"].includes(
    control.id,
  );
  if ((type === "change") !== waits) return;
  const stage = control.closest<HTMLElement>("[data-stage]")?.dataset.stage ?? "style";
  if (source?.table && (control.id === "time" || control.closest("#where"))) {
    const { [element("time").value]: _everyFrame, ...filters } = chosenFilters();
    offerFilters(source.table, filters);
  }
  update(stage);
}

element("controls").addEventListener("input", onControl);
element("controls").addEventListener("change", onControl);
element("sample").addEventListener("change", openSample);
element("files").addEventListener("change", () => openFiles(element("files").files));
// Cleared, so that choosing the same file again after correcting it still fires "change".
element("files").addEventListener("click", () => {
  element("files").value = "";
});
element("result").addEventListener("input", draw);
element("frame").addEventListener("change", () => {
  element("frame").valueAsNumber = Math.round(slider("frame"));
  draw();
});
element("downloads").addEventListener("click", ({ target }) => {
  if (scene && target instanceof HTMLButtonElement)
    download(target.value, scene, slider("frame"), slider("morph")).catch(showError);
});
addEventListener("resize", draw);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer?.files);
});

offer("sample", [...SAMPLES.keys()]);
offer("palette", Object.keys(PALETTES), "automatic");
offer("breaks", BREAK_METHODS.slice(1), "rounded, by area");
openSample();
