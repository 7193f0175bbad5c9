import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { EXIT, Failure, fileFailure, usage } from "./failure.js";
import { inputPaths } from "./inputs.js";

export interface Output {
  path: string;
  content: string | Uint8Array;
}

/** Writes every file under a temporary name first, so that a failure leaves none half written. */
export async function writeOutputs(outputs: Output[]): Promise<void> {
  const staged: [temporary: string, target: string][] = [];
  const streamed: Output[] = [];
  const targets = new Set<string>();
  let current = "";
  try {
    for (const { path, content } of outputs) {
      current = path;
      const existing = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
      const target = existing?.isFile() ? realpathSync(path) : resolve(path);
      if (inputPaths.has(target))
        throw usage(`${path} is an input, and would be lost. Choose another name for the output.`);
      if (targets.has(target) && path !== "/dev/null")
        throw usage(`Two outputs would go to ${path === "-" ? "standard output" : path}.`);
      targets.add(target);
      if (existing?.isDirectory()) throw new Failure(EXIT.file, `Cannot write ${path}: it is a folder.`);
      // A device or a pipe must not be replaced by a file.
      if (path === "-" || (existing && !existing.isFile())) {
        streamed.push({ path, content });
        continue;
      }
      const temporary = `${target}.${process.pid}.tmp`;
      staged.push([temporary, target]);
      writeFileSync(temporary, content);
      if (existing) chmodSync(temporary, existing.mode);
    }
    for (const [temporary, target] of staged) renameSync(temporary, target);
    for (const { path, content } of streamed) {
      current = path;
      if (path === "-") await print(content);
      else writeFileSync(path, content);
    }
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true });
    throw error instanceof Failure ? error : fileFailure("write", current, error);
  }
}

/** Writes to standard output. It is no failure if the reader closes the pipe early, as `head` does. */
export function print(content: string | Uint8Array): Promise<void> {
  return new Promise((done, fail) => {
    const finish = (error?: NodeJS.ErrnoException | null): void =>
      error && error.code !== "EPIPE" ? fail(error) : done();
    process.stdout.once("error", finish).write(content, finish);
  });
}
