// The values that travel to and from host.ps1, in the encoding of .NET's BinaryReader and BinaryWriter.
// JSON would not do: ConvertFrom-Json turns text into dates, and differs between the editions of PowerShell.
import { REDACTED } from '#shared/value/secret';
import { isInt64, isList, isMap, unwrapSecret, type Value } from '#shared/value/value';

/** The first byte of each value. The host sends every integer as text, which holds an unsigned one too. */
const TAG = {
  null: 0,
  boolean: 1,
  int32: 2,
  integer: 3,
  float: 4,
  string: 5,
  list: 6,
  map: 7,
  secureString: 8,
} as const;
/** Before each item of a list or a map, and after the last. */
const [MORE, END] = [1, 0];
const LENGTH_BYTES = 4;

function encodeText(text: string): Buffer[] {
  const bytes = Buffer.from(text);
  const length: number[] = [];
  let rest = bytes.length;
  for (; rest >= 0x80; rest >>>= 7) length.push((rest & 0x7f) | 0x80);
  return [Buffer.from([...length, rest]), bytes];
}

function fixedSize(tag: number, size: number, write: (buffer: Buffer) => void): Buffer[] {
  const buffer = Buffer.alloc(size);
  write(buffer);
  return [Buffer.of(tag), buffer];
}

function encodeParts(given: Value): Buffer[] {
  const value = unwrapSecret(given);
  if (value === null) return [Buffer.of(TAG.null)];
  if (typeof value === 'boolean') return [Buffer.of(TAG.boolean, Number(value))];
  if (typeof value === 'string') return [Buffer.of(TAG.string), ...encodeText(value)];
  if (typeof value === 'number') return fixedSize(TAG.float, 8, (buffer) => buffer.writeDoubleLE(value));
  if (isList(value))
    return [Buffer.of(TAG.list), ...value.flatMap((item) => [Buffer.of(MORE), ...encodeParts(item)]), Buffer.of(END)];
  if (isMap(value)) {
    const entries = [...value].flatMap(([key, item]) => [Buffer.of(MORE), ...encodeText(key), ...encodeParts(item)]);
    return [Buffer.of(TAG.map), ...entries, Buffer.of(END)];
  }
  return BigInt.asIntN(32, value) === value
    ? fixedSize(TAG.int32, 4, (buffer) => buffer.writeInt32LE(Number(value)))
    : fixedSize(TAG.integer, 8, (buffer) => buffer.writeBigInt64LE(value));
}

/** Secrets are sent in the clear: only the host is at the other end. */
export const encodeRequest = (value: Value): Buffer => Buffer.concat(encodeParts(value));

class Decoder {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  value(): Value {
    switch (this.#byte()) {
      case TAG.boolean:
        return this.#byte() !== 0;
      case TAG.integer: {
        const integer = BigInt(this.#text());
        return isInt64(integer) ? integer : Number(integer);
      }
      case TAG.float: {
        const float = this.bytes.readDoubleLE((this.#at += 8) - 8);
        return Number.isFinite(float) ? float : String(float);
      }
      case TAG.string:
        return this.#text();
      case TAG.list:
        return this.#items(() => this.value());
      case TAG.map:
        return new Map(this.#items(() => [this.#text(), this.value()] as const));
      case TAG.secureString:
        return REDACTED;
      default:
        return null;
    }
  }

  #byte(): number {
    return this.bytes.readUInt8(this.#at++);
  }

  #text(): string {
    let length = 0;
    for (let [shift, byte] = [0, 0x80]; byte & 0x80; shift += 7) length |= ((byte = this.#byte()) & 0x7f) << shift;
    return this.bytes.toString('utf8', this.#at, (this.#at += length));
  }

  #items<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    while (this.#byte() === MORE) items.push(read());
    return items;
  }
}

/** Turns the chunks of the host's channel into its replies, each of which follows its length. */
export class ReplyReader {
  #chunks: Buffer[] = [];
  #size = 0;
  #needed = LENGTH_BYTES;

  /** The size of the reply that is arriving. */
  get pendingBytes(): number {
    return this.#needed;
  }

  read(chunk: Buffer): Value[] {
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    if (this.#size < this.#needed) return [];
    const replies: Value[] = [];
    let rest = Buffer.concat(this.#chunks);
    for (;;) {
      this.#needed = LENGTH_BYTES + (rest.length < LENGTH_BYTES ? 0 : rest.readUInt32LE());
      if (rest.length < this.#needed) break;
      replies.push(new Decoder(rest.subarray(LENGTH_BYTES, this.#needed)).value());
      rest = rest.subarray(this.#needed);
    }
    [this.#chunks, this.#size] = [[rest], rest.length];
    return replies;
  }
}
