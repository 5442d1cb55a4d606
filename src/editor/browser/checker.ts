// Has the server check a translation while it is typed.
//
// One request is under way at a time. Keys that are typed meanwhile are checked together once it is
// answered, so the answers keep up with any speed of typing, and never pile up.

import type { Server } from "./api";
import { messageOf } from "./api";
import type { Chips } from "./chips";
import type { Feedback } from "./feedback";

export type Question = { key: string; text: string; chips: Chips };

export class Checker {
  #waiting: Question | null = null;
  #isAsking = false;
  /** It counts the cancellations, so that an answer from before one is dropped. */
  #round = 0;
  #server: Server;
  #feedback: Feedback;

  /** @param feedback It shows the answers. */
  constructor(server: Server, feedback: Feedback) {
    this.#server = server;
    this.#feedback = feedback;
  }

  check(question: Question): void {
    if (!question.text.trim()) {
      this.cancel();
      this.#feedback.blank(question.chips);
      return;
    }

    this.#waiting = question;
    if (!this.#isAsking) this.#askAll();
  }

  /** Keeps a check that is due or under way from replacing what is said next. */
  cancel(): void {
    this.#waiting = null;
    this.#round += 1;
  }

  async #askAll(): Promise<void> {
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

  async #ask({ key, text, chips }: Question): Promise<void> {
    const round = this.#round;
    try {
      const faults = await this.#server.ask("check", { key, text });
      if (round === this.#round) this.#feedback.faults(chips, text, faults, false);
    } catch (error) {
      if (round === this.#round) this.#feedback.failure(messageOf(error));
    }
  }
}
