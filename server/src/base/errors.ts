/** What was asked for cannot be done, such as drawing a file that does not exist. The message tells the user why. */
export class RequestError extends Error {}

/** The result, or undefined if an error of one of these classes is thrown. Without classes, any error counts. */
export function unlessThrown<T>(
  attempt: () => T,
  ...classes: (abstract new (...parts: never[]) => Error)[]
): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (classes.length === 0 || classes.some((each) => error instanceof each)) return undefined;
    throw error;
  }
}
