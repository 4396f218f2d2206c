// The two shapes that most commands have: recording in and recording out, or recording in and anything else out.
import type { Input } from '../formats/open.js';
import type { FileKind } from '../formats/file-kinds.js';
import { Deferred } from '../positions/deferred.js';
import { checkOrder } from '../stream/range.js';
import type { Chunks, Filter, Recording } from '../stream/recording.js';
import type { Arguments, Command, Description, Values } from './command.js';
import { inputOptions, type InputRules, type InputValues, openInput } from './input.js';
import {
  checkOutput,
  checkRecordingOutput,
  outputOptions,
  type OutputValues,
  writeOutput,
  writeRecording,
} from './output.js';
import { type Resolved, resolvePositions } from './position-options.js';
import { type RangeValues, rangesOf, warnOfLateStart } from './range-options.js';

type Own<A extends Arguments> = Resolved<Values<A>>;

/** The values with a stand-in for each position that only the recording can tell, and their ranges checked. */
function beforeReading<A extends Arguments>(values: Values<A>): Own<A> {
  const isOpen = values.start instanceof Deferred || values.end instanceof Deferred;
  const known = isOpen ? { ...values, start: [], end: [] } : values;
  if ('start' in known) rangesOf(known as RangeValues).forEach(checkOrder);
  const entries = Object.entries<unknown>(known).map(([name, value]) => [name, value instanceof Deferred ? 0 : value]);
  return Object.fromEntries(entries) as Own<A>;
}

function readingCommand<A extends Arguments>(
  description: Description<A> & InputRules & Pick<RenderDefinition<A>, 'check' | 'writes'>,
  finish: (recording: Input, own: Own<A>, values: InputValues & OutputValues) => Promise<void>,
  rehearse?: (own: Own<A>) => unknown,
): Command {
  return {
    ...description,
    args: { ...description.args, ...inputOptions, ...outputOptions },
    step: {
      async check(values: Values<A> & InputValues) {
        const writesRecording = description.writes ? !description.writes(values) : rehearse !== undefined;
        if (writesRecording) await checkRecordingOutput(values);
        const own = beforeReading<A>(values);
        await rehearse?.(own);
      },
    },
    async run(values: Values<A> & InputValues) {
      description.check?.(values);
      const kind = description.writes?.(values);
      if (kind !== undefined) checkOutput(values.output, kind);
      const [own, recording] = await resolvePositions<Values<A>, Input>(values, await openInput(values, description));
      await finish('start' in own ? warnOfLateStart(recording, own as RangeValues) : recording, own, values);
    },
  };
}

export interface FilterDefinition<A extends Arguments> extends Description<A>, InputRules {
  filter(values: Own<A>): Filter | Promise<Filter>;
}

export const filterCommand = <A extends Arguments>(definition: FilterDefinition<A>): Command =>
  readingCommand(
    definition,
    async (recording, own, values) => {
      const filter = await definition.filter(own);
      await writeRecording(await filter(recording), values);
    },
    (own) => definition.filter(own),
  );

export interface RenderDefinition<A extends Arguments> extends Description<A>, InputRules {
  /** Looks at the options before any input is read. */
  readonly check?: (values: Values<A>) => void;
  /** The kind of file that these options give, unless it is a recording. */
  readonly writes?: (values: Values<A> & OutputValues) => FileKind | undefined;
  /** Some commands pass the recording on instead, depending on their options. */
  render(recording: Input, values: Own<A> & OutputValues): Chunks | Recording | Promise<Chunks | Recording>;
}

export const renderCommand = <A extends Arguments>(definition: RenderDefinition<A>): Command =>
  readingCommand(definition, async (recording, own, values) => {
    const result = await definition.render(recording, { ...own, output: values.output });
    await ('batches' in result ? writeRecording(result, values) : writeOutput(result, values.output));
  });
