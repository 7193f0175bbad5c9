/** A file that cannot be read, or not without guessing. The message says what to do. */
export class FileError extends Error {
  override readonly name = "FileError";
}
