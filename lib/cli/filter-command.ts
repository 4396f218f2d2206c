// The two shapes that most commands have: recording in and recording out, or recording in and anything else out.
import type { Input } from '../formats/open.js';
import type { FileKind } from '../formats/file-kinds.js';
import type { Chunks, Filter, Recording } from '../stream/recording.js';
import type { Arguments, Command, Description, Values } from './command.js';
import { inputOptions, type InputRules, type InputValues, openInput } from './input.js';
import { checkOutput, outputOptions, type OutputValues, writeOutput, writeRecording } from './output.js';
import { type Resolved, resolvePositions } from './position-options.js';

type Own<A extends Arguments> = Resolved<Values<A>>;

function readingCommand<A extends Arguments>(
  description: Description<A> & InputRules & Pick<RenderDefinition<A>, 'check' | 'writes'>,
  finish: (recording: Input, own: Own<A>, values: InputValues & OutputValues) => Promise<void>,
): Command {
  return {
    ...description,
    args: { ...description.args, ...inputOptions, ...outputOptions },
    async run(values: Values<A> & InputValues) {
      description.check?.(values);
      const kind = description.writes?.(values);
      if (kind !== undefined) checkOutput(values.output, kind);
      const [own, recording] = await resolvePositions<Values<A>, Input>(values, await openInput(values, description));
      await finish(recording, own, values);
    },
  };
}

export interface FilterDefinition<A extends Arguments> extends Description<A>, InputRules {
  filter(values: Own<A>): Filter | Promise<Filter>;
}

export const filterCommand = <A extends Arguments>(definition: FilterDefinition<A>): Command =>
  readingCommand(definition, async (recording, own, values) => {
    const filter = await definition.filter(own);
    await writeRecording(await filter(recording), values);
  });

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
