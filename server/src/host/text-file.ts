// Source files as people save them. Decoding loses nothing, so writing a text back changes no byte outside its edits.

import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { getHeapStatistics } from 'node:v8';

import type { Reading } from '../languages/language';
import { codecs } from '../workspace/codecs';
import { onDisk } from './earlier-files';
import { refuseIfTooLongForHeap } from './heap-limit';

export const MAX_FILE_MEGABYTES = 16;

/** A data file's text and the values in it take several times its size. No string holds much more than 500 MB. */
const maxDataMegabytes = (): number => Math.min(500, Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20 / 8));

export interface TextFile {
  readonly path: string;
  /** Without its byte order mark. */
  readonly text: string;
  readonly encoding: Encoding;
}

interface Encoding {
  readonly name: string;
  readonly byteOrderMark: Buffer;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** Throws, with the cause, where the path is not a readable text file. */
export function readTextFile(file: string, { encoding: named, isData }: Reading = {}): TextFile {
  const status = fs.statSync(onDisk(file));
  if (!status.isFile()) throw new Error('it is not a regular file');
  const limit = isData ? maxDataMegabytes() : MAX_FILE_MEGABYTES;
  if (status.size > limit * 2 ** 20) throw new Error(`it is larger than the limit of ${limit} MB`);
  const bytes = fs.readFileSync(onDisk(file));
  const encoding = encodingOf(bytes, named);
  const text = encoding.decode(bytes.subarray(encoding.byteOrderMark.length));
  if (text.includes('\0')) throw new Error('it is a binary file');
  if (!isData) refuseIfTooLongForHeap([text]);
  return { path: file, text, encoding };
}

/** The bytes of the file, were this its text. */
export function encodeLike({ encoding }: TextFile, text: string): Buffer {
  const bytes = encoding.encode(text);
  if (encoding.decode(bytes) !== text) throw new Error('its encoding cannot hold the new text');
  return Buffer.concat([encoding.byteOrderMark, bytes]);
}

function encodingOf(bytes: Buffer, named: string | undefined): Encoding {
  const startsWith = (mark: Buffer): boolean => bytes.subarray(0, mark.length).equals(mark);
  const wide = [UTF16_LITTLE_ENDIAN, UTF16_BIG_ENDIAN].find((encoding) => startsWith(encoding.byteOrderMark));
  if (wide && bytes.length % 2 === 0) return wide;
  if (named && !startsWith(UTF8_MARK)) return fromLibrary(named, bytes);
  // Latin-1 gives each byte a character of its own, so it stands in for any other encoding.
  return builtIn(isUtf8(bytes) ? 'utf8' : 'latin1', startsWith(UTF8_MARK) ? UTF8_MARK : Buffer.alloc(0));
}

function builtIn(name: BufferEncoding, byteOrderMark: Buffer): Encoding {
  return { name, byteOrderMark, decode: (bytes) => bytes.toString(name), encode: (text) => Buffer.from(text, name) };
}

function fromLibrary(name: string, original: Buffer): Encoding {
  const decode = (bytes: Buffer): string => codecs().decode(bytes, name, { stripBOM: false });
  const encode = (text: string): Buffer => codecs().encode(text, name, { addBOM: false });
  const text = decode(original);
  const byteOrderMark = Buffer.alloc(0);
  if (encode(text).equals(original)) return { name, byteOrderMark, decode, encode };
  const invalid = text.indexOf('\ufffd');
  if (invalid >= 0) {
    const line = text.slice(0, invalid).split(/\r\n?|\n/).length;
    throw new Error(`its line ${line} is not valid ${name}, which the setting "encoding" names`);
  }
  // Some encodings have two spellings of one character.
  const refuse = (): never => {
    throw new Error(`writing it as ${name} would change bytes outside the fix`);
  };
  return { name, byteOrderMark, decode, encode: refuse };
}

const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);
const UTF16_LITTLE_ENDIAN = builtIn('utf16le', Buffer.of(0xff, 0xfe));
const UTF16_BIG_ENDIAN: Encoding = {
  name: 'utf16be',
  byteOrderMark: Buffer.of(0xfe, 0xff),
  decode: (bytes) => Buffer.from(bytes).swap16().toString('utf16le'),
  encode: (text) => Buffer.from(text, 'utf16le').swap16(),
};
