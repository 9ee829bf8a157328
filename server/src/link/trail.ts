// Works out a definition's trail, on demand.

import { obtain } from '../base/collections';
import { memoize } from '../base/memo';
import type { MemoryObject, Mention, Reach, Step, Trail } from '../graph/trail';
import { Symbols } from '../graph/variables';
import type * as ir from '../ir/ir';
import { baseOf, operandsOf, operandsOfPlace, successorsOf, valuesOf } from '../ir/values';
import { type ObjectId, pointeeOf } from '../memory/points-to';
import { isAboutAddress } from '../memory/reasons';
import { wipesOf } from '../memory/wipes';
import { GraphVariables } from './graph-variables';
import type { LinkRequest } from './linked';

export const trailOf = memoize((request: LinkRequest): Trail => new TrailBuilder(request).build());

type Action = ir.Instruction | Extract<ir.Terminator, { kind: 'branch' | 'switch' }>;

class TrailBuilder {
  /** Built again, since keeping the linker's would take memory for each definition. Its numbers are of no use here. */
  private readonly variables: GraphVariables;
  private readonly mayBeWipe: ReturnType<typeof wipesOf>;
  private readonly objects = new Map<ObjectId, MemoryObject | undefined>();
  private readonly allocations = new Map<ObjectId, ir.Call>();

  constructor(private readonly request: LinkRequest) {
    const { definition } = request;
    this.variables = new GraphVariables(request, new Symbols());
    this.mayBeWipe = wipesOf(definition, request.memory.pointers);
    for (const each of definition.bodies.flat().flatMap(({ instructions }) => instructions))
      if (each.kind === 'call' && each.result !== undefined) this.allocations.set(pointeeOf(definition, each.result), each);
  }

  build(): Trail {
    const { bodies, occurrences } = this.request.definition;
    const points = new Map<Step, ir.Point>();
    bodies.forEach((blocks, body) =>
      blocks.forEach(({ instructions, terminator }, block) => {
        [...instructions, ...('span' in terminator ? [terminator] : [])].forEach((action, index) => {
          const step = this.stepOf(action);
          if (step) points.set(step, { body, block, index });
        });
      }),
    );
    const mentions = occurrences.map(({ name, span, role, place }): Mention => {
      const [isIndirect, { isWhole }] = [operandsOfPlace(place).length > 0, this.variables.accessTo(place)];
      return { name, span, role, isIndirect, isWhole, ...this.reachOf(place) };
    });
    return {
      steps: [...points.keys()],
      mentions,
      objects: [...this.objects.values()].flatMap((object) => object ?? []),
      points,
      successors: bodies.length > 1 ? undefined : bodies[0].map(({ terminator }) => successorsOf(terminator)),
    };
  }

  private stepOf(action: Action): Step | undefined {
    const { definition } = this.request;
    const reads = valuesOf(action).flatMap((value) => this.loadsIn(value));
    const step = { span: action.span, reads, writes: [], parameters: [] };
    if (action.kind === 'call') return this.stepOfCall(action, reads);
    if (action.kind === 'assign') {
      const { place, value, site } = action;
      const target = this.reachOf(place);
      const name = site === undefined ? undefined : definition.sites[site].name;
      const mayBeWipe = this.mayBeWipe(action, this.variables.accessTo(place).cells);
      if (target.isOpen || target.objects.length > 0 || place.kind !== 'variable')
        return { ...step, kind: value.kind === 'unset' ? 'declaration' : 'store', name, site, mayBeWipe, writes: [target] };
    }
    const writes = action.kind === 'opaque' ? action.writes.map((place) => this.reachOf(place)) : [];
    const isShown = [...reads, ...writes].every(({ objects, isOpen }) => !isOpen && objects.every((each) => each.isTracked));
    return isShown ? undefined : { ...step, kind: 'other', writes };
  }

  private stepOfCall(call: ir.Call, loads: readonly Reach[]): Step {
    const { callee, span } = call;
    const library = callee.kind === 'outside' ? callee.memory : undefined;
    const followed = this.variables.effectsOf(call);
    const effects = call.arguments.map((argument, index) => {
      const fills = index === library?.fills;
      const effect = library ? { reads: !fills, writes: fills || library.mayWrite } : followed?.[index];
      const { reads, writes } = effect && !followed?.[index].escapes ? effect : { reads: true, writes: true };
      // Any number or string would count as open.
      return {
        reads,
        writes,
        target: { objects: this.objectsOf(this.request.memory.pointers.of(argument).targets), isOpen: false },
      };
    });
    return {
      span,
      kind: 'call',
      name: callee.kind === 'pointer' ? undefined : callee.name,
      reads: [...loads, ...effects.filter(({ reads }) => reads).map(({ target }) => target)],
      writes: effects.filter(({ writes }) => writes).map(({ target }) => target),
      parameters: (followed ?? []).map(({ reads, writes, escapes }, index) => {
        const isGiven = !escapes && effects[index].target.objects.length > 0;
        return { reads: reads && isGiven, writes: writes && isGiven };
      }),
    };
  }

  private loadsIn(value: ir.Value): Reach[] {
    const inner = operandsOf(value).flatMap((operand) => this.loadsIn(operand));
    return value.kind === 'load' ? [this.reachOf(value.place), ...inner] : inner;
  }

  private reachOf(place: ir.Place): Reach {
    const { targets, isOpen, isExact } = this.request.memory.pointers.ofPlace(place);
    const base = baseOf(place);
    let outermost = place;
    while ('of' in outermost && outermost.of !== base) outermost = outermost.of;
    // After a cast, members of different names may overlap.
    const isOwnType = (object: ObjectId): boolean => {
      const { variables } = this.request.definition;
      const declared = variables[object % variables.length].entity?.type;
      const type = object >= variables.length && declared?.kind === 'pointer' ? declared.target : declared;
      return type?.kind === 'struct' && base.type.kind === 'struct' && type.record === base.type.record;
    };
    const member = outermost.kind === 'member' && isExact && targets.every(isOwnType) ? outermost.name : undefined;
    return { objects: this.objectsOf(targets), isOpen, member };
  }

  private objectsOf(targets: readonly ObjectId[]): MemoryObject[] {
    return targets.flatMap((object) => obtain(this.objects, object, () => this.describe(object)) ?? []);
  }

  /** Undefined for a temporary. */
  private describe(object: ObjectId): MemoryObject | undefined {
    const { definition, memory, resolutions } = this.request;
    const { pins, kept } = this.variables;
    const isTracked = this.variables.cellsOf(object).length > 0;
    const escapes = [memory.escaped.get(object), kept.get(object)];
    if (object < definition.variables.length) {
      const [{ entity, key }, why] = [definition.variables[object], pins[object]];
      if (!entity || !why) return entity && { kind: 'variable', name: entity.name, isTracked };
      const span = memory.variables[object].pinnedAt ?? escapes.find((escape) => escape?.why === why)?.span;
      const symbol = key !== undefined && isAboutAddress(why) ? resolutions.get(key)?.symbol : undefined;
      return { kind: 'variable', name: entity.name, symbol, isTracked, escape: { why, span } };
    }
    const [escape, call] = [escapes.find(Boolean), this.allocations.get(object)];
    if (call && call.callee.kind !== 'pointer')
      return { kind: 'block', name: call.callee.name, origin: call.span, isTracked, escape };
    const parameter = object - definition.variables.length;
    return { kind: 'pointee', name: definition.variables[parameter].entity?.name ?? '', parameter, isTracked, escape };
  }
}
