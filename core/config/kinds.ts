/** A kind of value that a variable can hold. */
export interface Kind<T> {
  /** Ends the sentence "NAME must be …". */
  wanted: string;
  /** Undefined for text that is not of this kind. */
  read(text: string): T | undefined;
}

export function oneOf<const T extends string>(...words: T[]): Kind<T> {
  return { wanted: words.map((word) => `"${word}"`).join(" or "), read: (text) => words.find((word) => word === text) };
}

export const yesOrNo: Kind<boolean> = {
  wanted: '"true" or "false"',
  read: (text) => (/^(?:true|false)$/.test(text) ? text === "true" : undefined),
};

export function count(most: number): Kind<number> {
  return {
    wanted: `a whole number from 1 to ${most}`,
    read: (text) => (/^[1-9]\d*$/.test(text) && Number(text) <= most ? Number(text) : undefined),
  };
}

export function orNone<T>({ wanted, read }: Kind<T>): Kind<T | null> {
  return { wanted: `${wanted}, or "none"`, read: (text) => (text === "none" ? null : read(text)) };
}

export function matching(pattern: RegExp, wanted: string): Kind<string> {
  return { wanted, read: (text) => (pattern.test(text) ? text : undefined) };
}

export const origin: Kind<string> = {
  wanted: "an http or https address with no path, such as https://hooks.example.com",
  read(text) {
    const url = /^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
    return url && url.href === `${url.origin}/` ? url.origin : undefined;
  },
};

export function listOf(item: Kind<string>): Kind<string[]> {
  return {
    wanted: `a list with commas, each item ${item.wanted}`,
    read(text) {
      const items = text.split(/[\s,]+/).filter(Boolean);
      const values = items.flatMap((each) => item.read(each.toLowerCase()) ?? []);
      return values.length === items.length ? values : undefined;
    },
  };
}
