// Has the server check a translation while it is typed.
//
// One request is under way at a time. Keys that are typed meanwhile are checked together once it is
// answered, so the answers keep up with any speed of typing, and never pile up.

import { messageOf } from "./api.js";

/** @import { Server } from "./api.js" */
/** @import { Chips } from "./chips.js" */
/** @import { Feedback } from "./feedback.js" */

/** @typedef {{ key: string, text: string, chips: Chips }} Question */

export class Checker {
  /** @type {Question | null} */
  #waiting = null;
  #isAsking = false;
  /** It counts the cancellations, so that an answer from before one is dropped. */
  #round = 0;
  #server;
  #feedback;

  /**
   * @param {Server} server
   * @param {Feedback} feedback It shows the answers.
   */
  constructor(server, feedback) {
    this.#server = server;
    this.#feedback = feedback;
  }

  /**
   * @param {Question} question
   * @returns {void}
   */
  check(question) {
    if (!question.text.trim()) {
      this.cancel();
      this.#feedback.blank(question.chips);
      return;
    }

    this.#waiting = question;
    if (!this.#isAsking) this.#askAll();
  }

  /**
   * Keeps a check that is due or under way from replacing what is said next.
   * @returns {void}
   */
  cancel() {
    this.#waiting = null;
    this.#round += 1;
  }

  /** @returns {Promise<void>} */
  async #askAll() {
    this.#isAsking = true;
    // This lets a screen reader wait for the last answer.
    this.#feedback.element.ariaBusy = "true";

    while (this.#waiting) {
      const question = this.#waiting;
      this.#waiting = null;
      await this.#ask(question);
    }

    this.#feedback.element.ariaBusy = null;
    this.#isAsking = false;
  }

  /**
   * @param {Question} question
   * @returns {Promise<void>}
   */
  async #ask({ key, text, chips }) {
    const round = this.#round;
    try {
      const faults = await this.#server.ask("check", { key, text });
      if (round === this.#round) this.#feedback.faults(chips, text, faults, false);
    } catch (error) {
      if (round === this.#round) this.#feedback.failure(messageOf(error));
    }
  }
}
