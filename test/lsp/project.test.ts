import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { Client } from './client';

const FILES = {
  '.faint.json': '{ "wholeProgram": true }',
  'job.h': 'struct job {\n  int id;\n  int tries;\n};\nvoid retry(struct job *job);\nint report(struct job *job);\n',
  'main.c': `#include "job.h"
int main(int argc, char **argv) {
  static struct job job;
  job.id = argc;
  job.tries = argc + 1;
  retry(&job);
  return report(&job) + !argv;
}
`,
  'retry.c': '#include "job.h"\nvoid retry(struct job *job) {\n  job->id++;\n  job->tries = 2;\n}\n',
  'report.c': '#include "job.h"\nint report(struct job *job) {\n  return job->id;\n}\n',
};
const READER = '#include "job.h"\nint puts(const char *);\nvoid show(struct job *job) { if (job->tries) puts(""); }\n';

describe('the project in the server', () => {
  let client: Client;

  async function start(files = {}, options = {}) {
    client = new Client({ ...FILES, ...files });
    await client.start(options);
  }

  async function linked(name: string, languageId?: string) {
    const document = client.openSaved(name, languageId);
    await client.projectDiagnostics();
    return document;
  }

  async function settledRules(document) {
    await client.projectDiagnostics();
    return document.rules();
  }

  const placesOf = ({ relatedInformation }) =>
    relatedInformation.map(({ location }) => `${path.basename(location.uri)}:${location.range.start.line + 1}`);

  async function removeEverywhere(document, text: string) {
    const action = (await document.actionsAt(text)).find(({ title }) => title.includes('all its stores'));
    return () => document.perform(action);
  }

  async function messageAfter(act: () => Promise<unknown>) {
    const [{ message }] = await Promise.all([client.next('window/showMessage'), act()]);
    return message;
  }

  afterEach(() => client.stop());

  it('asks for a refresh once the index is complete', async () => {
    await start();
    const refresh = client.next('workspace/diagnostic/refresh');
    const main = client.openSaved('main.c');
    await refresh;
    assert.deepEqual(await main.rules(), ['dead-assignment']);
  });

  it('drops a finding at once when an unsaved edit reads the member, and finds it again when that is undone', async () => {
    await start();
    const [main, report] = [await linked('main.c'), await linked('report.c')];
    report.replace('job->id', 'job->tries + job->id');
    assert.deepEqual(await main.rules(), []);
    assert.deepEqual(await settledRules(main), []);
    report.replace('job->tries + ', '');
    assert.deepEqual(await settledRules(main), ['dead-assignment']);
  });

  it('keeps the findings through an edit that leaves the facts equal, and moves their related places', async () => {
    await start();
    const [header, main] = [await linked('job.h'), await linked('main.c')];
    main.replace('  job.id', '\n\n  job.id');
    assert.deepEqual(await main.rules(), ['dead-assignment']);
    assert.deepEqual(placesOf((await header.diagnostics())[0]), ['main.c:7', 'retry.c:4']);
  });

  it('follows files that are created, changed and deleted, and folders too', async () => {
    await start();
    const main = await linked('main.c');
    client.changeOnDisk('show.c', READER);
    assert.deepEqual(await main.rules(), []);
    assert.deepEqual(await settledRules(main), []);
    client.changeOnDisk('show.c', 'int other;\n');
    assert.deepEqual(await settledRules(main), ['dead-assignment']);

    fs.mkdirSync(path.join(client.root, 'ui'));
    fs.writeFileSync(path.join(client.root, 'ui/view.cpp'), 'int view(job *j) { return j->tries; }\n');
    client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: client.uriOf('ui'), type: 1 }] });
    assert.deepEqual(await settledRules(main), []);
    client.changeOnDisk('ui');
    assert.deepEqual(await settledRules(main), ['dead-assignment']);
  });

  it('follows a change of branch, of which a watcher reports only a part', async () => {
    await start();
    const main = await linked('main.c');
    fs.writeFileSync(path.join(client.root, 'report.c'), FILES['report.c'].replace('->id', '->tries'));
    client.changeOnDisk('retry.c', `\n${FILES['retry.c']}`);
    assert.deepEqual(await main.rules(), []);
    await client.projectDiagnostics();
    assert.deepEqual(await main.rules(), ['faint-assignment']);
    assert.match((await main.diagnostics())[0].message, /job.id/);
  });

  it('is not disturbed by what a build writes, or by a save', async () => {
    await start();
    const main = await linked('main.c');
    client.changeOnDisk('main.o', '');
    client.changeOnDisk('main.c', main.text);
    assert.deepEqual(await main.rules(), ['dead-assignment']);
  });

  it('counts an unsaved edit in C++', async () => {
    await start({ 'view.cpp': 'int view(job *j) { return 0; }\n' });
    const main = await linked('main.c');
    client.openSaved('view.cpp').replace('0', 'j->tries');
    assert.deepEqual(await main.rules(), []);
    assert.deepEqual(await settledRules(main), []);
  });

  it('follows the settings, and fades only what is proved', async () => {
    await start({ '.faint.json': '{}' });
    const header = await linked('job.h', 'cpp');
    async function looksWith(settings) {
      client.settings = settings;
      client.notify('workspace/didChangeConfiguration', { settings: null });
      await client.projectDiagnostics();
      return (await header.diagnostics()).map(({ code, severity, tags }) => [code, severity, tags]);
    }
    assert.deepEqual(await looksWith({}), [['unread-member', 3, undefined]]);
    assert.deepEqual(await looksWith({ wholeProgram: true }), [['unread-member', 2, [1]]]);
    assert.deepEqual(await looksWith({ wholeProgram: true, publicHeaders: ['job.h'] }), [['unread-member', 3, undefined]]);
    assert.deepEqual(await looksWith({ rules: { 'unread-member': 'off' } }), []);
  });

  it('does without the link while the compilation database is broken', async () => {
    await start({ 'compile_commands.json': '[' });
    const main = await linked('main.c');
    assert.deepEqual(await main.rules(), []);
    client.changeOnDisk('compile_commands.json', '[]');
    assert.deepEqual(await settledRules(main), ['dead-assignment']);
  });

  it('says so where the project is too large to index', async () => {
    client = new Client({ ...FILES, 'large.c': ' '.repeat(15 * 2 ** 20) }, undefined, ['--max-old-space-size=200']);
    await client.start();
    const check = () => client.request('workspace/executeCommand', { command: 'faint.server.checkProject' });
    assert.match(await messageAfter(check), /C files are larger than the limit of \d+ MB/);
  });

  it('says in the hover where a member is written and read', async () => {
    await start();
    const header = await linked('job.h', 'cpp');
    const hoverOn = async (document, text) =>
      (await document.request('hover', { position: document.rangeOf(text).start })).contents.value;
    const withoutLinks = (markdown) => markdown.replace(/\[([^\]]*)\]\(<[^>]*>\)/g, '$1');
    assert.match(
      withoutLinks(await hoverOn(header, 'tries')),
      /write `tries` at main.c:5, retry.c:4, and read it by name nowhere/,
    );
    const retry = await linked('retry.c');
    assert.ok((await hoverOn(retry, 'id++')).includes(`[report.c:3](<${client.uriOf('report.c')}#L3,15>)`));
    assert.doesNotMatch(await hoverOn(retry, 'job->id'), /project/);
  });

  for (const [name, languageId] of [
    ['job.h', 'cpp'],
    ['job.h', 'c'],
    ['retry.c', 'c'],
  ]) {
    it(`removes a member everywhere in one edit, from ${name} as ${languageId}`, async () => {
      await start();
      const apply = await removeEverywhere(await linked(name, languageId), 'tries');
      const [{ edit }] = await Promise.all([client.next('workspace/applyEdit'), apply()]);
      const versions = edit.documentChanges.map(({ textDocument }) => [path.basename(textDocument.uri), textDocument.version]);
      assert.deepEqual(Object.fromEntries(versions), { 'job.h': null, 'main.c': null, 'retry.c': null, [name]: 1 });
      for (const [file] of versions) assert.equal(client.textOf(file), FILES[file].replace(/.*tries.*\n/, ''));
    });
  }

  it('removes a member from a file that is in no project', async () => {
    await start();
    const text =
      'struct s {\n  int a;\n  int b;\n};\nint f(int n) {\n  static struct s *p;\n  p->b = n;\n  return p->a + n;\n}\n';
    const document = client.open('untitled:1', text, 'c');
    await (
      await removeEverywhere(document, 'b;')
    )();
    assert.equal(document.text, text.replace(/.*\bb\b.*\n/g, ''));
  });

  for (const [what, change] of Object.entries({
    'an unsaved edit': () => client.openSaved('report.c').replace('job->id', 'job->tries'),
    'a change on disk that nobody reports': () => fs.writeFileSync(path.join(client.root, 'show.c'), READER),
  })) {
    for (const title of ['Remove 1 assignment', 'all its stores']) {
      it(`does not apply "${title}" after ${what}`, async () => {
        await start();
        const main = await linked('main.c');
        const action = (await main.actionsAt('tries')).find((each) => each.title.includes(title));
        change();
        assert.match(await messageAfter(() => main.perform(action)), /changed nothing, since the code has changed/);
        assert.equal(main.text, FILES['main.c']);
      });
    }
  }

  for (const [files, reason] of [
    [{ '.faint.json': '{ "wholeProgram": true, "exclude": ["retry.c"] }' }, /retry.c is not among the files that are checked/],
    [{ 'retry.c': Buffer.from(`/* \xe9 */\n${FILES['retry.c']}`, 'latin1') }, /retry.c is not in UTF-8/],
  ] as const) {
    it(`changes no file where ${reason.source}`, async () => {
      await start(files);
      const main = await linked('main.c');
      assert.match(await messageAfter(await removeEverywhere(main, 'tries')), reason);
      assert.equal(main.text, FILES['main.c']);
    });
  }

  it('changes no file where one is read-only', async function () {
    await start();
    if (process.getuid?.() === 0) this.skip();
    fs.chmodSync(path.join(client.root, 'retry.c'), 0o444);
    const main = await linked('main.c');
    assert.match(await messageAfter(await removeEverywhere(main, 'tries')), /retry.c is read-only/);
    assert.equal(main.text, FILES['main.c']);
  });

  it('removes the stores that only the project shows to be useless along with the rest', async () => {
    await start();
    const main = await linked('main.c');
    await client.request('workspace/executeCommand', { command: 'faint.server.removeAll', arguments: [main.uri] });
    assert.equal(main.text, FILES['main.c'].replace(/.*tries.*\n/, ''));
  });

  it('gives workspace diagnostics, and says which are unchanged or gone', async () => {
    await start();
    const pull = async (earlier = []) => {
      const previousResultIds = earlier.map(({ uri, resultId }) => ({ uri, value: resultId }));
      return (await client.request('workspace/diagnostic', { previousResultIds })).items;
    };
    const summaryOf = (items) =>
      items.map(({ uri, items }) => `${path.basename(uri)} ${items?.map(({ code }) => code) ?? 'unchanged'}`);
    const first = await pull();
    assert.deepEqual(summaryOf(first), ['job.h unread-member', 'main.c dead-assignment', 'retry.c dead-assignment']);
    assert.deepEqual(summaryOf(await pull(first)), ['job.h unchanged', 'main.c unchanged', 'retry.c unchanged']);
    client.changeOnDisk('show.c', READER);
    assert.deepEqual(summaryOf(await pull(first)), ['job.h ', 'main.c ', 'retry.c ']);
  });

  it('pushes the findings of a check to a client that does not pull, and keeps them up to date', async () => {
    await start({}, { pull: false });
    const pushed = (count: number) =>
      client.next(
        'textDocument/publishDiagnostics',
        ({ uri, diagnostics }) => uri.endsWith('job.h') && diagnostics.length === count,
      );
    const [{ diagnostics }] = await Promise.all([
      pushed(1),
      client.request('workspace/executeCommand', { command: 'faint.server.checkProject' }),
    ]);
    assert.deepEqual(placesOf(diagnostics[0]), ['main.c:5', 'retry.c:4']);
    await Promise.all([pushed(0), client.changeOnDisk('show.c', READER)]);
    await Promise.all([pushed(1), client.changeOnDisk('show.c')]);
  });

  it('looks by itself at the part of the repository that lies outside the workspace', async () => {
    const inner = Object.entries(FILES).map(([name, text]) => [`app/${name}`, text]);
    client = new Client({ '.git/HEAD': '', ...Object.fromEntries(inner) });
    await client.start({ folder: 'app' });
    const main = await linked('app/main.c');
    assert.deepEqual(await main.rules(), ['dead-assignment']);
    fs.writeFileSync(path.join(client.root, 'show.c'), READER);
    while ((await main.rules()).length > 0) await client.next('workspace/diagnostic/refresh');
  });

  it('finds a new file by itself where the client watches none', async () => {
    await start({}, { watches: false });
    const main = await linked('main.c');
    client.notify('textDocument/didSave', { textDocument: { uri: main.uri } });
    assert.deepEqual(await main.rules(), ['dead-assignment']);
    fs.writeFileSync(path.join(client.root, 'show.c'), READER);
    while ((await main.rules()).length > 0) await client.next('workspace/diagnostic/refresh');
  });
});
