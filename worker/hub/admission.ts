import { findCredentials, keyOf } from "../accounts/credentials.ts";
import { database } from "../db/database.ts";
import { listeners } from "../db/schema.ts";
import { endingOf } from "../endpoints/life.ts";
import { grantsOf } from "../endpoints/standing.ts";
import { endpointById } from "../endpoints/store.ts";
import type { Env } from "../env.ts";
import { wakeBy } from "./alarm.ts";
import { dismissAll, revoke, type Subscription, subscriptionOf } from "./sockets.ts";
import { Turns } from "./turns.ts";

const FORGET_LISTENERS =
  "DELETE FROM listeners WHERE endpoint_id = ? AND account_id NOT IN (SELECT value FROM json_each(?))";

/** Closes those of these sockets that have no right to be open. */
type Verdict = (sockets: WebSocket[]) => void;

/**
 * Holds each socket to the credential that opened it. A revocation writes to D1 and then asks for a review, and a new
 * socket is listed in D1 and then checked, so whichever comes first, the socket ends.
 */
export class Admission {
  readonly #turns = new Turns();
  readonly #env: Env;
  readonly #storage: DurableObjectStorage;
  readonly #sockets: () => WebSocket[];

  constructor(env: Env, storage: DurableObjectStorage, sockets: () => WebSocket[]) {
    this.#env = env;
    this.#storage = storage;
    this.#sockets = sockets;
  }

  /** Checks again what the Worker checked a moment ago. A socket that fails is closed before it hears anything. */
  admit(subscription: Subscription, accept: () => WebSocket): Promise<void> {
    return this.#turns.take(async () => {
      const { endpointId: endpoint_id, basis } = subscription;
      if (basis.accountId !== null) {
        const listener = { endpoint_id, account_id: basis.accountId };
        await database(this.#env).insert(listeners).values(listener).onConflictDoNothing();
      }
      const verdict = await this.#judge(endpoint_id, [subscription]);
      verdict([accept()]);
      await this.expire();
    });
  }

  review(endpointId: string): Promise<void> {
    return this.#turns.take(async () => {
      const verdict = await this.#judge(endpointId, this.#sockets().map(subscriptionOf));
      verdict(this.#sockets());
      const accountIds = this.#sockets().flatMap((socket) => subscriptionOf(socket).basis.accountId ?? []);
      await this.#env.DB.prepare(FORGET_LISTENERS).bind(endpointId, JSON.stringify(accountIds)).run();
    });
  }

  /** Closes the sockets whose session or token has run out, and sets the alarm for the next. */
  async expire(): Promise<void> {
    let next = Number.POSITIVE_INFINITY;
    for (const socket of this.#sockets()) {
      const endsAt = subscriptionOf(socket).basis.endsAt ?? Number.POSITIVE_INFINITY;
      if (endsAt <= Date.now()) revoke(socket, "Its credential has expired.");
      else next = Math.min(next, endsAt);
    }
    if (Number.isFinite(next)) await wakeBy(this.#storage, next);
  }

  async #judge(endpointId: string, subscriptions: Subscription[]): Promise<Verdict> {
    const hashes = new Set(subscriptions.flatMap(({ basis }) => basis.hash ?? []));
    const endpoint = await endpointById(database(this.#env), endpointId);
    const ending = endingOf(endpoint, Date.now());
    if (ending) return (sockets) => dismissAll(sockets, ending);

    hashes.delete(endpoint.key_hash);
    const credentials = [keyOf(endpoint), ...(await findCredentials(this.#env, [...hashes]))];
    const standing = new Set(grantsOf(endpoint, credentials).map(({ credential }) => credential?.hash ?? null));
    return (sockets) => {
      const lapsed = sockets.filter((socket) => !standing.has(subscriptionOf(socket).basis.hash));
      for (const socket of lapsed) revoke(socket, "Its access was revoked.");
    };
  }
}
