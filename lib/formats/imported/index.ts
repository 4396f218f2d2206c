// The formats that are never written. They are seldom needed, so the build keeps this folder in a file of its own.
export { jumpServer } from './jumpserver.js';
export { nle } from './nle.js';
export { sudoLog } from './sudo-log.js';
export { terminalizer } from './terminalizer.js';
export { looksTimed } from './timed-text.js';
export { holdsTlog } from './tlog-messages.js';
export { tlog } from './tlog.js';
export { asciinemaFrames, cowrie, guacamoleDump, sudoDetails, sudoTiming } from './unreadable.js';
export { warpgate } from './warpgate.js';
