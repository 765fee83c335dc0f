// The page's line to PowerShell. Edits go one at a time, in the order in which the user made them.
import { byId } from '../../Pages/Web/dom.js';

const pageId = String(Math.random());

/** In ms: how long to wait before a request that got no answer is made again. */
const RetryPause = 500;

const pause = time => new Promise(resolve => setTimeout(resolve, time));

/** Null if the answer did not arrive whole. */
async function answerTo(address, options) {
  try {
    const response = await fetch(address, options);
    return { isOk: response.ok, text: await response.text() };
  } catch {
    return null;
  }
}

/** A GET, or with a body a POST. It outlasts a break in the line. The server's refusals are plain text. */
export async function ask(name, body = undefined, query = '') {
  const options = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  // A page that has ended has no such element, and asks no more.
  while (byId('outage')) {
    const answer = await answerTo(`${name}?page=${pageId}${query}`, options);
    if (byId('outage')) byId('outage').hidden = Boolean(answer?.text);
    if (answer?.text && !answer.isOk) throw new Error(answer.text);
    if (answer?.text) return JSON.parse(answer.text);
    await pause(RetryPause);
  }
  throw new Error('The page has ended.');
}

export class Line {
  /** @type {Edit[]} */ #waiting = [];
  #version = 0;
  /** @type {View} */ #newest = null;
  #edits = 0;
  #isSending = false;

  /** Ends when the server has answered every edit that was made so far. */
  answered = Promise.resolve();

  /**
   * @param {(view: View) => void} onView
   * @param {(progress: number) => void} onProgress
   * @param {(error: Error) => void} onFault
   */
  constructor(onView, onProgress, onFault) {
    this.onView = onView;
    this.onProgress = onProgress;
    this.onFault = onFault;
    addEventListener('beforeunload', event => this.#isSending && event.preventDefault());
    addEventListener('pagehide', () => navigator.sendBeacon(`leave?page=${pageId}`, 'true'));
    // A page that the browser has kept in its history has said that it is gone.
    addEventListener('pageshow', event => event.persisted && location.reload());
  }

  /** True while the server has not yet answered every edit. */
  get isBusy() {
    return this.#isSending;
  }

  /** Of a drag's edits, only the newest is worth sending. @param {Edit} edit */
  send(edit) {
    if (edit.gesture && this.#waiting.at(-1)?.gesture === edit.gesture) this.#waiting.pop();
    this.#waiting.push({ ...edit, id: `${pageId} ${++this.#edits}` });
    if (!this.#isSending) this.answered = this.#sendAll();
  }

  /** Follows what changes without an edit, such as the progress of the fits. Ends when PowerShell stops waiting. */
  async listen() {
    for (;;) {
      const news = await ask('view', undefined, `&after=${this.#version || -1}`);
      if (news.hasEnded) return;
      this.onProgress(news.progress);
      if (news.version <= this.#version) continue;
      if (this.#isSending) await this.answered;
      else this.#take(await ask('view'));
    }
  }

  async #sendAll() {
    while (this.#waiting.length) {
      this.#isSending = true;
      const view = await ask('edit', this.#waiting.shift()).catch(this.onFault);
      this.#isSending = this.#waiting.length > 0;
      if (view) this.#take(view, true);
    }
  }

  /** Answers can overtake each other. That to an edit is shown again, since the line may now be free. */
  #take(view, isAnswer = false) {
    if (view.version > this.#version) [this.#version, this.#newest] = [view.version, view];
    else if (!isAnswer) return;
    this.onView(this.#newest);
  }
}
