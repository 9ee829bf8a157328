// Names for what values and pointers pass through. They are plain text without spaces, so that summaries can be stored.
//
//   count      a variable        {node}        a struct or a union     push(0)   a parameter
//   push#head  a local           {node}.next   a member                push()    a result

/** The target of the values that reach an output or a branch. */
export const NEEDED = '!';
/** Stands in the place of a record for memory that is used as bytes, or as any other type. */
export const BYTES = '{}';
/** Holds each untyped pointer that lies in an array or behind another pointer. */
export const MEMORY = '*';
/** Holds each pointer that text which is not parsed can get at. */
export const UNPARSED = '?';
/** The same, where that text shows no sign of using its bytes. It is like a parameter of a function that is not seen. */
export const OUT_OF_SIGHT = '??(0)';

/** A record without a tag goes by the name that is declared with it. */
export const recordKey = (name: string, isTag: boolean): string => `{${isTag ? '' : '='}${name}}`;
/** Stands in the place of a record for memory that holds pointers to it. */
export const pointersTo = (record: string): string => record.replace('}', '}*');
/** Without a record, it stands for each member of that name. */
export const memberKey = (record: string | undefined, name: string): string => `${record ?? ''}.${name}`;
export const parameterKey = (callee: string, index: number | '...'): string => `${callee}(${index})`;
export const resultKey = (callee: string): string => `${callee}()`;
export const localKey = (owner: string, name: string): string => `${owner}#${name}`;
/** A variable, a typedef or a member, as code sees it that counts on its includer for the declaration. */
export const undeclaredKey = (name: string): string => `${name}~`;
/** The callee of every call through a pointer of one type. */
export const indirectCallee = (signature: string): string => `*${signature}`;

/** A key that is private to a file gets that file's number, so that it differs from its namesakes. */
export const qualified = (key: string, file: number): string => `${key}@${file}`;
export const unqualified = (key: string): string => key.replace(/@\d+$/, '');
export const isQualified = (key: string): boolean => key.includes('@');

/** The variable, the function or the record that a key belongs to. */
export function ownerOf(key: string): string {
  const end = key.search(/[.(#@]|(?<=})\*/);
  return end < 0 ? key : key.slice(0, end);
}

/** The qualified key of the function of a parameter or a result. */
export const functionOf = (key: string): string => key.replace(/\(.*\)/, '');

/** The qualified key of a member's record. */
export const recordOf = (member: string): string => member.replace(/\.[^@]*/, '');

/** The word by which source text names it. */
export const nameOf = (key: string): string => /\.([\w$]+)/.exec(key)?.[1] ?? ownerOf(key).replace(/[{}=]/g, '');

export const isRecord = (key: string): boolean => key[0] === '{' && !key.includes('.');
export const isMember = (key: string): boolean => (key[0] === '{' || key[0] === '.') && key.includes('.');
export const isVariable = (key: string): boolean => !/[{.(#*]/.test(key);
export const isLocal = (key: string): boolean => key.includes('#');
export const isUndeclared = (key: string): boolean => key.includes('~');
export const isResult = (key: string): boolean => key.includes('()');
export const isOfFunction = (key: string): boolean => key.includes('(');
export const isIndirect = (key: string): boolean => key[0] === '*';

/** A local or a parameter. It holds a pointer for one call, and does not keep it among others as a container does. */
export const isTransient = (key: string): boolean => !isIndirect(key) && /#|\(\d/.test(key);
