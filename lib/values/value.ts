/**
 * What every decoder returns. A reference or a cycle is the same `Value` object met again, so decoding never copies
 * and whoever walks a value must remember what it has seen.
 */
export type Value = Scalar | ListValue | MapValue | ObjectValue;

export type Scalar =
  | { kind: 'null' }
  | { kind: 'boolean'; value: boolean }
  /** Its digits, so that no integer is rounded. */
  | { kind: 'number'; text: string }
  /** The bytes as stored; text in another encoding is turned into UTF-8. */
  | { kind: 'string'; bytes: Buffer; type?: string }
  /** Shown without quotes: a symbol, an enum's case, a class, a date. `type` says which. */
  | { kind: 'name'; text: string; type?: string };

/** `type` names anything but the format's plain list: `tuple`, `set`, `java.util.ArrayList`. */
export interface ListValue {
  kind: 'list';
  type?: string;
  items: Value[];
}

export interface MapValue {
  kind: 'map';
  type?: string;
  entries: [key: Value, value: Value][];
}

export interface Field {
  name: string;
  /** `protected`, or `private` with its class. */
  note?: string;
  value: Value;
}

export interface ObjectValue {
  kind: 'object';
  /** The class. */
  type: string;
  fields: Field[];
}
