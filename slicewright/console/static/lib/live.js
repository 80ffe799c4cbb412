// Keeps the status, and the open page's own data, up to date.

import { ApiError, get, session } from "./api.js";
import { redraw } from "./dom.js";

const PAUSE_MS = 250, RETRY_MS = 1500, HIDDEN_PAUSE_MS = 5000;

/** `lost` is why the status cannot be had, and `time` when it last was. */
export const live = { status: null, time: null, lost: null };

export async function follow(onStatus) {
  for (;;) {
    if (session.user) {
      try {
        const after = live.lost ? null : live.status?.revision;
        Object.assign(live, { status: await get("status", { after }), time: Date.now() / 1000, lost: null });
        onStatus();
      } catch (error) {
        if (!(error instanceof ApiError)) reportError(error);
        else if (session.user) live.lost = error.message;
      }
      redraw();
    }
    const pause = live.lost ? RETRY_MS : document.hidden ? HIDDEN_PAUSE_MS : PAUSE_MS;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Data that a page reads again every so many seconds, and whenever `changesWith` gives a new value. */
export class Feed {
  data = null;
  error = null;
  #latest = 0;
  #reading = false;
  #readAt = -Infinity;
  #mark;

  constructor(read, seconds, changesWith = () => live.status.revision) {
    Object.assign(this, { read, seconds, changesWith });
  }

  refresh() {
    const due = performance.now() - this.#readAt >= this.seconds * 1000 || this.#mark !== this.changesWith();
    if (due && !this.#reading) this.reload();
  }

  async reload() {
    const turn = ++this.#latest;
    [this.#reading, this.#readAt, this.#mark] = [true, performance.now(), this.changesWith()];
    const outcome = await this.read().then(
      (data) => ({ data, error: null }),
      (error) => ({ error: error.message }),
    );
    if (turn !== this.#latest) return;
    this.#reading = false;
    if (outcome.error) this.#mark = Symbol("try again");
    Object.assign(this, outcome);
    redraw();
  }
}

export const allReplicas = () => live.status.services.flatMap((service) => service.replicas);
export const replicasOf = (service, plane) => service.replicas.filter((replica) => replica.plane === plane.name);
export const threshold = () => live.status.monitor.threshold ?? 0.8;
export const sessionsOf = (replicas) =>
  replicas.some((replica) => replica.sessions === null) ? null : replicas.reduce((sum, each) => sum + each.sessions, 0);
