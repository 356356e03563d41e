import { learn } from "../../../core/shapes/learn.ts";
import { newShape, presentShape } from "../../../core/shapes/model.ts";

/** The shape of these bodies, and the drift of each. The first has seq 1. */
export function learnAll(bodies, eventType = null) {
  const learned = newShape({ seq: 1, at: 0 });
  const drifts = bodies.map((body, index) => learn(learned, body, { seq: index + 1, at: index * 1000 }));
  return { shape: presentShape(eventType, learned), drifts };
}

export function keyed(count, keyOf, value) {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [keyOf(index), value]));
}

/** A key that reads as a name: 0 gives "ka". */
export function word(index) {
  return `k${String(index).replace(/\d/g, (digit) => "abcdefghij"[digit])}`;
}
