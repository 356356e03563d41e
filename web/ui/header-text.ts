/** Headers as they are typed: `Name: value`, one to a line. */
export function headerText(headers: Record<string, string>): string {
  return Object.entries(headers)
    .map(([name, value]) => `${name}: ${value}`)
    .join("\n");
}

export function readHeaderText(text: string): Record<string, string> {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return Object.fromEntries(
    lines.map((line) => {
      const [, name, value] = /^\s*([^\s:]+):(.*)$/.exec(line) ?? [];
      if (name === undefined || value === undefined)
        throw new Error(`Write the header "${line.slice(0, 40)}" as Name: value.`);
      return [name.toLowerCase(), value.trim()];
    }),
  );
}
