import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import fc from 'fast-check';

import { DiskHost } from '../../server/src/host/disk-host';
import { FileIndex } from '../../server/src/host/file-index';
import { replacementOf, replaceFiles } from '../../server/src/host/file-writes';
import { readTextFile } from '../../server/src/host/text-file';
import { folderWith } from './support';

const fileWith = (contents) => path.join(folderWith({ 'a.c': contents }), 'a.c');

describe('a text file', () => {
  const ENCODINGS = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a byte order mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16, little-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16, big-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
  };
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`is read and written as ${name}`, () => {
      const file = readTextFile(fileWith(encode('café\r\nx = 1;')));
      assert.equal(file.text, 'café\r\nx = 1;');
      replaceFiles([replacementOf(file, 'café\r\n')]);
      assert.deepEqual(fs.readFileSync(file.path), encode('café\r\n'));
    });
  }

  it('keeps any bytes', () => {
    const file = fileWith('');
    fc.assert(
      fc.property(fc.uint8Array({ min: 1 }), (bytes) => {
        fs.writeFileSync(file, bytes);
        const original = readTextFile(file);
        replaceFiles([replacementOf(original, original.text)]);
        assert.deepEqual(fs.readFileSync(file), Buffer.from(bytes));
      }),
      { seed: 1 },
    );
  });

  it('is written through a link, and keeps its mode', () => {
    const target = fileWith('old');
    const link = `${target}.link`;
    fs.chmodSync(target, 0o750);
    fs.symlinkSync(target, link);
    replaceFiles([replacementOf(readTextFile(link), 'new')]);
    assert.deepEqual([fs.readFileSync(target, 'utf8'), fs.statSync(target).mode & 0o777], ['new', 0o750]);
    assert.deepEqual(fs.readdirSync(path.dirname(target)), ['a.c', 'a.c.link']);
    assert.ok(fs.lstatSync(link).isSymbolicLink());
  });

  it('is left alone if it changed after it was read, or cannot hold the text', () => {
    const file = readTextFile(fileWith(Buffer.of(0xe9)));
    assert.throws(() => replaceFiles([replacementOf(file, '😀')]), /encoding/);
    fs.writeFileSync(file.path, 'theirs');
    assert.throws(() => replaceFiles([replacementOf(file, 'ours')]), /changed/);
    assert.equal(fs.readFileSync(file.path, 'utf8'), 'theirs');
  });

  it('keeps the same fix that another run has made first', () => {
    const file = readTextFile(fileWith('old'));
    replaceFiles([replacementOf(file, 'new')]);
    assert.throws(() => replaceFiles([replacementOf(file, 'new')]), /changed/);
    assert.equal(fs.readFileSync(file.path, 'utf8'), 'new');
    assert.deepEqual(fs.readdirSync(path.dirname(file.path)), ['a.c']);
  });
});

describe('the disk', () => {
  it('reads only regular files', () => {
    const folder = folderWith({ 'a.h': 'text' });
    const host = new DiskHost([]);
    const texts = ['a.h', '.', 'gone.h', 'a.h/b.h'].map((name) => host.read(path.join(folder, name)));
    assert.deepEqual(texts, ['text', undefined, undefined, undefined]);
  });

  it('keeps a text until it is told to look again', () => {
    const file = fileWith('old');
    const host = new DiskHost([]);
    host.read(file);
    fs.writeFileSync(file, 'newer');
    assert.equal(host.read(file), 'old');
    assert.deepEqual(host.forgetChanged(), [file]);
    assert.equal(host.read(file), 'newer');
  });

  it('finds files by whole path segments, as they come and go', () => {
    const folder = folderWith({ 'sys/a.h': '', 'mysys/a.h': '', 'node_modules/sys/a.h': '' });
    const host = new DiskHost([folder]);
    assert.deepEqual(host.find('sys/a.h'), [path.join(folder, 'sys/a.h')]);
    fs.renameSync(path.join(folder, 'sys'), path.join(folder, 'moved'));
    host.discover(path.join(folder, 'moved'));
    assert.deepEqual(host.find('a.h'), [path.join(folder, 'moved/a.h'), path.join(folder, 'mysys/a.h')]);
  });

  it('finds nothing in a tree past the limit, where a match may not be the only one', () => {
    assert.deepEqual(new FileIndex([folderWith({ 'a.h': '', 'b.h': '', 'deep/a.h': '' })], 1).find('a.h'), []);
  });
});
