export const utf8 = (text) => new TextEncoder().encode(text);

/** One byte for each character, so that "\xe9" is the byte 0xe9. */
export const raw = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
