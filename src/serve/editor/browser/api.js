// Sends the editor's requests to `bob serve`.

/** @import { Address, Requests } from "./types.js" */

const UNREACHABLE = "bob serve is not running. What you typed is kept in this browser until it is back.";

export class Server {
  /**
   * @param {Address} address
   * @param {string} token
   */
  constructor(address, token) {
    this.address = address;
    this.token = token;
  }

  /**
   * Fails with an error whose message is meant for the translator.
   * @template {keyof Requests} Name
   * @param {Name} name
   * @param {Requests[Name][0]} values
   * @returns {Promise<Requests[Name][1]>}
   */
  async ask(name, values) {
    const response = await fetch(new URL(name, import.meta.url), {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-Bob-Token": this.token },
      // A page's own policy could otherwise keep the browser from naming the origin.
      referrerPolicy: "same-origin",
      body: JSON.stringify({ ...this.address, ...values }),
    }).catch(() => {
      throw new Error(UNREACHABLE);
    });

    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  const message = error instanceof Error ? error.message : String(error);
  return message.trim();
}
