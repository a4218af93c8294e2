// Every change to a model passes through here, so that it can be undone and is told only once it is whole.
import type { Notification } from './notification.js';

/** Takes changes back. Later changes must be taken back first. */
export type Undo = () => void;

// These belong to the running call of `record`, and are empty whenever none runs. One change may span several
// resource sets and objects in none, so no set could own them.
let steps: Undo[] | undefined;
let notifications: Notification[] = [];

/** Notes a step that was just made. */
export function noteStep(undo: Undo, notification?: Notification): void {
  steps?.push(undo);
  if (notification) notifications.push(notification);
}

/** Makes all of the changes or, if that throws, none. */
export function record(change: () => void): Undo {
  const outer = steps;
  const own: Undo[] = (steps = []);
  const undo = (): void => own.toReversed().forEach((step) => step());
  const told = notifications.length;
  try {
    change();
  } catch (error) {
    steps = [];
    undo();
    notifications.length = told;
    throw error;
  } finally {
    steps = outer;
  }
  if (outer) outer.push(undo);
  else deliver();
  return () => void record(undo);
}

/** Why the changes cannot be made, if they cannot. Nothing stays changed, and nobody is told. */
export function tryOut(change: () => void): string | undefined {
  const succeeded = new Error();
  try {
    record(() => {
      change();
      throw succeeded;
    });
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return error.message;
    if (error !== succeeded) throw error;
  }
  return undefined;
}

function deliver(): void {
  const due = notifications;
  notifications = [];
  for (const notification of due) notification.resource.noteChange(notification);
}
