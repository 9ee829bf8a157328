import type { Method } from '../../analyses';
import type { Work } from '../../base/work';
import type { PlacedProcedure, TranslatedFile } from '../../languages/language';
import type { Snapshot } from '../../workspace/session';
import { ANALYSES, ANALYSIS_NAMES, type AnalysisName } from '../named-analyses';
import { fileOf, type Location } from '../locations';
import { constraintsOf } from './constraints';
import { captionOf, dotOf, pointId, pointName, type Room } from './dot';
import type { Drawing, FileSpan, PointLink, SourceLink } from './drawing';
import { namedProcedures, type Picture, pictureOf } from './picture';

export const DEFAULT_ANALYSIS: AnalysisName = 'truly-live';

/** A larger picture is slow to lay out, and too large to read. */
export const MOST_POINTS = 400;

/** Draws the procedure at an offset. A string says why there is no drawing. */
export function* drawAt(
  snapshot: Snapshot,
  path: string,
  offset: number,
  analysis: AnalysisName,
  method?: Method,
): Work<Drawing | string> {
  const file = fileOf(snapshot.translation, path);
  const placed = procedureToDraw(file, offset);
  if (typeof placed === 'string') return placed;
  return drawingOf(yield* pictureOf(snapshot, file, placed, analysis, yield* ANALYSES[analysis](snapshot, method)));
}

/** Between procedures, it is the one before. */
export function procedureToDraw(file: TranslatedFile, offset: number): PlacedProcedure | string {
  const skipped = file.skipped.find(({ span }) => span.start <= offset && offset < span.end);
  if (skipped) return `${skipped.name} is not analysed: ${skipped.reason}.`;
  const procedures = namedProcedures(file);
  const placed = procedures.findLast((each) => each.offset + each.procedure.span.start <= offset) ?? procedures.at(0);
  return placed ?? 'This file has no procedure that Faint analyses.';
}

export function drawingOf(picture: Picture, room?: Room): Drawing {
  const refusal = refusalToLayOut(picture);
  return {
    name: picture.name,
    place: picture.place,
    analysis: picture.analysis,
    analyses: ANALYSIS_NAMES,
    graph: refusal ? { refusal } : { dot: dotOf(picture, room) },
    links: linksOf(picture),
    points: pointsOf(picture),
    sheet: constraintsOf(picture),
  };
}

export function refusalToLayOut({ name, bodies }: Picture): string | undefined {
  const count = bodies.reduce((sum, { points }) => sum + points.length, 0);
  if (count <= MOST_POINTS) return undefined;
  return `${name} has ${count} points, and Faint lays out at most ${MOST_POINTS}. "faint graph --format dot" writes a graph of any size.`;
}

const fileSpanOf = ({ path, span }: Location): FileSpan => ({ path, ...span });

function linksOf({ bodies }: Picture): SourceLink[] {
  const steps = bodies.flatMap((body) => body.steps).sort((a, b) => a.from - b.from);
  return steps.flatMap((step) => {
    const { id, edge, from, to, status, location, callee } = step;
    if (!location) return [];
    const description = `${from} to ${to}: ${captionOf(step) || edge.kind}${status === 'needed' ? '' : `, ${status}`}`;
    return { step: id, from, description, source: fileSpanOf(location), callee: callee?.location && fileSpanOf(callee.location) };
  });
}

function pointsOf(picture: Picture): PointLink[] {
  const points = picture.bodies.flatMap((body) => body.points).sort((a, b) => a.number - b.number);
  return points.map(({ number, facts, location }) => ({
    id: pointId(number),
    number,
    name: pointName(picture, number),
    isReachable: facts !== undefined,
    source: location && fileSpanOf(location),
  }));
}
