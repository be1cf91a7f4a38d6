import type { Budget } from '../budget';
import { ByteReader } from '../byte-reader';
import type { Value } from '../value';
import { globalName, Instances } from './instances';
import { readLine, readLiteral, readSize } from './literals';
import { textOf } from './standard-library';

const HIGHEST_PROTOCOL = 5;

/** Python's pickle, protocols 0 to 5. Nothing is imported or called: a call becomes an object that records it. */
export function decodePickle(data: Buffer, budget: Budget): Value {
  return new Unpickler(new ByteReader(data), budget).run();
}

class Unpickler {
  private stack: Value[] = [];
  /** The stacks that each open MARK set aside. */
  private readonly marked: Value[][] = [];
  private readonly memo = new Map<number, Value>();
  private readonly instances: Instances;

  constructor(
    private readonly reader: ByteReader,
    private readonly budget: Budget,
  ) {
    this.instances = new Instances(budget);
  }

  run(): Value {
    for (;;) {
      this.budget.spend();
      const opcode = String.fromCharCode(this.reader.byte());
      if (opcode === '.') break;
      const made = readLiteral(opcode, this.reader, this.budget) ?? this.make(opcode);
      if (made) this.stack.push(made);
      else this.apply(opcode);
    }
    const value = this.pop();
    if (this.stack.length > 0 || this.marked.length > 0) this.reader.fail('Values are left over');
    this.reader.requireEnd();
    return value;
  }

  /** The opcodes that push a value made from the stack or the memo. */
  private make(opcode: string): Value | undefined {
    const { reader, instances } = this;
    switch (opcode) {
      case '2': // DUP
        return this.top();
      case 'g': // GET
        return this.recall(this.indexLine());
      case 'h': // BINGET
        return this.recall(reader.byte());
      case 'j': // LONG_BINGET
        return this.recall(readSize(reader, 4));
      case 'l': // LIST
        return { kind: 'list', items: this.popMark() };
      case 't': // TUPLE
        return { kind: 'list', type: 'tuple', items: this.popMark() };
      case '\x85': // TUPLE1
      case '\x86': // TUPLE2
      case '\x87': // TUPLE3
        return { kind: 'list', type: 'tuple', items: this.popSome(opcode.charCodeAt(0) - 0x84) };
      case '\x91': // FROZENSET
        return { kind: 'list', type: 'frozenset', items: this.popMark() };
      case 'd': // DICT
        return { kind: 'map', entries: this.pairs(this.popMark(), []) };
      case 'c': // GLOBAL
        return this.globalLines();
      case '\x93': {
        // STACK_GLOBAL
        const [module, name] = this.popSome(2).map((part) => textOf(part, this.budget));
        return module && name ? globalName(module, name) : reader.fail('A class has no name');
      }
      case 'R': // REDUCE
      case '\x81': // NEWOBJ
      case '\x92': {
        // NEWOBJ_EX
        const keywords = opcode === '\x92' ? this.pop() : undefined;
        const args = this.pop();
        if (args.kind !== 'list') return reader.fail('Arguments are not a tuple');
        return instances.call(this.pop(), args.items, keywords);
      }
      case 'i': // INST
        return instances.call(this.globalLines(), this.popMark());
      case 'o': {
        // OBJ
        const [callable, ...args] = this.popMark();
        return instances.call(callable ?? reader.fail('An object has no class'), args);
      }
      case 'P': // PERSID
      case 'Q': {
        // BINPERSID
        const value: Value = opcode === 'Q' ? this.pop() : { kind: 'string', bytes: reader.until('\n') };
        return { kind: 'object', type: 'persistent reference', fields: [{ name: 'id', value }] };
      }
      default:
        return undefined;
    }
  }

  /** The opcodes that push nothing. */
  private apply(opcode: string): void {
    const { reader, instances } = this;
    switch (opcode) {
      case '\x80': // PROTO
        if (reader.byte() > HIGHEST_PROTOCOL) reader.fail('The protocol is unknown');
        break;
      case '\x95': // FRAME
        if (readSize(reader, 8) > reader.left) reader.fail('A frame runs past the end');
        break;
      case '(': // MARK
        this.marked.push(this.stack);
        this.stack = [];
        break;
      case '0': // POP, which takes a mark if that is on top
        if (!this.stack.pop()) this.popMark();
        break;
      case '1': // POP_MARK
        this.popMark();
        break;
      case 'p': // PUT
        this.memo.set(this.indexLine(), this.top());
        break;
      case 'q': // BINPUT
      case 'r': // LONG_BINPUT
        this.memo.set(readSize(reader, opcode === 'q' ? 1 : 4), this.top());
        break;
      case '\x94': // MEMOIZE
        this.memo.set(this.memo.size, this.top());
        break;
      case 'a': // APPEND
      case 'e': // APPENDS
      case '\x90': {
        // ADDITEMS
        const added = opcode === 'a' ? this.popSome(1) : this.popMark();
        const items = instances.itemsOf(this.top());
        for (const item of added) items.push(item);
        break;
      }
      case 's': // SETITEM
      case 'u': // SETITEMS
        this.pairs(opcode === 's' ? this.popSome(2) : this.popMark(), instances.entriesOf(this.top()));
        break;
      case 'b': {
        // BUILD
        const state = this.pop();
        instances.build(this.top(), state);
        break;
      }
      case '\x98': // READONLY_BUFFER
        this.top();
        break;
      default:
        reader.fail('An opcode is unknown');
    }
  }

  private top(): Value {
    return this.stack.at(-1) ?? this.reader.fail('A value is missing');
  }

  private pop(): Value {
    return this.stack.pop() ?? this.reader.fail('A value is missing');
  }

  private popSome(count: number): Value[] {
    return this.stack.length >= count ? this.stack.splice(-count) : this.reader.fail('A value is missing');
  }

  private popMark(): Value[] {
    const items = this.stack;
    this.stack = this.marked.pop() ?? this.reader.fail('A mark is missing');
    return items;
  }

  private pairs(items: Value[], entries: [Value, Value][]): [Value, Value][] {
    for (let index = 0; index < items.length; index += 2) {
      const [key, value] = [items[index], items[index + 1]];
      entries.push(key && value ? [key, value] : this.reader.fail('A key has no value'));
    }
    return entries;
  }

  private recall(index: number): Value {
    return this.memo.get(index) ?? this.reader.fail('A reference points at nothing');
  }

  private indexLine(): number {
    const line = readLine(this.reader);
    return /^\d{1,10}$/.test(line) ? Number(line) : this.reader.fail('A reference is malformed');
  }

  private globalLines(): Value {
    return globalName(this.reader.until('\n').toString(), this.reader.until('\n').toString());
  }
}
