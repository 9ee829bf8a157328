/** A local is its index in `Procedure.locals`. A global is a number from `Symbols`, at or above `FIRST_GLOBAL`. */
export type VariableId = number;

/** Local 0 of every procedure holds its result, and locals 1 to n are its parameters. */
export const RESULT: VariableId = 0;
export const FIRST_PARAMETER: VariableId = 1;
export const FIRST_GLOBAL: VariableId = 1 << 24;

export const isGlobal = (variable: VariableId): boolean => variable >= FIRST_GLOBAL;

/** The locals below this number cover nearly all procedures. */
const COMMON_LOCALS = 2048;

/** Makes a small immutable object once for each number of a local, and not for each of the many edges that keep it. */
export function sharedByVariable<Made extends object>(make: (variable: VariableId) => Made): (variable: VariableId) => Made {
  const made = new Array<Made | undefined>(COMMON_LOCALS).fill(undefined);
  return (variable) => (variable < COMMON_LOCALS ? (made[variable] ??= make(variable)) : make(variable));
}

/** Numbers the globals. A symbol keeps its number across edits, so that cached graphs stay valid. */
export class Symbols {
  private readonly ids = new Map<string, VariableId>();

  idOf(symbol: string): VariableId {
    let id = this.ids.get(symbol);
    if (id === undefined) this.ids.set(symbol, (id = FIRST_GLOBAL + this.ids.size));
    return id;
  }
}
