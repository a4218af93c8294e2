/** Git could not answer. The message says why. */
export class GitError extends Error {
  override toString(): string {
    return `error: ${this.message}`;
  }
}
