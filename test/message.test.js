import { expect, it } from "vitest";
import { CartogramError, errorInFrame } from "../ts/error.ts";
import { message, option, setOption, word } from "../ts/message.ts";

const text = message`${option("blur")} is ${3}. ${setOption("missing", "keep", "zero")}.`;

it("gives an error its facts, with the last option named as the one that would help", () => {
  expect(new CartogramError("missing-value", text, { keys: ["a"] })).toMatchObject({
    message: 'The option blur is 3. Set the option missing to "keep" or "zero".',
    keys: ["a"],
    option: "missing",
  });
});

it("lets another program word the options and the frame", () => {
  const error = errorInFrame(new CartogramError("missing-value", text), 1);
  expect(error.message).toMatch(/^In frame 1, the option blur is 3\./);
  const wording = { option: (mention) => `--${mention.option}`, frame: (frame) => String(2000 + frame) };
  expect(word(error, wording)).toBe("In 2001, --blur is 3. --missing.");
});

it("leaves text alone that only looks like an option", () => {
  const error = new CartogramError("invalid-value", message`${"The option key"} is a cell's text.`);
  expect(word(error, { option: () => "--key" })).toBe("The option key is a cell's text.");
});
