import { isLoopback } from "../wire/loopback.ts";

/** Some servers undo escapes, even twice, or drop what follows a semicolon, before they resolve `..`. */
function climbs(path: string): boolean {
  const plain = path
    .replace(/[\t\n\r]/g, "")
    .replace(/%(?:25)?(2e|2f|5c|3b)/gi, (_, code) => decodeURIComponent(`%${code}`));
  return plain.split(/[/\\]/).some((segment) => /^\.\.(?:;|\s*$)/.test(segment));
}

/** The URL with a request's sub-path and query after its own. Null if the sub-path could lead out of it. */
export function withSubPath(url: string, { path, query }: { path: string; query: string }): string | null {
  if (climbs(path)) return null;
  const target = new URL(url);
  if (path !== "") target.pathname = `${target.pathname.replace(/\/$/, "")}/${path.replace(/^\//, "")}`;
  if (query !== "") target.search = `${target.search === "" ? "?" : `${target.search}&`}${query}`;
  return target.href;
}

/** Going by its spelling. Other ways round are caught by the hop header. */
export function leadsToHook(url: string, hookUrl: string): boolean {
  const [target, hook] = [new URL(url), new URL(hookUrl)];
  const hostOf = ({ hostname }: URL) => (isLoopback(hostname) ? "localhost" : hostname.replace(/\.$/, ""));
  return (
    hostOf(target) === hostOf(hook) && target.port === hook.port && `${target.pathname}/`.startsWith(hook.pathname)
  );
}
