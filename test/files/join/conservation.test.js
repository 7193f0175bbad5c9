import fc from "fast-check";
import { expect, it } from "vitest";
import { joinText, mapFrom } from "../../support/join.js";

const NAMES = ["Ålder", "Birch", "Cedar", "Dunmoor", "Elmet", "Fenwick", "Kırca", "Łódź", "St. Ives", "Union"];
const STATES = ["North", "South", "Abroad"];
/** Places that every table spells right, by which the join can find its columns. */
const ANCHORS = [
  "Gorse",
  "Heath",
  "Juniper",
  "Marsh",
  "Orchard",
  "Pine",
  "Quarry",
  "Ridge",
  "Summit",
  "Thorn",
  "Upland",
  "Vale",
].map((name, i) => ({
  name,
  state: STATES[i % 2],
}));

/** The first four are forgiven. The others are typing errors, foreign places and marks for no data. */
const SPELLINGS = [
  (name) => name,
  (name) => name.toUpperCase(),
  (name) => ` ${name}[a]`,
  (name) => name.normalize("NFD"),
  (name) => name.slice(1),
  (name) => `${name}ton`,
  () => "#N/A",
  () => "",
];

const place = (states) => fc.record({ name: fc.constantFrom(...NAMES), state: fc.constantFrom(...states) });
const places = fc.uniqueArray(place(STATES.slice(0, 2)), {
  minLength: 1,
  maxLength: 12,
  selector: ({ name, state }) => name + state,
});
const entries = fc.array(fc.tuple(place(STATES), fc.nat(SPELLINGS.length - 1)), { maxLength: 20 });

it.each([{}, { key: "place+area", mapKey: "name+state" }])(
  "puts every unit on the right feature or reports it, with %j",
  (options) =>
    fc.assert(
      fc.asyncProperty(places, entries, fc.boolean(), async (others, drawn, hasSuffix) => {
        const features = [...ANCHORS, ...others];
        // Each row's value is a power of three, so that a sum says which rows are in it, and none is the sum of others.
        const rows = [...ANCHORS.map((anchor) => [anchor, 0]), ...drawn].map(([own, spelling], i) => {
          const key = SPELLINGS[spelling](own.name);
          return { ...own, spelling, key: hasSuffix && spelling < 6 ? `${key} County` : key, value: 3 ** i };
        });
        const map = mapFrom(`name,state\n${features.map(({ name, state }) => `${name},${state}`).join("\n")}`);
        const table = `place,area,v\n${rows.map(({ key, state, value }) => `${key},${state},${value}`).join("\n")}`;
        const joined = await joinText(map, table, { ...options, sum: true }).catch((error) => error);
        // Two spellings that fit one feature equally well are refused.
        if (joined instanceof Error) {
          expect(joined.message).toMatch(/matches several of the values' keys/);
          return;
        }
        const doubted = joined.warnings.filter(({ code }) => code === "doubtful-join").flatMap(({ keys }) => keys);
        const rowsIn = (value) => rows.filter((row) => Math.floor(value / row.value) % 3 > 0);

        features.forEach(({ name, state }, index) => {
          // The only row of a name may come from another state. It is then placed, with a warning that names the feature.
          const held = rowsIn(joined.values[index] ?? 0);
          expect(held.filter((row) => row.name !== name || (row.state !== state && !doubted.includes(index)))).toEqual(
            [],
          );
          const exact = rows.filter((row) => row.key === name && row.state === state);
          expect(held).toEqual(expect.arrayContaining(exact));
        });
        const total = rows.reduce((sum, { value }) => sum + value, 0);
        const placed = joined.values.reduce((sum, value) => sum + value, 0);
        expect(placed / total + joined.report.unmatchedShare).toBeCloseTo(1, 12);
        const reported = joined.warnings.filter(({ code }) => ["unmatched-values", "skipped-rows"].includes(code));
        expect(reported.length > 0).toBe(placed < total);
      }),
      { seed: 20, numRuns: 150 },
    ),
);
