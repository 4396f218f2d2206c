// A thread that answers each frame with its bytes. The build puts it among the assets.
import { parentPort } from 'node:worker_threads';
import { encodeFrame, type GifFrame } from './gif-frame.js';
import { Lzw } from './lzw.js';

const lzw = new Lzw();
parentPort?.on('message', (frame: GifFrame) => parentPort?.postMessage(encodeFrame(frame, lzw)));
