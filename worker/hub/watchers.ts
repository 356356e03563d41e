import type { Message } from "../../core/wire/message.ts";
import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";
import { forAll, type Versions } from "./sockets.ts";

const PREFIX = "watcher:";

interface Watch {
  endpointId: string;
  /** Tells a renewed watch from the one that an answer on its way has ended. */
  nonce: string;
}

/** The accounts whose sockets follow this endpoint. With none, nothing is rendered and nobody is called. */
export class Watchers {
  /** Calls on one stub arrive in order. */
  readonly #stubs = new Map<string, ReturnType<Env["ACCOUNT_HUBS"]["get"]>>();
  readonly #env: Env;
  readonly #state: DurableObjectState;

  constructor(env: Env, state: DurableObjectState) {
    this.#env = env;
    this.#state = state;
  }

  add(accountId: string, endpointId: string): void {
    this.#state.storage.kv.put(PREFIX + accountId, { endpointId, nonce: crypto.randomUUID() } satisfies Watch);
  }

  exist(): boolean {
    return this.#all().length > 0;
  }

  /** Waits for no answer, so an account's hub cannot hold up the endpoint's sockets. */
  pass(type: Message["type"], messages: Versions[]): void {
    for (const [key, watch] of this.#all()) {
      for (const versions of messages) this.#state.waitUntil(this.#call(key, watch, type, versions));
    }
  }

  tell(message: Message): void {
    this.pass(message.type, [forAll(message)]);
  }

  #all(): [string, Watch][] {
    return [...this.#state.storage.kv.list<Watch>({ prefix: PREFIX })];
  }

  async #call(key: string, { endpointId, nonce }: Watch, type: Message["type"], versions: Versions): Promise<void> {
    const { kv } = this.#state.storage;
    const stub = this.#stubs.get(key) ?? this.#env.ACCOUNT_HUBS.getByName(key.slice(PREFIX.length));
    this.#stubs.set(key, stub);
    try {
      if (await stub.hear(endpointId, type, versions)) return;
      if (kv.get<Watch>(key)?.nonce === nonce) kv.delete(key);
    } catch (error) {
      logFailure("hand-off", error);
    }
    this.#stubs.delete(key);
  }
}
