// Where a worker thread of the server starts.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import {
  createConnection,
  Message,
  PortMessageReader,
  PortMessageWriter,
  ProposedFeatures,
  type MessageStrategy,
} from 'vscode-languageserver/node';
import type { ProgressListener } from '../../base/pacer.js';
import { storedPath } from '../../io/disk/file-identity.js';
import { OutdatedPlan } from '../../refactor/edit-plan.js';
import {
  FILES_CHANGED,
  HOME,
  RUN,
  SHUT_DOWN,
  STATE,
  TASK_PROGRESS,
  WORKSPACES,
  type TaskAnswer,
  type WorkerSetup,
} from '../background/messages.js';
import { isEncoded } from '../encoded.js';
import { TASKS } from '../requests/index.js';
import { synchronization } from '../synchronization.js';
import { keepConsoleOffOutput } from '../transport.js';
import { indexInBackground } from './indexing.js';
import { reportShifts } from './shift-watch.js';
import { WorkerSession } from './worker-session.js';
import { CHECK, STATUS } from './workspace-tasks.js';

/** Hands the bytes of an encoded answer over without copying them. */
class TransferringWriter extends PortMessageWriter {
  constructor(private readonly target: MessagePort) {
    super(target);
  }

  override async write(message: Message): Promise<void> {
    const { result } = ((Message.isResponse(message) && message.result) || {}) as Partial<TaskAnswer<object>>;
    const buffers = [result, ...Object.values(result ?? {})].filter(isEncoded).map(({ json }) => json.buffer);
    this.target.postMessage(message, buffers);
  }
}

function followMainThread(session: WorkerSession, { keepsIndex, spellings }: WorkerSetup): void {
  const { connection, uris, workspaces } = session;
  let unread = spellings;
  connection.onNotification(WORKSPACES, ({ settings, workspaces: wanted }) =>
    session.guard(() => {
      session.settings = settings;
      workspaces.follow(wanted);
      if (!keepsIndex) for (const { root, proven } of wanted) workspaces.at(storedPath(root))?.evidence.follow(proven);
      // What a spelling means depends on the folders.
      for (const clientURI of unread) uris.remember(clientURI, uris.fromClient(clientURI));
      unread = [];
    }),
  );
  connection.onNotification(FILES_CHANGED, ({ roots, paths }) => {
    for (const workspace of workspaces.all)
      if (roots.includes(workspace.root)) session.guard(() => workspace.filesChanged(paths));
  });
  connection.onNotification(HOME, ({ uri, root }) => uris.setHome(uri, workspaces.at(root)));
  uris.homeListeners.push((uri, { root }) => session.tell(HOME, { uri, root }));
  connection.onNotification(SHUT_DOWN, () => session.shutdownListeners.forEach((listener) => listener()));
  synchronization.start?.(session);
}

function serve(port: MessagePort, setup: WorkerSetup): void {
  let seen = 0;
  const messageStrategy: MessageStrategy = {
    handleMessage(message, next) {
      if (Message.isNotification(message) && !message.method.startsWith('$/')) seen++;
      return next(message);
    },
  };
  const [reader, writer] = [new PortMessageReader(port), new TransferringWriter(port)];
  const connection = createConnection(ProposedFeatures.all, reader, writer, { messageStrategy });
  const session = new WorkerSession(connection, setup.params, setup.options);
  process.on('uncaughtException', (error) => session.logCrash(error));
  followMainThread(session, setup);
  if (setup.keepsIndex) {
    indexInBackground(session);
    session.closedDiagnostics.start();
    reportShifts(session);
  }

  let changes = 0;
  session.workspaces.listen({
    added(workspace) {
      changes++;
      workspace.onDidChange(({ isIncidental }) => isIncidental || changes++);
    },
    removed: () => changes++,
  });
  connection.onRequest(STATE, () => ({ seen, changes }));

  const tasks = new Map([...TASKS, STATUS, CHECK].map((task) => [task.name, task]));
  connection.onRequest(
    RUN,
    session.request(async ({ id, name, params }, signal): Promise<TaskAnswer<unknown>> => {
      const task = tasks.get(name);
      if (!task) throw new Error(`There is no task '${name}'.`);
      let shown = -1;
      const onProgress: ProgressListener = (done, total, message) => {
        const percentage = Math.floor((done / total) * 100);
        if (percentage > shown) session.tell(TASK_PROGRESS, { id, percentage: (shown = percentage), message });
      };
      try {
        return { result: await task.run(session, params as never, { signal, onProgress }), seen, changes };
      } catch (error) {
        if (error instanceof OutdatedPlan) return { isOutdated: true, seen, changes };
        throw error;
      }
    }),
  );
  connection.listen();
}

keepConsoleOffOutput();
if (parentPort) serve(parentPort, workerData);
