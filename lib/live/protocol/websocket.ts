// How a relay and its clients end a WebSocket, and how long they wait for one that broke.
import type { WebSocket } from 'ws';
import type { Wire } from '../channel.js';

export const CLOSE = { normal: 1000, policy: 1008, restart: 1012, refused: 4005 };

/** How long a stream whose link broke is kept for its publisher. */
export const GRACE_MS = 60_000;

export const wireOf = (socket: WebSocket): Wire => ({
  send: (message, done) => socket.send(message, done),
  close: (why) => (why === 'ended' ? socket.close(CLOSE.normal, 'Stream ended') : socket.close(CLOSE.restart)),
});
