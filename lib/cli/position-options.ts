import { readPosition } from '../io/deferred-positions.js';
import { operand } from './command.js';

export { type Resolved, resolvePositions } from '../io/deferred-positions.js';

export const position = readPosition;

export const timeOperand = operand('TIME', position, 'where: 1.5, 1:23, marker:LABEL, 50%, end-5');
