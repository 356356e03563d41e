const UNITS = { h: 3600, m: 60, s: 1 };

/** `30s 2m 1h`: each in the largest unit that leaves a whole number. */
export function durationsText(seconds: number[]): string {
  const text = (value: number) => {
    const [unit, size] = Object.entries(UNITS).find(([, size]) => value >= size && value % size === 0) ?? ["s", 1];
    return `${value / size}${unit}`;
  };
  return seconds.map(text).join(" ");
}

/** In seconds. A bare number is seconds too. */
export function readDurations(text: string): number[] {
  return (text.replace(/(?<=\d) +(?=[hms])/g, "").match(/[^\s,]+/g) ?? []).map((word) => {
    const [, amount, unit = "s"] = /^(\d+(?:\.\d+)?)(?:(h|m|s)(?:in)?)?$/.exec(word) ?? [];
    if (!amount) throw new Error(`Write "${word.slice(0, 40)}" as a wait, such as 30s, 2m or 1h.`);
    return Number(amount) * UNITS[unit as keyof typeof UNITS];
  });
}
