import fc from "fast-check";

const SIZES = [4000, 32_000, 256_000, 2_048_000];
/** Each size is 8 times the last, so time that grows with the square takes 64 times as long. */
const MAX_RATIO = 28;
const STEEP_RATIO = 14;
/** Below this, the timer and the collector decide. */
const MIN_MS = 150;

const ANYWHERE = [
  "\0",
  "\n",
  "\r\n",
  " ",
  "\t",
  "\\",
  '"',
  "é",
  "\ud800",
  "\u2028",
  "\ufeff",
  "__proto__",
  "constructor",
];

export const anyText = fc.oneof(
  fc.string(),
  fc.string({ unit: "binary" }),
  fc.string({ unit: fc.constantFrom(...ANYWHERE.filter((text) => text.isWellFormed()), ..."a1.*[]=&%+;") }),
);

const splice = (text, at, cut, added) => text.slice(0, at) + added + text.slice(at + cut);
const pieceOf = ({ tokens }) => fc.string({ unit: fc.constantFrom(...tokens, ...ANYWHERE), maxLength: 3 });

/** A valid text with a few pieces cut out, put in or said twice. */
function damaged(parser) {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.option(pieceOf(parser)));
  return fc.tuple(parser.valid, fc.array(edit, { maxLength: 5 })).map(([valid, edits]) =>
    edits.reduce((text, [place, cut, piece]) => {
      const at = place % (text.length + 1);
      return piece === null ? splice(text, at, 0, text.slice(at, at + cut * 5)) : splice(text, at, cut, piece);
    }, valid),
  );
}

export const survivesDamage = (parser) =>
  fc.asyncProperty(damaged(parser), async (text) => void (await parser.read(text)));

/** Processor time, which other work on the machine does not add to. */
async function cpuMs(work) {
  const start = process.threadCpuUsage();
  await work();
  const { user, system } = process.threadCpuUsage(start);
  return (user + system) / 1000;
}

/** Repeats one stretch of a text until it is large, with `#` in it counting up, and compares the times. */
export function growsInStep(parser) {
  const stretch = fc.oneof(fc.nat(60), pieceOf(parser));
  return fc.asyncProperty(fc.noShrink(fc.tuple(damaged(parser), fc.nat(), stretch)), async ([text, place, chosen]) => {
    const at = place % (text.length + 1);
    const unit = (typeof chosen === "string" ? chosen : text.slice(at, at + chosen)) || " ";
    const timeAt = (size) => {
      const units = Array.from({ length: size / unit.length }, (_, n) => unit.replaceAll("#", n));
      const large = splice(text, at, 0, units.join(""));
      return cpuMs(() => parser.read(large));
    };
    let earlier = await timeAt(SIZES[0]);
    for (const size of SIZES.slice(1)) {
      let ms = await timeAt(size);
      const isSlow = () => ms > MIN_MS && ms > earlier * MAX_RATIO;
      for (let tries = 0; tries < 2 && isSlow(); tries++) ms = Math.min(ms, await timeAt(size));
      if (isSlow())
        throw new Error(`${size} characters of ${JSON.stringify(unit)} at ${at} took ${ms} ms, after ${earlier}.`);
      // The larger sizes are kept for what looks steep, and for one case in forty.
      if ((ms < MIN_MS / 30 || ms < earlier * STEEP_RATIO) && place % 40 !== 39) return;
      earlier = ms;
    }
  });
}

/** The result, or the error if it is of the type that the parser documents. */
export function orRefusal(type, read) {
  try {
    return read();
  } catch (error) {
    if (error.constructor !== type) throw error;
    return error;
  }
}
