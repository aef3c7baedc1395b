/** A fault in what the user gave us. It is shown as one message, with no stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";
  /** Lines that are shown as they are, such as another program's output. */
  details: readonly string[] = [];

  constructor(
    message: string,
    /** The next step to take. */
    readonly hint: string,
    /** The user's own text, and the stretch of it that is at fault. */
    readonly excerpt?: { text: string; start: number; end: number },
  ) {
    super(message);
  }
}
