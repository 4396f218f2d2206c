import { readPosition } from '../positions/deferred.js';
import { operand } from './command.js';

export { type Resolved, resolvePositions } from '../positions/deferred.js';

export const position = readPosition;

export const timeOperand = operand(
  'TIME',
  position,
  'where: 1.5, 1:23, marker:LABEL, command:N, text:REGEX, 50%, end-5',
);
