import { XmlElement, XmlText } from "@rgrove/parse-xml";
import type { JsonObject, JsonValue } from "../json/value.ts";
import { addField } from "./fields.ts";
import { readXml } from "./xml.ts";

/** XML as the value that is compared: `@name` for an attribute, `#text` for text beside attributes or children. */
export function xmlValue(text: string): JsonObject {
  const root = readXml(text);
  return { [root.name]: elementValue(root) };
}

function elementValue({ attributes, children }: XmlElement): JsonValue {
  const object: JsonObject = {};
  const texts: string[] = [];
  for (const [name, value] of Object.entries(attributes)) object[`@${name}`] = value;
  for (const child of children) {
    if (child instanceof XmlElement) addField(object, child.name, elementValue(child));
    else if (child instanceof XmlText && child.text.trim() !== "") texts.push(child.text.trim());
  }
  if (Object.keys(object).length === 0) return texts.join(" ");
  if (texts.length > 0) object["#text"] = texts.join(" ");
  return object;
}
