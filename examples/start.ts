/** A population cartogram of the United States. */

import { cartogram, renderSvg } from "diffusion-cartogram";
import { contiguousStates } from "./data.js";
import { readFlags } from "./files.js";

const { save } = readFlags();
const states = contiguousStates();

const started = performance.now();
const result = await cartogram(states, "value");
const elapsed = performance.now() - started;

save("us-states.geojson", JSON.stringify(result));
save(
  "us-states.svg",
  renderSvg(result, { title: "The states by population", unit: "people", caption: "US Census Bureau, 2016" }),
);
console.log(`${result.features.length} regions in ${elapsed.toFixed(0)} ms, from a cold start`);
console.log(`largest area error ${(100 * result.report.maxError).toPrecision(2)}%`);
