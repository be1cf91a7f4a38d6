import { type Budget, undecodable } from '../budget';
import { become, spendOnItems, uuidText } from '../object-graph';
import type { ListValue, MapValue, ObjectValue, Value } from '../value';
import { standardValue, textOf } from './standard-library';

/** Protocols 0 to 2 use Python 2's names for modules. */
export function globalName(module: string, name: string): Value {
  const builtin = module === 'builtins' || module === '__builtin__';
  const text = builtin ? name : `${module === 'copy_reg' ? 'copyreg' : module}.${name}`;
  return { kind: 'name', text, type: 'class' };
}

/** Records what a pickle asks to have called, filled and set, and does none of it. */
export class Instances {
  /** Where the items of an object that extends a list or a dict go. */
  private readonly lists = new Map<Value, ListValue>();
  private readonly maps = new Map<Value, MapValue>();

  constructor(private readonly budget: Budget) {}

  call(callable: Value, args: Value[], keywords?: Value): Value {
    spendOnItems(this.budget, args.length);
    const name = callable.kind === 'name' ? callable.text : undefined;
    const [target, second, third] = args;
    if (target?.kind === 'name') {
      if (name === 'copyreg._reconstructor' && third)
        return this.instance(target, third.kind === 'null' ? [] : [third]);
      if (name === 'copyreg.__newobj__') return this.instance(target, args.slice(1));
      if (name === 'copyreg.__newobj_ex__' && second?.kind === 'list')
        return this.instance(target, second.items, third);
    }
    const standard = name === undefined || keywords ? undefined : standardValue(name, args, this.budget);
    return standard ?? this.instance(callable, args, keywords);
  }

  /** BUILD: the state is a dict of attributes, a pair of them (the second for slots), or whatever the class chose. */
  build(target: Value, state: Value): void {
    const object = this.asObject(target);
    const isPair = state.kind === 'list' && state.type === 'tuple' && state.items.length === 2;
    const parts = isPair ? state.items.filter((part) => part.kind !== 'null') : [state];
    if (parts.length > 0 && parts.every((part) => this.isAttributes(part))) {
      for (const [key, value] of parts.flatMap((part) => part.entries)) {
        object.fields.push({ name: textOf(key, this.budget) ?? '', value });
      }
    } else object.fields.push({ name: 'state', value: state });

    const bits = object.fields[0]?.value;
    if (object.type === 'uuid.UUID' && bits?.kind === 'number' && /^\d{1,39}$/.test(bits.text)) {
      become(object, { kind: 'name', text: uuidText(BigInt(bits.text)), type: object.type });
    }
  }

  itemsOf(target: Value): Value[] {
    if (target.kind === 'list') return target.items;
    return (this.lists.get(target) ?? this.attach(target, this.lists, { kind: 'list', items: [] })).items;
  }

  entriesOf(target: Value): MapValue['entries'] {
    if (target.kind === 'map') return target.entries;
    return (this.maps.get(target) ?? this.attach(target, this.maps, { kind: 'map', entries: [] })).entries;
  }

  private attach<Contents extends Value>(target: Value, known: Map<Value, Contents>, value: Contents): Contents {
    if (target.kind !== 'object') throw undecodable('It adds items to something that holds none.');
    target.fields.push({ name: 'items', value });
    known.set(target, value);
    return value;
  }

  private instance(callable: Value, args: Value[], keywords?: Value): ObjectValue {
    spendOnItems(this.budget, args.length);
    const object: ObjectValue = { kind: 'object', type: callable.kind === 'name' ? callable.text : 'call', fields: [] };
    if (callable.kind !== 'name') object.fields.push({ name: 'callable', value: callable });
    if (args.length > 0) object.fields.push({ name: 'args', value: { kind: 'list', type: 'tuple', items: [...args] } });
    if (keywords) object.fields.push({ name: 'kwargs', value: keywords });
    return object;
  }

  private isAttributes(value: Value): value is MapValue {
    if (value.kind !== 'map') return false;
    spendOnItems(this.budget, value.entries.length);
    return value.entries.every(([key]) => key.kind === 'string');
  }

  /** An OrderedDict or a deque can have attributes too. */
  private asObject(target: Value): ObjectValue {
    if (target.kind === 'object') return target;
    if (!('type' in target) || !target.type) throw undecodable('It sets the state of something that has none.');
    const value = { ...target };
    if (value.kind === 'list') this.lists.set(target, value);
    if (value.kind === 'map') this.maps.set(target, value);
    return become(target, { kind: 'object', type: target.type, fields: [{ name: 'value', value }] }) as ObjectValue;
  }
}
