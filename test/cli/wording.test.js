import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { FLAGS } from "../../ts/cli/flags.ts";
import { commandWording, FLAG_OF_OPTION, wordError, wordForFrames } from "../../ts/cli/wording.ts";
import { CartogramError } from "../../ts/error.ts";
import { message, option, setOption } from "../../ts/message.ts";
import { notice, warningInFrame } from "../../ts/warnings.ts";

const sources = readdirSync("ts", { recursive: true })
  .filter((path) => path.endsWith(".ts") && !/embedded|generated/.test(path))
  .map((path) => readFileSync(`ts/${path}`, "utf8").replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, ""));
const found = (pattern) => sources.flatMap((code) => [...code.matchAll(pattern)].map(([, name]) => name));

it("knows every option that a message names", () => {
  const named = found(/\b(?:(?:option|setOption)\(|option: )"(\w+)"/g);
  expect(named).toContain("zeroScale");
  expect(named.filter((name) => !(name in FLAG_OF_OPTION))).toEqual([]);
});

it("finds no option named in plain text, where the command could not word it", () => {
  const names = Object.keys(FLAG_OF_OPTION).join("|");
  expect(found(new RegExp(`\\b([Tt]he option (?:${names}))\\b`, "g"))).toEqual([]);
});

it("has only flags that exist", () =>
  expect(Object.values(FLAG_OF_OPTION).filter((flag) => flag !== null && !(flag in FLAGS))).toEqual([]));

it.each([
  [option("insets"), "--inset"],
  [option("insetNames"), "--inset-name"],
  [option("layers"), "--layer"],
  [option("worker"), "the library's option worker"],
  [setOption("worker", false), "set the library's option worker to false"],
  [setOption("missing", "drop", "keep", "zero"), "pass --missing drop, keep or zero"],
  [setOption("sum", true), "pass --sum"],
  [setOption("insets", false), "pass --no-insets"],
  [setOption("decimal", ".", ","), "pass --decimal point or comma"],
  [setOption("where", { year: 2020 }), "pass --where year=2020"],
  [setOption("where", { "Income group": "$5 or less" }), 'pass --where "Income group=\\$5 or less"'],
])("words %j as %s", (mention, words) => expect(commandWording().option(mention)).toBe(words));

it("names frames, and leaves the user's text alone", () => {
  const text = message`"the option key in frame 0" is wrong. Set ${option("key")}.`;
  const error = new CartogramError("invalid-value", text, { frame: 1 });
  expect(wordError(error, commandWording(["2000", "2004"], { key: "map-key" }))).toBe(
    'In 2004, "the option key in frame 0" is wrong. Set --map-key.',
  );
});

it("says a warning once for all the frames that have it", () => {
  const warning = warningInFrame(notice("zero-values", "These are zero."), 0);
  expect(wordForFrames(warning, ["2000", "2008"], 3)).toBe("In 2000, 2008, these are zero.");
  expect(wordForFrames(warning, ["2000", "2008"], 2)).toBe("In every frame, these are zero.");
});
