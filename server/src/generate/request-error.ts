/** What was asked for makes no sense, such as a file that does not exist or a target that nothing serves. */
export class RequestError extends Error {}
