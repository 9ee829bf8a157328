// The protocol allows work only between `initialize` and `shutdown`, and the library leaves that to the server.

import {
  type Connection,
  createConnection,
  ErrorCodes,
  ExitNotification,
  InitializeRequest,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
  ShutdownRequest,
} from 'vscode-languageserver/node';

type Phase = 'starting' | 'running' | 'shut down';

/** A request before `initialize` or after `shutdown` is handed on under this name, so that the library sends the error. */
const REFUSED = 'faint/refused';

const REFUSALS: Record<Phase, readonly [code: number, message: string]> = {
  starting: [ErrorCodes.ServerNotInitialized, 'The server is not initialized yet.'],
  running: [ErrorCodes.InvalidRequest, 'The server is already initialized.'],
  'shut down': [ErrorCodes.InvalidRequest, 'The server has shut down.'],
};

/** A connection over standard input and output. Before `initialize` and after `shutdown`, it lets only `exit` through. */
export function connect(): Connection {
  let phase: Phase = 'starting';

  function admitted(request: RequestMessage): RequestMessage {
    const turn = request.method === InitializeRequest.method ? 'starting' : 'running';
    if (phase !== turn) return { ...request, method: REFUSED, params: { phase } };
    phase = request.method === ShutdownRequest.method ? 'shut down' : 'running';
    return request;
  }

  const messageStrategy: MessageStrategy = {
    handleMessage(message, next) {
      if (Message.isRequest(message)) return next(admitted(message));
      const isDropped = phase !== 'running' && Message.isNotification(message) && message.method !== ExitNotification.method;
      return isDropped ? undefined : next(message);
    },
  };
  const connection = createConnection(process.stdin, process.stdout, { messageStrategy });
  connection.onRequest(REFUSED, (refused: { phase: Phase }) => new ResponseError(...REFUSALS[refused.phase]));
  return connection;
}
