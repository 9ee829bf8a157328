import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';

import { causeOf, traceOf } from '../host/errors';

/** Shows messages to the user, and logs failures. */
export class Messages {
  private readonly shown = new Set<string>();

  constructor(private readonly connection: Connection) {}

  inform(message: string): void {
    this.show(MessageType.Info, message);
  }

  /** Shows each warning once, since a lasting problem would otherwise be shown at each keystroke. */
  warnOnce(message: string): void {
    this.connection.console.warn(message);
    this.showOnce(MessageType.Warning, message);
  }

  /** Logs a failure, and shows it the first time. `task` completes "Faint could not …". */
  fail(task: string, error: unknown): void {
    this.connection.console.error(`Could not ${task}: ${traceOf(error)}`);
    this.showOnce(MessageType.Error, `Faint could not ${task}: ${causeOf(error)}`);
  }

  private showOnce(type: MessageType, message: string): void {
    if (this.shown.has(message)) return;
    this.shown.add(message);
    this.show(type, message);
  }

  private show(type: MessageType, message: string): void {
    // VS Code makes a link of `[text](target)`, and a message may quote a file's name or text.
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message: message.replaceAll('](', '] (') });
  }
}
