import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { ANALYSIS_NAMES, type AnalysisName } from '../named-analyses';
import { fileOf, type Location } from '../locations';
import { shifted } from '../text';
import { constraintsOf } from './constraints';
import { dotOf } from './dot';
import type { Drawing, SourceLink, FileSpan } from './drawing';
import { namedProcedures, type Picture, pictureOf } from './picture';

export const DEFAULT_ANALYSIS: AnalysisName = 'truly-live';

/** A larger picture is slow to lay out, and too large to read. */
export const MOST_POINTS = 400;

/** Draws the procedure at an offset. Between procedures, it draws the one before. A string says why there is no drawing. */
export function* drawAt(snapshot: Snapshot, path: string, offset: number, analysis: AnalysisName): Work<Drawing | string> {
  const file = fileOf(snapshot.translation, path);
  const skipped = file.skipped.find(({ span }) => span.start <= offset && offset < span.end);
  if (skipped) return `${skipped.name} is not analysed: ${skipped.reason}.`;
  const procedures = namedProcedures(file);
  const placed = procedures.findLast((each) => each.offset + each.procedure.span.start <= offset) ?? procedures.at(0);
  if (!placed) return 'This file has no procedure that Faint analyses.';
  const picture = yield* pictureOf(snapshot, file, placed, analysis);
  const refusal = refusalToLayOut(picture);
  return {
    name: picture.name,
    place: { path, ...shifted(placed.procedure.span, placed.offset) },
    analysis,
    analyses: ANALYSIS_NAMES,
    graph: refusal ? { refusal } : { dot: dotOf(picture) },
    links: linksOf(picture),
    sheet: constraintsOf(picture),
  };
}

export function refusalToLayOut({ name, bodies }: Picture): string | undefined {
  const count = bodies.reduce((sum, { points }) => sum + points.length, 0);
  if (count <= MOST_POINTS) return undefined;
  return `${name} has ${count} points, and Faint lays out at most ${MOST_POINTS}. "faint graph --format dot" writes a graph of any size.`;
}

function linksOf({ bodies }: Picture): SourceLink[] {
  const fileSpanOf = ({ path, span }: Location): FileSpan => ({ path, ...span });
  const steps = bodies.flatMap((body) => body.steps).sort((a, b) => a.from - b.from);
  return steps.flatMap(({ id, edge, from, to, label, status, location, callee }) => {
    if (!location) return [];
    const description = `${from} to ${to}: ${label || edge.kind}${status === 'needed' ? '' : `, ${status}`}`;
    return { step: id, description, source: fileSpanOf(location), callee: callee?.location && fileSpanOf(callee.location) };
  });
}
