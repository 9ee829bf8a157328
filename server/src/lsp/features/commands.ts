import { ErrorCodes, ResponseError } from 'vscode-languageserver';

import type { Feature } from '../server';

export const commands: Feature = (server) => {
  server.connection.onExecuteCommand(({ command, arguments: [argument] = [] }, token) => {
    const run = server.commands.get(command);
    if (!run) throw new ResponseError(ErrorCodes.InvalidParams, `Faint has no command called ${command}.`);
    return run(argument, token);
  });

  return { executeCommandProvider: { commands: [...server.commands.keys()] } };
};
