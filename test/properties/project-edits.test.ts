// Any series of edits across files gives the findings of a fresh run, and no finding on the way is one that a fresh run lacks.

import assert from 'node:assert/strict';
import path from 'node:path';

import { faint, folderWith } from '../cli/support';
import { Client, type OpenDocument } from '../lsp/client';
import { Random } from '../support/random';

const FIRST = Number(process.env.PROJECT_EDITS_FIRST ?? 0);
const COUNT = Number(process.env.PROJECT_EDITS_COUNT ?? 2);
const ROUNDS = 10;
const SOURCES = ['a.c', 'b.c', 'c.c', 'd.c'];
const SEVERITIES = ['error', 'warning', 'information', 'hint'];
const PLACES = ['s->x', 's->y', 's->z', 'one', 'two', 'three'];

class Texts {
  constructor(readonly random: Random) {}

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }

  statement(): string {
    const [target, source] = [this.pick(PLACES), this.pick(PLACES)];
    const forms = [
      `${target} = n + 1;`,
      `${target} = n + 2;`,
      `${target} = ${source} + 1;`,
      `show(${source});`,
      `pass(${source});`,
      'show(n);',
      '',
      '/* a */',
    ];
    return `  ${this.pick(forms)}`;
  }

  text(name: string): string {
    if (name === '.faint.json') return JSON.stringify({ wholeProgram: this.random.below(4) > 0 });
    if (name === 'view.cpp') return `int view(state *s) { return ${this.pick(['0', '0', ...PLACES])}; }\n`;
    if (name === 'all.h') {
      const show = this.pick(['void show(int);', 'void show(int);', '#define show(x) ((void)0)']);
      return `${'\n'.repeat(this.random.below(3))}struct state { int x; int y; int z; };\nextern int one, two, three;\nvoid pass(int);\n${show}\n`;
    }
    const own = name === 'a.c' ? `int one, two, three;\nvoid pass(int n) { ${this.pick(['two = n;', 'show(n);'])} }\n` : '';
    const body = Array.from({ length: 3 }, () => this.statement()).join('\n');
    return `#include "all.h"\n${own}void run_${name[0]}(struct state *s, int n) {\n${body}\n}\n`;
  }

  /** Most edits are small, so that some leave the facts equal. */
  edited(name: string, text: string): string {
    if (!SOURCES.includes(name) || this.random.below(5) === 0) return this.text(name);
    const lines = text.split('\n');
    lines.splice(lines.length - 3 - this.random.below(2), this.random.below(3) === 0 ? 1 : 0, this.statement());
    return lines.join('\n');
  }
}

function freshFindings(texts: Record<string, string>): string[] {
  const { files } = JSON.parse(faint(folderWith(texts), 'check', '.', '--no-cache', '--format', 'json').stdout);
  return files.flatMap(({ path: name, findings }) =>
    findings.map(({ line, column, rule, severity, related = [] }) => {
      const stores = related.map((store) => `${store.path}:${store.line}:${store.column}`);
      return `${name}:${line}:${column} ${rule} ${severity} ${stores.sort()}`;
    }),
  );
}

function describeDiagnostic(name: string, { range, code, severity, relatedInformation = [] }): string {
  const at = ({ start }) => `${start.line + 1}:${start.character + 1}`;
  const stores = code.startsWith('unread-') ? relatedInformation : [];
  const places = stores.map(({ location }) => `${path.basename(location.uri)}:${at(location.range)}`);
  return `${name}:${at(range)} ${code} ${SEVERITIES[severity - 1]} ${places.sort()}`;
}

describe('edits across the files of a project', () => {
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    it(`give the findings of a fresh run, with seed ${seed}`, async () => {
      const generator = new Texts(new Random(`project edits ${seed}`));
      const names = [...SOURCES, 'all.h', 'view.cpp', '.faint.json'];
      const saved = Object.fromEntries(names.map((name) => [name, generator.text(name)]));
      const client = new Client(saved);
      const open = new Map<string, OpenDocument>();
      const log: string[] = [];

      function step() {
        const name = generator.pick([...names, ...SOURCES]);
        const document = open.get(name);
        const choices = document
          ? ['edit', 'edit', 'edit', 'save', 'close']
          : name === '.faint.json' || !saved[name]
            ? ['write']
            : ['open', 'open', 'open', 'write', 'delete'];
        const action = generator.pick(choices);
        log.push(`${action} ${name}`);
        if (action === 'open') open.set(name, client.openSaved(name));
        else if (action === 'edit') document.replace(document.text, generator.edited(name, document.text));
        else if (action === 'close') {
          open.delete(name);
          document.close();
        } else if (action === 'delete') {
          delete saved[name];
          client.changeOnDisk(name);
        } else client.changeOnDisk(name, (saved[name] = document?.text ?? generator.text(name)));
      }

      async function findingsOfOpenFiles(order: string[]) {
        const found = [];
        for (const name of order)
          for (const each of await open.get(name).diagnostics()) found.push(describeDiagnostic(name, each));
        return found;
      }

      await client.start();
      try {
        for (const name of ['a.c', 'b.c']) open.set(name, client.openSaved(name));
        let projectFindings = 0;
        for (let round = 0; round < ROUNDS; round++) {
          for (let steps = 1 + generator.random.below(2); steps > 0; steps--) step();
          // An editor asks first about the file that was edited.
          const last = log.at(-1).split(' ')[1];
          const order = [...open.keys()].sort((a, b) => Number(b === last) - Number(a === last));
          const early = await findingsOfOpenFiles(order);
          const closed = Object.entries(await client.projectDiagnostics());
          const settled = [
            ...(await findingsOfOpenFiles(order)),
            ...closed.flatMap(([name, all]) => all.map((each) => describeDiagnostic(name, each))),
          ];
          const texts = { ...saved, ...Object.fromEntries([...open].map(([name, { text }]) => [name, text])) };
          const fresh = freshFindings(texts);
          const context = `after ${log.join(', ')}, with ${JSON.stringify(texts)}`;
          assert.deepEqual({ context, findings: settled.sort() }, { context, findings: fresh.sort() });
          // Without the link, a store may be useless for another reason.
          const isStale = (finding: string) =>
            !fresh.some((each) =>
              finding.includes('unread-') ? each === finding : each.startsWith(`${finding.split(' ')[0]} `),
            );
          assert.deepEqual({ context, stale: early.filter(isStale) }, { context, stale: [] });
          projectFindings += fresh.filter((finding) => finding.includes('unread-')).length;
        }
        if (seed < 2) assert.ok(projectFindings > 0);
      } finally {
        await client.stop();
      }
    });
  }
});
