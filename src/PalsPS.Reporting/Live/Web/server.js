// The page's line to PowerShell. Edits go one at a time, in the order in which the user made them.

const pageId = String(Math.random());

/** A GET, or with a body a POST. The server's refusals are plain text. */
export async function ask(name, body = undefined, query = '') {
  const options = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(`${name}?page=${pageId}${query}`, options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export class Line {
  /** @type {Edit[]} */ #waiting = [];
  #version = 0;
  #isSending = false;
  #isOpen = true;

  /**
   * @param {(view: View) => void} onView
   * @param {(progress: number) => void} onProgress
   * @param {(error: Error) => void} onFault
   */
  constructor(onView, onProgress, onFault) {
    this.onView = onView;
    this.onProgress = onProgress;
    this.onFault = onFault;
    addEventListener('pagehide', () => navigator.sendBeacon(`leave?page=${pageId}`, 'true'));
    // A page that the browser has kept in its history has said that it is gone.
    addEventListener('pageshow', event => event.persisted && location.reload());
  }

  /** True while the server has not yet answered every edit. */
  get isBusy() {
    return this.#isSending;
  }

  /** Of a drag's edits, only the newest is worth sending. @param {Edit} edit */
  async send(edit) {
    if (edit.gesture && this.#waiting.at(-1)?.gesture === edit.gesture) this.#waiting.pop();
    this.#waiting.push(edit);
    if (this.#isSending) return;
    while (this.#waiting.length) {
      this.#isSending = true;
      const view = await ask('edit', this.#waiting.shift()).catch(this.onFault);
      this.#isSending = this.#waiting.length > 0;
      if (view) this.#take(view);
    }
  }

  /** Follows what changes without an edit: the progress of the fits, and their end. */
  async listen() {
    while (this.#isOpen) {
      const news = await ask('view', undefined, `&after=${this.#version || -1}`);
      this.onProgress(news.progress);
      if (news.version <= this.#version) continue;
      if (this.#isSending) await new Promise(resolve => setTimeout(resolve, 50));
      else this.#take(await ask('view'));
    }
  }

  close() {
    this.#isOpen = false;
  }

  /** Answers can overtake each other. @param {View} view */
  #take(view) {
    if (view.version <= this.#version || !this.#isOpen) return;
    this.#version = view.version;
    this.onView(view);
  }
}
