/** An error is never a service, so the container passes over it. */
export default class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
