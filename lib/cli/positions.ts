import { readPosition } from '../stream/deferred.js';
import { operand } from './command.js';

export { type Resolved, resolvePositions } from '../stream/deferred.js';

export const position = readPosition;

export const timeOperand = operand('TIME', position, 'where: 1.5, 1:23, marker:LABEL, 50%, end-5');
