/** A fault in what the user gave us. It is shown as one message, with no stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";

  constructor(
    message: string,
    /** The next step to take. */
    readonly hint: string,
  ) {
    super(message);
  }
}
