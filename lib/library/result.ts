/** A result that comes in parts. Await it for the whole, or iterate over it to stream, once in either case. */
export interface Result<Part, Whole> extends Promise<Whole>, AsyncIterable<Part> {}

function resultOf<Part, Whole>(parts: AsyncIterable<Part>, join: (parts: Part[]) => Whole): Result<Part, Whole> {
  async function gather(): Promise<Whole> {
    const all: Part[] = [];
    for await (const part of parts) all.push(part);
    return join(all);
  }
  let gathered: Promise<Whole> | undefined;
  const whole = (): Promise<Whole> => (gathered ??= gather());
  return {
    [Symbol.asyncIterator]: () => parts[Symbol.asyncIterator](),
    [Symbol.toStringTag]: 'Result',
    then: (done, fail) => whole().then(done, fail),
    catch: (fail) => whole().catch(fail),
    finally: (action) => whole().finally(action),
  };
}

export type TextResult = Result<string, string>;

export const textResult = (parts: AsyncIterable<string>): TextResult => resultOf(parts, (all) => all.join(''));

export type BytesResult = Result<Uint8Array, Buffer>;

export const bytesResult = (parts: AsyncIterable<Uint8Array>): BytesResult =>
  resultOf(parts, (all) => Buffer.concat(all));

export type ListResult<Item> = Result<Item, Item[]>;

export const listResult = <Item>(items: AsyncIterable<Item>): ListResult<Item> => resultOf(items, (all) => all);
